/** The quick way to sRGB from another gamut, for opaque RGB and Y'CbCr. */
import { isExtendedGamut, Xfer } from '../color/colorimetry';
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { SRGB, transferOf } from '../color/transfer';
import { LAST_ENTRY, putTable } from './curve-tables';
import type { Feed } from './feed';
import { fourOfEach, packRecord } from './kernel-record';
import { GamutPlan } from './kernels/records';
import type { Job, RowPainter } from './rows';

const WHOLE = 2 ** 23;

/** Undefined where the gamut is sRGB's own, or the curve needs more than a table from 0 to 1. */
export function gamutPainter({ scratch, raster }: Job, feeds: Feed[]): RowPainter | undefined {
  const { format, color, width } = raster;
  const gamut = gamutToSrgb(color.colorspace);
  const isYcbcr = format.model === 'ycbcr';
  if (gamut === IDENTITY || color.xferFunc === Xfer.pq || (isYcbcr && isExtendedGamut(color))) return undefined;
  const matrix = isYcbcr ? ycbcrMatrix(color.ycbcrEnc) : IDENTITY;
  const offsets = apply(matrix, [feeds[0].offset, feeds[1].offset, feeds[2].offset]);
  const gains = matrix.flatMap((row) => row.map((cell, column) => cell * feeds[column].gain));
  const inEntries = (cells: readonly number[]): Float32Array => fourOfEach(cells.map((cell) => cell * LAST_ENTRY));
  const plan = scratch.put(
    packRecord(GamutPlan, {
      toRgb: inEntries(gains),
      toSrgb: inEntries(gamut.flat()),
      offsets: inEntries(offsets),
      firstEntry: fourOfEach([WHOLE]),
      lastEntry: fourOfEach([WHOLE + LAST_ENTRY]),
    }),
  );

  const toLinear = putTable(
    scratch,
    `from transfer ${color.xferFunc}`,
    Float32Array,
    transferOf(color.xferFunc).toLinear,
  );
  const toSrgb = putTable(scratch, 'to sRGB', Uint8Array, (value) => Math.round(255 * SRGB.fromLinear(value)));
  const sources = feeds.map((feed) => feed.rows());
  const work = scratch.take(12 * width);
  return (y, out) => {
    const a = sources[0](y);
    const b = sources[1](y);
    const c = sources[2](y);
    if (!a || !b || !c) return false;
    scratch.kernels.changeGamut(a, b, c, plan, toLinear, toSrgb, work, out, width);
    return true;
  };
}
