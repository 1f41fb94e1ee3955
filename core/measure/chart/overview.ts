/** The picture at falling sizes, with colours that are alike whatever its format, exposure and white balance. */
import type { Vector } from '../../color/matrix';
import { times } from '../../common/numbers';
import { channelsOf, type Raster } from '../../decode/raster';
import { render } from '../../decode/render';
import { exactRows, startJob, type Samples } from '../../decode/rows';
import type { Rect } from '../../formats/byte-map';
import type { Point } from '../sheet';

export interface Overview {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue, each from about 0 to 1, in steps that look even. */
  readonly planes: readonly Float32Array[];
  /** The picture's pixels to one of these. */
  readonly scale: number;
  /** Where its top left corner is in the picture. */
  readonly origin: Point;
}

/** A larger picture is halved at least, which keeps a search of 1080p quick. Up to 4K that is enough. */
const MOST_UNSHRUNK = 600_000;
const MOST_PIXELS = 2_300_000;
/** A chart that fills a smaller overview has patches too small to tell. */
const SHORTEST_SIDE = 24;
const SAMPLED = 4001;

function blank(region: Rect, scale: number): Overview {
  const width = Math.floor(region.width / scale);
  const height = Math.floor(region.height / scale);
  return { width, height, scale, origin: region, planes: times(3, () => new Float32Array(width * height)) };
}

/** Adds `each` samples in a row to every total. */
function addRuns(totals: Float32Array, samples: Samples, from: number, each: number): void {
  let at = from;
  for (let x = 0; x < totals.length; x++) {
    let total = 0;
    for (const end = at + each; at < end; at++) total += samples[at];
    totals[x] += total;
  }
}

function percentile(plane: Float32Array, share: number): number {
  const some = new Float32Array(SAMPLED).map((_, at) => plane[Math.floor((at * plane.length) / SAMPLED)] || 0);
  return some.sort()[Math.floor(share * SAMPLED)];
}

/** Takes out the pedestal and the channel's gain. Linear samples are also bent, which makes their noise even. */
function normalise(plane: Float32Array, isLinear: boolean): void {
  const low = percentile(plane, 0.002);
  const gain = 1 / (percentile(plane, 0.99) - low || 1);
  for (let at = 0; at < plane.length; at++) {
    const level = plane[at] > low ? (plane[at] - low) * gain : 0;
    plane[at] = isLinear ? Math.sqrt(level + 0.002) : level;
  }
}

function ofMosaic(raster: Raster, region: Rect, leastScale: number): Overview {
  const cells = Math.ceil(leastScale / 2);
  const overview = blank({ ...region, x: region.x & ~1, y: region.y & ~1 }, 2 * cells);
  const { width, height, planes } = overview;
  for (const channel of channelsOf(raster)) {
    const plane = planes['RGB'.indexOf(channel.name[0])];
    const rows = exactRows(startJob(raster), channel);
    for (let row = 0; row < height * cells; row++) {
      const samples = rows((region.y >> 1) + row);
      const start = Math.floor(row / cells) * width;
      if (samples) addRuns(plane.subarray(start, start + width), samples, region.x >> 1, cells);
    }
  }
  return overview;
}

function ofColors(raster: Raster, region: Rect, scale: number): Overview {
  const overview = blank(region, scale);
  const { width, height, planes } = overview;
  const [red, green, blue] = planes;
  const { data } = render(raster, { region });
  const pixels = new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
  for (let row = 0; row < height * scale; row++) {
    const start = Math.floor(row / scale) * width;
    let at = row * region.width;
    for (let place = start; place < start + width; place++) {
      // Red and blue are summed at once, in the two halves of a word.
      let redAndBlue = 0;
      let greens = 0;
      for (const end = at + scale; at < end; at++) {
        redAndBlue += pixels[at] & 0xff00ff;
        greens += pixels[at] & 0xff00;
      }
      red[place] += redAndBlue & 0xffff;
      green[place] += greens >> 8;
      blue[place] += redAndBlue >>> 16;
    }
  }
  return overview;
}

function halved(full: Overview): Overview {
  const width = full.width >> 1;
  const height = full.height >> 1;
  const planes = full.planes.map((plane) => {
    const half = new Float32Array(width * height);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const at = 2 * (y * full.width + x);
        half[y * width + x] = (plane[at] + plane[at + 1] + plane[at + full.width] + plane[at + full.width + 1]) / 4;
      }
    }
    return half;
  });
  return { width, height, planes, scale: 2 * full.scale, origin: full.origin };
}

/** The finest first. */
export function overviewsOf(raster: Raster, region: Rect): Overview[] {
  const pixels = region.width * region.height;
  const scale = Math.max(pixels > MOST_UNSHRUNK ? 2 : 1, Math.ceil(Math.sqrt(pixels / MOST_PIXELS)));
  let last = (raster.bayerOrder ? ofMosaic : ofColors)(raster, region, scale);
  for (const plane of last.planes) normalise(plane, raster.bayerOrder !== undefined && !raster.format.curve);
  const overviews = [last];
  while (Math.min(last.width, last.height) >= 2 * SHORTEST_SIDE) {
    last = halved(last);
    overviews.push(last);
  }
  return overviews;
}

/** Takes the overview's own coordinates. Undefined outside it. */
export function colorIn({ width, height, planes }: Overview, { x, y }: Point): Vector | undefined {
  if (!(x >= 0 && y >= 0 && x < width && y < height)) return undefined;
  const at = Math.floor(y) * width + Math.floor(x);
  return [planes[0][at], planes[1][at], planes[2][at]];
}
