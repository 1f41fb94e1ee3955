/** One row of a sensor code to 16-bit samples. No branch depends on the data, since noise would mislead each one. */
import { DpcmRule } from './records';

/** `rules` has a DpcmRule for each code. */
/** @inline */
function dpcmSample(rules: usize, code: usize, predicted: i32): i32 {
  const rule = rules + code * DpcmRule.size;
  const unrounded = (predicted & load<i16>(rule, DpcmRule.kept)) + load<i16>(rule, DpcmRule.added);
  const minusOneIfBelow = (predicted - load<i16>(rule, DpcmRule.threshold)) >> 31;
  const sample = unrounded + minusOneIfBelow;
  const atLeastZero = sample & ~(sample >> 31);
  return min(1023, atLeastZero);
}

/** Each sample is predicted by the last of its colour, two before it. The first two are stored as their top 8 bits. */
export function dpcm(bytes: usize, samples: usize, count: i32, rules: usize): void {
  let even = 4 * <i32>load<u8>(bytes) + 2;
  let odd = 4 * <i32>load<u8>(bytes, 1) + 2;
  const end = bytes + count;
  while (bytes < end) {
    store<u32>(samples, even | (odd << 16));
    even = dpcmSample(rules, load<u8>(bytes, 2), even);
    odd = dpcmSample(rules, load<u8>(bytes, 3), odd);
    bytes += 2;
    samples += 4;
  }
}

/** @inline */
function field(words: v128, first: i32, bits: i32): v128 {
  return i32x4.shr_u(i32x4.shl(words, 32 - first - bits), 32 - bits);
}

/** How far `value` is above `over`, or 0. */
/** @inline */
function excess(value: v128, over: v128): v128 {
  return i16x8.sub_sat_u(value, over);
}

/** A straight line that becomes twice as steep at `knee`. */
/** @inline */
function level(step: v128, slope: v128, knee: v128, offset: v128): v128 {
  const bent = i32x4.add(step, excess(step, knee));
  return i32x4.add(i32x4.mul(bent, slope), offset);
}

/**
 * In the escape, 15 bits hold two steps of up to 175, as 2816 × (first >> 4) + 16 × second + (first & 15).
 * So 35 and 100 are 2816 × 2 + 1600 + 3 = 7235. This gives the 2: a division by 256, then by 11 as × 187 / 2048.
 */
/** @inline */
function sixteens(pair: v128): v128 {
  return i32x4.shr_u(i16x8.mul(i32x4.shr_u(pair, 8), i32x4.splat(187)), 11);
}

/** @inline */
function firstOf(pair: v128): v128 {
  return v128.or(i32x4.shl(sixteens(pair), 4), field(pair, 0, 4));
}

/** @inline */
function secondOf(pair: v128): v128 {
  return i32x4.shr_u(i32x4.sub(pair, i16x8.mul(sixteens(pair), i32x4.splat(2816))), 4);
}

/** One word holds every second sample of eight, and its two lowest bits say how finely. Mode 3 is the escape. */
export function pisp1(bytes: usize, samples: usize, count: i32, black: i32): void {
  const offset = i32x4.splat(black);
  const middle = i32x4.splat(64);
  const high = i32x4.splat(384);
  const end = bytes + count;
  while (bytes < end) {
    const words = v128.load(bytes);
    const mode = field(words, 0, 2);
    // A swizzle that takes lane `mode` of a vector, which makes each of the next three a table by mode.
    const ofMode = i32x4.add(i32x4.mul(mode, i32x4.splat(0x04040404)), i32x4.splat(0x03020100));
    const slope = i8x16.swizzle(i32x4(16, 64, 128, 256), ofMode);
    const knee = i8x16.swizzle(i32x4(320, 1024, 1024, 94), ofMode);
    const ceiling = i8x16.swizzle(i32x4(1024, 1024, 384, 0), ofMode);

    // The middle two steps are a base and a spread. The outer two are each told from its neighbour.
    const base = field(words, 2, 9);
    const spread = field(words, 11, 7);
    const isHigh = i32x4.ge_s(base, ceiling);
    const second = i32x4.add(base, v128.andnot(excess(middle, spread), isHigh));
    const third = v128.bitselect(i32x4.add(high, spread), i32x4.add(base, excess(spread, middle)), isHigh);
    const first = i32x4.add(i32x4.min_s(excess(second, middle), ceiling), field(words, 18, 7));
    const fourth = i32x4.add(i32x4.min_s(excess(third, middle), ceiling), field(words, 25, 7));

    const isEscape = i32x4.eq(mode, i32x4.splat(3));
    const left = field(words, 2, 15);
    const right = field(words, 17, 15);
    const early = i16x8.narrow_i32x4_u(
      level(v128.bitselect(firstOf(left), first, isEscape), slope, knee, offset),
      level(v128.bitselect(secondOf(left), second, isEscape), slope, knee, offset),
    );
    const late = i16x8.narrow_i32x4_u(
      level(v128.bitselect(firstOf(right), third, isEscape), slope, knee, offset),
      level(v128.bitselect(secondOf(right), fourth, isEscape), slope, knee, offset),
    );
    v128.store(samples, v128.shuffle<u32>(early, late, 0, 2, 4, 6));
    v128.store(samples, v128.shuffle<u32>(early, late, 1, 3, 5, 7), 16);
    bytes += 16;
    samples += 32;
  }
}

/** `levels` has a 16-bit sample for each byte. */
export function expand(bytes: usize, samples: usize, count: i32, levels: usize): void {
  const end = bytes + count;
  while (bytes < end) {
    const even = <usize>load<u8>(bytes);
    store<u16>(samples, load<u16>(levels + (even << 1)));
    const odd = <usize>load<u8>(bytes, 1);
    store<u16>(samples, load<u16>(levels + (odd << 1)), 2);
    bytes += 2;
    samples += 4;
  }
}
