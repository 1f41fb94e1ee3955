import { grouped } from '../../common/numbers';
import type { Figure, Sheet } from '../sheet';
import type { Transfer } from './result';

const figure = (label: string, value: number | null | undefined, text: (value: number) => string): Figure[] =>
  value === null || value === undefined ? [] : [{ label, value: text(value) }];

export function showTransfer(transfer: Transfer): Sheet {
  const { gain, curve, channel } = transfer;
  const highest = Math.max(...curve.map(({ variance }) => variance));
  const line = curve.map(({ signal }) => (gain * signal <= 1.05 * highest ? gain * signal : null));
  return {
    figures: [
      { label: 'Gain', value: `${gain.toPrecision(4)} DN/e⁻` },
      { label: 'Read noise', value: `${transfer.readNoise.toFixed(2)} e⁻` },
      ...figure('Capacity', transfer.capacity, (value) => `${grouped(Math.round(value))} e⁻`),
      ...figure('Dynamic range', transfer.dynamicRange, (value) => `${value.toFixed(2)} dB`),
      ...figure('Best SNR', transfer.bestSnr, (value) => `${value.toFixed(1)} dB`),
      ...figure('Quantum efficiency', transfer.quantumEfficiency, (value) => `${(100 * value).toFixed(1)}%`),
      ...figure('DSNU', transfer.dsnu, (value) => `${value.toPrecision(4)} DN`),
      ...figure('PRNU', transfer.prnu, (value) => `${(100 * value).toPrecision(4)}%`),
      { label: 'Black level', value: `${transfer.blackLevel.toFixed(1)} DN` },
    ],
    tables: [
      {
        title: `What the light adds (${channel})`,
        columns: [
          { name: 'signal (DN)', digits: 1 },
          { name: 'variance (DN²)', digits: 2 },
        ],
        rows: curve.map(({ signal, variance }) => [signal, variance]),
      },
    ],
    plots: [
      {
        title: 'Photon transfer',
        xLabel: 'signal (DN)',
        yLabel: 'variance (DN²)',
        x: curve.map(({ signal }) => signal),
        series: [
          { name: channel, values: curve.map(({ variance }) => variance), style: 'points' },
          { name: 'fit', values: line, style: 'dashed' },
        ],
      },
    ],
  };
}
