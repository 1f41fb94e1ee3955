/** The general path: every step of the plain decoder, in single precision, a row at a time. */
import { Encoding, isExtendedGamut, Xfer } from '../color/colorimetry';
import { IDENTITY, type Matrix } from '../color/matrix';
import { CONSTANT_LUMINANCE_GREEN, ycbcrMatrix } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { REC709, SRGB, transferOf } from '../color/transfer';
import { recent } from '../common/memo';
import { LAST_ENTRY, putTable, type TableKind } from './curve-tables';
import { componentFeed, type Feed } from './feed';
import { fourOfEach } from './kernel-record';
import { Block, VECTOR } from './kernels/records';
import { convertsToSrgb } from './plain';
import type { Job, RowPainter } from './rows';
import type { Pointer } from './scratch';
import type { Development } from './sensor';

const CURVE_STEPS = 4096;
/** Curves cover inputs up to its square: far-out xvYCC and constant-luminance colours come close. */
const CURVE_ROOT = 2.5;
const knownCurves = recent<Float32Array>(12);

function curveTable(curve: (value: number) => number): Float32Array {
  const at = (step: number): number => curve(((step * CURVE_ROOT) / CURVE_STEPS) ** 2);
  return new Float32Array(2 * CURVE_STEPS + 2).map((_, index) =>
    index & 1 ? at((index >> 1) + 1) - at(index >> 1) : at(index >> 1),
  );
}

/** `endsInBytes`: the last step leaves whole code values instead of fractions. */
function stepsOf(
  { scratch, raster }: Job,
  blocks: Pointer,
  development: Development | undefined,
): { steps: (() => void)[]; endsInBytes: boolean } {
  const { format, color, reading, width } = raster;
  const { kernels } = scratch;
  const steps: (() => void)[] = [];
  const run = (kernel: (...args: number[]) => void, ...args: number[]): number =>
    steps.push(() => kernel(blocks, width, ...args));
  const multiply = (matrix: Matrix): void => {
    if (matrix !== IDENTITY) run(kernels.applyMatrix, scratch.put(fourOfEach(matrix.flat())));
  };
  const bend = (name: string, curve: (value: number) => number): number =>
    run(
      kernels.applyCurve,
      scratch.put(knownCurves(name, () => curveTable(curve))),
      CURVE_STEPS / CURVE_ROOT,
      CURVE_STEPS,
    );

  const lookUp = (name: string, Table: TableKind, curve: (value: number) => number): number =>
    run(kernels.applyTable, putTable(scratch, name, Table, curve), LAST_ENTRY);
  const encode = (name: string, curve: (value: number) => number): ReturnType<typeof stepsOf> => {
    lookUp(name, Uint32Array, (value) => Math.round(255 * Math.min(1, curve(value))));
    return { steps, endsInBytes: true };
  };

  if (format.model === 'hsv') run(kernels.hsvToRgb);
  else if (format.model === 'ycbcr' && color.ycbcrEnc !== Encoding.constantLuminance)
    multiply(ycbcrMatrix(color.ycbcrEnc));
  else if (format.model === 'ycbcr') {
    run(kernels.liftChroma);
    bend('from 709', REC709.toLinear);
    multiply([IDENTITY[0], CONSTANT_LUMINANCE_GREEN, IDENTITY[2]]);
    bend('to 709', REC709.fromLinear);
  }
  if (raster.alpha && reading.alpha === 'premultiplied') run(kernels.unpremultiply);
  if (development?.matrix) {
    run(kernels.clampRows);
    multiply(development.matrix);
  }
  if (development && !reading.gamma) return encode('to sRGB', SRGB.fromLinear);
  if (development) bend(`to ${reading.gamma}`, development.transfer.fromLinear);
  if (development || !convertsToSrgb(raster)) return { steps, endsInBytes: false };

  const { toLinear } = transferOf(color.xferFunc);
  const gamut = gamutToSrgb(color.colorspace);
  const name = `from transfer ${color.xferFunc}`;
  if (gamut === IDENTITY) return encode(`${name} to sRGB`, (value) => SRGB.fromLinear(toLinear(value)));
  if (format.model === 'ycbcr' && isExtendedGamut(color)) bend(name, toLinear);
  else if (color.xferFunc === Xfer.pq) {
    run(kernels.clampRows);
    bend(name, toLinear);
  } else lookUp(name, Float32Array, toLinear);
  multiply(gamut);
  return encode('to sRGB', SRGB.fromLinear);
}

/** Takes a row of Blocks, filled with levels and alpha, the rest of the way to RGBA. */
export function blockFinisher(job: Job, blocks: Pointer, development?: Development): (out: Pointer) => void {
  const { kernels } = job.scratch;
  const { steps, endsInBytes } = stepsOf(job, blocks, development);
  const pack = endsInBytes ? kernels.packBytes : kernels.packRgba;
  return (out) => {
    for (const step of steps) step();
    pack(blocks, out, job.raster.width);
  };
}

export function floatingPointPainter(job: Job, colors: Feed[], development: Development | undefined): RowPainter {
  const { scratch, raster } = job;
  const blocks = scratch.take(16 * raster.width);
  const finish = blockFinisher(job, blocks, development);
  const feeds = [...colors, ...(raster.alpha ? [componentFeed(job, raster.alpha)] : [])].map((feed, index) => {
    const balance = development?.gains[index] ?? 1;
    return { rows: feed.rows(), gain: feed.gain * balance, offset: feed.offset * balance };
  });
  const makeOpaque = (): number => scratch.kernels.toFloats(blocks, blocks + Block.alpha, raster.width, 0, 1);
  if (!raster.alpha) makeOpaque();
  return (y, out) => {
    for (const [index, { rows, gain, offset }] of feeds.entries()) {
      const row = rows(y);
      if (row) scratch.kernels.toFloats(row, blocks + VECTOR * index, raster.width, gain, offset);
      else if (index < colors.length) return false;
      else makeOpaque();
    }
    finish(out);
    return true;
  };
}
