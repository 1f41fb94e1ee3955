/** Finds a picture of the stated size in another family of formats, such as NV12 that is read as YUYV. */
import { amend } from '../../model/amend';
import { explainBytes, layoutFor } from '../../guess/frame-sizes';
import { rasterOf, rawFormatOf, type Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { RawFormat } from '../../formats/format';
import type { Layout } from '../../formats/layout';
import { typedName } from '../../formats/names';
import { wordBitsOf } from '../../formats/shift';
import { sum } from '../../common/numbers';
import type { Reading, ReadingChanges } from '../../model/reading';
import { FAMILIES } from '../../guess/families';
import { widthFor } from '../../guess/guess';
import { LayoutCosts } from '../../guess/layout-costs';
import { likelyOrders, withOrder } from '../../guess/mosaic-phase';
import { looksOrderly } from '../../guess/orderly';
import { isSteadyStride } from '../../guess/strides';
import type { Check } from '../check';
import { isColourless, isDithered, repeatsSamples } from './looks';
import { looksFiltered } from './mosaic';
import type { Origin, PictureSubject } from './subject';

const WINDOWS = 64;
const LEAST_WINDOWS = 8;
const LEAST_SIDE = 32;
const MOST_FRAMES = 4;
/** Flat pictures cost next to nothing in any format, so a share alone would make much of a trifle. */
const BASE_COST = 1;

interface Candidate {
  readonly reading: Reading;
  readonly layout: Layout;
  readonly twins: readonly string[];
  readonly fits: boolean;
  readonly score: number;
}

/** Alike for formats that differ only in bit depth or byte order, which other tests tell apart. */
const shapeOf = ({ model, planes }: RawFormat): string =>
  [model, planes.map(({ across, down, bytes }) => [across, down, bytes])].join();

const isFamiliar = (format: RawFormat): boolean =>
  !format.parts &&
  format.planes.every(({ arrangement, lines }) => !arrangement && lines === 1) &&
  FAMILIES.some(([id]) => shapeOf(rawFormatOf({ format: id, width: 1, height: 1 })) === shapeOf(format));

const fills = ({ bytes }: Layout, wholeBytes: number): boolean =>
  wholeBytes % bytes === 0 && wholeBytes <= MOST_FRAMES * bytes;

/** Each family with tight rows, with the stated stride, and with one that explains the frame's size. */
function candidatesFor(
  { reading: { width, height }, layout: own }: Raster,
  costs: LayoutCosts,
  wholeBytes: number,
): Candidate[] {
  const [{ stride, rowBytes }] = own.planes;
  // A frame of the stated size may just have been cut to it from a headerless file.
  const misfit = fills(own, wholeBytes) ? 0.01 : 0.05;
  return FAMILIES.flatMap(([format, rarity, ...twins]) => {
    const tight = { format, width, height };
    if (!layoutFor(tight)) return [];
    const explaining = explainBytes(tight, wholeBytes).filter(({ isLikely, mend }) => isLikely && mend.strides);
    const paddings = [{}, ...(stride > rowBytes ? [{ strides: [stride] }] : []), ...explaining.map(({ mend }) => mend)];
    return paddings.flatMap((padding) => {
      const reading = { ...tight, ...padding };
      const layout = layoutFor(reading);
      if (!layout) return [];
      const fits = fills(layout, wholeBytes);
      const score = (BASE_COST + costs.mean(layout)) * (1 + rarity / 100 + (fits ? 0 : misfit));
      return { reading, layout, twins, fits, score };
    });
  });
}

/** The stated format with a smaller fault: another stride or width, or its samples elsewhere in their words. */
function excusesFor({ reading, format, layout }: Raster, stride: number): Layout[] {
  const [{ samples }] = format.planes;
  const width = Math.min(reading.width, widthFor(format, stride));
  const inWords = [{}, { swapBytes: !reading.swapBytes }, { shift: 16 - samples[0].bits }, { shift: 0 }];
  const sizes = stride === layout.planes[0].stride ? [{}] : [{}, { width, strides: [stride] }];
  return (wordBitsOf(format) === 16 ? inWords : [{}]).flatMap((words) =>
    sizes.flatMap((size) => layoutFor({ ...reading, ...words, ...size }) ?? []),
  );
}

type CostPair = readonly [number, number];

/** Two layouts' costs in the stretches where they differ: NV12 and YU12 read two thirds of a frame alike. */
function costPairs(costs: LayoutCosts, layout: Layout, other: Layout): CostPair[] {
  const others = costs.each(other);
  return costs.each(layout).flatMap((cost, index): CostPair[] => {
    const otherCost = others[index];
    // What costs nothing is blank, and says nothing of its format.
    return cost && otherCost && cost !== otherCost ? [[cost, otherCost]] : [];
  });
}

/** The first cost as a share of the second. */
function costShare(pairs: readonly CostPair[]): number {
  const total = (side: number): number => sum(pairs.map((pair) => BASE_COST + pair[side]));
  return pairs.length < LEAST_WINDOWS ? 1 : total(0) / total(1);
}

/** Of two stacked pictures, one may be in the stated format and the other not. */
function losesInOneHalf(pairs: readonly CostPair[]): boolean {
  const middle = pairs.length >> 1;
  return Math.max(costShare(pairs.slice(0, middle)), costShare(pairs.slice(middle))) > 1.1;
}

/** Names a mosaic's order, and the stride where a change of format alone would not give it. */
function settled(
  { picture, reading: stated }: Raster,
  { reading, layout, twins }: Candidate,
): { mend: ReadingChanges; names: string[] } {
  const raster = rasterOf({ ...picture, reading });
  const ids = raster.bayerOrder
    ? likelyOrders(raster).map((order) => withOrder(reading.format, order).format ?? reading.format)
    : [reading.format, ...twins];
  const [format] = ids;
  const [{ stride }] = layout.planes;
  const keepsStride = layoutFor(amend(stated, { format }))?.planes[0].stride === stride;
  return { mend: { format, ...(!keepsStride && { strides: [stride] }) }, names: ids.map(typedName) };
}

/** `wholeBytes` is what the frame, or a few of them, may really take. */
export function formatFindings(
  raster: Raster,
  wholeBytes = raster.picture.data.length,
  { fileBytes }: Origin = {},
): Finding[] {
  const { format, reading, picture, layout } = raster;
  const isPlain = picture.planeSizes.length <= 1 && !reading.offsets && isFamiliar(format);
  if (!isPlain || Math.min(reading.width, reading.height) < LEAST_SIDE) return [];
  const hasOwnSize = fills(layout, wholeBytes);
  const isOrderly = [looksOrderly, isColourless, repeatsSamples, isDithered].some((looksSo) => looksSo(raster));
  if (isOrderly && hasOwnSize) return [];
  const costs = new LayoutCosts(picture.data, WINDOWS);
  const best = candidatesFor(raster, costs, wholeBytes)
    .sort((a, b) => a.score - b.score)
    .at(0);
  if (!best) return [];
  const found = rawFormatOf(best.reading);
  const [{ stride, plane }] = best.layout.planes;
  // A mosaic of a colourless scene is a grey picture.
  if (shapeOf(found) === shapeOf(format) || (format.model === 'bayer' && found.model === 'grey')) return [];
  if (found.model === 'bayer' && !looksFiltered(rasterOf({ ...picture, reading: best.reading }))) return [];
  const share = Math.max(
    ...excusesFor(raster, stride).map((excuse) => costShare(costPairs(costs, best.layout, excuse))),
  );
  const explainsSize = best.fits && !hasOwnSize;
  if ((isOrderly && !explainsSize) || share > (explainsSize ? 0.97 : 0.92)) return [];
  const pairs = costPairs(costs, best.layout, layout);
  if (hasOwnSize && losesInOneHalf(pairs)) return [];
  // The file is whole frames as it is stated, and would not be in the other format.
  const spoilsFile = !!fileBytes && fileBytes % layout.bytes === 0 && fileBytes % best.layout.bytes !== 0;
  if (spoilsFile && share > 0.75) return [];
  // The rows of a mosaic, and dithered ones, are alike only in pairs.
  if (![1, 2].some((unit) => isSteadyStride(picture.data, unit * stride, unit * plane.bytes))) return [];

  const { mend, names } = settled(raster, best);
  const saving = Math.round(100 * (1 - costShare(pairs)));
  const evidence = `read that way, it is ${saving}% smoother${explainsSize ? ', and its size fits exactly' : ''}`;
  const isSure = best.fits && share < (explainsSize ? 0.9 : 0.8);
  return [
    finding(
      isSure ? 'error' : 'warning',
      'wrong-format',
      `The picture seems to be ${names.join(' or ')}, not ${typedName(format.id)}: ${evidence}.`,
      { mend, confidence: isSure ? 'likely' : 'possible' },
    ),
  ];
}

export const wrongFormatCheck: Check<PictureSubject> = {
  codes: {
    'wrong-format':
      'The bytes make a smoother picture in another format, such as NV12 that is read as YUYV. Test patterns and text can look smooth in a wrong format, so for them the frame size must also be wrong.',
  },
  run: ({ raster, wholeBytes, origin }) => formatFindings(raster, wholeBytes, origin),
};
