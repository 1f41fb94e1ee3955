/** The constant tables of ITU-T T.81. */
import { times } from '../../common/numbers';

const diagonal = (index: number): number => (index >> 3) + (index & 7);

/** The raster index of each coefficient, in the order that they are sent. */
export const ZIGZAG = times(64, (index) => index).sort(
  (a, b) => diagonal(a) - diagonal(b) || (diagonal(a) & 1 ? a - b : b - a),
);

const numbers = (text: string, radix = 10): number[] =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => parseInt(word, radix));

/** Annex K's example quantisers, in raster order. */
export const LUMA_QUANTIZERS = numbers(`
  16 11 10 16 24 40 51 61  12 12 14 19 26 58 60 55  14 13 16 24 40 57 69 56  14 17 22 29 51 87 80 62
  18 22 37 56 68 109 103 77  24 35 55 64 81 104 113 92  49 64 78 87 103 121 120 101  72 92 95 98 112 100 103 99`);
const CHROMA_CORNER = numbers('17 18 24 47  18 21 26 66  24 26 56 99  47 66 99 99');
export const CHROMA_QUANTIZERS = times(64, (index) =>
  index & 0x24 ? 99 : CHROMA_CORNER[(index >> 3) * 4 + (index & 3)],
);

/** Annex K's AC tables list the symbols without a short code in rising order. */
function acTable(counts: string, shortest: string): Uint8Array {
  const listed = numbers(shortest, 16);
  const rest = times(256, (symbol) => symbol).filter(
    (symbol) => (symbol & 15) >= 1 && (symbol & 15) <= 10 && !listed.includes(symbol),
  );
  return Uint8Array.from([...numbers(counts), ...listed, ...rest]);
}

const dcTable = (counts: string): Uint8Array => Uint8Array.from([...numbers(counts), ...times(12, (symbol) => symbol)]);

/** Annex K's Huffman tables as a DHT segment has them, by class and number. */
export const STANDARD_HUFFMAN: ReadonlyMap<number, Uint8Array> = new Map([
  [0x00, dcTable('0 1 5 1 1 1 1 1 1 0 0 0 0 0 0 0')],
  [0x01, dcTable('0 3 1 1 1 1 1 1 1 1 1 0 0 0 0 0')],
  [
    0x10,
    acTable(
      '0 2 1 3 3 2 4 3 5 5 4 4 0 0 1 125',
      '01 02 03 00 04 11 05 12 21 31 41 06 13 51 61 07 22 71 14 32 81 91 a1 08 23 42 b1 c1 15 52 d1 f0 24 33 62 72 82',
    ),
  ],
  [
    0x11,
    acTable(
      '0 2 1 2 4 4 3 4 7 5 4 4 0 1 2 119',
      '00 01 02 03 11 04 05 21 31 06 12 41 51 07 61 71 13 22 32 81 08 14 42 91 a1 b1 c1 09 23 33 52 f0 15 62 72 d1 0a 16 24 34 e1 25 f1',
    ),
  ],
]);
