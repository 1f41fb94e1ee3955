/** Sets up the JPEG kernels' tables in their scratch memory. */
import { Scratch, type Pointer } from '../../decode/scratch';
import { undecodable } from '../codec';
import base64 from './kernels/index.ts?wasm';
import { ZIGZAG } from './tables';

export type JpegScratch = Scratch<
  'baselineBlock' | 'bitPosition' | 'inverseDct' | 'readBits' | 'readSymbol' | 'skipBlock' | 'startBits' | 'unstuff'
>;

let shared: JpegScratch | undefined;

export const newJpegScratch = (): JpegScratch => new Scratch(base64);
export const freshJpegScratch = (): JpegScratch => (shared ??= newJpegScratch()).reset();

export const transposed = (index: number): number => ((index & 7) << 3) | (index >> 3);

/** Where the kernels keep each coefficient of the zigzag order. */
export const PLACES = ZIGZAG.map(transposed);

export const BlockResult = { ok: 0, badCode: 1, outOfData: 2 } as const;

/** Zero coefficients, then the byte offset of each. A run past the last one lands on it. */
export const workArea = (scratch: JpegScratch): Pointer =>
  scratch.put(new Uint8Array(128 + 80).map((_, at) => (at < 128 ? 0 : 2 * PLACES[Math.min(63, at - 128)])));

const factor = (frequency: number): number => (frequency ? Math.SQRT2 * Math.cos((frequency * Math.PI) / 16) : 1);
const SCALES = new Float32Array(64).map((_, index) => (factor(index >> 3) * factor(index & 7)) / 8);

/** Takes them in raster order. */
export const putQuantizers = (scratch: JpegScratch, steps: readonly number[]): Pointer =>
  scratch.put(SCALES.map((scale, index) => scale * steps[transposed(index)]));

const SHORT_BITS = 10;

/** Takes 16 counts and then the symbols. Makes a table for codes of up to 10 bits, then one for all. */
export function putHuffman(scratch: JpegScratch, definition: Uint8Array): Pointer {
  const size = 2 ** SHORT_BITS + 2 ** 16;
  const pointer = scratch.zeros(2 * size);
  const table = scratch.u16(pointer, size);
  let [code, at] = [0, 16];
  for (let length = 1; length <= 16; length++, code *= 2) {
    for (let count = definition[length - 1]; count > 0; count--, code++) {
      if (code >> length)
        throw undecodable('A Huffman table of the JPEG has more codes than can exist', 'look at its DHT segment');
      const symbol = definition[at++];
      const [start, spare] = length <= SHORT_BITS ? [0, SHORT_BITS - length] : [2 ** SHORT_BITS, 16 - length];
      table.fill(((length + (symbol & 15)) << 8) | symbol, start + (code << spare), start + ((code + 1) << spare));
    }
  }
  return pointer;
}

export const putCoder = (scratch: JpegScratch, dc: Pointer, ac: Pointer, quantizers: Pointer): Pointer =>
  scratch.put(Uint32Array.of(dc, ac, quantizers, 0));

export const resetPredictor = (scratch: JpegScratch, coder: Pointer): unknown =>
  scratch.bytes.fill(0, coder + 12, coder + 16);
