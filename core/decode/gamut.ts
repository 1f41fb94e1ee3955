/** The quick way to sRGB from another gamut, for opaque RGB and Y'CbCr. */
import { isExtendedGamut, Xfer } from '../color/colorimetry';
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { SRGB, transferOf } from '../color/transfer';
import { recent } from '../memo';
import type { Feed } from './feed';
import type { RowPainter } from './fixed-point';
import type { Job } from './rows';

/** Enough entries that the nearest will do, for any curve but PQ. */
const LAST_ENTRY = 2 ** 15;
const WHOLE = 2 ** 23;
const knownTables = recent<Float32Array | Uint8Array>(8);

/** Undefined where the gamut is sRGB's own, or the curve needs more than a table from 0 to 1. */
export function gamutPainter({ scratch, raster }: Job, feeds: Feed[]): RowPainter | undefined {
  const { format, color, width } = raster;
  const [gamut, isYcbcr] = [gamutToSrgb(color.colorspace), format.model === 'ycbcr'];
  if (gamut === IDENTITY || color.xferFunc === Xfer.pq || (isYcbcr && isExtendedGamut(color))) return undefined;
  const matrix = isYcbcr ? ycbcrMatrix(color.ycbcrEnc) : IDENTITY;
  const offsets = apply(matrix, [feeds[0].offset, feeds[1].offset, feeds[2].offset]);
  const gains = [...matrix.flatMap((row) => row.map((cell, column) => cell * feeds[column].gain)), ...gamut.flat()];
  const cells = [...[...gains, ...offsets].map((cell) => cell * LAST_ENTRY), WHOLE, WHOLE + LAST_ENTRY];
  const plan = scratch.put(Float32Array.from(cells.flatMap((cell) => [cell, cell, cell, cell])));

  const table = (
    name: string,
    Table: Float32ArrayConstructor | Uint8ArrayConstructor,
    curve: (value: number) => number,
  ): number =>
    scratch.put(knownTables(name, () => new Table(LAST_ENTRY + 1).map((_, entry) => curve(entry / LAST_ENTRY))));
  const toLinear = table(`from ${color.xferFunc}`, Float32Array, transferOf(color.xferFunc).toLinear);
  const toSrgb = table('to sRGB', Uint8Array, (value) => Math.round(255 * SRGB.fromLinear(value)));
  const [sources, work] = [feeds.map((feed) => feed.rows()), scratch.take(12 * width)];
  return (y, out) => {
    const [a, b, c] = [sources[0](y), sources[1](y), sources[2](y)];
    if (!a || !b || !c) return false;
    scratch.kernels.changeGamut(a, b, c, plan, toLinear, toSrgb, work, out, width);
    return true;
  };
}
