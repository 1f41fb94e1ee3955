/** Likely readings of bytes that nothing describes. docs/guessing.md explains the method. */
import { withConfidence, type Confidence } from './confidence';
import { layoutFor } from './frame-sizes';
import { rasterOf, rawFormatOf } from '../decode/raster';
import type { RawFormat } from '../formats/format';
import { rowBytesOf, type Layout } from '../formats/layout';
import { MAX_PIXELS, MAX_SIDE } from '../model/limits';
import { clamp, sum, times } from '../common/numbers';
import type { Reading } from '../model/reading';
import { FAMILIES } from './families';
import { LayoutCosts } from './layout-costs';
import { likelyOrders, withOrder } from './mosaic-phase';
import { blankRows, frameLikeness, isMargin, jumpAt, likelyStrides, paddingOf } from './strides';

export interface Guess {
  readonly reading: Reading;
  readonly frames: number;
  /** Shares of 1 among the guesses given. */
  readonly score: number;
  /** A twin has that of the guess that it is a twin of. */
  readonly confidence: Confidence;
  /** The format of an earlier guess that the bytes cannot tell from this one, and whose score stands for both. */
  readonly twinOf?: string;
}

const WINDOWS = 120;
const BOUNDARIES = 40;
/** A code that is 1% longer weighs this many hundredths against the other evidence. */
const CODE_WEIGHT = 70;
const SURE_VOTES = 10;
const CLOSE_CALL = 4;
const DOUBLING_MARGIN = 14;
const DISTINCT_SHOWN = 4;
const MOST_SHOWN = 8;

interface Candidate {
  readonly reading: Reading;
  readonly frames: number;
  readonly weight: number;
  readonly twins: readonly string[];
}

/** Measurements of the bytes at one stride, each made once. */
class Evidence {
  private readonly known = new Map<string, number | undefined>();

  constructor(
    readonly data: Uint8Array,
    readonly stride: number,
  ) {}

  padding(height: number): number {
    const { data, stride } = this;
    const rows = Math.min(height, Math.floor(data.length / stride));
    const measure = (): number => {
      const padding = paddingOf(data, stride, rows);
      return isMargin(data, stride, rows, padding) ? 0 : padding;
    };
    return this.once(`pad ${rows}`, measure) ?? 0;
  }

  /** Above zero when the picture jumps where the layout says that its planes and frames begin. */
  boundaries(layout: Layout, frames: number): number {
    const starts = times(Math.min(frames, BOUNDARIES), (frame) =>
      layout.planes.map(({ start }) => frame * layout.bytes + start),
    ).flat();
    const jumps = starts
      .slice(1)
      .map((offset) => this.once(`jump ${offset}`, () => jumpAt(this.data, offset, this.stride)));
    const votes = sum(jumps.map((jump) => (jump === undefined ? 0 : clamp(2.5 * Math.log2(jump) - 1.5, -2, 4))));
    // Stripes in a test pattern would otherwise pass for very many tiny frames.
    return votes > SURE_VOTES ? SURE_VOTES + 2 * Math.log2(votes / SURE_VOTES) : votes;
  }

  /** Above zero when one frame is like the next. */
  repetition({ bytes }: Layout, frames: number): number {
    const likeness =
      frames > 1 ? this.once(`like ${bytes}`, () => frameLikeness(this.data, bytes, this.stride)) : undefined;
    return likeness === undefined ? 0 : clamp(10 * Math.log2(likeness) - 2, -2, 3);
  }

  private once(key: string, measure: () => number | undefined): number | undefined {
    if (!this.known.has(key)) this.known.set(key, measure());
    return this.known.get(key);
  }
}

/** The widest picture whose rows fit in these bytes, or with `cover`, the narrowest that takes them all. */
export function widthFor(format: RawFormat, bytes: number, cover = false): number {
  const [{ across, bytes: groupBytes }] = format.planes;
  return (cover ? Math.ceil : Math.floor)(bytes / groupBytes) * across;
}

/** The heights at which whole frames fill the file; failing any, the tallest one frame. */
function heightsFor(format: RawFormat, stride: number, size: number): number[] {
  const width = widthFor(format, stride);
  const bytesAt = (height: number): number =>
    layoutFor({ format: format.id, width, height, strides: [stride] })?.bytes ?? Infinity;
  const perFour = bytesAt(4);
  const few = [0, bytesAt(1), bytesAt(2), bytesAt(3)];
  const most = Math.min(MAX_SIDE, Math.floor(MAX_PIXELS / width), 8 * width, Math.floor((4 * size) / perFour));
  const heights = times(Math.max(0, most + 1), (height) => height).filter(
    (height) => height >= Math.max(8, width / 12) && size % ((height >> 2) * perFour + few[height & 3]) === 0,
  );
  return heights.length > 0 || most < 8 ? heights : [most];
}

/** How unlike a camera's a size is: far from the usual shapes, tiny, or odd. */
function oddness(width: number, height: number): number {
  const stretch = Math.abs(Math.log2(width / height / 1.4));
  const extremes = Math.max(0, stretch - 1) + Math.max(0, Math.log2(100 / height));
  return Math.max(0, stretch - 0.6) + 3 * extremes + 0.4 * ((width % 2) + (height % 2));
}

function candidatesAt(evidence: Evidence, costs: LayoutCosts, size: number): Candidate[] {
  const { stride } = evidence;
  return FAMILIES.flatMap(([id, rarity, ...twins]) => {
    const format = rawFormatOf({ format: id, width: 1, height: 1 });
    const full = widthFor(format, stride);
    const shapes = heightsFor(format, stride, size).flatMap((height) => {
      const width = Math.min(full, widthFor(format, stride - evidence.padding(height), true));
      const reading = { format: id, width, height, strides: [stride] };
      const layout = layoutFor(reading);
      if (!layout) return [];
      const frames = Math.floor(size / layout.bytes);
      const unexplained =
        (stride - evidence.padding(height) > rowBytesOf(format.planes[0], full) ? 3 : 0) +
        (size % layout.bytes ? 5 : 0);
      return {
        reading,
        layout,
        frames,
        twins,
        weight:
          evidence.boundaries(layout, frames) +
          evidence.repetition(layout, frames) -
          rarity -
          unexplained -
          oddness(width, height),
      };
    });
    return shapes
      .sort((a, b) => b.weight - a.weight)
      .slice(0, 2)
      .map(({ layout, ...shape }) => ({
        ...shape,
        weight: shape.weight - CODE_WEIGHT * Math.log(0.15 + costs.mean(layout)),
      }));
  });
}

/** Settles what did not affect the ranking: where a mosaic's greens are, and spare rows below the picture. */
function refined(data: Uint8Array, candidate: Candidate): Candidate {
  const raster = rasterOf({ data, planeSizes: [], reading: candidate.reading });
  const { format, height } = candidate.reading;
  const [{ stride, rowBytes }] = raster.layout.planes;
  const spare =
    height % 16 === 0 && raster.format.planes.length > 1
      ? blankRows(data, (height - 1) * stride, -stride, rowBytes, 16)
      : 0;
  const reading = {
    ...candidate.reading,
    ...(spare > 0 && spare < 16 && spare % 2 === 0 && { height: height - spare, paddedHeight: height }),
  };
  if (!raster.bayerOrder) return { ...candidate, reading };
  const [first, second] = likelyOrders(raster);
  return {
    ...candidate,
    reading: { ...reading, ...withOrder(format, first) },
    twins: [withOrder(format, second).format ?? format],
  };
}

/** Readings that differ only in bit depth would crowd out the real alternatives. */
function kindOf({ reading }: Candidate): string {
  const { model, planes } = rawFormatOf(reading);
  return [
    reading.width,
    reading.height,
    model,
    planes.map(({ across, down, bytes, samples }) => [across, down, bytes, samples[0].component]),
  ].join();
}

/** The best few that are worth looking at apart. One way of reading the rows gets a second place only for a close call. */
function varied(ranked: readonly Candidate[]): Candidate[] {
  const rowsOf = ({ reading }: Candidate): string => [reading.strides, rawFormatOf(reading).model].join();
  const chosen: Candidate[] = [];
  for (const candidate of ranked) {
    const alike = chosen.filter((other) => rowsOf(other) === rowsOf(candidate));
    const isCrowded = alike.length > 1 || alike.some(({ weight }) => weight > candidate.weight + CLOSE_CALL);
    if (chosen.length < DISTINCT_SHOWN && !isCrowded && !chosen.some((other) => kindOf(other) === kindOf(candidate)))
      chosen.push(candidate);
  }
  return chosen;
}

/** Dither can make every second row the most alike, and two rows side by side then pass for one. */
const isDoubled = ({ reading, weight }: Candidate, others: readonly Candidate[]): boolean =>
  !rawFormatOf(reading).bayerOrder &&
  others.some(
    (other) =>
      other.reading.format === reading.format &&
      2 * (other.reading.strides?.[0] ?? 0) === reading.strides?.[0] &&
      other.weight > weight - DOUBLING_MARGIN,
  );

/** A mosaic of a colourless scene is a grey picture, so it is never ranked far below one. */
function besideGrey(candidate: Candidate, others: readonly Candidate[]): Candidate {
  const shapeOf = ({ reading }: Candidate): string =>
    [reading.width, reading.height, reading.strides, rawFormatOf(reading).components[0].bits].join();
  if (!rawFormatOf(candidate.reading).bayerOrder) return candidate;
  const greys = others.filter(
    (other) => rawFormatOf(other.reading).model === 'grey' && shapeOf(other) === shapeOf(candidate),
  );
  return { ...candidate, weight: Math.max(candidate.weight, ...greys.map(({ weight }) => weight - 0.8)) };
}

/** `data` is the file's start, and `size` its whole length. Best first. */
export function guessReadings(data: Uint8Array, size: number): Guess[] {
  const strides = likelyStrides(data, (stride) => (8 * size) % stride === 0);
  const costs = new LayoutCosts(data, WINDOWS);
  const all = strides.flatMap((stride) => candidatesAt(new Evidence(data, stride), costs, size));
  const ranked = all
    .filter((candidate) => !isDoubled(candidate, all))
    .map((candidate) => besideGrey(candidate, all))
    .sort((a, b) => b.weight - a.weight);
  const best = varied(ranked).map((candidate) => refined(data, candidate));
  const distinct = withConfidence(best, data, size);
  const weakest = distinct.at(-1)?.weight ?? 0;
  const twins = distinct.flatMap((candidate) =>
    candidate.twins.map((format) => ({
      ...candidate,
      reading: { ...candidate.reading, format },
      weight: weakest,
      twinOf: candidate.reading.format,
    })),
  );
  const shown: (Candidate & Pick<Guess, 'twinOf' | 'confidence'>)[] = [...distinct, ...twins].slice(0, MOST_SHOWN);
  const shares = shown.map(({ weight }) => Math.exp((weight - shown[0].weight) / 3));
  return shown.map(({ reading, frames, confidence, twinOf }, index) => ({
    reading,
    frames,
    confidence,
    twinOf,
    score: Number((shares[index] / sum(shares)).toFixed(3)),
  }));
}
