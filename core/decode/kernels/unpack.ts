/** From a line's bytes to 16-bit samples. */

const OP_BYTES = 64;

/** Runs a program of unpack-program.ts. Each op moves one bit field of eight samples into place. */
export function unpack(
  source: usize,
  target: usize,
  ops: usize,
  opCount: i32,
  sourceStep: i32,
  targetStep: i32,
  repeats: i32,
): void {
  for (let op = ops; op < ops + opCount * OP_BYTES; op += OP_BYTES) {
    const bytes = v128.load(op);
    const lift = v128.load(op, 16);
    const right = load<i32>(op, 40);
    const keep = v128.load16_splat(op, 44);
    let from = source + load<i32>(op, 32);
    let to = target + load<i32>(op, 36);
    const end = to + repeats * targetStep;
    if (load<i32>(op, 48)) {
      for (; to < end; from += sourceStep, to += targetStep) v128.store(to, field(from, bytes, lift, right, keep));
    } else {
      for (; to < end; from += sourceStep, to += targetStep) {
        v128.store(to, v128.or(v128.load(to), field(from, bytes, lift, right, keep)));
      }
    }
  }
}

/** @inline */
function field(from: usize, bytes: v128, lift: v128, right: i32, keep: v128): v128 {
  return v128.and(i16x8.shr_u(i16x8.mul(i8x16.swizzle(v128.load(from), bytes), lift), right), keep);
}

/** Joins runs of `run` bytes, whose offsets are in `table`, into one line. */
export function gather(source: usize, target: usize, table: usize, runs: i32, run: i32): void {
  const end = table + runs * 4;
  if (run <= 16) {
    for (; table < end; table += 4, target += run) v128.store(target, v128.load(source + load<i32>(table)));
    return;
  }
  for (; table < end; table += 4, target += run) {
    const from = source + load<i32>(table);
    for (let done = 0; done < run; done += 16) v128.store(target + done, v128.load(from + done));
  }
}

export function flipSigns(line: usize, bytes: i32): void {
  for (let at = line; at < line + bytes; at += 16) v128.store(at, v128.xor(v128.load(at), i8x16.splat(-128)));
}

/** Replaces each sample with its entry in a table of 16-bit values. */
export function lookUp(row: usize, table: usize, count: i32): void {
  for (let at = row; at < row + count * 2; at += 2) store<u16>(at, load<u16>(table + ((<usize>load<u16>(at)) << 1)));
}

/** Samples at the top of 16 bits, times 255 / white: by shifts, since white is 2^16 less 2^(16 − bits). */
/** @inline */
function nearestByte(samples: v128, bits: i32, half: v128): v128 {
  return i16x8.shr_u(
    i16x8.add(i16x8.sub(samples, i16x8.shr_u(samples, 8)), i16x8.add(i16x8.shr_u(samples, bits), half)),
    8,
  );
}

export function roundToBytes(row: usize, to: usize, count: i32, bits: i32, half: i32): void {
  const halves = i16x8.splat(<i16>half);
  for (const end = to + count; to < end; to += 16, row += 32) {
    v128.store(
      to,
      i8x16.narrow_i16x8_u(nearestByte(v128.load(row), bits, halves), nearestByte(v128.load(row, 16), bits, halves)),
    );
  }
}
