/**
 * A baseline scan, a batch of blocks at a time: first all their codes, and then all their samples. Reading the codes of
 * many blocks in one loop spares the processor from guessing where each block ends, which it cannot do.
 */
import { sum } from '../../common/numbers';
import type { Pointer } from '../../decode/scratch';
import type { JpegScratch } from './blocks';
import type { Shrink } from './image';
import { Block, BlockResult, Painter, Step, STEP_BITS } from './kernels/records';
import type { McuReader, ScanPart } from './mcu-reader';

type Part = Omit<ScanPart, 'coefficients'>;

/** Few enough to share the fastest cache with the tables, and no fewer than the largest MCU has. */
const MOST_BLOCKS = 48;

export class BaselineScan implements McuReader {
  result = BlockResult.ok;
  private readonly blocksPerMcu: number;
  private readonly mcusPerBatch: number;
  /** Of a block, in samples. */
  private readonly side: number;
  private readonly batch: Pointer;
  private readonly painters: Pointer;
  private readonly stepTables = new Map<string, Pointer>();
  private readonly kernels: Pick<JpegScratch['kernels'], 'paintBlocks' | 'readBlocks' | 'skipBlocks'>;
  private view = new Uint32Array(0);

  /** Without a `shrink`, the codes are only followed. */
  constructor(
    private readonly scratch: JpegScratch,
    private readonly parts: readonly Part[],
    private readonly shrink?: Shrink,
  ) {
    // A module's exports are slow to look up.
    const { paintBlocks, readBlocks, skipBlocks } = scratch.kernels;
    this.kernels = { paintBlocks, readBlocks, skipBlocks };
    this.blocksPerMcu = sum(parts.map(({ across, down }) => across * down));
    this.mcusPerBatch = Math.floor(MOST_BLOCKS / this.blocksPerMcu);
    this.side = 8 / (shrink ?? 1);
    // The kernel looks at the tables of the block after the last.
    this.batch = scratch.zeros((MOST_BLOCKS + 1) * Block.size);
    this.painters = scratch.zeros(parts.length * Painter.size);
    this.layOut();
  }

  restart(): void {
    for (let index = 0; index < this.parts.length; index++) this.set(this.painter(index) + Painter.predictor, 0);
  }

  read(column: number, row: number, count: number, limit: number): number {
    const { kernels, scratch } = this;
    for (let done = 0; done < count; done += this.mcusPerBatch) {
      const end = this.batch + Math.min(this.mcusPerBatch, count - done) * this.blocksPerMcu * Block.size;
      if (this.shrink) {
        this.result = kernels.readBlocks(this.batch, end, limit);
        this.moveOrigins(column + done, row);
        kernels.paintBlocks(
          this.batch,
          this.result === BlockResult.ok ? end : scratch.kernels.filledBlocks(),
          this.side,
        );
      } else this.result = kernels.skipBlocks(this.batch, end, limit);
      if (this.result !== BlockResult.ok)
        return done + Math.floor((scratch.kernels.soundBlocks() - this.batch) / Block.size / this.blocksPerMcu);
    }
    return count;
  }

  skip(limit: number): boolean {
    const end = this.batch + this.blocksPerMcu * Block.size;
    return this.kernels.skipBlocks(this.batch, end, limit) === BlockResult.ok;
  }

  private painter(index: number): Pointer {
    return this.painters + index * Painter.size;
  }

  private set(field: Pointer, value: number): void {
    // A view is emptied when the memory grows.
    if (this.view.length === 0) this.view = new Uint32Array(this.scratch.bytes.buffer);
    this.view[field >> 2] = value;
  }

  private moveOrigins(column: number, row: number): void {
    for (let index = 0; index < this.parts.length; index++) {
      const { across, down, samples, stride } = this.parts[index];
      this.set(this.painter(index) + Painter.origin, samples + this.side * (row * down * stride + column * across));
    }
  }

  /** With no DC table, the Steps are those for the middle of a block. */
  private steps(dc: Pointer, ac: Pointer): Pointer {
    const key = `${dc} ${ac}`;
    let table = this.stepTables.get(key);
    if (!table) {
      table = this.scratch.take(Step.size << STEP_BITS);
      this.scratch.kernels.fillSteps(table, dc, ac, this.shrink ? 1 : 0);
      this.stepTables.set(key, table);
    }
    return table;
  }

  /** Every batch starts with an MCU, so each of its blocks always belongs to the same component. */
  private layOut(): void {
    let blocksBefore = 0;
    this.parts.forEach(({ across, down, dc, ac, quantizers, stride }, index) => {
      const firstSteps = this.steps(dc, ac);
      const laterSteps = this.steps(0, ac);
      this.set(this.painter(index) + Painter.quantizers, quantizers);
      this.set(this.painter(index) + Painter.stride, stride);
      for (let mcu = 0; mcu < this.mcusPerBatch; mcu++) {
        for (let place = 0; place < across * down; place++) {
          const block = this.batch + (mcu * this.blocksPerMcu + blocksBefore + place) * Block.size;
          const x = mcu * across + (place % across);
          const y = Math.floor(place / across);
          this.set(block + Block.firstSteps, firstSteps);
          this.set(block + Block.laterSteps, laterSteps);
          this.set(block + Block.dcTable, dc);
          this.set(block + Block.acTable, ac);
          this.set(block + Block.painter, this.painter(index));
          this.set(block + Block.offset, this.side * (y * stride + x));
        }
      }
      blocksBefore += across * down;
    });
  }
}
