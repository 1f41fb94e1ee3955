/** The four kinds of progressive scan, in ITU-T T.81 annex G. */
import type { Pointer } from '../../decode/scratch';
import { PLACES, type JpegScratch } from './blocks';
import { BlockResult } from './kernels/records';
import type { McuReader, ScanPart } from './mcu-reader';

export interface Band {
  readonly first: number;
  readonly last: number;
  readonly isRefinement: boolean;
  /** The lowest bit that this scan sends. */
  readonly bit: number;
}

export class ProgressiveScan implements McuReader {
  result = BlockResult.ok;
  private predictors = [0, 0, 0, 0];
  /** Blocks still to come that have no more new coefficients. */
  private emptyRun = 0;
  private readonly values: Int16Array;

  /** No memory may be taken while the scan is in use. */
  constructor(
    private readonly scratch: JpegScratch,
    private readonly parts: readonly ScanPart[],
    private readonly band: Band,
  ) {
    this.values = new Int16Array(scratch.bytes.buffer);
  }

  restart(): void {
    this.predictors = [0, 0, 0, 0];
    this.emptyRun = 0;
  }

  read(column: number, row: number, count: number, limit: number): number {
    for (let done = 0; done < count; done++) {
      this.result = this.mcu(column + done, row, limit);
      if (this.result !== BlockResult.ok) return done;
    }
    return count;
  }

  private mcu(column: number, row: number, limit: number): BlockResult {
    for (let index = 0; index < this.parts.length; index++) {
      const { across, down, stride, dc, ac, coefficients } = this.parts[index];
      for (let y = row * down; y < (row + 1) * down; y++) {
        for (let x = column * across; x < (column + 1) * across; x++) {
          const result = this.block(index, dc, ac, coefficients + 16 * (y * stride + 8 * x), limit);
          if (result !== BlockResult.ok) return result;
        }
      }
    }
    return BlockResult.ok;
  }

  private block(component: number, dc: Pointer, ac: Pointer, coefficients: Pointer, limit: number): BlockResult {
    const { first, isRefinement } = this.band;
    const at = coefficients / 2;
    const isGood =
      first === 0 ? this.dc(component, dc, at) : isRefinement ? this.refineAc(ac, at) : this.firstAc(ac, at);
    if (this.scratch.kernels.bitPosition() > limit) return BlockResult.outOfData;
    return isGood ? BlockResult.ok : BlockResult.badCode;
  }

  private signed(size: number): number {
    const value = this.scratch.kernels.readBits(size);
    return value < (1 << size) >> 1 ? value - (1 << size) + 1 : value;
  }

  private dc(component: number, table: Pointer, at: number): boolean {
    const { readBits, readSymbol } = this.scratch.kernels;
    if (this.band.isRefinement) {
      this.values[at] |= readBits(1) << this.band.bit;
      return true;
    }
    const size = readSymbol(table);
    if (size < 0) return false;
    this.predictors[component] += this.signed(size & 15);
    this.values[at] = this.predictors[component] << this.band.bit;
    return true;
  }

  private firstAc(table: Pointer, at: number): boolean {
    const { readBits, readSymbol } = this.scratch.kernels;
    for (let index = this.band.first; index <= this.band.last && this.emptyRun === 0; index++) {
      const symbol = readSymbol(table);
      const run = symbol >> 4;
      if (symbol < 0) return false;
      if ((symbol & 15) === 0 && run < 15) this.emptyRun = (1 << run) + readBits(run);
      else {
        index += run;
        if (index > 63) return false;
        this.values[at + PLACES[index]] = this.signed(symbol & 15) << this.band.bit;
      }
    }
    this.emptyRun = Math.max(0, this.emptyRun - 1);
    return true;
  }

  /** Passes `zeros` zero coefficients, refining the others on the way, and gives the index of the next zero one. */
  private refineUntil(at: number, from: number, zeros: number): number {
    const { values, band } = this;
    let index = from;
    for (let passed = 0; index <= band.last; index++) {
      const place = at + PLACES[index];
      if (values[place] === 0 && passed++ === zeros) break;
      if (values[place] !== 0 && this.scratch.kernels.readBits(1))
        values[place] += Math.sign(values[place]) << band.bit;
    }
    return index;
  }

  private refineAc(table: Pointer, at: number): boolean {
    const { readBits, readSymbol } = this.scratch.kernels;
    let index = this.band.first;
    while (index <= this.band.last && this.emptyRun === 0) {
      const symbol = readSymbol(table);
      const run = symbol >> 4;
      if (symbol < 0) return false;
      if ((symbol & 15) === 0 && run < 15) this.emptyRun = (1 << run) + readBits(run);
      else {
        const value = symbol & 15 ? this.signed(1) << this.band.bit : 0;
        index = this.refineUntil(at, index, run);
        if (index <= this.band.last) this.values[at + PLACES[index++]] = value;
      }
    }
    if (this.emptyRun > 0) {
      this.refineUntil(at, index, 64);
      this.emptyRun--;
    }
    return true;
  }
}
