/** The general way: steps that each change a row of Blocks in place. */
import { dot, loadFloats, MATRIX_ROW, mulAdd, ROUNDER, ROUNDER_BITS, unit } from './floats';
import { Block, VECTOR } from './records';

/** @inline */
function endOf(blocks: usize, count: i32): usize {
  return blocks + ((count + 3) >> 2) * Block.size;
}

/** Fills one channel of each block from a row of 16-bit samples. `blocks` points at that channel. */
export function toFloats(row: usize, blocks: usize, count: i32, gain: f32, offset: f32): void {
  const gains = f32x4.splat(gain);
  const offsets = f32x4.splat(offset);
  const end = endOf(blocks, count);
  do {
    v128.store(blocks, mulAdd(loadFloats(row), gains, offsets));
    blocks += Block.size;
    row += 8;
  } while (blocks < end);
}

/** `matrix` has each of its nine cells four times. */
export function applyMatrix(blocks: usize, count: i32, matrix: usize): void {
  const end = endOf(blocks, count);
  do {
    const first = v128.load(blocks, Block.first);
    const second = v128.load(blocks, Block.second);
    const third = v128.load(blocks, Block.third);
    v128.store(blocks, dot(matrix, first, second, third), Block.first);
    v128.store(blocks, dot(matrix + MATRIX_ROW, first, second, third), Block.second);
    v128.store(blocks, dot(matrix + 2 * MATRIX_ROW, first, second, third), Block.third);
    blocks += Block.size;
  } while (blocks < end);
}

export function clampRows(blocks: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    v128.store(blocks + Block.first, unit(v128.load(blocks + Block.first)));
    v128.store(blocks + Block.second, unit(v128.load(blocks + Block.second)));
    v128.store(blocks + Block.third, unit(v128.load(blocks + Block.third)));
    blocks += Block.size;
  } while (blocks < end);
}

/** An odd function, from (value, slope) pairs spaced by the square root of its input, so that they crowd near black. */
export function applyCurve(blocks: usize, count: i32, table: usize, scale: f32, last: f32): void {
  const rounder = f32x4.splat(ROUNDER);
  const end = endOf(blocks, count);
  do {
    let at = blocks;
    do {
      const value = v128.load(at);
      const size = f32x4.abs(value);
      const place = f32x4.pmin(f32x4.splat(last), f32x4.mul(f32x4.sqrt(size), f32x4.splat(scale)));
      const below = f32x4.floor(place);
      const offsets = i32x4.shl(f32x4.add(below, rounder), 3);
      const pairs = i32x4.add(offsets, i32x4.splat(<i32>table - (ROUNDER_BITS << 3)));
      const low = v128.load64_lane(i32x4.extract_lane(pairs, 1), v128.load64_zero(i32x4.extract_lane(pairs, 0)), 1);
      const high = v128.load64_lane(i32x4.extract_lane(pairs, 3), v128.load64_zero(i32x4.extract_lane(pairs, 2)), 1);
      const slopes = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
      const starts = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
      const result = mulAdd(slopes, f32x4.sub(place, below), starts);
      const sign = v128.xor(value, size);
      v128.store(at, v128.xor(result, sign));
      at += VECTOR;
    } while (at < blocks + Block.alpha);
    blocks += Block.size;
  } while (blocks < end);
}

/** Hues, in sixths of the circle. */
const GREEN: f32 = 2;
const CYAN: f32 = 3;
const BLUE: f32 = 4;

/** How far a hue is from the third of the circle around `centre`, as 0 to 1. */
/** @inline */
function remoteness(sixths: v128, centre: f32): v128 {
  const distance = f32x4.abs(f32x4.sub(sixths, f32x4.splat(centre)));
  return unit(f32x4.sub(distance, f32x4.splat(1)));
}

export function hsvToRgb(blocks: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    const hue = v128.load(blocks, Block.first);
    const sixths = f32x4.mul(f32x4.sub(hue, f32x4.floor(hue)), f32x4.splat(6));
    const value = v128.load(blocks, Block.third);
    const chroma = f32x4.mul(v128.load(blocks, Block.second), value);
    // Red's third lies across the ends, so it is measured from cyan.
    v128.store(blocks, mulAdd(chroma, remoteness(sixths, CYAN), f32x4.sub(value, chroma)), Block.first);
    v128.store(blocks, f32x4.sub(value, f32x4.mul(chroma, remoteness(sixths, GREEN))), Block.second);
    v128.store(blocks, f32x4.sub(value, f32x4.mul(chroma, remoteness(sixths, BLUE))), Block.third);
    blocks += Block.size;
  } while (blocks < end);
}

/** Luma plus chroma, which has one gain above zero and another below. */
/** @inline */
function lifted(luma: v128, chroma: v128, gainAbove: f32, gainBelow: f32): v128 {
  const isAbove = f32x4.gt(chroma, f32x4.splat(0));
  const gain = v128.bitselect(f32x4.splat(gainAbove), f32x4.splat(gainBelow), isAbove);
  return mulAdd(chroma, gain, luma);
}

/** BT.2020 constant luminance: from Y', Cb and Cr to R', Y' and B'. */
export function liftChroma(blocks: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    const luma = v128.load(blocks, Block.first);
    const cb = v128.load(blocks, Block.second);
    const cr = v128.load(blocks, Block.third);
    v128.store(blocks, lifted(luma, cr, 0.9936, 1.7184), Block.first);
    v128.store(blocks, luma, Block.second);
    v128.store(blocks, lifted(luma, cb, 1.5816, 1.9404), Block.third);
    blocks += Block.size;
  } while (blocks < end);
}

export function unpremultiply(blocks: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    const alpha = v128.load(blocks, Block.alpha);
    const isVisible = f32x4.gt(alpha, f32x4.splat(0));
    const gain = v128.and(f32x4.div(f32x4.splat(1), alpha), isVisible);
    v128.store(blocks + Block.first, f32x4.mul(v128.load(blocks + Block.first), gain));
    v128.store(blocks + Block.second, f32x4.mul(v128.load(blocks + Block.second), gain));
    v128.store(blocks + Block.third, f32x4.mul(v128.load(blocks + Block.third), gain));
    blocks += Block.size;
  } while (blocks < end);
}

/** A channel as 0 to 255 in the low byte of each lane, with ROUNDER_BITS above. */
/** @inline */
function rounded(channel: usize): v128 {
  return mulAdd(unit(v128.load(channel)), f32x4.splat(255), f32x4.splat(ROUNDER));
}

export function packRgba(blocks: usize, out: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    const red = v128.and(rounded(blocks + Block.first), i32x4.splat(255));
    const green = i32x4.shl(rounded(blocks + Block.second), 8);
    const blue = i32x4.shl(rounded(blocks + Block.third), 16);
    const alpha = i32x4.shl(rounded(blocks + Block.alpha), 24);
    v128.store(out, v128.or(v128.or(red, green), v128.or(blue, alpha)));
    blocks += Block.size;
    out += VECTOR;
  } while (blocks < end);
}

/** Replaces each value, clamped, with the nearest of a table's. Its entries are 4 bytes, at 0 to `last`. */
export function applyTable(blocks: usize, count: i32, table: usize, last: f32): void {
  const end = endOf(blocks, count);
  const lasts = f32x4.splat(last);
  // Made from an argument, so that the compiler keeps them in registers and does not build them anew in each turn.
  const zero = f32x4.splat(last * 0);
  const rounder = f32x4.splat(last * 0 + ROUNDER);
  const base = i32x4.splat(<i32>table - (ROUNDER_BITS << 2));
  for (let block = blocks; block < end; block += Block.size) {
    v128.store(block, entryAddresses(v128.load(block, Block.first), zero, lasts, rounder, base), Block.first);
    v128.store(block, entryAddresses(v128.load(block, Block.second), zero, lasts, rounder, base), Block.second);
    v128.store(block, entryAddresses(v128.load(block, Block.third), zero, lasts, rounder, base), Block.third);
  }
  // In a pass of its own, since plain loads are quicker than taking vectors apart.
  for (; blocks < end; blocks += Block.size) {
    followAddresses(blocks + Block.first);
    followAddresses(blocks + Block.second);
    followAddresses(blocks + Block.third);
  }
}

/** @inline */
function entryAddresses(value: v128, zero: v128, last: v128, rounder: v128, base: v128): v128 {
  const place = f32x4.pmin(last, f32x4.pmax(zero, f32x4.mul(value, last)));
  const entry = f32x4.add(place, rounder);
  return i32x4.add(i32x4.shl(entry, 2), base);
}

/** Replaces four addresses with what they point at. */
/** @inline */
function followAddresses(at: usize): void {
  store<u32>(at, load<u32>(load<usize>(at)));
  store<u32>(at, load<u32>(load<usize>(at, 4)), 4);
  store<u32>(at, load<u32>(load<usize>(at, 8)), 8);
  store<u32>(at, load<u32>(load<usize>(at, 12)), 12);
}

/** Packs colours that `applyTable` has already made into bytes. */
export function packBytes(blocks: usize, out: usize, count: i32): void {
  const end = endOf(blocks, count);
  do {
    const red = v128.load(blocks, Block.first);
    const green = i32x4.shl(v128.load(blocks, Block.second), 8);
    const blue = i32x4.shl(v128.load(blocks, Block.third), 16);
    const alpha = i32x4.shl(rounded(blocks + Block.alpha), 24);
    v128.store(out, v128.or(v128.or(red, green), v128.or(blue, alpha)));
    blocks += Block.size;
    out += VECTOR;
  } while (blocks < end);
}
