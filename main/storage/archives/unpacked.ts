/** What a gzip, xz or zstd file holds, unpacked only as far as it is read. */
import { setImmediate } from 'node:timers/promises';
import { byteSize } from '../../../core/common/numbers';
import { brokenArchiveFinding } from '../../../core/diagnosis/reports/archives';
import { unpackedName, type Packing } from '../../../core/files/archives';
import { Failure, failureFrom } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { MAX_PACKING_RATIO, MAX_UNPACKED_BYTES } from '../../../core/model/limits';
import { ByteFile, type Certainty, type Store } from '../byte-file';
import { inflaterMaker, type Inflater } from './inflate';
import { BLOCK_BYTES, DiskCopy, KEPT_IN_MEMORY, MemoryCopy } from './kept-bytes';
import { Pass } from './pass';
import { expectedSize, isSurelyPast } from './stated-size';

export interface Unpacking {
  /** Ends the waits for a far place. */
  readonly stop?: AbortSignal;
  readonly limit?: number;
  /** The most that it may write to the disk. */
  readonly room?: number;
}

/** One pass finds the length and one reads the frames. A reader that needs more is going back and forth. */
const PASSES_WITHOUT_DISK = 2;
/** More are needed only where the disk has no room. */
const MOST_PASSES = 16;

class Unpacked implements Store {
  size = 0;
  certainty: Certainty = 'estimated';
  findings: readonly Finding[];
  /** Known once a pass has come to it. */
  private end = Infinity;
  private pass: Pass;
  private passes = 1;
  private readonly memory = new MemoryCopy();
  private disk?: DiskCopy;
  private isClosed = false;
  private readonly limit: number;

  constructor(
    private readonly packed: ByteFile,
    private readonly packing: Packing,
    private readonly newInflater: () => Inflater,
    private readonly options: Unpacking,
  ) {
    this.findings = packed.findings;
    this.limit = options.limit ?? MAX_UNPACKED_BYTES;
    this.pass = new Pass(packed, newInflater());
  }

  get isEndAtHand(): boolean {
    return this.end < Infinity;
  }

  /** Unpacks what memory will hold, which for most files is all. */
  begin(): void {
    while (this.pass.offset < Math.min(KEPT_IN_MEMORY, this.end)) this.unpackBlock();
    const broken = this.findings.at(-1);
    if (this.end === 0 && broken) throw failureFrom('file-damaged', broken);
    if (this.end < Infinity) return;
    const { size, certainty } = expectedSize(this.packing, this.packed, this.pass.ratio);
    this.size = Math.max(size, this.pass.offset);
    this.certainty = size < this.pass.offset ? 'estimated' : certainty;
  }

  readInto(target: Uint8Array, offset: number): Uint8Array {
    let filled = 0;
    while (filled < target.length && offset + filled < this.end) {
      const at = offset + filled;
      const index = Math.floor(at / BLOCK_BYTES);
      this.turnTowards(index);
      while (this.isAhead(index)) this.unpackBlock();
      const within = at % BLOCK_BYTES;
      const length = Math.min(BLOCK_BYTES - within, Math.max(0, this.end - at));
      const part = target.subarray(filled, filled + length);
      const block = this.memory.get(index);
      if (block) part.set(block.subarray(within, within + part.length));
      else this.disk?.readInto(part, at);
      filled += part.length;
    }
    return target.subarray(0, filled);
  }

  async reach(offset: number): Promise<void> {
    if (this.end < Infinity && offset >= this.end) return;
    if (this.isBoundToPassLimit(offset)) throw this.tooLarge();
    const index = Math.floor(offset / BLOCK_BYTES);
    this.turnTowards(index);
    for (;;) {
      if (this.isPastLimit(Math.min(offset, this.pass.offset), this.pass.ratio)) throw this.tooLarge();
      if (!this.isAhead(index)) return;
      this.unpackBlock();
      // Ctrl-C is only heard between turns.
      await setImmediate();
      if (this.options.stop?.aborted) throw this.stopped();
    }
  }

  /** Leaves the packed file open. */
  release(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.pass.close();
    this.disk?.close();
  }

  close(): void {
    this.release();
    this.packed.close();
  }

  private isKept(index: number): boolean {
    return index < (this.disk?.blocks ?? 0) || this.memory.get(index) !== undefined;
  }

  private isAhead(index: number): boolean {
    const start = index * BLOCK_BYTES;
    const isInside = this.end === Infinity || start < this.end;
    return isInside && start >= this.pass.offset && !this.isKept(index);
  }

  /** Starts again, if the block has been passed and is gone. */
  private turnTowards(index: number): void {
    if (index * BLOCK_BYTES >= this.pass.offset || this.isKept(index)) return;
    if (this.isClosed) throw this.stopped();
    this.passes++;
    if (this.passes > PASSES_WITHOUT_DISK) this.disk ??= new DiskCopy(this.options.room);
    if (this.disk && this.passes > MOST_PASSES) throw this.noRoom(this.disk.folder);
    this.pass.close();
    this.pass = new Pass(this.packed, this.newInflater());
  }

  private unpackBlock(): void {
    const { pass } = this;
    // A native unpacker's memory is gone by then.
    if (this.isClosed) throw this.stopped();
    const index = pass.offset / BLOCK_BYTES;
    const block = pass.fill(this.memory.placeFor(index));
    this.disk?.offer(index, block);
    if (block.length < BLOCK_BYTES) return this.noteEnd(index);
    // The checksum comes after the last byte.
    if (pass.offset === this.size) return this.unpackBlock();
    if (pass.offset < this.size) return;
    this.size = pass.offset;
    this.certainty = 'estimated';
  }

  private noteEnd(index: number): void {
    const { offset, broken } = this.pass;
    if (broken && this.end === Infinity)
      this.findings = [...this.findings, brokenArchiveFinding(this.packed.name, broken, offset)];
    this.end = offset;
    this.size = offset;
    this.certainty = 'certain';
    this.memory.noteEnd(index);
  }

  private isPastLimit(bytes: number, ratio: number): boolean {
    return bytes > this.limit && ratio > MAX_PACKING_RATIO;
  }

  private isBoundToPassLimit(offset: number): boolean {
    const { packing, packed, size } = this;
    if (!this.isPastLimit(Math.min(offset, size), size / packed.size)) return false;
    return this.certainty === 'certain' || isSurelyPast(packing, packed, this.limit);
  }

  private tooLarge(): Failure {
    const amount = `more than ${byteSize(this.limit)} and ${MAX_PACKING_RATIO} times its own size`;
    return new Failure(
      'too-large',
      `${this.packed.name} unpacks to ${amount}, which is the limit`,
      `unpack it yourself, or play it from the start with "${this.packing} -dc FILE | planescope -"`,
    );
  }

  private stopped(): Failure {
    return new Failure('cancelled', `Unpacking ${this.packed.name} was stopped`, 'open it again');
  }

  private noRoom(folder: string): Failure {
    return new Failure(
      'disk-full',
      `${this.packed.name} is read back and forth, and ${folder} has too little room to keep it unpacked`,
      'set TMPDIR to a folder on a larger disk, or unpack it yourself',
    );
  }
}

/** Takes over `packed`, unless it fails. An archive that breaks gives what came before, with a finding. */
export async function unpacked(packed: ByteFile, packing: Packing, options: Unpacking): Promise<ByteFile> {
  const store = new Unpacked(packed, packing, await inflaterMaker(packing), options);
  try {
    store.begin();
  } catch (error) {
    store.release();
    throw error;
  }
  return new ByteFile(packed.path, store, unpackedName(packed.name));
}
