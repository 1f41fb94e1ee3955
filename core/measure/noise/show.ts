import type { Figure, Plot, Sheet } from '../sheet';
import type { Noise } from './result';

const COLUMNS = [
  ['mean', 'mean', 2],
  ['temporal', 'temporal', 3],
  ['fixed', 'fixed', 3],
  ['row', 'row', 3],
  ['column', 'column', 3],
  ['temporalRow', 'temporal row', 3],
  ['snr', 'SNR (dB)', 1],
] as const;

const inDn = (value: number): string => `${Number(value.toPrecision(4))} DN`;

function profilePlot(line: string, name: string, values: readonly number[]): Plot {
  const x = values.map((_, index) => index);
  return { title: `Mean of each ${line}`, xLabel: line, yLabel: 'DN', x, series: [{ name, values }] };
}

export function showNoise({ channels, blackLevel, isDark, isRaw, profiles }: Noise): Sheet {
  const main = channels.find(({ name }) => name === profiles.channel) ?? channels[0];
  const of = channels.length > 1 ? ` (${main.name})` : '';
  const figures: Figure[] = [{ label: `Temporal noise${of}`, value: inDn(main.temporal) }];
  if (main.fixedTotal !== null) figures.push({ label: `Fixed pattern, in all${of}`, value: inDn(main.fixedTotal) });
  if (main.snr !== null) figures.push({ label: `SNR${of}`, value: `${main.snr.toFixed(1)} dB` });
  if (blackLevel !== null)
    figures.push({
      label: isDark ? 'Black level, if the lens is capped' : 'Black level, as read',
      value: inDn(blackLevel),
    });
  const columns = [{ name: 'channel' }, ...COLUMNS.map(([, name, digits]) => ({ name, digits }))];
  const rows = channels.map((channel) => [channel.name, ...COLUMNS.map(([key]) => channel[key])]);
  const black = isDark && isRaw && blackLevel !== null ? Math.round(blackLevel) : 0;
  return {
    figures,
    tables: [{ title: 'Deviations, in stored values', columns, rows }],
    plots: [profilePlot('row', main.name, profiles.rows), profilePlot('column', main.name, profiles.columns)],
    offers: black > 0 ? [{ text: 'subtract this black level', changes: { blackLevel: black } }] : [],
  };
}
