/** Straight alpha as a byte for each pixel, for the kernels that work in 16 bits. */
import type { Component } from '../formats/format';
import { perPixel, rowSource, type Job, type RowSource } from './rows';
import { SLACK } from './scratch';
import { wordsOf } from './whole-words';

/** The kernel rounds rightly from this many bits up. Fewer are multiplied instead. */
const FEWEST_ROUNDED = 8;

function storedAlpha(job: Job, alpha: Component): RowSource {
  const { scratch, raster } = job;
  const { width } = raster;
  const words = wordsOf(raster.format, alpha);
  const isPlanar = words?.step === 1 && alpha.across === 1;
  if (isPlanar && words.bytes === 1) return job.lines(alpha.plane).fetch;

  const isDirect = isPlanar && words.shift === 0;
  const isFew = alpha.bits < FEWEST_ROUNDED;
  const selection = { ...perPixel(alpha), ...(isFew && { lift: 0 }) };
  const rows = isDirect && !isFew ? job.lines(alpha.plane).fetch : rowSource(job, alpha, selection, width);
  const lift = isDirect ? 2 ** (16 - alpha.bits) : 1;
  const bytes = scratch.take(width);
  return (y) => {
    const row = rows(y);
    if (!row) return 0;
    if (isFew) scratch.kernels.widenToBytes(row, bytes, width, alpha.bits);
    else scratch.kernels.roundToBytes(row, bytes, width, lift, alpha.bits);
    return bytes;
  };
}

/** Opaque where the reading takes no alpha, or the frame lacks it. */
export function alphaRows(job: Job): RowSource {
  const { scratch, raster } = job;
  const opaque = scratch.take(raster.width);
  scratch.bytes.fill(255, opaque, opaque + raster.width + SLACK);
  const stored = raster.alpha && storedAlpha(job, raster.alpha);
  return stored ? (y) => stored(y) || opaque : () => opaque;
}
