/** The fast ways to 8-bit RGBA. */

/** Eight samples at the top of 15 bits. A tap is a pointer, a step, and vectors that pick, lift and mask the bits. */
/** @inline */
function samples(from: usize, bytes: v128, lift: v128, keep: v128, wholeBytes: bool): v128 {
  const picked = i8x16.swizzle(v128.load(from), bytes);
  return i16x8.shr_u(wholeBytes ? picked : v128.and(i16x8.mul(picked, lift), keep), 1);
}

/** Works in 1/32 of an output step. `gains` holds five gains and three offsets; see fixed-point.ts. */
/** @inline */
function convert(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  let a = load<usize>(taps, 48),
    b = load<usize>(taps, 112),
    c = load<usize>(taps, 176);
  const stepA = load<i32>(taps, 52),
    stepB = load<i32>(taps, 116),
    stepC = load<i32>(taps, 180);
  const bytesA = v128.load(taps),
    liftA = v128.load(taps, 16),
    keepA = v128.load(taps, 32);
  const bytesB = v128.load(taps, 64),
    liftB = v128.load(taps, 80),
    keepB = v128.load(taps, 96);
  const bytesC = v128.load(taps, 128),
    liftC = v128.load(taps, 144),
    keepC = v128.load(taps, 160);
  const gainA = v128.load16_splat(gains),
    greenB = v128.load16_splat(gains, 2),
    blueC = v128.load16_splat(gains, 4);
  const redV = v128.load16_splat(gains, 6),
    greenV = v128.load16_splat(gains, 8);
  const redBase = v128.load16_splat(gains, 10),
    greenBase = v128.load16_splat(gains, 12),
    blueBase = v128.load16_splat(gains, 14);
  const opaque = i16x8.splat(255);
  for (const end = out + count * 4; out < end; out += 32, a += stepA, b += stepB, c += stepC) {
    const first = i16x8.q15mulr_sat_s(samples(a, bytesA, liftA, keepA, wholeBytes), gainA);
    const second = samples(b, bytesB, liftB, keepB, wholeBytes);
    const third = samples(c, bytesC, liftC, keepC, wholeBytes);
    let red = i16x8.add(first, redBase);
    let green = i16x8.add(i16x8.q15mulr_sat_s(second, greenB), greenBase);
    let blue = i16x8.add(i16x8.q15mulr_sat_s(ycbcr ? second : third, blueC), blueBase);
    if (ycbcr) {
      red = i16x8.add(red, i16x8.q15mulr_sat_s(third, redV));
      green = i16x8.add(i16x8.add(green, first), i16x8.q15mulr_sat_s(third, greenV));
      blue = i16x8.add(blue, first);
    }
    const redBlue = i8x16.narrow_i16x8_u(i16x8.shr_s(red, 5), i16x8.shr_s(blue, 5));
    const greenAlpha = i8x16.narrow_i16x8_u(i16x8.shr_s(green, 5), opaque);
    const rg = i8x16.shuffle(redBlue, greenAlpha, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const ba = i8x16.shuffle(redBlue, greenAlpha, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    v128.store(out, v128.shuffle<u16>(rg, ba, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(out, v128.shuffle<u16>(rg, ba, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
}

export function fixedPoint(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  if (ycbcr && wholeBytes) convert(taps, gains, out, count, true, true);
  else if (ycbcr) convert(taps, gains, out, count, true, false);
  else convert(taps, gains, out, count, false, false);
}

/** For pixels whose bytes are already the answer. `vectors` holds the order of four pixels' bytes, then bits to set. */
export function shuffleRgba(source: usize, step: i32, vectors: usize, out: usize, count: i32): void {
  const order = v128.load(vectors);
  const fill = v128.load(vectors, 16);
  for (const end = out + count * 4; out < end; out += 32, source += 2 * step) {
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source), order), fill));
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source + step), order), fill), 16);
  }
}

export function paintFromTable(row: usize, table: usize, out: usize, count: i32): void {
  for (const end = out + count * 4; out < end; out += 8, row += 4) {
    store<u32>(out, load<u32>(table + ((<usize>load<u16>(row)) << 2)));
    store<u32>(out, load<u32>(table + ((<usize>load<u16>(row, 2)) << 2)), 4);
  }
}
