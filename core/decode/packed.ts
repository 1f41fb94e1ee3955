/** The fastest paths, for full-range RGB and grey whose pixels need only be taken apart. */
import { Quantization } from '../color/colorimetry';
import type { Component } from '../formats/format';
import { times } from '../common/numbers';
import type { RowPainter } from './fixed-point';
import { packRecord } from './kernel-record';
import { ShufflePlan, WordField, WordPlan } from './kernels/records';
import type { Raster } from './raster';
import type { Job } from './rows';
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

/** RGB565 and its kin. */
function wordPainter({ scratch, raster }: Job): LinePainter | undefined {
  const { format, colors, alpha } = raster;
  if (format.model !== 'rgb' || format.planes[0].bytes !== 2 || alpha) return undefined;
  const low = [0, 1].find((byte) => colors.every((color) => color.bits <= 8 && startOf(color, byte) >= 0));
  if (low === undefined) return undefined;
  const [red, green, blue] = colors.map((color) => {
    const white = 2 ** color.bits - 1;
    return packRecord(WordField, {
      shift: Uint16Array.of(startOf(color, low)),
      white: Uint16Array.of(white),
      gain: Uint16Array.of(Math.round((256 * 255) / white)),
    });
  });
  const pick = Uint8Array.from(times(16, (byte) => byte ^ low));
  const plan = scratch.put(
    packRecord(WordPlan, { pick, red, green, blue, half: Uint16Array.of(0x80), highByte: Uint16Array.of(0xff00) }),
  );
  return (line, out) => scratch.kernels.widenRgba(line, plan, out, raster.width);
}

function isPlain({ format: { model, planes }, color, reading }: Raster): boolean {
  const isPacked = planes.length === 1 && planes[0].across === 1 && planes[0].lines === 1;
  const isFull = color.quantization === Quantization.full && !reading.blackLevel && !reading.whiteLevel;
  return isPacked && isFull && (model === 'rgb' || model === 'grey');
}

export function packedPainter(job: Job): RowPainter | undefined {
  const paint = isPlain(job.raster) ? (bytePainter(job) ?? wordPainter(job)) : undefined;
  if (!paint) return undefined;
  const source = job.lines(0);
  return (y, out) => {
    const line = source.fetch(y);
    if (line) paint(line, out);
    return line !== 0;
  };
}
