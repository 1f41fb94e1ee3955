/** The kernels, and the memory that they work in. One job uses it at a time, and the next one starts it afresh. */
import { Failure } from '../model/failure';
import { alignUp, byteSize, bytesOf } from '../common/numbers';
import base64 from './kernels/index.ts?wasm';

type KernelName =
  | 'flipSigns'
  | 'gather'
  | 'lookUp'
  | 'roundToBytes'
  | 'unpack'
  | 'fixedPoint'
  | 'paintFromTable'
  | 'pairedChroma'
  | 'shuffleRgba'
  | 'widenRgba'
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
  | 'shrink';

/** A byte offset into scratch memory. Never 0, which stands for "nothing". */
export type Pointer = number;

/** How far a kernel may run past the end of a row. */
export const SLACK = 1024;
const PAGE = 65536;
const MOST_BYTES = 2 ** 31 - PAGE;

export class Scratch<Name extends string = KernelName> {
  readonly kernels: Record<Name, (...args: number[]) => number>;
  bytes: Uint8Array<ArrayBuffer>;
  private readonly memory: WebAssembly.Memory;
  private readonly start: Pointer;
  private next: Pointer;

  constructor(module: string) {
    const binary = Uint8Array.from(atob(module), (character) => character.charCodeAt(0));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
    this.kernels = exports as Scratch<Name>['kernels'];
    this.memory = exports.memory as WebAssembly.Memory;
    this.bytes = new Uint8Array(this.memory.buffer);
    this.start = this.bytes.length + SLACK;
    this.next = this.start;
  }

  reset(): this {
    this.next = this.start;
    return this;
  }

  /** Views of the memory, `bytes` included, last only until the next call. */
  take(size: number): Pointer {
    const pointer = this.next;
    const end = alignUp(pointer + size + SLACK, 64);
    if (end > MOST_BYTES) {
      throw new Failure('too-large', `Decoding this frame needs more than ${byteSize(MOST_BYTES)}`, 'check the size');
    }
    if (end > this.bytes.length) {
      this.memory.grow(Math.ceil((end - this.bytes.length) / PAGE));
      this.bytes = new Uint8Array(this.memory.buffer);
    }
    this.next = end;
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

let shared: Scratch | undefined;

export function sharedScratch(): Scratch {
  shared ??= new Scratch(base64);
  return shared;
}

export const freshScratch = (): Scratch => sharedScratch().reset();
