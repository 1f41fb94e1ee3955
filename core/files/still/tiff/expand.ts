/** TIFF 6.0's LZW and PackBits. Each gives at most `most` bytes, and stops where its input ends or goes wrong. */

const CLEAR = 256;
const END = 257;
const FIRST_STRING = 258;
const MOST_CODES = 4096;
const LONGEST_RUN = 128;

/** Before TIFF 6.0, codes were packed from the lowest bit up. The first is CLEAR, so that shows in two bytes. */
const isOldLzw = (packed: Uint8Array): boolean => packed[0] === 0 && (packed[1] & 1) === 1;

/** Every string of the table has already been written, so it is kept as a place in the output. */
export function expandLzw(packed: Uint8Array, most: number): Uint8Array {
  const out = new Uint8Array(Math.min(most, MOST_CODES * packed.length));
  const starts = new Int32Array(MOST_CODES);
  const lengths = new Int32Array(MOST_CODES);
  const isOld = isOldLzw(packed);
  let codes = FIRST_STRING;
  let written = 0;
  let previousLength = 0;
  let held = 0;
  let heldBits = 0;
  for (let at = 0; at < packed.length && written < out.length; at++) {
    held = isOld ? held | (packed[at] << heldBits) : (held << 8) | packed[at];
    heldBits += 8;
    // Today's codes widen one entry before they need to.
    const codeBits = Math.min(12, 32 - Math.clz32(isOld ? codes : codes + 1));
    if (heldBits < codeBits) continue;
    heldBits -= codeBits;
    const code = (isOld ? held : held >>> heldBits) & ((1 << codeBits) - 1);
    if (isOld) held >>>= codeBits;
    if (code === CLEAR) {
      codes = FIRST_STRING;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && codes < MOST_CODES) {
      starts[codes] = written - previousLength;
      lengths[codes++] = previousLength + 1;
    }
    if (code === END || code >= codes) break;
    if (code < CLEAR) {
      out[written++] = code;
      previousLength = 1;
      continue;
    }
    previousLength = Math.min(lengths[code], out.length - written);
    for (let from = starts[code], left = previousLength; left > 0; left--) out[written++] = out[from++];
  }
  return out.subarray(0, written);
}

export function expandPackBits(packed: Uint8Array, most: number): Uint8Array {
  const out = new Uint8Array(Math.min(most, LONGEST_RUN * packed.length));
  let written = 0;
  for (let at = 0; at + 1 < packed.length && written < out.length;) {
    const code = packed[at++];
    if (code < LONGEST_RUN) {
      const literal = packed.subarray(at, at + Math.min(code + 1, out.length - written));
      out.set(literal, written);
      written += literal.length;
      at += code + 1;
    } else if (code > LONGEST_RUN) {
      const count = 257 - code;
      out.fill(packed[at++], written, written + count);
      written += count;
    }
  }
  return out.subarray(0, written);
}
