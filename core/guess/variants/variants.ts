/** The readings that share a layout, and how its probability divides among them. */
import { sum } from '../../common/numbers';
import { rasterOf, rawFormatOf, type Raster } from '../../decode/raster';
import type { NameHints } from '../../files/name-hints';
import type { RawFormat } from '../../formats/format';
import { withoutUndefined, type Reading, type ReadingChanges } from '../../model/reading';
import { withOrder } from '../mosaic-phase';
import type { Candidate } from '../score/candidates';
import { namedFormats } from '../search/kinds';
import { knownHeights } from '../search/sizes';
import { blankRows } from '../strides';
import { bayerChances, chanceOf, colourOdds, greenChances } from './colour-order';
import { wordsOf } from './depth';

export interface Variant {
  readonly reading: Reading;
  /** Shares of 1. */
  readonly chance: number;
}

type Choice = readonly [changes: ReadingChanges, chance: number];

/** The odds by which a name speaks for a colour order or a depth. Green on the wrong diagonal outweighs it. */
const NAMED = 60;
const WORD_FORMATS = {
  grey: { 10: 'Y10 ', 12: 'Y12 ', 14: 'Y14 ', 16: 'Y16 ' },
  bayer: { 10: 'RG10', 12: 'RG12', 14: 'RG14', 16: 'RG16' },
};
/** How often the first of a kind's two orders is the one, where that is not 9 times in 10. */
const FIRST_ORDER: Readonly<Partial<Record<string, number>>> = {
  YUYV: 0.985,
  UYVY: 0.985,
  NV12: 0.72,
  YU12: 0.93,
  RGB3: 0.72,
  AB24: 0.55,
  RGBP: 0.97,
  RGBR: 0.97,
};

const bitsOf = ({ components }: RawFormat): number => components[0].bits;

/** Equal for formats of one kind that have their colours in the same places. */
export function orderKey(format: RawFormat): string {
  const colors = format.components.filter(({ name }) => name !== 'A');
  const places = colors.map(({ plane, grid }) => [plane, grid[0][0].ranges[0].byte, grid[0][0].ranges[0].bit]);
  return format.bayerOrder ?? (format.model === 'grey' ? '' : places.join());
}

function depthChoices(raster: Raster, named: readonly RawFormat[]): Choice[] {
  const { format } = raster;
  const { model } = format;
  const { word } = format.components[0].grid[0][0];
  if ((model !== 'grey' && model !== 'bayer') || word?.bytes !== 2) return [[{ format: format.id }, 1]];
  const { chances, unusedBits, hasHoles } = wordsOf(raster);
  const namedDepths = named.map(bitsOf);
  const swapBytes = word.bigEndian || undefined;
  const isDepthMap = !swapBytes && (hasHoles || named.some(({ id }) => id === 'Z16 '));
  const choices = chances.map(([depth, chance]): Choice => {
    const weight = chance * (namedDepths.includes(depth) ? NAMED : 1);
    if (model === 'grey' && depth === 16)
      return isDepthMap ? [{ format: 'Z16 ' }, 20 * weight] : [{ format: format.id }, weight];
    return [{ format: WORD_FORMATS[model][depth], swapBytes }, weight];
  });
  const [highAligned] = ([10, 12, 14] as const).filter(
    (depth) =>
      namedDepths.includes(depth) && !namedDepths.includes(16) && unusedBits >= 16 - depth && chances[0][0] > depth,
  );
  if (!highAligned) return choices;
  return [...choices, [{ format: WORD_FORMATS[model][highAligned], shift: 16 - highAligned, swapBytes }, NAMED]];
}

/** Planes of R, G and B in any order are `gbrp` with offsets. */
function planeOrderChoices(raster: Raster): Choice[] {
  const { size } = raster.layout.planes[0];
  const [first, middle] = greenChances(raster);
  const offsets = [size, 2 * size, 0];
  const redFirst = chanceOf(1.5 + colourOdds(rasterOf({ ...raster.picture, reading: { ...raster.reading, offsets } })));
  return [
    [{}, first],
    [{ offsets }, middle * redFirst],
    [{ offsets: [size, 0, 2 * size] }, middle * (1 - redFirst)],
  ];
}

function orderChoices(raster: Raster, orders: readonly string[], named: readonly RawFormat[]): Choice[] {
  const { format } = raster;
  if (format.id === 'gbrp') return planeOrderChoices(raster);
  if (orders.length < 2) return [[{}, 1]];
  const usual = FIRST_ORDER[format.id] ?? 0.9;
  const chance = chanceOf(Math.log(usual / (1 - usual)) + colourOdds(raster));
  return orders.map((id, index): Choice => {
    const key = orderKey(rawFormatOf({ ...raster.reading, format: id }));
    const agreeing = named.filter((other) => orderKey(other) === key);
    return [
      { format: agreeing.length === 1 ? agreeing[0].id : id },
      (index ? 1 - chance : chance) * (agreeing.length ? NAMED : 1),
    ];
  });
}

function choicesOf(raster: Raster, orders: readonly string[], named: readonly RawFormat[]): Choice[] {
  const { model } = raster.format;
  if (model === 'grey') return depthChoices(raster, named);
  if (model !== 'bayer') return orderChoices(raster, orders, named);
  const chances = bayerChances(raster);
  return depthChoices(raster, named).flatMap(([changes, ofDepth]) =>
    chances.map(([order, chance]): Choice => {
      const isNamed = named.some(({ bayerOrder }) => bayerOrder === order);
      return [{ ...changes, ...withOrder(changes.format ?? '', order) }, ofDepth * chance * (isNamed ? NAMED : 1)];
    }),
  );
}

/** Blank rows that round the height up to a multiple of 16 are not picture. */
function withoutSpareRows({ picture, layout, reading, format }: Raster, hints: NameHints | undefined): ReadingChanges {
  const { width, height } = reading;
  const [{ stride, rowBytes }] = layout.planes;
  const named = hints?.sizes.find((size) => size.width === width && size.height <= height && size.height > height - 32);
  if (height % 16 !== 0 || named?.height === height) return {};
  if (named) return { height: named.height, paddedHeight: height };
  if (format.planes[0].arrangement || blankRows(picture.data, 0, stride, rowBytes, 2) > 0) return {};
  const spare = blankRows(picture.data, (height - 1) * stride, -stride, rowBytes, 64);
  const isFamiliar = (rows: number): boolean => knownHeights(width).includes(rows);
  const isRounding = isFamiliar(height - spare) || (spare < 16 && !isFamiliar(height) && format.planes.length > 1);
  return spare > 0 && spare < 64 && spare % 2 === 0 && isRounding
    ? { height: height - spare, paddedHeight: height }
    : {};
}

/** The likeliest first. */
export function variantsOf(
  data: Uint8Array,
  size: number,
  { kind, stride, shape }: Candidate,
  hints?: NameHints,
): Variant[] {
  const { width, height, skip, step, bytes, frames } = shape;
  // What follows a lone frame is counted with it, so that it is not taken for the start of another.
  const frameBytes = frames === 1 ? size - skip : step;
  const plain = withoutUndefined({
    format: kind.format.id,
    width,
    height,
    strides: [stride],
    skip: skip || undefined,
    frameBytes: frameBytes === bytes ? undefined : frameBytes,
  });
  const raster = rasterOf({ data: data.subarray(skip), planeSizes: [], reading: plain });
  const reading = { ...plain, ...withoutSpareRows(raster, hints) };
  const choices = choicesOf(raster, kind.orders, namedFormats(hints, kind.format));
  const total = sum(choices.map(([, chance]) => chance));
  return choices
    .map(([changes, chance]) => ({ reading: withoutUndefined({ ...reading, ...changes }), chance: chance / total }))
    .sort((a, b) => b.chance - a.chance);
}
