/** Likely readings of bytes that nothing describes. docs/diagnosis.md explains the method. */
import { rasterOf, rawFormatOf } from '../decode/raster';
import type { RawFormat } from '../formats/format';
import { layoutOf, rowBytesOf, type Layout } from '../formats/layout';
import { MAX_PIXELS, MAX_SIDE } from '../limits';
import { clamp, sum, times } from '../numbers';
import type { Reading } from '../reading';
import { codeLength, WINDOW_BYTES } from './code-length';
import { diagonalDifferences, withOrder } from './mosaic-phase';
import { blankRows, frameLikeness, isMargin, jumpAt, likelyStrides, paddingOf, scatter } from './strides';

export interface Guess {
  readonly reading: Reading;
  readonly frames: number;
  /** Shares of 1 among the guesses given. */
  readonly score: number;
  /** The format of an earlier guess that the bytes cannot tell from this one, and whose score stands for both. */
  readonly twinOf?: string;
}

/** One format of each family, with how much less common it is, and twins that bytes cannot tell from it. */
// prettier-ignore
const FAMILIES: readonly (readonly [id: string, rarity: number, ...twins: string[]])[] = [
  ['YUYV', 0, 'YVYU'], ['UYVY', 0, 'VYUY'], ['NV12', 0, 'NV21'], ['YU12', 0, 'YV12'], ['NV16', 0.5, 'NV61'], ['422P', 0.5, 'YM61'],
  ['NV24', 1, 'NV42'], ['YM24', 1, 'YM42'], ['411P', 1.5], ['YUV9', 1.5, 'YVU9'], ['P010', 0.5], ['P012', 1], ['yuv420p10le', 1],
  ['yuv422p10le', 1.5], ['Y210', 1], ['RGB3', 0, 'BGR3'], ['XR24', 0, 'XB24'], ['BX24', 0.5, 'RX24'], ['RGBP', 0], ['RGBR', 1], ['XR15', 1],
  ['RGB6', 1, 'BGR6'], ['GREY', 0], ['Y10 ', 0], ['Y12 ', 0.2], ['Y14 ', 0.4], ['Y16 ', 0.6], ['Y16 -BE', 1], ['Y10P', 1], ['Y12P', 1],
  ['RGGB', 0], ['RG10', 0], ['RG12', 0.2], ['RG14', 0.4], ['RG16', 0.6], ['pRAA', 0], ['pRCC', 0.5], ['pREE', 1],
];

const WINDOWS = 120;
const BOUNDARIES = 40;
/** A code that is 1% longer weighs this many hundredths against the other evidence. */
const CODE_WEIGHT = 70;
const SURE_VOTES = 10;
const CLOSE_CALL = 4;
const DOUBLING_MARGIN = 14;
const [DISTINCT_SHOWN, MOST_SHOWN] = [4, 8];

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
    private readonly windows: readonly number[],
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

  /** Bits a byte, over the same stretches of the file whatever the layout. Padding counts as what the row before it did. */
  codeLength(layout: Layout): number {
    const lengths = this.windows
      .map((offset) => {
        const frame = offset - (offset % layout.bytes);
        const { start, stride, plane, rowBytes, lines } =
          layout.planes.findLast((where) => frame + where.start <= offset) ?? layout.planes[0];
        const [line, bytes] = [
          clamp(Math.floor((offset - frame - start) / stride), 2, lines - 1),
          Math.min(WINDOW_BYTES, rowBytes),
        ];
        const column = Math.min((offset - frame - start) % stride, rowBytes - bytes);
        const at = frame + start + line * stride + column - (column % plane.bytes);
        const key = `${at} ${stride} ${bytes} ${plane.bytes} ${plane.samples.map(({ component, bits, ranges }) => component + bits + ranges[0].byte + ranges[0].bit).join()}`;
        return at + bytes > this.data.length
          ? undefined
          : this.once(key, () => codeLength(this.data, plane, stride, at, bytes));
      })
      .filter((length) => length !== undefined);
    return sum(lengths) / Math.max(1, lengths.length);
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

function layoutFor(format: RawFormat, reading: Reading): Layout | undefined {
  try {
    return layoutOf(format, reading);
  } catch {
    return undefined;
  }
}

/** The heights at which whole frames fill the file; failing any, the tallest one frame. */
function heightsFor(format: RawFormat, stride: number, size: number): number[] {
  const width = widthFor(format, stride);
  const bytesAt = (height: number): number =>
    layoutFor(format, { format: format.id, width, height, strides: [stride] })?.bytes ?? Infinity;
  const [perFour, few] = [bytesAt(4), [0, bytesAt(1), bytesAt(2), bytesAt(3)]];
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

function candidatesAt(evidence: Evidence, size: number): Candidate[] {
  const { stride } = evidence;
  return FAMILIES.flatMap(([id, rarity, ...twins]) => {
    const format = rawFormatOf({ format: id, width: 1, height: 1 });
    const full = widthFor(format, stride);
    const shapes = heightsFor(format, stride, size).flatMap((height) => {
      const width = Math.min(full, widthFor(format, stride - evidence.padding(height), true));
      const reading = { format: id, width, height, strides: [stride] };
      const layout = layoutFor(format, reading);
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
        weight: shape.weight - CODE_WEIGHT * Math.log(0.15 + evidence.codeLength(layout)),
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
  const [falling, rising] = diagonalDifferences(raster);
  const [first, second] = falling < rising ? (['GRBG', 'GBRG'] as const) : (['RGGB', 'BGGR'] as const);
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

/** Places spread through the bytes, away from blank stretches: those are cheap under any layout that counts them as picture. */
function windowsIn(data: Uint8Array): number[] {
  const isBlankAt = (at: number): boolean => data.subarray(at, at + 24).every((byte) => byte === data[at]);
  const isClear = (offset: number): boolean =>
    times(WINDOW_BYTES / 24, (step) => offset + 24 * step).every((at) => !isBlankAt(at));
  return times(WINDOWS, (window) => {
    const tries = times(8, (attempt) =>
      Math.floor(((window + scatter(8 * window + attempt)) / WINDOWS) * (data.length - 1)),
    );
    return tries.find(isClear) ?? tries[0];
  });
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
  const windows = windowsIn(data);
  const all = strides.flatMap((stride) => candidatesAt(new Evidence(data, stride, windows), size));
  const ranked = all
    .filter((candidate) => !isDoubled(candidate, all))
    .map((candidate) => besideGrey(candidate, all))
    .sort((a, b) => b.weight - a.weight);
  const distinct = varied(ranked).map((candidate) => refined(data, candidate));
  const weakest = distinct.at(-1)?.weight ?? 0;
  const twins = distinct.flatMap((candidate) =>
    candidate.twins.map((format) => ({
      ...candidate,
      reading: { ...candidate.reading, format },
      weight: weakest,
      twinOf: candidate.reading.format,
    })),
  );
  const shown: (Candidate & Pick<Guess, 'twinOf'>)[] = [...distinct, ...twins].slice(0, MOST_SHOWN);
  const shares = shown.map(({ weight }) => Math.exp((weight - shown[0].weight) / 3));
  return shown.map(({ reading, frames, twinOf }, index) => ({
    reading,
    frames,
    twinOf,
    score: Number((shares[index] / sum(shares)).toFixed(3)),
  }));
}
