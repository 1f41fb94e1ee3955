import { depthText, pulseText } from '../../diagnosis/measuring/flicker';
import type { Figure, Sheet } from '../sheet';
import type { FlickerResult } from './result';

const KINDS = { rolling: 'rolling bands', pulsing: 'the whole picture pulses', standing: 'bands that stand still' };

function verdictOf({ kind, hertz, candidates }: FlickerResult): string {
  if (hertz) return `${hertz} Hz`;
  if (kind === 'none') return 'none found';
  if (candidates.length === 0) return 'not at the mains frequency';
  return `${kind === 'standing' ? 'perhaps ' : ''}${candidates.join(' or ')} Hz`;
}

function figuresOf(result: FlickerResult): Figure[] {
  const { kind, hertz, depth, depthBound, rowsApart, fps } = result;
  const figures = {
    Flicker: verdictOf(result),
    Depth: depthBound === null ? depthText(depth) : `at most ${depthText(depthBound)}`,
    'Shows as': kind !== 'none' && KINDS[kind],
    'Bands apart': rowsApart !== null && `${Math.round(rowsApart)} rows`,
    'Frame rate': fps === null ? 'not known' : `${fps.toFixed(2)} fps`,
    Cure:
      hertz !== null &&
      `power_line_frequency at ${hertz / 2} Hz, or an exposure that is a multiple of ${pulseText(hertz)}`,
  };
  return Object.entries(figures).flatMap(([label, value]) => (value === false ? [] : { label, value }));
}

export function show(result: FlickerResult): Sheet {
  const { rows, history } = result;
  const yLabel = '% from the mean frame';
  return {
    figures: figuresOf(result),
    tables: [
      {
        title: "The middle row's change from its mean",
        columns: [{ name: 'frame' }, { name: 'change', digits: 4 }],
        rows: history.map(({ frame, change }) => [frame, change]),
      },
    ],
    plots: [
      {
        title: 'Down the newest frame',
        xLabel: 'row',
        yLabel,
        x: rows.map(({ y }) => y),
        series: [{ name: 'change', values: rows.map(({ change }) => change && 100 * change) }],
      },
      {
        title: 'The middle row',
        xLabel: 'frame',
        yLabel,
        x: history.map(({ frame }) => frame),
        series: [{ name: 'change', values: history.map(({ change }) => 100 * change) }],
      },
    ],
  };
}
