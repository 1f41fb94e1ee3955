import type { Marking, Offer, Plot, Sheet, Table } from '../sheet';
import { GREYS, REFERENCE } from './reference';
import type { ChartResult } from './result';

const percent = (share: number): string => `${Math.round(100 * share)}%`;

function patchTable({ patches, sensor }: ChartResult): Table {
  return {
    title: sensor ? 'Patches, after the white balance and the matrix' : 'Patches, as delivered',
    columns: [
      { name: 'patch' },
      { name: 'seen' },
      { name: 'reference' },
      { name: 'ΔE2000', digits: 1 },
      ...['L*', 'a*', 'b*'].map((name) => ({ name, digits: 1 })),
      ...['x', 'y'].map((name) => ({ name, digits: 0 })),
      { name: 'left out' },
    ],
    rows: patches.map(({ name, color, reference, deltaE, lab, x, y, leftOut }) => [
      name,
      color,
      reference,
      deltaE,
      ...lab,
      x,
      y,
      leftOut ?? null,
    ]),
  };
}

const matrixTable = ({ matrix }: ChartResult): Table => ({
  title: 'Colour matrix, from balanced linear RGB to linear sRGB',
  columns: [{ name: 'to' }, ...['R', 'G', 'B'].map((name) => ({ name, digits: 4 }))],
  rows: matrix.map((row, index) => ['RGB'[index], ...row]),
});

function greyPlot({ patches }: ChartResult): Plot {
  const rising = [...GREYS].reverse();
  return {
    title: 'The grey row, before white balance',
    xLabel: 'Reflectance, %',
    yLabel: 'Linear level, % of white',
    x: rising.map((patch) => 100 * REFERENCE[patch].rgb[1]),
    series: ['R', 'G', 'B'].map((name, channel) => ({
      name,
      values: rising.map((patch) => 100 * patches[patch].linear[channel]),
    })),
  };
}

/** The part of each patch that was measured, filled with its reference. */
const markingsOf = ({ patches }: ChartResult): Marking[] =>
  patches.map(({ outline, reference }) => ({ kind: 'outline', points: outline, fill: reference }));

/** Only a mosaic is developed. */
function offersOf({ sensor, whiteBalance, matrix }: ChartResult): Offer[] {
  if (!sensor) return [];
  const balanced = { ...sensor, develop: true, whiteBalance };
  return [
    { text: 'develop with this white balance and matrix', changes: { ...balanced, colorMatrix: matrix } },
    { text: 'develop with the white balance alone', changes: { ...balanced, colorMatrix: undefined } },
  ];
}

export function show(result: ChartResult): Sheet {
  const { meanDeltaE, maxDeltaE, balancedDeltaE, correctedDeltaE, whiteBalance, sensor } = result;
  const worst = result.patches.find(({ deltaE }) => deltaE === maxDeltaE)?.name;
  const [red, blue] = whiteBalance.map((gain) => gain.toFixed(3));
  const figures = [
    { label: 'Mean ΔE2000', value: `${meanDeltaE.toFixed(2)} ${sensor ? 'with the matrix' : 'as delivered'}` },
    { label: 'Worst ΔE2000', value: `${maxDeltaE.toFixed(2)}, ${worst}` },
    { label: 'With white balance alone', value: balancedDeltaE.toFixed(2) },
    ...(sensor ? [] : [{ label: 'With the matrix too', value: correctedDeltaE.toFixed(2) }]),
    { label: 'White balance', value: `red × ${red}, blue × ${blue}` },
    { label: 'Saturation', value: `${percent(result.saturation)}${sensor ? ' before the matrix' : ''}` },
    { label: 'Chart', value: `${Math.round(result.pitch)} pixels a patch${result.isMirrored ? ', mirrored' : ''}` },
  ];
  return {
    figures,
    tables: [patchTable(result), matrixTable(result)],
    plots: [greyPlot(result)],
    markings: markingsOf(result),
    corners: result.corners,
    offers: offersOf(result),
  };
}
