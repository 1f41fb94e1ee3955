/** One row of a sensor code to 16-bit samples. No branch depends on the data, since noise would mislead each one. */

/** `rules` is the table of fixed-rate.ts. */
/** @inline */
function dpcmSample(rules: usize, code: usize, predicted: i32): i32 {
  const rule = rules + (code << 3);
  const sample = (predicted & load<i16>(rule)) + load<i16>(rule, 2) + ((predicted - load<i16>(rule, 4)) >> 31);
  return min(1023, sample & ~(sample >> 31));
}

export function dpcm(bytes: usize, samples: usize, count: i32, rules: usize): void {
  let even = 4 * <i32>load<u8>(bytes) + 2,
    odd = 4 * <i32>load<u8>(bytes, 1) + 2;
  for (const end = bytes + count; bytes < end; bytes += 2, samples += 4) {
    store<u32>(samples, even | (odd << 16));
    even = dpcmSample(rules, load<u8>(bytes, 2), even);
    odd = dpcmSample(rules, load<u8>(bytes, 3), odd);
  }
}

/** @inline */
function field(words: v128, first: i32, bits: i32): v128 {
  return i32x4.shr_u(i32x4.shl(words, 32 - first - bits), 32 - bits);
}

/** @inline */
function excess(value: v128, over: v128): v128 {
  return i16x8.sub_sat_u(value, over);
}

/** A straight line that becomes twice as steep at `knee`. */
/** @inline */
function level(step: v128, slope: v128, knee: v128, offset: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.add(step, excess(step, knee)), slope), offset);
}

/** In the escape, 15 bits hold two steps of up to 175: this is the top part of the first, their value / 2816. */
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

/** One word holds every second sample of eight, and its two lowest bits say how finely. */
export function pisp1(bytes: usize, samples: usize, count: i32, black: i32): void {
  const offset = i32x4.splat(black),
    middle = i32x4.splat(64),
    high = i32x4.splat(384);
  for (const end = bytes + count; bytes < end; bytes += 16, samples += 32) {
    const words = v128.load(bytes);
    const mode = field(words, 0, 2);
    const ofMode = i32x4.add(i32x4.mul(mode, i32x4.splat(0x04040404)), i32x4.splat(0x03020100));
    const slope = i8x16.swizzle(i32x4(16, 64, 128, 256), ofMode),
      knee = i8x16.swizzle(i32x4(320, 1024, 1024, 94), ofMode),
      ceiling = i8x16.swizzle(i32x4(1024, 1024, 384, 0), ofMode);

    const base = field(words, 2, 9),
      spread = field(words, 11, 7);
    const isHigh = i32x4.ge_s(base, ceiling);
    const second = i32x4.add(base, v128.andnot(excess(middle, spread), isHigh));
    const third = v128.bitselect(i32x4.add(high, spread), i32x4.add(base, excess(spread, middle)), isHigh);
    const first = i32x4.add(i32x4.min_s(excess(second, middle), ceiling), field(words, 18, 7));
    const fourth = i32x4.add(i32x4.min_s(excess(third, middle), ceiling), field(words, 25, 7));

    const isEscape = i32x4.eq(mode, i32x4.splat(3)),
      left = field(words, 2, 15),
      right = field(words, 17, 15);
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
  }
}

export function expand(bytes: usize, samples: usize, count: i32, levels: usize): void {
  for (const end = bytes + count; bytes < end; bytes += 2, samples += 4) {
    store<u16>(samples, load<u16>(levels + ((<usize>load<u8>(bytes)) << 1)));
    store<u16>(samples, load<u16>(levels + ((<usize>load<u8>(bytes, 1)) << 1)), 2);
  }
}
