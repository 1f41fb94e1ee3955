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
  const picked = i8x16.swizzle(v128.load(from), pick);
  const lifted = i16x8.mul(picked, lift);
  return v128.and(i16x8.shr_u(lifted, shift), mask);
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
    if (load<i32>(op, UnpackOp.isFirst)) {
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
 * Samples at the top of 16 bits, times 255 / white: by shifts, since white is 2^16 less 2^(16 − bits).
 * The white of 10 bits is 0xffc0, and 0xffc0 − 0xff + 0x3f is 0xff00.
 */
/** @inline */
function nearestByte(samples: v128, bits: i32, half: v128): v128 {
  const times255 = i16x8.sub(samples, i16x8.shr_u(samples, 8));
  const correction = i16x8.add(i16x8.shr_u(samples, bits), half);
  return i16x8.shr_u(i16x8.add(times255, correction), 8);
}

export function roundToBytes(row: usize, to: usize, count: i32, bits: i32, half: i32): void {
  const halves = i16x8.splat(<i16>half);
  const end = to + count;
  while (to < end) {
    const early = nearestByte(v128.load(row), bits, halves);
    const late = nearestByte(v128.load(row, VECTOR), bits, halves);
    v128.store(to, i8x16.narrow_i16x8_u(early, late));
    to += VECTOR;
    row += 2 * VECTOR;
  }
}
