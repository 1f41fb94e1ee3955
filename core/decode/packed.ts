/** The fastest paths, for full-range RGB and grey whose pixels need only be taken apart. */
import { Quantization } from '../color/colorimetry';
import type { Component } from '../formats/format';
import { times } from '../common/numbers';
import { packRecord } from './kernel-record';
import { NarrowPlan, ShufflePlan, WordPlan } from './kernels/records';
import type { Raster } from './raster';
import type { Job, RowPainter } from './rows';
import type { Pointer } from './scratch';
import { NO_BYTE } from './unpack-program';

type LinePainter = (line: Pointer, out: Pointer) => void;

function bytePainter({ scratch, raster }: Job): LinePainter | undefined {
  const { format, colors, alpha } = raster;
  const [plane] = format.planes;
  if (plane.bytes > 4 || !plane.samples.every(({ bits, ranges }) => bits === 8 && ranges.length === 1))
    return undefined;
  const sources = [colors[0], colors[1] ?? colors[0], colors[2] ?? colors[0], alpha];
  const order = times(
    16,
    (byte) => (sources[byte & 3]?.grid[0][0].ranges[0].byte ?? NO_BYTE) + (byte >> 2) * plane.bytes,
  );
  const fill = Uint8Array.from(order, (byte) => (byte < NO_BYTE ? 0 : 255));
  const plan = scratch.put(packRecord(ShufflePlan, { pick: Uint8Array.from(order), fill }));
  return (line, out) => scratch.kernels.shuffleRgba(line, 4 * plane.bytes, plan, out, raster.width);
}

/** Where a sample starts in a word whose low byte is `low`; NaN unless its bits are adjacent there. */
function startOf({ grid: [[{ ranges }]] }: Component, low: number): number {
  const starts = new Set(ranges.map(({ byte, bit, to }) => 8 * (byte ^ low) + bit - to));
  return starts.size === 1 ? [...starts][0] : NaN;
}

const WORD_KERNELS = ['widen565', 'widen555', 'widen5551', 'widen444', 'widen4444'] as const;

/** RGB565 and its kin. */
function wordPainter({ scratch, raster }: Job): LinePainter | undefined {
  const { format, colors, alpha } = raster;
  const fields = alpha ? [...colors, alpha] : colors;
  const kernel = WORD_KERNELS.find((name) => name === `widen${fields.map(({ bits }) => bits).join('')}`);
  if (format.model !== 'rgb' || format.planes[0].bytes !== 2 || !kernel) return undefined;
  const low = [0, 1].find((byte) => fields.every((field) => startOf(field, byte) >= 0));
  if (low === undefined) return undefined;
  const [redLift, greenLift, blueLift, alphaLift = redLift] = fields.map((field) =>
    Uint16Array.of(1 << (16 - field.bits - startOf(field, low))),
  );
  const pick = Uint8Array.from(times(16, (byte) => byte ^ low));
  const plan = scratch.put(packRecord(WordPlan, { pick, redLift, greenLift, blueLift, alphaLift }));
  const widen = scratch.kernels[kernel];
  return (line, out) => widen(line, plan, out, raster.width);
}

/** RGB48 and its kin, whose samples are at the top of words of their own. */
function deepPainter({ scratch, raster }: Job): LinePainter | undefined {
  const { format, colors, alpha } = raster;
  const [plane] = format.planes;
  const [{ bits }] = colors;
  const sources = alpha ? [...colors, alpha] : colors;
  const isAtTop = ({ grid: [[{ word, ranges }]], bits: own }: Component): boolean =>
    own === bits && word?.bytes === 2 && ranges.length === 2 && ranges[1].bits === 8;
  if (format.model !== 'rgb' || plane.bytes > 8 || !sources.every(isAtTop)) return undefined;
  const pick = times(16, (byte) => {
    const ranges = sources.at((byte >> 1) & 3)?.grid[0][0].ranges;
    return ranges ? ranges[byte & 1].byte + (byte >> 3) * plane.bytes : NO_BYTE;
  });
  const plan = scratch.put(
    packRecord(NarrowPlan, {
      pick: Uint8Array.from(pick),
      mask: new Uint16Array(8).fill(0xffff << (16 - bits)),
      fill: new Uint32Array(4).fill(alpha ? 0 : 0xff000000),
    }),
  );
  return (line, out) => scratch.kernels.narrowRgba(line, 2 * plane.bytes, plan, bits, out, raster.width);
}

function isPlain({ format: { model, planes }, color, reading }: Raster): boolean {
  const isPacked = planes.length === 1 && planes[0].across === 1 && planes[0].lines === 1;
  const isFull = color.quantization === Quantization.full && !reading.blackLevel && !reading.whiteLevel;
  return isPacked && isFull && (model === 'rgb' || model === 'grey');
}

export function packedPainter(job: Job): RowPainter | undefined {
  const paint = isPlain(job.raster) ? (bytePainter(job) ?? wordPainter(job) ?? deepPainter(job)) : undefined;
  if (!paint) return undefined;
  const source = job.lines(0);
  return (y, out) => {
    const line = source.fetch(y);
    if (line) paint(line, out);
    return line !== 0;
  };
}
