/** To RGBA of 16 bits a channel, in single precision. */
import { loadFloats, mulAdd, unit } from './floats';
import { highWords, lowWords } from './interleave';
import { Block, DeepGains, VECTOR } from './records';

/** Like ROUNDER, but it serves negative numbers too: 1.5 × 2^23, and its bits. */
const SIGNED_ROUNDER: f32 = 12582912;
const SIGNED_ROUNDER_BITS = 0x4b400000;
const WHITE: f32 = 65535;

/** @inline */
export function nearestWhole(values: v128): v128 {
  return i32x4.sub(f32x4.add(values, f32x4.splat(SIGNED_ROUNDER)), i32x4.splat(SIGNED_ROUNDER_BITS));
}

/** Four pixels, clamped, from a whole number for each channel. */
/** @inline */
function storeDeep(out: usize, red: v128, green: v128, blue: v128, alpha: v128): void {
  const redBlue = i16x8.narrow_i32x4_u(red, blue);
  const greenAlpha = i16x8.narrow_i32x4_u(green, alpha);
  const redGreen = lowWords(redBlue, greenAlpha);
  const blueAlpha = highWords(redBlue, greenAlpha);
  v128.store(out, v128.shuffle<u32>(redGreen, blueAlpha, 0, 4, 1, 5));
  v128.store(out, v128.shuffle<u32>(redGreen, blueAlpha, 2, 6, 3, 7), VECTOR);
}

/** @inline */
function convert(a: usize, b: usize, c: usize, gains: usize, out: usize, count: i32, ycbcr: bool): void {
  const firstGain = v128.load32_splat(gains, DeepGains.first);
  const secondToGreen = v128.load32_splat(gains, DeepGains.secondToGreen);
  const toBlue = v128.load32_splat(gains, DeepGains.toBlue);
  const crToRed = v128.load32_splat(gains, DeepGains.crToRed);
  const crToGreen = v128.load32_splat(gains, DeepGains.crToGreen);
  const redBase = v128.load32_splat(gains, DeepGains.redBase);
  const greenBase = v128.load32_splat(gains, DeepGains.greenBase);
  const blueBase = v128.load32_splat(gains, DeepGains.blueBase);
  let x: usize = 0;
  do {
    const first = f32x4.mul(loadFloats(a + 2 * x), firstGain);
    const second = loadFloats(b + 2 * x);
    const third = loadFloats(c + 2 * x);
    let red = f32x4.add(first, redBase);
    let green = mulAdd(second, secondToGreen, greenBase);
    let blue = mulAdd(ycbcr ? second : third, toBlue, blueBase);
    if (ycbcr) {
      red = mulAdd(third, crToRed, red);
      green = f32x4.add(mulAdd(third, crToGreen, first), green);
      blue = f32x4.add(blue, first);
    }
    storeDeep(out + 8 * x, nearestWhole(red), nearestWhole(green), nearestWhole(blue), i32x4.splat(65535));
    x += 4;
  } while (x < <usize>count);
}

/** From three rows of 16-bit samples, by DeepGains. */
export function deepYcbcr(y: usize, cb: usize, cr: usize, gains: usize, out: usize, count: i32): void {
  convert(y, cb, cr, gains, out, count, true);
}

export function deepRgb(red: usize, green: usize, blue: usize, gains: usize, out: usize, count: i32): void {
  convert(red, green, blue, gains, out, count, false);
}

/** @inline */
function counts(channel: usize): v128 {
  return nearestWhole(f32x4.mul(unit(v128.load(channel)), f32x4.splat(WHITE)));
}

export function packDeep(blocks: usize, out: usize, count: i32): void {
  const end = out + 8 * count;
  do {
    const red = counts(blocks + Block.first);
    const green = counts(blocks + Block.second);
    storeDeep(out, red, green, counts(blocks + Block.third), counts(blocks + Block.alpha));
    blocks += Block.size;
    out += 2 * VECTOR;
  } while (out < end);
}

/** @inline */
function entryFor(table: usize, sample: usize): u64 {
  return load<u64>(table + 8 * <usize>load<u16>(sample));
}

/** `table` has a pixel of eight bytes for each 16-bit sample. */
export function deepFromTable(row: usize, table: usize, out: usize, count: i32): void {
  const end = out + 8 * count;
  do {
    store<u64>(out, entryFor(table, row));
    store<u64>(out, entryFor(table, row + 2), 8);
    row += 4;
    out += VECTOR;
  } while (out < end);
}

/** Replaces each 16-bit sample with its entry in a table of floats. */
export function lookUpFloats(row: usize, table: usize, to: usize, count: i32): void {
  let x: usize = 0;
  do {
    const samples = <usize>load<u32>(row + 2 * x);
    store<f32>(to + 4 * x, load<f32>(table + 4 * (samples & 0xffff)));
    store<f32>(to + 4 * x, load<f32>(table + 4 * (samples >> 16)), 4);
    x += 2;
  } while (x < <usize>count);
}
