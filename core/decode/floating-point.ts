/** The general path: every step of the plain decoder, in single precision, a row at a time. */
import { Encoding, isExtendedGamut, Xfer } from '../color/colorimetry';
import { IDENTITY, type Matrix } from '../color/matrix';
import { CONSTANT_LUMINANCE_GREEN, ycbcrMatrix } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { REC709, SRGB, transferOf, type Transfer } from '../color/transfer';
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

/** What is done to a row of Blocks, in order. */
export class BlockSteps {
  private readonly steps: (() => void)[] = [];

  constructor(
    private readonly job: Job,
    private readonly blocks: Pointer,
  ) {}

  add(step: () => void): void {
    this.steps.push(step);
  }

  /** For a kernel that takes the blocks and their count first. */
  call(kernel: (...args: number[]) => void, ...args: number[]): void {
    this.add(() => kernel(this.blocks, this.job.raster.width, ...args));
  }

  clamp(): void {
    this.call(this.job.scratch.kernels.clampRows);
  }

  multiply(matrix: Matrix): void {
    const { scratch } = this.job;
    if (matrix !== IDENTITY) this.call(scratch.kernels.applyMatrix, scratch.put(fourOfEach(matrix.flat())));
  }

  /** A colour correction, before which the colour is clipped. */
  correct(matrix: Matrix | undefined): void {
    if (!matrix) return;
    this.clamp();
    this.multiply(matrix);
  }

  /** From the format's own model to straight R'G'B'. `bend` adds the steps of a transfer curve. */
  toRgb(bend: (transfer: Transfer, isToLinear: boolean) => void): void {
    const { kernels } = this.job.scratch;
    const { format, color, reading, alpha } = this.job.raster;
    if (format.model === 'hsv') this.call(kernels.hsvToRgb);
    else if (format.model === 'ycbcr' && color.ycbcrEnc !== Encoding.constantLuminance)
      this.multiply(ycbcrMatrix(color.ycbcrEnc));
    else if (format.model === 'ycbcr') {
      this.call(kernels.liftChroma);
      bend(REC709, true);
      this.multiply([IDENTITY[0], CONSTANT_LUMINANCE_GREEN, IDENTITY[2]]);
      bend(REC709, false);
    }
    if (alpha && reading.alpha === 'premultiplied') this.call(kernels.unpremultiply);
  }

  run(): void {
    for (const step of this.steps) step();
  }
}

/** `endsInBytes`: the last step leaves whole code values instead of fractions. */
function stepsOf(
  job: Job,
  blocks: Pointer,
  development: Development | undefined,
): { steps: BlockSteps; endsInBytes: boolean } {
  const { scratch, raster } = job;
  const { format, color, reading } = raster;
  const { kernels } = scratch;
  const steps = new BlockSteps(job, blocks);
  const bend = (name: string, curve: (value: number) => number): void =>
    steps.call(
      kernels.applyCurve,
      scratch.put(knownCurves(name, () => curveTable(curve))),
      CURVE_STEPS / CURVE_ROOT,
      CURVE_STEPS,
    );

  const lookUp = (name: string, Table: TableKind, curve: (value: number) => number): void =>
    steps.call(kernels.applyTable, putTable(scratch, name, Table, curve), LAST_ENTRY);
  const encode = (name: string, curve: (value: number) => number): ReturnType<typeof stepsOf> => {
    lookUp(name, Uint32Array, (value) => Math.round(255 * Math.min(1, curve(value))));
    return { steps, endsInBytes: true };
  };

  steps.toRgb(({ toLinear, fromLinear }, isToLinear) =>
    isToLinear ? bend('from 709', toLinear) : bend('to 709', fromLinear),
  );
  steps.correct(development?.matrix);
  if (development && !reading.gamma) return encode('to sRGB', SRGB.fromLinear);
  if (development) bend(`to ${reading.gamma}`, development.transfer.fromLinear);
  if (development || !convertsToSrgb(raster)) return { steps, endsInBytes: false };

  const { toLinear } = transferOf(color.xferFunc);
  const gamut = gamutToSrgb(color.colorspace);
  const name = `from transfer ${color.xferFunc}`;
  if (gamut === IDENTITY) return encode(`${name} to sRGB`, (value) => SRGB.fromLinear(toLinear(value)));
  if (format.model === 'ycbcr' && isExtendedGamut(color)) bend(name, toLinear);
  else if (color.xferFunc === Xfer.pq) {
    steps.clamp();
    bend(name, toLinear);
  } else lookUp(name, Float32Array, toLinear);
  steps.multiply(gamut);
  return encode('to sRGB', SRGB.fromLinear);
}

/** Takes a row of Blocks, filled with levels and alpha, the rest of the way to RGBA. */
export function blockFinisher(job: Job, blocks: Pointer, development?: Development): (out: Pointer) => void {
  const { kernels } = job.scratch;
  const { steps, endsInBytes } = stepsOf(job, blocks, development);
  const pack = endsInBytes ? kernels.packBytes : kernels.packRgba;
  return (out) => {
    steps.run();
    pack(blocks, out, job.raster.width);
  };
}

/** Fills a row of Blocks with a stored row's levels and alpha; false if the frame lacks the row. */
export type BlockFiller = (y: number) => boolean;

export function makeOpaque({ scratch, raster }: Job, blocks: Pointer): void {
  scratch.kernels.toFloats(blocks, blocks + Block.alpha, raster.width, 0, 1);
}

export function blockFiller(job: Job, colors: Feed[], blocks: Pointer, gains: readonly number[] = []): BlockFiller {
  const { scratch, raster } = job;
  const feeds = [...colors, ...(raster.alpha ? [componentFeed(job, raster.alpha)] : [])].map((feed, index) => {
    const balance = gains.at(index) ?? 1;
    return { rows: feed.rows(), gain: feed.gain * balance, offset: feed.offset * balance };
  });
  if (!raster.alpha) makeOpaque(job, blocks);
  return (y) => {
    for (const [index, { rows, gain, offset }] of feeds.entries()) {
      const row = rows(y);
      if (row) scratch.kernels.toFloats(row, blocks + VECTOR * index, raster.width, gain, offset);
      else if (index < colors.length) return false;
      else makeOpaque(job, blocks);
    }
    return true;
  };
}

export function floatingPointPainter(job: Job, colors: Feed[], development: Development | undefined): RowPainter {
  const blocks = job.scratch.take(16 * job.raster.width);
  const finish = blockFinisher(job, blocks, development);
  const fill = blockFiller(job, colors, blocks, development?.gains);
  return (y, out) => {
    const isThere = fill(y);
    if (isThere) finish(out);
    return isThere;
  };
}
