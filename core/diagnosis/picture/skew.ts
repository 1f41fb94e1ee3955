/** Rows that are longer or shorter than the reading says. */
import { bytesFor, explainBytes } from '../../guess/frame-sizes';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { rowBytesOf } from '../../formats/layout';
import { sum, times } from '../../common/numbers';
import type { Reading, ReadingChanges } from '../../model/reading';
import { widthFor } from '../../guess/guess';
import { isDither, isSteadyStride, likelyStrides, meanDifference, paddingOf } from '../../guess/strides';
import type { Check } from '../check';
import { firstPlaneBytes, planeCost } from './first-plane';
import type { PictureSubject } from './subject';

const MOST_DRIFT = 8;

const usedBytes = (data: Uint8Array, stride: number): number =>
  stride - paddingOf(data, stride, Math.floor(data.length / stride));

/** With the other planes' strides or the spare rows, where the frame's size shows those too. */
function paddingFor(reading: Reading, stride: number, frameBytes: number): ReadingChanges {
  const strides = [stride];
  const further = explainBytes({ ...reading, strides }, frameBytes).find(
    ({ mend, isLikely }) => isLikely && (mend.strides?.[0] ?? stride) === stride,
  );
  return { strides, ...further?.mend };
}

function mendFor(raster: Raster, data: Uint8Array, stride: number, frameBytes: number): ReadingChanges {
  const { format, reading } = raster;
  const rowBytes = rowBytesOf(format.planes[0], reading.width);
  const used = usedBytes(data, stride);
  const fitsAsStride = bytesFor({ ...reading, strides: [stride] }) === frameBytes;
  if (stride >= rowBytes && (used <= rowBytes || (fitsAsStride && used < stride)))
    return paddingFor(reading, stride, frameBytes);
  const width = Math.min(widthFor(format, stride), widthFor(format, used, true));
  const height = (frameBytes * 4) / (bytesFor({ format: format.id, width, height: 4, strides: [stride] }) ?? NaN);
  return {
    width,
    height: Number.isInteger(height) && height < 2 * reading.height ? height : reading.height,
    strides: [stride],
  };
}

/** `wholeBytes` is what one frame may really take, where that is more than the reading cut out. */
function skewFindings(raster: Raster, wholeBytes = raster.picture.data.length): Finding[] {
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
  const seam = (at: number, column = 0): number => {
    const reach = unit * plane.bytes;
    const rows = Math.floor(data.length / at) - 1;
    return sum(
      times(reach, (byte) => meanDifference(data, at + column - reach + byte, at + column + byte, rows - 1, at)),
    );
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
  // Dither and slanting stripes come back after some whole rows, give or take a pixel or two.
  const rows = Math.round(best.other / stride);
  const drift = Math.abs(best.other - rows * stride);
  if (rows > 1 && drift <= MOST_DRIFT && (drift > 0 || best.cost > 0.8 * cost)) return [];
  // A slight skew hardly hurts the prediction of a smooth picture, but it does move the seam.
  const hasSeam = seam(best.other) > 2 * seam(stride) + 8;
  if (best.cost > (hasSeam ? 1 : 0.97) * cost) return [];
  const mend = mendFor(raster, data, best.other, wholeBytes);
  const evidence = `Rows line up ${best.other} bytes apart, not ${stride}: read that way, the picture is ${Math.round(100 * (1 - best.cost / cost))}% smoother.`;
  const fits = (changes: ReadingChanges): boolean => bytesFor({ ...raster.reading, ...changes }) === wholeBytes;
  // Diagonal stripes line up at a wrong stride too, so the frame's size or the seam must agree.
  const middle = unit * plane.bytes * Math.floor(best.other / (2 * unit * plane.bytes));
  const showsEdges = seam(best.other) > 1.5 * seam(best.other, middle);
  if (fits({}) && !showsEdges && best.cost > 0.85 * cost) return [];
  const isClear = best.cost < 0.93 * cost;
  const isSure = fits({}) ? showsEdges && (fits(mend) || (isClear && hasSeam)) : fits(mend) || isClear;
  return [
    finding(
      isSure ? 'error' : 'warning',
      mend.width ? 'wrong-width' : 'wrong-stride',
      `The picture is skewed. ${evidence}`,
      { mend, confidence: isSure ? 'likely' : 'possible' },
    ),
  ];
}

export const skewCheck: Check<PictureSubject> = {
  codes: {
    'wrong-stride':
      'The picture is sheared, because its true stride is not what `bytesperline` says. The message gives the stride at which the rows line up.',
    'wrong-width': 'The picture is sheared, because it is wider or narrower than the format says.',
  },
  run: ({ raster, wholeBytes }) => skewFindings(raster, wholeBytes),
};
