/** Faults of layout that show in the picture: skew, a padded height, swapped bytes and a wrong Bayer phase. */
import { bytesFor } from '../../guess/frame-sizes';
import { rawFormatOf, type Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { BayerOrder, Plane } from '../../formats/format';
import { rowBytesOf } from '../../formats/layout';
import { typedName } from '../../formats/names';
import { clamp, sum, times } from '../../common/numbers';
import type { ReadingChanges } from '../../model/reading';
import { codeLength, WINDOW_BYTES } from '../../guess/code-length';
import { widthFor } from '../../guess/guess';
import { diagonalDifferences, withOrder } from '../../guess/mosaic-phase';
import {
  blankRows,
  isDither,
  isSteadyStride,
  jumpAt,
  likelyStrides,
  meanDifference,
  paddingOf,
  scatter,
} from '../../guess/strides';

const WINDOWS = 160;

export function firstPlaneBytes({ layout, picture }: Raster): Uint8Array {
  const [{ start, stride, lines }] = layout.planes;
  return picture.data.subarray(start, start + stride * lines);
}

/** Bits a byte, if the bytes were this plane at this stride. Every stride is judged on the same stretches. */
export function planeCost(data: Uint8Array, plane: Plane, stride: number, rowBytes: number): number {
  const [rows, bytes] = [Math.floor(data.length / stride) - 2, Math.min(WINDOW_BYTES, rowBytes, stride)];
  const lengths = times(rows > 0 ? WINDOWS : 0, (window) => {
    const offset = Math.floor(((window + scatter(window)) / WINDOWS) * data.length);
    const [row, column] = [
      clamp(Math.floor(offset / stride), 2, rows + 1),
      Math.min(offset % stride, Math.min(rowBytes, stride) - bytes),
    ];
    return codeLength(data, plane, stride, row * stride + column - (column % plane.bytes), bytes);
  });
  return 0.1 + sum(lengths) / WINDOWS;
}

const usedBytes = (data: Uint8Array, stride: number): number =>
  stride - paddingOf(data, stride, Math.floor(data.length / stride));

function mendFor(raster: Raster, data: Uint8Array, stride: number, frameBytes: number): ReadingChanges {
  const { format, reading } = raster;
  const rowBytes = rowBytesOf(format.planes[0], reading.width);
  const used = usedBytes(data, stride);
  const fitsAsStride = bytesFor({ ...reading, strides: [stride] }) === frameBytes;
  if (stride >= rowBytes && (used <= rowBytes || (fitsAsStride && used < stride))) return { strides: [stride] };
  const width = Math.min(widthFor(format, stride), widthFor(format, used, true));
  const height = (frameBytes * 4) / (bytesFor({ format: format.id, width, height: 4, strides: [stride] }) ?? NaN);
  return {
    width,
    height: Number.isInteger(height) && height < 2 * reading.height ? height : reading.height,
    strides: [stride],
  };
}

/** `wholeBytes` is what one frame may really take, where that is more than the reading cut out. */
export function skewFindings(raster: Raster, wholeBytes = raster.picture.data.length): Finding[] {
  const [{ plane, stride, rowBytes }] = raster.layout.planes;
  const data = firstPlaneBytes(raster);
  const unit = raster.bayerOrder ? 2 : 1;
  if (
    plane.arrangement ||
    plane.lines > 1 ||
    data.length < 16 * stride ||
    isSteadyStride(data, unit * stride, unit * plane.bytes)
  )
    return [];
  // Where rows really end, the picture jumps from its right edge to its left.
  const seam = (at: number): number => {
    const [reach, rows] = [unit * plane.bytes, Math.floor(data.length / at) - 1];
    return sum(times(reach, (byte) => meanDifference(data, at - reach + byte, at + byte, rows, at)));
  };
  const others = likelyStrides(data, (other) => (8 * wholeBytes) % other === 0).filter(
    (other) => other !== stride && other > stride / 5 && other < 5 * stride,
  );
  // Judged on its left part alone, a stride of several rows would win wherever that part is the smoothest.
  const usedOf = (other: number): number => Math.max(rowBytes, usedBytes(data, other));
  const [best] = others
    .map((other) => ({ other, cost: planeCost(data, plane, other, usedOf(other)) }))
    .sort((a, b) => a.cost - b.cost);
  const cost = planeCost(data, plane, stride, rowBytes);
  // Two fields of a moving scene are unlike too.
  if (!best || best.other === 2 * stride || seam(best.other) < seam(stride)) return [];
  if (isDither(data, stride, best.other)) return [];
  // A slight skew hardly hurts the prediction of a smooth picture, but it does move the seam.
  const hasSeam = seam(best.other) > 2 * seam(stride) + 8;
  if (best.cost > (hasSeam ? 1 : 0.97) * cost) return [];
  const mend = mendFor(raster, data, best.other, wholeBytes);
  const evidence = `Rows line up ${best.other} bytes apart, not ${stride}: read so, they are ${Math.round(100 * (1 - best.cost / cost))}% cheaper to predict.`;
  const fits = (changes: ReadingChanges): boolean => bytesFor({ ...raster.reading, ...changes }) === wholeBytes;
  // Diagonal stripes line up at a wrong stride too, so the frame's size or the seam must agree.
  const isSure = fits(mend) || (best.cost < 0.93 * cost && (hasSeam || !fits({})));
  return [
    finding(
      isSure ? 'error' : 'warning',
      mend.width ? 'wrong-width' : 'wrong-stride',
      `The picture is skewed. ${evidence}`,
      { mend, confidence: isSure ? 'likely' : 'possible' },
    ),
  ];
}

const MOST_SPARE_ROWS = 128;

export function paddedHeightFindings({ layout, picture: { data, planeSizes }, format, reading }: Raster): Finding[] {
  const [luma, chroma] = layout.planes;
  if (format.model !== 'ycbcr' || !chroma || format.woven || luma.plane.arrangement) return [];
  const { stride, rowBytes, lines, allocatedLines } = luma;
  const below = blankRows(
    data,
    luma.start + (lines - 1) * stride,
    -stride,
    rowBytes,
    Math.min(MOST_SPARE_ROWS, lines >> 2),
  );
  if (
    below > 1 &&
    below < lines >> 2 &&
    data[luma.start + (lines - 1) * stride] === 0 &&
    data[chroma.start + (chroma.lines - 1) * chroma.stride + 1] === 0
  ) {
    const mend = { width: reading.width, height: lines - below, paddedHeight: allocatedLines };
    return [
      finding(
        'warning',
        'padded-height',
        `The last ${below} rows are zero in every plane, which shows as a green band: they are padding.`,
        { mend, confidence: 'likely' },
      ),
    ];
  }
  if (planeSizes.length > 1 || reading.offsets) return [];
  const most = Math.min(MOST_SPARE_ROWS, lines >> 2);
  const blank = Math.abs(data[chroma.start] - 128) > 8 ? blankRows(data, chroma.start, stride, rowBytes, most) : 0;
  const jumps = times(most, (rows) => jumpAt(data, chroma.start + rows * stride, stride) ?? 0);
  const later = jumps[0] < 1.5 && Math.max(...jumps) > 4 ? jumps.indexOf(Math.max(...jumps)) : 0;
  const spare = blank > 0 && blank < most ? blank : later;
  if (spare === 0) return [];
  const evidence =
    spare === blank ? `starts with ${spare} blank rows` : `starts like more luma, and changes ${spare} rows on`;
  const message = `The chroma plane ${evidence}, so the colour is shifted: the luma plane is padded to ${allocatedLines + spare} rows.`;
  return [
    finding(spare === blank ? 'error' : 'warning', 'padded-height', message, {
      mend: { paddedHeight: allocatedLines + spare },
      confidence: 'likely',
    }),
  ];
}

const BYTE_SWAPPED: Partial<Record<string, string>> = {
  YUYV: 'UYVY',
  UYVY: 'YUYV',
  YVYU: 'VYUY',
  VYUY: 'YVYU',
  RGBP: 'RGBR',
  RGBR: 'RGBP',
};

export function byteOrderFindings(raster: Raster): Finding[] {
  const format = BYTE_SWAPPED[raster.format.id];
  if (!format) return [];
  const [{ plane, stride, rowBytes }] = raster.layout.planes;
  const [own, swapped] = [plane, rawFormatOf({ ...raster.reading, format }).planes[0]].map((model) =>
    planeCost(firstPlaneBytes(raster), model, stride, rowBytes),
  );
  if (swapped > 0.95 * own) return [];
  const what = raster.format.model === 'rgb' ? "Each pixel's two bytes are" : 'Luma and chroma bytes are';
  const message = `${what} swapped: read as ${typedName(format)}, the picture is ${Math.round(100 * (1 - swapped / own))}% cheaper to predict.`;
  return [
    finding(swapped < 0.9 * own ? 'error' : 'warning', 'swapped-bytes', message, {
      mend: { format },
      confidence: 'likely',
    }),
  ];
}

const ONE_COLUMN_OVER: Record<BayerOrder, BayerOrder> = { RGGB: 'GRBG', GRBG: 'RGGB', BGGR: 'GBRG', GBRG: 'BGGR' };

export function bayerPhaseFindings(raster: Raster): Finding[] {
  const { bayerOrder, format, reading } = raster;
  if (!bayerOrder) return [];
  const [falling, rising] = diagonalDifferences(raster);
  const [greens, others] = bayerOrder.startsWith('G') ? [falling, rising] : [rising, falling];
  if (greens <= 1.25 * others + 0.2) return [];
  const order = ONE_COLUMN_OVER[bayerOrder];
  const evidence = `The two samples taken for green differ by ${greens.toFixed(1)} on average, and the other two by only ${others.toFixed(1)}.`;
  const message = `The Bayer phase is wrong. ${evidence} It is ${order} or ${[...order].reverse().join('')}; the bytes cannot tell red from blue.`;
  return [
    finding('error', 'bayer-phase', message, {
      mend: reading.bayerOrder ? { bayerOrder: order } : withOrder(format.id, order),
      confidence: 'likely',
    }),
  ];
}
