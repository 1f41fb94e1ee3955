/** From a raster to RGBA: all of it, or only the rows that a view shows, at the size that it shows them. */
import type { Rect } from '../formats/byte-map';
import { channelPainter, type ChannelStyle } from './channel-view';
import { markingPainter, type Marker, type ShownPainter } from './marking';
import { colorPainter } from './painters';
import { missingColor } from './plain';
import { withCutRows } from './plain-painter';
import { isAllThere, type Channel, type Raster } from './raster';
import { startJob, type Job } from './rows';
import { sampledPainter, tapsOf, type Taps } from './sampled';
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

const markerOf =
  ({ scratch }: Job): Marker =>
  (out, y, from, to) => {
    const pixels = scratch.u32(out, to);
    for (let x = from; x < to; x++) pixels[x] = missingColor(x, y);
  };

/** Paints whole rows in colour, for work that needs no picture at once. */
export const shownRows = (job: Job): ShownPainter =>
  markingPainter(job.raster, withCutRows(job, colorPainter(job)), markerOf(job));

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
  const isShrunk = width < region.width || height < region.height;
  const taps = tapsOf(region, width, height);
  const sampled = isShrunk && !channel ? sampledPainter(job, taps) : undefined;
  const fromWholeRows = (): ShownPainter => {
    const paint = channel
      ? markingPainter(raster, channelPainter(job, channel, style), markerOf(job), channel)
      : shownRows(job);
    return isShrunk ? wholeRowShrinker(job, paint, full.width, taps) : regionPainter(job, paint, full.width, region);
  };
  const paintRest = sampled && isAllThere(raster) ? undefined : fromWholeRows();
  const out = scratch.take(4 * width * height);
  for (let y = 0; y < height; y++) {
    const row = out + 4 * width * y;
    if (!sampled?.(y, row)) paintRest?.(y, row);
  }
  return { width, height, data: new Uint8ClampedArray(scratch.bytes.buffer, out, 4 * width * height) };
}
