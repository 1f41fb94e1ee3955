/** Exact counts of stored samples, of the colours they give, and of bare bytes. */
import { levelsOf, Quantization } from '../color/colorimetry';
import { A_LAW } from '../color/transfer';
import { cutRows } from '../decode/cut-rows';
import { channelOf, channelsOf, isAllThere, isSensorData, type Channel, type Raster } from '../decode/raster';
import { render } from '../decode/render';
import { channelRows, startJob, type Job } from '../decode/rows';
import { isWide } from '../decode/sample-types';
import { freshScratch, sharedScratch, type Pointer, type Scratch } from '../decode/scratch';
import { wordsOf } from '../decode/whole-words';
import type { Rect } from '../formats/byte-map';
import type { Component } from '../formats/format';
import { cutSpan, eachSpan, recovered, samplesWithin } from './samples-within';
import type { Statistics } from './statistics';
import { wideHistograms, type Binned } from './wide-histogram';

export interface Histogram extends Partial<Binned> {
  readonly name: string;
  /** One count for every value that the samples can have, unless there are `bins`. */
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

function countChannel(job: Job, channel: Channel, region?: Rect): Uint32Array {
  const { scratch, raster } = job;
  const { from, to, rows } = samplesWithin(raster, channel, region);
  const values = 2 ** channel.component.bits;
  if (values > 65536) {
    const counts = new Uint32Array(values);
    eachSpan(raster, channel, region, (span) => {
      for (const value of span) counts[value]++;
    });
    return counts;
  }
  const read = channelRows(job, channel);
  const counters = scratch.zeros(16 * values);
  for (const row of rows) {
    const samples = read(row);
    if (!samples) {
      for (const value of cutSpan(raster, channel, row, from, to)) scratch.u32(counters + 16 * value, 1)[0]++;
      continue;
    }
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
  const { whiteLevel } = raster.reading;
  const top = 2 ** channel.component.bits - 1;
  if (whiteLevel && isSensorData(raster.format))
    return Math.min(top, raster.format.curve ? Math.round(top * A_LAW.fromLinear(whiteLevel / 1023)) : whiteLevel);
  const legal = raster.color.quantization === Quantization.limited ? legalRange(raster, channel) : undefined;
  return legal?.[1] ?? top;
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
  const cut = new Set(cutRows(raster).map((y) => Math.floor(y / plane.down)));
  return (component) => {
    const [samples] = component.grid;
    const lanes = LANES.filter((lane) => samples.some(({ ranges }) => ranges[0].byte === lane % plane.bytes));
    const counts = totals(all, lanes);
    const channel = channelOf(raster, component);
    for (const row of cut) for (const value of cutSpan(raster, channel, row, 0, channel.width)) counts[value]++;
    return counts;
  };
}

/** A whole mosaic is counted in one pass for each parity of row, in which the counters tell the columns apart. */
function countMosaic(raster: Raster): ((channel: Channel) => Uint32Array) | undefined {
  const [component] = raster.colors;
  if (!raster.bayerOrder || component.bits > 16 || !isAllThere(raster)) return undefined;
  const { width, height } = raster.reading;
  const words = wordsOf(raster.format, component);
  const counters = [0, 1].map((top) => {
    const job = startJob(raster);
    const { scratch } = job;
    const rows = Math.ceil((height - top) / 2);
    if (words?.bytes === 1 && words.step === 1) {
      const { fetch } = job.lines(component.plane);
      return countRuns(scratch, rows, width, (row) => fetch(top + 2 * row));
    }
    const read = channelRows(job, channelOf(raster, component));
    const values = 2 ** component.bits;
    const all = scratch.zeros(16 * values);
    for (let row = 0; row < rows; row++) scratch.kernels.countSamples(read(top + 2 * row), width, all);
    return scratch.u32(all, 4 * values).slice();
  });
  return ({ left, top }) => totals(counters[top], [left, left + 2]);
}

export function storedHistograms(raster: Raster, region?: Rect): Histogram[] {
  if (isWide(raster.format)) return wideHistograms(raster, channelsOf(raster), region);
  const planes = region ? [] : raster.layout.planes.map((_, index) => countPlane(raster, index));
  const mosaic = region ? undefined : countMosaic(raster);
  return channelsOf(raster).map((channel) => ({
    name: channel.name,
    counts:
      mosaic?.(channel) ??
      planes[channel.component.plane]?.(channel.component) ??
      countChannel(startJob(raster), channel, region),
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

export function statisticsOf({ counts, legal = [0, Infinity], exact }: Histogram): Statistics {
  if (exact) return exact;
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
