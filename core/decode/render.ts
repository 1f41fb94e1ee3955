/** From a raster to RGBA: all of it, or only the rows that a view shows, at the size that it shows them. */
import type { Rect } from '../formats/byte-map';
import { channelPainter, type ChannelStyle } from './channel-view';
import { colorPainter } from './painters';
import { missingColor, missingShade, plainDecoder } from './plain';
import { withCutRows, type MarkingPainter } from './plain-painter';
import { channelOf, type Channel, type Raster } from './raster';
import { sampleGrid, startJob, type Job } from './rows';
import { sampledPainter, tapsOf, type Taps } from './sampled';
import { sampleReader } from './samples';
import type { Pointer } from './scratch';
import { withStretchFitted } from './stretch';

/** Straight alpha, in tight rows. */
export interface Rgba<Data = Uint8ClampedArray<ArrayBuffer>> {
  readonly width: number;
  readonly height: number;
  readonly data: Data;
}

export interface RenderOptions {
  readonly region?: Rect;
  /** Shrinks the region to at most this size. */
  readonly within?: { readonly width: number; readonly height: number };
  /** Shows one channel, in its own coordinates, instead of the colours. */
  readonly channel?: Channel;
  readonly style?: ChannelStyle;
}

/** Paints a row as shown, with what is missing marked. */
type ShownPainter = (y: number, out: Pointer) => void;

function markingPainter({ scratch, raster }: Job, paint: MarkingPainter, { channel }: RenderOptions): ShownPainter {
  const { width, across = 1, down = 1 } = channel ?? { width: raster.width };
  const mark = (out: Pointer, y: number, from: number, to: number): void => {
    const pixels = scratch.u32(out, width);
    for (let x = from; x < to; x++) pixels[x] = missingColor(x, y);
  };
  const { missing = [] } = raster.picture;
  return (y, out) => {
    const stored = channel ? y : raster.rows.storedRow(y);
    if (!paint(stored, out, y)) return mark(out, y, 0, width);
    for (const rect of missing) {
      if (stored * down < rect.y || stored * down >= rect.y + rect.height) continue;
      mark(out, y, Math.floor(rect.x / across), Math.min(width, Math.ceil((rect.x + rect.width) / across)));
    }
  };
}

/** Paints whole rows in colour, for work that needs no picture at once. */
export const shownRows = (job: Job): ShownPainter => markingPainter(job, withCutRows(job, colorPainter(job)), {});

/** Paints each row of a smaller picture from two whole rows of the large one. */
function wholeRowShrinker({ scratch }: Job, paint: ShownPainter, fullWidth: number, taps: Taps): ShownPainter {
  const upper = scratch.take(4 * fullWidth);
  const lower = scratch.take(4 * fullWidth);
  const offsets = new Int32Array(2 * taps.width + 8);
  for (let index = 0; index < 2 * taps.width; index++) offsets[index] = 4 * taps.column(index);
  const columns = scratch.put(offsets);
  return (y, out) => {
    const first = taps.row(2 * y);
    const second = taps.row(2 * y + 1);
    paint(first, upper);
    if (second !== first) paint(second, lower);
    scratch.kernels.shrink(upper, second === first ? upper : lower, columns, out, taps.width);
  };
}

function regionPainter({ scratch }: Job, paint: ShownPainter, fullWidth: number, region: Rect): ShownPainter {
  if (region.width === fullWidth) return (y, out) => paint(region.y + y, out);
  const row = scratch.take(4 * fullWidth);
  return (y, out) => {
    paint(region.y + y, row);
    scratch.bytes.copyWithin(out, row + 4 * region.x, row + 4 * (region.x + region.width));
  };
}

/** The result is in scratch memory: copy it to keep it past the next decoding. */
export function render(raster: Raster, options: RenderOptions = {}): Rgba {
  const { channel, style = {}, within } = options;
  const full = channel ?? raster;
  const { region = { x: 0, y: 0, width: full.width, height: full.height } } = options;
  const width = Math.min(region.width, within?.width ?? Infinity);
  const height = Math.min(region.height, within?.height ?? Infinity);
  const job = startJob(withStretchFitted(raster), !channel && raster.format.model === 'ycbcr');
  const { scratch } = job;
  const paint = channel ? markingPainter(job, channelPainter(job, channel, style), options) : shownRows(job);
  const isShrunk = width < region.width || height < region.height;
  const taps = tapsOf(region, width, height);
  const paintRow = isShrunk
    ? wholeRowShrinker(job, paint, full.width, taps)
    : regionPainter(job, paint, full.width, region);
  const paintSampled = isShrunk && !channel ? sampledPainter(job, taps) : undefined;
  const out = scratch.take(4 * width * height);
  for (let y = 0; y < height; y++) {
    const row = out + 4 * width * y;
    if (!paintSampled?.(y, row)) paintRow(y, row);
  }
  return { width, height, data: new Uint8ClampedArray(scratch.bytes.buffer, out, 4 * width * height) };
}

/** 16 bits a channel, by the plain decoder, so that no step is rounded on the way. */
export function renderDeep(raster: Raster): Rgba<Uint16Array> {
  const { width, height, format } = raster;
  const grids = new Map(
    format.components.map((component) => [component, sampleGrid(raster, channelOf(raster, component))]),
  );
  const read = sampleReader(raster);
  const decode = plainDecoder(raster, (component, x, y) => {
    const grid = grids.get(component);
    const row = Math.floor(y / component.down);
    return grid?.present[row]
      ? grid.samples[row * grid.width + Math.floor(x / component.across)]
      : read(component, x, y);
  });
  const data = new Uint16Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = 4 * (y * width + x);
      const steps = decode(x, y);
      for (let index = 0; index < 3; index++)
        data[at + index] = steps ? Math.round(65535 * steps.rgb[index]) : 257 * missingShade(x, y);
      data[at + 3] = Math.round(65535 * (steps?.alpha ?? 1));
    }
  }
  return { width, height, data };
}
