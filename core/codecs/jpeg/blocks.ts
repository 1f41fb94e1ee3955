/** Sets up the JPEG kernels' tables in their scratch memory. */
import { Scratch, type Pointer } from '../../decode/scratch';
import { undecodable } from '../codec';
import base64 from './kernels/index.ts?wasm';
import { LONGEST_CODE, SHORT_BITS } from './kernels/records';
import { ZIGZAG } from './tables';

export type JpegScratch = Scratch<
  | 'bitPosition'
  | 'filledBlocks'
  | 'fillSteps'
  | 'inverseDct'
  | 'paintBlocks'
  | 'readBits'
  | 'readBlocks'
  | 'readSymbol'
  | 'skipBlocks'
  | 'soundBlocks'
  | 'startBits'
  | 'unstuff'
>;

let shared: JpegScratch | undefined;

export const newJpegScratch = (): JpegScratch => new Scratch(base64);

export function freshJpegScratch(): JpegScratch {
  shared ??= newJpegScratch();
  return shared.reset();
}

export const transposed = (index: number): number => ((index & 7) << 3) | (index >> 3);

/** Where the kernels keep each coefficient of the zigzag order. */
export const PLACES = ZIGZAG.map(transposed);

const factor = (frequency: number): number => (frequency ? Math.SQRT2 * Math.cos((frequency * Math.PI) / 16) : 1);
const SCALES = new Float32Array(64).map((_, index) => (factor(index >> 3) * factor(index & 7)) / 8);

/** Takes them in raster order. */
export const putQuantizers = (scratch: JpegScratch, steps: readonly number[]): Pointer =>
  scratch.put(SCALES.map((scale, index) => scale * steps[transposed(index)]));

/** Takes 16 counts and then the symbols. The table is described in kernels/records.ts. */
export function putHuffman(scratch: JpegScratch, definition: Uint8Array): Pointer {
  const size = 2 ** SHORT_BITS + 2 ** LONGEST_CODE;
  const pointer = scratch.zeros(2 * size);
  const table = scratch.u16(pointer, size);
  let code = 0;
  let at = 16;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    for (let count = definition[length - 1]; count > 0; count--) {
      if (code >> length)
        throw undecodable('A Huffman table of the JPEG has more codes than can exist', 'look at its DHT segment');
      const symbol = definition[at++];
      const isShort = length <= SHORT_BITS;
      const start = isShort ? 0 : 2 ** SHORT_BITS;
      const spare = (isShort ? SHORT_BITS : LONGEST_CODE) - length;
      table.fill(((length + (symbol & 15)) << 8) | symbol, start + (code << spare), start + ((code + 1) << spare));
      code++;
    }
    code *= 2;
  }
  return pointer;
}
