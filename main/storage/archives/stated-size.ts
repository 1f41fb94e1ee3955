/** How much an archive holds, as far as that can be told without unpacking it. */
import type { Packing } from '../../../core/files/archives';
import { startsWith, type Peek } from '../../../core/files/containers';
import { littleAt } from '../../../core/files/video/bytes';
import type { Certainty } from '../byte-file';

interface Packed {
  readonly peek: Peek;
  readonly size: number;
}

const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';
const ZSTD_HEAD_BYTES = 18;
const ZSTD_BLOCK_HEAD = 3;
const ZSTD_RUN_BLOCK = 1;
/** A block holds up to 128 KiB. */
const MOST_BLOCKS = 2 ** 18;

/** Where the blocks that start at `start` end. */
function zstdBlocksEnd({ peek, size }: Packed, start: number): number {
  let at = start;
  for (let blocks = 0; blocks < MOST_BLOCKS && at < size; blocks++) {
    const head = littleAt(peek(at, ZSTD_BLOCK_HEAD), 0, ZSTD_BLOCK_HEAD);
    const type = (head >> 1) & 3;
    at += ZSTD_BLOCK_HEAD + (type === ZSTD_RUN_BLOCK ? 1 : head >> 3);
    if (head & 1) return at;
  }
  return Infinity;
}

/** RFC 8878, 3.1.1. Only a size of 4 or 8 bytes can be large. It counts if its frame fills the file. */
function zstdSize(packed: Packed): number | undefined {
  const head = packed.peek(0, ZSTD_HEAD_BYTES);
  const descriptor = head[4];
  const sizeBytes = [0, 0, 4, 8][descriptor >> 6];
  const windowBytes = descriptor & 0x20 ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  const checksumBytes = descriptor & 4 ? 4 : 0;
  const sizeAt = 5 + windowBytes + dictionaryBytes;
  if (!startsWith(head, ZSTD_MAGIC) || sizeBytes === 0) return undefined;
  const fillsFile = zstdBlocksEnd(packed, sizeAt + sizeBytes) + checksumBytes === packed.size;
  return fillsFile ? littleAt(head, sizeAt, sizeBytes) : undefined;
}

/** A stream's header is as long as its footer. */
const XZ_FOOTER_BYTES = 12;
const LONGEST_INDEX = 2 ** 20;
const MOST_STREAMS = 4096;

/** The footer gives the index's length. The index has a 0, a count, and then each block's packed and unpacked size. */
function xzStreamBefore(peek: Peek, end: number): { start: number; holds: number } | undefined {
  const footer = peek(Math.max(0, end - XZ_FOOTER_BYTES), XZ_FOOTER_BYTES);
  const length = 4 * (littleAt(footer, 4, 4) + 1);
  const indexStart = end - XZ_FOOTER_BYTES - length;
  if (!startsWith(footer.subarray(-2), 'YZ') || length > LONGEST_INDEX || indexStart < 0) return undefined;
  const index = peek(indexStart, length);
  let at = 1;
  function next(): number {
    let value = 0;
    for (let scale = 1; at < index.length; scale *= 128) {
      value += (index[at] & 127) * scale;
      if (index[at++] < 128) break;
    }
    return value;
  }
  let start = indexStart - XZ_FOOTER_BYTES;
  let holds = 0;
  for (let blocks = next(); blocks > 0 && at < index.length; blocks--) {
    start -= 4 * Math.ceil(next() / 4);
    holds += next();
  }
  return { start, holds };
}

/** It counts if the streams fill the file. */
function xzSize({ peek, size }: Packed): number | undefined {
  let total = 0;
  let end = size;
  for (let streams = 0; end > 0 && streams < MOST_STREAMS; streams++) {
    const stream = xzStreamBefore(peek, end);
    if (!stream) return undefined;
    total += stream.holds;
    end = stream.start;
  }
  return end === 0 ? total : undefined;
}

const GZIP_MODULUS = 2 ** 32;
/** The start of a dump packs much as its rest does. */
const MOST_SURPRISE = 1.5;

/** gzip ends with the low 32 bits of its last member's size, unless it was cut short. */
function gzipSize({ peek, size }: Packed, estimate: number): number | undefined {
  const low = littleAt(peek(size - 4, 4), 0, 4);
  const nearest = low + GZIP_MODULUS * Math.max(0, Math.round((estimate - low) / GZIP_MODULUS));
  return Math.max(nearest / estimate, estimate / nearest) < MOST_SURPRISE ? nearest : undefined;
}

/** `ratio` is how many times larger its start became. */
export function expectedSize(packing: Packing, packed: Packed, ratio: number): { size: number; certainty: Certainty } {
  const estimate = Math.round(ratio * packed.size);
  const sizeOf = { gzip: () => gzipSize(packed, estimate), xz: () => xzSize(packed), zstd: () => zstdSize(packed) };
  const stated = sizeOf[packing]();
  if (stated === undefined || !Number.isSafeInteger(stated)) return { size: estimate, certainty: 'estimated' };
  return { size: stated, certainty: packing === 'gzip' ? 'likely' : 'certain' };
}
