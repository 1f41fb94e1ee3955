/** TIFF's own codes for real numbers, as 32-bit floats. */
import { bytesOf } from '../../../common/numbers';
import { wordsIn } from '../words';

const FLOAT24 = { bias: 63, topExponent: 127, fractionSteps: 2 ** 16 };

function float24(word: number): number {
  const sign = word >> 23 ? -1 : 1;
  const exponent = (word >> 16) & FLOAT24.topExponent;
  const fraction = (word % FLOAT24.fractionSteps) / FLOAT24.fractionSteps;
  if (exponent === FLOAT24.topExponent) return fraction ? NaN : sign * Infinity;
  if (exponent === 0) return sign * fraction * 2 ** (1 - FLOAT24.bias);
  return sign * (1 + fraction) * 2 ** (exponent - FLOAT24.bias);
}

/** In place, for Adobe's floats of 24 bits, each in a word of 32. Their values do not change. */
export function widenFloats(data: Uint8Array): void {
  const words = wordsIn(data, 4);
  const floats = new Float32Array(data.buffer, data.byteOffset, words.length);
  for (let at = 0; at < words.length; at++) floats[at] = float24(words[at]);
}

const FIRST_RUN_CODE = 128;
const SHORTEST_RUN = 2;
const CHROMA_STEPS = 410;
/** With sRGB's primaries and white, as OpenCV takes them. */
const XYZ_TO_RGB = [
  [3.240479, -1.53715, -0.498535],
  [-0.969256, 1.875991, 0.041556],
  [0.055648, -0.204043, 1.057311],
];

/** Fills `row` from the runs that start at `at`. Gives where they end, which is past `packed` if that is cut. */
function readRuns(packed: Uint8Array, at: number, row: Uint8Array): number {
  for (let x = 0; x < row.length;) {
    if (at >= packed.length) return Infinity;
    const code = packed[at++];
    const isRun = code >= FIRST_RUN_CODE;
    const count = Math.min(row.length - x, isRun ? code - FIRST_RUN_CODE + SHORTEST_RUN : code);
    if (isRun) row.fill(packed[at], x, x + count);
    else row.set(packed.subarray(at, at + count), x);
    at += isRun ? 1 : count;
    x += count;
  }
  return at;
}

/** 256 steps for each doubling, from 2 to the power of -64. With the top bit set it is negative, and so black. */
function luminanceOf(word: number): number {
  const steps = word & 0x7fff;
  const size = steps === 0 ? 0 : 2 ** ((steps + 0.5) / 256 - 64);
  return word === steps ? size : 0;
}

/**
 * The whole rows of SGI's LogLuv as R, G and B. OpenCV saves colour floats in it unless told otherwise. A row holds four
 * planes of bytes, each in runs: the top and the bottom of the luminance, then CIE u' and v'.
 */
export function logLuvBlock(packed: Uint8Array, width: number, mostRows: number): Uint8Array {
  const rgb = new Float32Array(3 * width * mostRows);
  const planes = Array.from({ length: 4 }, () => new Uint8Array(width));
  const [tops, bottoms, us, vs] = planes;
  let written = 0;
  for (let at = 0; written < rgb.length;) {
    for (const plane of planes) at = readRuns(packed, at, plane);
    if (at > packed.length) break;
    for (let column = 0; column < width; column++) {
      const u = (us[column] + 0.5) / CHROMA_STEPS;
      const v = (vs[column] + 0.5) / CHROMA_STEPS;
      const y = luminanceOf(256 * tops[column] + bottoms[column]);
      const x = (y * 9 * u) / (4 * v);
      const z = (y * (12 - 3 * u - 20 * v)) / (4 * v);
      for (const weights of XYZ_TO_RGB) rgb[written++] = weights[0] * x + weights[1] * y + weights[2] * z;
    }
  }
  return bytesOf(rgb.subarray(0, written));
}
