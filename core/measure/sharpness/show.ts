import { Xfer } from '../../color/colorimetry';
import type { Figure, Sheet } from '../sheet';
import type { SharpnessResult } from './result';

const cycles = (frequency: number): string => `${frequency.toFixed(3)} cycles/pixel`;

function figuresOf({ mtf50, error, mtf10, nyquist, rise, angle, xferFunc, edges }: SharpnessResult): Figure[] {
  const all = edges.map((edge) => edge.mtf50);
  const range = `${Math.min(...all).toFixed(3)} to ${Math.max(...all).toFixed(3)}; these figures are the median one's`;
  return [
    { label: 'MTF50', value: cycles(mtf50) },
    ...(edges.length > 1 ? [{ label: `${edges.length} edges`, value: range }] : []),
    { label: 'Error from noise', value: `±${((100 * error) / mtf50).toFixed(1)}%` },
    ...(mtf10 === null ? [] : [{ label: 'MTF10', value: cycles(mtf10) }]),
    { label: 'MTF at Nyquist', value: nyquist.toFixed(2) },
    { label: 'Rise, 10 to 90%', value: `${rise.toFixed(2)} pixels` },
    { label: 'Slant', value: `${angle.toFixed(1)}°` },
    { label: 'Samples', value: xferFunc === Xfer.none ? 'taken as linear' : "linearised by the reading's curve" },
  ];
}

export function show(result: SharpnessResult): Sheet {
  const { curve, spread, edges } = result;
  return {
    figures: figuresOf(result),
    tables: [
      {
        title: 'Edges',
        columns: [
          { name: 'x' },
          { name: 'y' },
          { name: 'direction' },
          { name: 'angle', digits: 1 },
          { name: 'mtf50', digits: 3 },
          { name: 'rise', digits: 2 },
          { name: 'modulation', digits: 2 },
        ],
        rows: edges.map((edge) => [edge.x, edge.y, edge.direction, edge.angle, edge.mtf50, edge.rise, edge.modulation]),
      },
      {
        title: 'MTF',
        columns: [
          { name: 'cycles/pixel', digits: 2 },
          { name: 'mtf', digits: 3 },
        ],
        rows: curve.filter((_, step) => step % 5 === 0 && step <= 50).map(({ frequency, mtf }) => [frequency, mtf]),
      },
    ],
    plots: [
      {
        title: 'MTF',
        xLabel: 'cycles/pixel',
        yLabel: 'modulation',
        x: curve.map(({ frequency }) => frequency),
        series: [
          { name: 'MTF', values: curve.map(({ mtf }) => mtf) },
          { name: '50%', values: curve.map(() => 0.5), style: 'dashed' },
        ],
      },
      {
        title: 'Edge',
        xLabel: 'pixels',
        yLabel: 'share of the step',
        x: spread.map(({ distance }) => distance),
        series: [{ name: 'level', values: spread.map(({ level }) => level) }],
      },
    ],
    markings: edges.map(({ outline, mtf50 }) => ({ kind: 'outline', points: outline, label: mtf50.toFixed(3) })),
  };
}
