/** From a line's bytes to 16-bit samples. */
import { UnpackOp, VECTOR } from './records';

/**
 * One bit field of eight samples. For the bits `ab` of the byte 0000ab00, wanted as bits 7 and 6 of a sample:
 *   pick   0000ab00 00000000
 *   lift   ab000000 00000000   times 16, since a multiplier can differ from lane to lane and a shift cannot
 *   shift  00000000 ab000000   by 8; the mask then clears whatever lay below `ab`
 */
/** @inline */
function bitField(from: usize, pick: v128, lift: v128, shift: i32, mask: v128): v128 {
  return v128.and(i16x8.shr_u(lifted(from, pick, lift), shift), mask);
}

/** @inline */
function lifted(from: usize, pick: v128, lift: v128): v128 {
  return i16x8.mul(i8x16.swizzle(v128.load(from), pick), lift);
}

/** Runs a program of UnpackOps, which unpack-program.ts makes. */
export function unpack(
  source: usize,
  target: usize,
  ops: usize,
  opCount: i32,
  sourceStep: i32,
  targetStep: i32,
  repeats: i32,
): void {
  for (let op = ops; op < ops + opCount * UnpackOp.size; op += UnpackOp.size) {
    const pick = v128.load(op, UnpackOp.pick);
    const lift = v128.load(op, UnpackOp.lift);
    const shift = load<i32>(op, UnpackOp.shift);
    const mask = v128.load16_splat(op, UnpackOp.mask);
    let from = source + load<i32>(op, UnpackOp.sourceOffset);
    let to = target + load<i32>(op, UnpackOp.targetOffset);
    const end = to + repeats * targetStep;
    const isFirst = load<i32>(op, UnpackOp.isFirst);
    if (isFirst && shift == 0) {
      // The usual case, without the three instructions of a shift by a variable.
      while (to < end) {
        v128.store(to, v128.and(lifted(from, pick, lift), mask));
        from += sourceStep;
        to += targetStep;
      }
    } else if (isFirst) {
      while (to < end) {
        v128.store(to, bitField(from, pick, lift, shift, mask));
        from += sourceStep;
        to += targetStep;
      }
    } else {
      while (to < end) {
        v128.store(to, v128.or(v128.load(to), bitField(from, pick, lift, shift, mask)));
        from += sourceStep;
        to += targetStep;
      }
    }
  }
}

/** Joins runs of `runBytes`, whose offsets are the i32s of `table`, into one line. */
export function gather(source: usize, target: usize, table: usize, runs: i32, runBytes: i32): void {
  const end = table + runs * 4;
  if (runBytes <= VECTOR) {
    while (table < end) {
      v128.store(target, v128.load(source + load<i32>(table)));
      table += 4;
      target += runBytes;
    }
    return;
  }
  while (table < end) {
    const from = source + load<i32>(table);
    for (let done = 0; done < runBytes; done += VECTOR) v128.store(target + done, v128.load(from + done));
    table += 4;
    target += runBytes;
  }
}

export function flipSigns(line: usize, bytes: i32): void {
  for (let at = line; at < line + bytes; at += VECTOR) v128.store(at, v128.xor(v128.load(at), i8x16.splat(-128)));
}

/** Replaces each sample with its entry in a table of 16-bit values. */
export function lookUp(row: usize, table: usize, count: i32): void {
  for (let at = row; at < row + count * 2; at += 2) {
    const sample = <usize>load<u16>(at);
    store<u16>(at, load<u16>(table + (sample << 1)));
  }
}

/**
 * Samples at the top of 16 bits, times 255 / white. White is 0xff00 plus `excess`, so a share of that is taken off:
 * the white of 10 bits is 0xffc0, whose excess is 0xc0.
 */
/** @inline */
export function nearestByte(samples: v128, excess: v128): v128 {
  const share = i16x8.shr_u(i16x8.mul(i16x8.shr_u(samples, 8), excess), 8);
  return i16x8.shr_u(i16x8.add(i16x8.sub(samples, share), i16x8.splat(127)), 8);
}

/** @inline */
export function excessOf(bits: i32): v128 {
  const excess = 256 - (1 << (16 - min(16, bits)));
  return i16x8.splat(<i16>excess);
}

/** For samples of 8 bits or more. `lift` is the multiplier that brings them to the top. */
export function roundToBytes(row: usize, to: usize, count: i32, lift: i32, bits: i32): void {
  const lifts = i16x8.splat(<i16>lift);
  const excess = excessOf(bits);
  let x: usize = 0;
  do {
    const early = nearestByte(i16x8.mul(v128.load(row + 2 * x), lifts), excess);
    const late = nearestByte(i16x8.mul(v128.load(row + 2 * x, VECTOR), lifts), excess);
    v128.store(to + x, i8x16.narrow_i16x8_u(early, late));
    x += VECTOR;
  } while (x < <usize>count);
}

/** Samples of fewer than 8 bits, at the bottom of 16, as bytes at the top. `gain` is 256 × 255 / white. */
/** @inline */
export function widened(samples: v128, gain: v128): v128 {
  return i16x8.add(i16x8.mul(samples, gain), i16x8.splat(0x80));
}

/** @inline */
export function gainOf(bits: i32): v128 {
  const white = (1 << bits) - 1;
  const gain = (256 * 255 + white / 2) / white;
  return i16x8.splat(<i16>gain);
}

export function widenToBytes(row: usize, to: usize, count: i32, bits: i32): void {
  const gain = gainOf(bits);
  let x: usize = 0;
  do {
    const early = i16x8.shr_u(widened(v128.load(row + 2 * x), gain), 8);
    const late = i16x8.shr_u(widened(v128.load(row + 2 * x, VECTOR), gain), 8);
    v128.store(to + x, i8x16.narrow_i16x8_u(early, late));
    x += VECTOR;
  } while (x < <usize>count);
}
