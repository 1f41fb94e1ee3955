/** The kernels, and the memory that they work in. One job uses it at a time, and the next one starts it afresh. */
import { Failure } from '../model/failure';
import { recent } from '../common/memo';
import { alignUp, byteSize, bytesOf } from '../common/numbers';
import base64 from './kernels/index.ts?wasm';

export type YcbcrKernel =
  | 'lumaFirst'
  | 'chromaFirst'
  | 'semiPlanarBytes'
  | 'planarBytes'
  | 'fullBytes'
  | 'semiPlanarWords'
  | 'planarWords'
  | 'fullWords';

type KernelName =
  | 'flipSigns'
  | 'gather'
  | 'lookUp'
  | 'roundToBytes'
  | 'unpack'
  | 'fixedPoint'
  | 'paintFromTable'
  | YcbcrKernel
  | 'greyBytes'
  | 'narrowRgba'
  | `widen${565 | 555 | 5551 | 444 | 4444}`
  | 'widenToBytes'
  | 'shuffleRgba'
  | 'applyCurve'
  | 'applyMatrix'
  | 'clampRows'
  | 'hsvToRgb'
  | 'liftChroma'
  | 'packRgba'
  | 'packBytes'
  | 'applyTable'
  | 'toFloats'
  | 'unpremultiply'
  | 'changeGamut'
  | 'bilinear'
  | 'bilinearRgba'
  | 'malvar'
  | 'countBytes'
  | 'countSamples'
  | 'foldPairs'
  | 'pixelErrors'
  | 'sampleErrors'
  | 'bilinearFloats'
  | 'malvarFloats'
  | 'dropAlpha'
  | 'deepFromTable'
  | 'deepRgb'
  | 'deepYcbcr'
  | 'lookUpFloats'
  | 'packDeep'
  | 'applyPower'
  | 'tableAddresses'
  | 'followTable'
  | 'shrink'
  | 'sumTaps'
  | 'sumTapsOfTwo';

/** A byte offset into scratch memory. Never 0, which stands for "nothing". */
export type Pointer = number;

/** How far a kernel may run past the end of a row. */
export const SLACK = 1024;
const PAGE = 65536;
const MOST_BYTES = 2 ** 31 - PAGE;

/** The end of a caller's memory, to work in. Frames may lie anywhere before it, but for the memory's first byte. */
export interface Room {
  /** From `growingMemory`. Growing spoils the views of a frame, unless the memory is shared. */
  readonly memory: WebAssembly.Memory;
  readonly from: Pointer;
}

/** A memory that can grow as far as the kernels can address. */
export const growingMemory = (shared: boolean): WebAssembly.Memory =>
  new WebAssembly.Memory({ initial: 1, maximum: MOST_BYTES / PAGE, shared });

/** Gives all of a memory's bytes, which are at least `size`. */
export function grownTo(memory: WebAssembly.Memory, size: number): Uint8Array<ArrayBuffer> {
  // Growing by nothing also brings in what another thread has added.
  if (size > memory.buffer.byteLength) memory.grow(Math.max(0, Math.ceil(size / PAGE) - memory.grow(0)));
  return new Uint8Array(memory.buffer);
}

/** A module says whether the memory that it imports is shared, in the byte after its name and kind. */
const IMPORTS_PRIVATE = 'memory\x02\x01';
const IMPORTS_SHARED = 'memory\x02\x03';

const knownModules = recent<WebAssembly.Module>(8);

function compiled(module: string, isShared: boolean): WebAssembly.Module {
  return knownModules(`${isShared} ${module}`, () => {
    const text = isShared ? atob(module).replace(IMPORTS_PRIVATE, IMPORTS_SHARED) : atob(module);
    const binary = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) binary[at] = text.charCodeAt(at);
    return new WebAssembly.Module(binary);
  });
}

export class Scratch<Name extends string = KernelName> {
  readonly kernels: Record<Name, (...args: number[]) => number>;
  bytes: Uint8Array<ArrayBuffer>;
  private readonly memory: WebAssembly.Memory;
  private readonly start: Pointer;
  /** Where a job starts: past all that is kept. */
  private floor: Pointer;
  private next: Pointer;

  constructor(module: string, { memory, from }: Room = { memory: growingMemory(false), from: PAGE }) {
    const isShared = !(memory.buffer instanceof ArrayBuffer);
    const { exports } = new WebAssembly.Instance(compiled(module, isShared), { env: { memory } });
    this.kernels = exports as Scratch<Name>['kernels'];
    this.memory = memory;
    this.bytes = new Uint8Array(memory.buffer);
    this.start = alignUp(from + SLACK, 64);
    this.floor = this.start;
    this.next = this.start;
  }

  reset(): this {
    this.next = this.floor;
    return this;
  }

  /** Where the kernels can read these bytes without a copy, or 0 if they lie in other memory. */
  addressOf({ buffer, byteOffset, length }: Uint8Array): Pointer {
    if (buffer !== this.bytes.buffer && buffer !== this.memory.buffer) return 0;
    return byteOffset + length + SLACK <= Math.min(this.start, buffer.byteLength) ? byteOffset : 0;
  }

  /** Views of the memory, `bytes` included, last only until the next call. */
  take(size: number): Pointer {
    const pointer = this.next;
    const end = alignUp(pointer + size + SLACK, 64);
    if (end > MOST_BYTES) {
      const cause = `Decoding this frame needs more than ${byteSize(MOST_BYTES)}`;
      throw new Failure('too-large', cause, 'check the size');
    }
    if (end > this.bytes.length) this.bytes = grownTo(this.memory, end);
    this.next = end;
    return pointer;
  }

  /**
   * Takes new memory for good. It is zero, and costs nothing until it is used. Later jobs start after it.
   * Gives 0 if that would leave them less than half of the memory.
   */
  keepZeros(size: number): Pointer {
    const end = this.memory.grow(0) * PAGE;
    // Even growing by nothing spoils the views of a memory that is not shared.
    this.bytes = new Uint8Array(this.memory.buffer);
    if (end + size > MOST_BYTES / 2) return 0;
    this.next = Math.max(this.next, end);
    const pointer = this.take(size);
    this.floor = this.next;
    return pointer;
  }

  zeros(size: number): Pointer {
    const pointer = this.take(size);
    this.bytes.fill(0, pointer, pointer + size + SLACK);
    return pointer;
  }

  /**
   * Copies to `to` or up to 7 bytes after it, and says where. `to` is a multiple of 8, with that much room to spare.
   * Shared memory is copied 8 bytes at a time only if both ends are equally far past a multiple of 8, and otherwise
   * byte by byte. So a row that starts at byte 1,003 of its buffer, 3 past 1,000, goes to `to` + 3.
   */
  copyNear(to: Pointer, data: Uint8Array): Pointer {
    const pointer = to + (data.byteOffset & 7);
    this.bytes.set(data, pointer);
    return pointer;
  }

  put(values: ArrayBufferView): Pointer {
    return this.copyNear(this.take(values.byteLength + 8), bytesOf(values));
  }

  u16(pointer: Pointer, count: number): Uint16Array {
    return new Uint16Array(this.bytes.buffer, pointer, count);
  }

  u32(pointer: Pointer, count: number): Uint32Array {
    return new Uint32Array(this.bytes.buffer, pointer, count);
  }
}

let own: Scratch | undefined;
let lent: Scratch | undefined;

/** The kernels on a caller's memory. A room stays with one thread, which keeps tables in it from job to job. */
export const scratchIn = (room: Room): Scratch => new Scratch(base64, room);

/**
 * From now on this thread decodes in `scratch`, or again in its own memory if given none. A picture that is a view of
 * that memory's `buffer` is read where it lies. Results lie in that memory too, so they are shared if it is.
 */
export function decodeIn(scratch: Scratch | undefined): void {
  lent = scratch;
}

export function sharedScratch(): Scratch {
  if (lent) return lent;
  own ??= new Scratch(base64);
  return own;
}

export const freshScratch = (): Scratch => sharedScratch().reset();
