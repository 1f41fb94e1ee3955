/** How far apart two pictures are, where they overlap from the top left. The window and `compare` both come here. */
import { apply, mapVector, type Vector } from '../color/matrix';
import { SRGB_TO_XYZ } from '../color/primaries';
import { SRGB } from '../color/transfer';
import { lineSources } from '../decode/lines';
import { channelsOf, type Channel, type Raster } from '../decode/raster';
import { render, shownRows, type Rgba } from '../decode/render';
import { exactRows, startJob, type Job } from '../decode/rows';
import { fullScale } from '../decode/sample-types';
import { withStretchFitted } from '../decode/stretch';
import { ErrorSum, psnrOf, type Errors } from './errors';

export interface Difference {
  /** In dB over 8-bit R, G and B; Infinity for equal pictures. */
  readonly psnr: number;
  readonly maxError: number;
  /** CIE76, over at most 20,000 pixels spread through the picture. */
  readonly meanDeltaE: number;
  readonly maxDeltaE: number;
}

export interface PlaneErrors extends Errors {
  readonly name: string;
  readonly bits: number;
}

export interface FrameErrors {
  readonly rgb: Errors;
  /** Of the components that both formats store alike. */
  readonly planes: readonly PlaneErrors[];
}

export const differs = ({ rgb, planes }: FrameErrors): boolean => [rgb, ...planes].some(({ maxError }) => maxError > 0);

interface Size {
  readonly width: number;
  readonly height: number;
}

export const commonSize = (first: Size, second: Size): Size => ({
  width: Math.min(first.width, second.width),
  height: Math.min(first.height, second.height),
});

/** A second job in the first one's memory, so that a kernel can read the rows of both. */
const jobBeside = ({ scratch }: Job, raster: Raster, neutralChroma = false): Job => ({
  scratch,
  raster,
  lines: lineSources(scratch, raster, neutralChroma),
});

function pixelErrors(first: Raster, second: Raster): Errors {
  const { width, height } = commonSize(first, second);
  // Fitting is a job of its own, so it cannot come between the two.
  const [a, b] = [first, second].map((raster) => withStretchFitted(raster));
  const job = startJob(a, a.format.model === 'ycbcr');
  const { scratch } = job;
  const paintA = shownRows(job);
  const paintB = shownRows(jobBeside(job, b, b.format.model === 'ycbcr'));
  const sum = new ErrorSum(scratch, 255);
  const pointers = [a, b].map((raster) => scratch.take(4 * raster.width));
  const [rowA, rowB] = pointers.map((pointer) => new Uint8ClampedArray(scratch.bytes.buffer, pointer, 4 * width));
  for (let y = 0; y < height; y++) {
    paintA(y, rowA.byteOffset);
    paintB(y, rowB.byteOffset);
    sum.add(rowA, rowB, y);
  }
  return sum.errors;
}

/** Equal for channels whose samples mean the same thing at the same pixels, however they are packed. */
function meaningOf({ format, rows }: Raster, { name, component, left, top, across, down }: Channel): string {
  const model = format.model === 'grey' ? 'ycbcr' : format.model;
  const rowOrder = [rows.storedRow(0), rows.storedRow(1)];
  return [model, format.curve, format.sampleType, name, component.bits, left, top, across, down, rowOrder].join();
}

function planeErrors(first: Raster, second: Raster): PlaneErrors[] {
  const firstJob = startJob(first);
  const secondJob = jobBeside(firstJob, second);
  const others = new Map(channelsOf(second).map((channel) => [meaningOf(second, channel), channel]));
  const planes = channelsOf(first).flatMap((channel) => {
    const other = others.get(meaningOf(first, channel));
    if (!other) return [];
    const common = { ...channel, ...commonSize(channel, other) };
    const [black, white] = fullScale(first.format, channel.component);
    return {
      common,
      firstRows: exactRows(firstJob, common),
      secondRows: exactRows(secondJob, { ...common, component: other.component }),
      sum: new ErrorSum(firstJob.scratch, white - black),
    };
  });
  // All the components of a line in turn, so that a packed one is fetched once.
  for (let y = 0; y < first.reading.height; y++) {
    for (const { common, firstRows, secondRows, sum } of planes) {
      const row = (y - common.top) / common.down;
      if (!Number.isInteger(row) || row >= common.height) continue;
      const a = firstRows(row);
      const b = secondRows(row);
      if (a && b) sum.add(a, b, y);
    }
  }
  return planes.map(({ common: { name, component, left, across }, sum: { errors } }) => ({
    ...errors,
    name,
    bits: component.bits,
    at: errors.at && { x: left + errors.at.x * across, y: errors.at.y },
  }));
}

/** Rows that a short frame lacks count in RGB, as the pattern that marks them, and not in the planes. */
export function frameErrors(first: Raster, second: Raster): FrameErrors {
  return {
    rgb: pixelErrors(first, second),
    planes: planeErrors(first, second),
  };
}

/** Leaves the amplified difference in `image`. */
export function subtract({ data }: Rgba, other: Uint8ClampedArray, gain: number): void {
  for (let at = 0; at < data.length; at++) data[at] = (at & 3) === 3 ? 255 : gain * Math.abs(data[at] - other[at]);
}

/** Both pictures' common part. The second lasts until the next decoding. */
function renderBoth(first: Raster, second: Raster): { a: Rgba; b: Rgba } {
  const region = { x: 0, y: 0, ...commonSize(first, second) };
  const drawn = render(first, { region });
  const a = { ...drawn, data: drawn.data.slice() };
  return { a, b: render(second, { region }) };
}

export function differenceImage(first: Raster, second: Raster, gain: number): Rgba {
  const { a, b } = renderBoth(first, second);
  subtract(a, b.data, gain);
  return a;
}

const LINEAR = Float64Array.from({ length: 256 }, (_, level) => SRGB.toLinear(level / 255));
const WHITE = apply(SRGB_TO_XYZ, [1, 1, 1]);
const DELTA_E_PIXELS = 20_000;

function labAt(rgba: Uint8ClampedArray, at: number): Vector {
  const xyz = apply(SRGB_TO_XYZ, [LINEAR[rgba[at]], LINEAR[rgba[at + 1]], LINEAR[rgba[at + 2]]]);
  const [x, y, z] = mapVector(xyz, (value, index) =>
    value / WHITE[index] > 216 / 24389
      ? Math.cbrt(value / WHITE[index])
      : (841 / 108) * (value / WHITE[index]) + 4 / 29,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

function colorErrors(a: Rgba, b: Rgba): Pick<Difference, 'meanDeltaE' | 'maxDeltaE'> {
  const pixels = a.width * a.height;
  // An odd step does not keep to the same columns.
  const step = Math.ceil(pixels / DELTA_E_PIXELS) | 1;
  let total = 0;
  let maxDeltaE = 0;
  for (let pixel = 0; pixel < pixels; pixel += step) {
    const other = labAt(b.data, 4 * pixel);
    const deltaE = Math.hypot(...labAt(a.data, 4 * pixel).map((value, index) => value - other[index]));
    total += deltaE;
    maxDeltaE = Math.max(maxDeltaE, deltaE);
  }
  return { meanDeltaE: total / Math.ceil(pixels / step), maxDeltaE };
}

export function difference(first: Raster, second: Raster): Difference {
  const errors = pixelErrors(first, second);
  const { a, b } = renderBoth(first, second);
  return { psnr: psnrOf(errors), maxError: errors.maxError, ...colorErrors(a, b) };
}
