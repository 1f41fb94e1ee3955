/** Exact counts of stored samples, of the colours they give, and of bare bytes. */
import { levelsOf, Quantization } from '../color/colorimetry';
import { channelsOf, type Channel, type Raster } from '../decode/raster';
import { render } from '../decode/render';
import { channelRows, exactRows, startJob, type Job } from '../decode/rows';
import { freshScratch, sharedScratch, type Pointer, type Scratch } from '../decode/scratch';
import type { Rect } from '../formats/byte-map';
import type { Component } from '../formats/format';
import { clamp } from '../common/numbers';

export interface Histogram {
  readonly name: string;
  /** One count for every value that the samples can have. */
  readonly counts: Uint32Array;
  /** The lowest and highest legal values in limited range, where that applies. */
  readonly legal?: readonly [number, number];
  /** The value that shows as white, in a channel that measures light. */
  readonly white?: number;
}

const LANES = [0, 1, 2, 3];

/** The kernels keep four counters for each value; `which` picks those to add up. */
function totals(all: Uint32Array, which = LANES): Uint32Array {
  const counts = new Uint32Array(all.length / 4);
  for (const lane of which) for (let value = 0; value < counts.length; value++) counts[value] += all[4 * value + lane];
  return counts;
}

/** The counters for some runs of bytes, each of which starts at the first lane. A run at 0 is left out. */
function countRuns(scratch: Scratch, runs: number, bytes: number, runAt: (run: number) => Pointer): Uint32Array {
  const counters = scratch.zeros(16 * 256);
  const pairs = scratch.zeros(8 * 65536);
  for (let run = 0; run < runs; run++) {
    const start = runAt(run);
    if (start) scratch.kernels.countBytes(start, bytes, counters, pairs);
  }
  scratch.kernels.foldPairs(counters, pairs);
  return scratch.u32(counters, 4 * 256).slice();
}

/** The samples of a channel that serve any pixel of a region, as columns and stored rows of the channel. */
export function samplesWithin(
  raster: Raster,
  channel: Channel,
  region?: Rect,
): { from: number; to: number; rows: number[] } {
  const { left, top, across, down, width, height } = channel;
  if (!region) return { from: 0, to: width, rows: Array.from({ length: height }, (_, row) => row) };
  const isCell = across !== channel.component.across;
  const rows = new Set<number>();
  for (let y = region.y; y < region.y + region.height; y++) {
    const stored = raster.rows.storedRow(y);
    if (!isCell || stored % 2 === top) rows.add(Math.floor(stored / down));
  }
  const first = (isCell ? Math.ceil : Math.floor)((region.x - left) / across);
  return {
    from: clamp(first, 0, width),
    to: clamp(Math.ceil((region.x + region.width - left) / across), 0, width),
    rows: [...rows],
  };
}

/** The parts of a row that a decoder did recover. */
function recovered({ picture }: Raster, { across, down }: Channel, row: number, from: number, to: number): number[][] {
  let spans = [[from, to]];
  for (const { x, y, width, height } of picture.missing ?? []) {
    if (row * down < y || row * down >= y + height) continue;
    const start = Math.floor(x / across);
    const end = Math.ceil((x + width) / across);
    spans = spans
      .flatMap(([a, b]) => [
        [a, Math.min(b, start)],
        [Math.max(a, end), b],
      ])
      .filter(([a, b]) => a < b);
  }
  return spans;
}

function countChannel(job: Job, channel: Channel, region?: Rect): Uint32Array {
  const { scratch, raster } = job;
  const { from, to, rows } = samplesWithin(raster, channel, region);
  const values = 2 ** channel.component.bits;
  if (values > 65536) {
    const counts = new Uint32Array(values);
    const read = exactRows(job, channel);
    for (const row of rows) for (const value of read(row)?.subarray(from, to) ?? []) counts[value]++;
    return counts;
  }
  const read = channelRows(job, channel);
  const counters = scratch.zeros(16 * values);
  for (const row of rows) {
    const samples = read(row);
    if (!samples) continue;
    for (const [start, end] of recovered(raster, channel, row, from, to))
      scratch.kernels.countSamples(samples + 2 * start, end - start, counters);
  }
  return totals(scratch.u32(counters, 4 * values));
}

function legalRange({ color, format }: Raster, { name, component }: Channel): Histogram['legal'] {
  if (name === 'A' || (format.model !== 'ycbcr' && color.quantization !== Quantization.limited)) return undefined;
  const { zero, span } = levelsOf({ ...color, quantization: Quantization.limited }, format.model, name, component.bits);
  return name === 'U' || name === 'V' ? [zero - span / 2, zero + span / 2] : [zero, zero + span];
}

function whiteOf(raster: Raster, channel: Channel): number | undefined {
  if (['A', 'U', 'V', 'H', 'I'].includes(channel.name) || raster.format.model === 'hsv') return undefined;
  const legal = raster.color.quantization === Quantization.limited ? legalRange(raster, channel) : undefined;
  return legal?.[1] ?? 2 ** channel.component.bits - 1;
}

/** A plane whose samples are whole bytes, four or fewer to a group, is counted in one pass. Undefined for any other. */
function countPlane(raster: Raster, index: number): ((component: Component) => Uint32Array) | undefined {
  const { plane, rowBytes, lines: count } = raster.layout.planes[index];
  const isBytes = plane.samples.every(({ bits, ranges }) => bits === 8 && ranges.length === 1);
  const hasEdges = raster.reading.width % plane.across !== 0 || raster.picture.missing?.length;
  if (!isBytes || 4 % plane.bytes !== 0 || plane.lines > 1 || raster.bayerOrder || hasEdges) return undefined;
  const { scratch, lines } = startJob(raster);
  const { fetch } = lines(index);
  const all = countRuns(scratch, count, rowBytes, (row) => fetch(row * plane.down));
  return ({ grid: [samples] }) =>
    totals(
      all,
      LANES.filter((lane) => samples.some(({ ranges }) => ranges[0].byte === lane % plane.bytes)),
    );
}

export function storedHistograms(raster: Raster, region?: Rect): Histogram[] {
  const planes = region ? [] : raster.layout.planes.map((_, index) => countPlane(raster, index));
  return channelsOf(raster).map((channel) => ({
    name: channel.name,
    counts: planes[channel.component.plane]?.(channel.component) ?? countChannel(startJob(raster), channel, region),
    legal: legalRange(raster, channel),
    white: whiteOf(raster, channel),
  }));
}

export function colorHistograms(raster: Raster, region?: Rect): Histogram[] {
  const { byteOffset, length } = render(raster, { region }).data;
  const all = countRuns(sharedScratch(), 1, length, () => byteOffset);
  return ['R', 'G', 'B'].map((name, lane) => ({ name, counts: totals(all, [lane]), white: 255 }));
}

export function byteHistogram(data: Uint8Array): Histogram {
  const scratch = freshScratch();
  const bytes = scratch.put(data);
  return { name: 'Bytes', counts: totals(countRuns(scratch, 1, data.length, () => bytes)) };
}

export interface Statistics {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly deviation: number;
  /** The shares at the lowest and highest possible values, and outside the legal range. */
  readonly atBottom: number;
  readonly atTop: number;
  readonly illegal: number;
}

export function statisticsOf({ counts, legal = [0, Infinity] }: Histogram): Statistics {
  let count = 0;
  let total = 0;
  let squares = 0;
  let illegal = 0;
  let min = 0;
  let max = 0;
  for (let value = 0; value < counts.length; value++) {
    const times = counts[value];
    if (times === 0) continue;
    if (count === 0) min = value;
    if (value < legal[0] || value > legal[1]) illegal += times;
    max = value;
    count += times;
    total += times * value;
    squares += times * value * value;
  }
  const share = (part: number): number => part / Math.max(1, count);
  const mean = share(total);
  const atBottom = share(counts[0]);
  const atTop = share(counts[counts.length - 1]);
  return {
    count,
    min,
    max,
    mean,
    deviation: Math.sqrt(Math.max(0, share(squares) - mean ** 2)),
    atBottom,
    atTop,
    illegal: share(illegal),
  };
}

/** The value that this share of the samples are at or below. */
export function percentile({ counts }: Histogram, share: number): number {
  let remaining = Math.max(1, share * counts.reduce((total, times) => total + times, 0));
  for (let value = 0; value < counts.length; value++) {
    remaining -= counts[value];
    if (remaining <= 0) return value;
  }
  return 0;
}
