/** The general way: steps over blocks of four pixels, each block four f32x4 (three colours and alpha), in place. */

const BLOCK = 64;

/** @inline */
function endOf(blocks: usize, count: i32): usize {
  return blocks + ((count + 3) >> 2) * BLOCK;
}

/** @inline */
function unit(value: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.pmax(f32x4.splat(0), value));
}

/** @inline */
function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Fills one of each block's four vectors from a row of 16-bit samples. */
export function toFloats(row: usize, blocks: usize, count: i32, gain: f32, offset: f32): void {
  const gains = f32x4.splat(gain);
  const offsets = f32x4.splat(offset);
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK, row += 8) {
    v128.store(blocks, mulAdd(f32x4.convert_i32x4_s(v128.load16x4_u(row)), gains, offsets));
  }
}

/** `row` has three cells, each four times. */
/** @inline */
export function dot(row: usize, a: v128, b: v128, c: v128): v128 {
  return mulAdd(a, v128.load(row), mulAdd(b, v128.load(row, 16), f32x4.mul(c, v128.load(row, 32))));
}

/** `matrix` has each of its nine cells four times. */
export function applyMatrix(blocks: usize, count: i32, matrix: usize): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    const a = v128.load(blocks),
      b = v128.load(blocks, 16),
      c = v128.load(blocks, 32);
    v128.store(blocks, dot(matrix, a, b, c));
    v128.store(blocks, dot(matrix + 48, a, b, c), 16);
    v128.store(blocks, dot(matrix + 96, a, b, c), 32);
  }
}

export function clampRows(blocks: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    for (let at = blocks; at < blocks + 48; at += 16) v128.store(at, unit(v128.load(at)));
  }
}

/** An odd function, from (value, slope) pairs spaced by the square root of its input, so that they crowd near black. */
export function applyCurve(blocks: usize, count: i32, table: usize, scale: f32, last: f32): void {
  const whole = f32x4.splat(8388608);
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    for (let at = blocks; at < blocks + 48; at += 16) {
      const value = v128.load(at);
      const size = f32x4.abs(value);
      const place = f32x4.pmin(f32x4.splat(last), f32x4.mul(f32x4.sqrt(size), f32x4.splat(scale)));
      const below = f32x4.floor(place);
      const entries = i32x4.add(i32x4.shl(f32x4.add(below, whole), 3), i32x4.splat(<i32>table - 0x58000000));
      const low = v128.load64_lane(i32x4.extract_lane(entries, 1), v128.load64_zero(i32x4.extract_lane(entries, 0)), 1);
      const high = v128.load64_lane(
        i32x4.extract_lane(entries, 3),
        v128.load64_zero(i32x4.extract_lane(entries, 2)),
        1,
      );
      const result = mulAdd(
        v128.shuffle<f32>(low, high, 1, 3, 5, 7),
        f32x4.sub(place, below),
        v128.shuffle<f32>(low, high, 0, 2, 4, 6),
      );
      v128.store(at, v128.xor(result, v128.xor(value, size)));
    }
  }
}

/** How far a hue in sixths is from a channel's own third of the circle, as 0 to 1. */
/** @inline */
function remoteness(sixths: v128, centre: f32): v128 {
  return unit(f32x4.sub(f32x4.abs(f32x4.sub(sixths, f32x4.splat(centre))), f32x4.splat(1)));
}

export function hsvToRgb(blocks: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    const hue = v128.load(blocks);
    const sixths = f32x4.mul(f32x4.sub(hue, f32x4.floor(hue)), f32x4.splat(6));
    const value = v128.load(blocks, 32);
    const chroma = f32x4.mul(v128.load(blocks, 16), value);
    // Red's third lies across the ends, so it is measured from cyan.
    v128.store(blocks, mulAdd(chroma, remoteness(sixths, 3), f32x4.sub(value, chroma)));
    v128.store(blocks, f32x4.sub(value, f32x4.mul(chroma, remoteness(sixths, 2))), 16);
    v128.store(blocks, f32x4.sub(value, f32x4.mul(chroma, remoteness(sixths, 4))), 32);
  }
}

/** @inline */
function lifted(luma: v128, chroma: v128, above: f32, below: f32): v128 {
  return mulAdd(chroma, v128.bitselect(f32x4.splat(above), f32x4.splat(below), f32x4.gt(chroma, f32x4.splat(0))), luma);
}

/** BT.2020 constant luminance: from Y', Cb and Cr to R', Y' and B'. */
export function liftChroma(blocks: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    const luma = v128.load(blocks),
      cb = v128.load(blocks, 16);
    v128.store(blocks, lifted(luma, v128.load(blocks, 32), 0.9936, 1.7184));
    v128.store(blocks, luma, 16);
    v128.store(blocks, lifted(luma, cb, 1.5816, 1.9404), 32);
  }
}

export function unpremultiply(blocks: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK) {
    const alpha = v128.load(blocks, 48);
    const gain = v128.and(f32x4.div(f32x4.splat(1), alpha), f32x4.gt(alpha, f32x4.splat(0)));
    for (let at = blocks; at < blocks + 48; at += 16) v128.store(at, f32x4.mul(v128.load(at), gain));
  }
}

/** Adding 2^23 leaves the rounded value in the low byte, which is faster than a conversion. */
/** @inline */
function rounded(from: usize): v128 {
  return mulAdd(unit(v128.load(from)), f32x4.splat(255), f32x4.splat(8388608));
}

export function packRgba(blocks: usize, out: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK, out += 16) {
    const redGreen = v128.or(v128.and(rounded(blocks), i32x4.splat(255)), i32x4.shl(rounded(blocks + 16), 8));
    v128.store(
      out,
      v128.or(redGreen, v128.or(i32x4.shl(rounded(blocks + 32), 16), i32x4.shl(rounded(blocks + 48), 24))),
    );
  }
}

/** Replaces each value, clamped, with the nearest of a table's. Its entries are 4 bytes, at 0 to `last`. */
export function applyTable(blocks: usize, count: i32, table: usize, last: f32): void {
  const end = endOf(blocks, count);
  const lasts = f32x4.splat(last),
    zero = f32x4.splat(last * 0),
    whole = f32x4.splat(last * 0 + 8388608);
  const base = i32x4.splat(<i32>table - 0x2c000000);
  for (let block = blocks; block < end; block += BLOCK) {
    v128.store(block, i32x4.add(i32x4.shl(placeOf(v128.load(block), zero, lasts, whole), 2), base));
    v128.store(block, i32x4.add(i32x4.shl(placeOf(v128.load(block, 16), zero, lasts, whole), 2), base), 16);
    v128.store(block, i32x4.add(i32x4.shl(placeOf(v128.load(block, 32), zero, lasts, whole), 2), base), 32);
  }
  // In a pass of its own, since plain loads are quicker than taking vectors apart.
  for (; blocks < end; blocks += BLOCK) {
    followFour(blocks);
    followFour(blocks + 16);
    followFour(blocks + 32);
  }
}

/** The nearest entry's number, in the low bits. */
/** @inline */
function placeOf(value: v128, zero: v128, last: v128, whole: v128): v128 {
  return f32x4.add(f32x4.pmin(last, f32x4.pmax(zero, f32x4.mul(value, last))), whole);
}

/** @inline */
function followFour(at: usize): void {
  store<u32>(at, load<u32>(load<usize>(at)));
  store<u32>(at, load<u32>(load<usize>(at, 4)), 4);
  store<u32>(at, load<u32>(load<usize>(at, 8)), 8);
  store<u32>(at, load<u32>(load<usize>(at, 12)), 12);
}

/** Packs colours that `applyTable` has already made into bytes. */
export function packBytes(blocks: usize, out: usize, count: i32): void {
  for (const end = endOf(blocks, count); blocks < end; blocks += BLOCK, out += 16) {
    const redGreen = v128.or(v128.load(blocks), i32x4.shl(v128.load(blocks, 16), 8));
    v128.store(
      out,
      v128.or(redGreen, v128.or(i32x4.shl(v128.load(blocks, 32), 16), i32x4.shl(rounded(blocks + 48), 24))),
    );
  }
}
