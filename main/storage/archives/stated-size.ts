/** How much an archive holds, as far as that can be told without unpacking it. */
import type { Packing } from '../../../core/files/archives';
import { startsWith, type Peek } from '../../../core/files/containers';
import { fileInput, littleAt } from '../../../core/files/video/bytes';
import { MAX_PACKING_RATIO } from '../../../core/model/limits';
import type { Certainty } from '../byte-file';
import { countGzip } from './deflate-count';

interface Packed {
  readonly peek: Peek;
  readonly size: number;
}

const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';
const ZSTD_HEAD_BYTES = 18;
const ZSTD_BLOCK_HEAD = 3;
const ZstdBlock = { raw: 0, run: 1 };
/** A block holds up to 128 KiB. */
const MOST_BLOCKS = 2 ** 18;

interface ZstdFrame {
  readonly blocksStart: number;
  readonly checksumBytes: number;
  readonly holds?: number;
}

/** RFC 8878, 3.1.1. */
function zstdFrameAt(peek: Peek, at: number): ZstdFrame | undefined {
  const head = peek(at, ZSTD_HEAD_BYTES);
  if (!startsWith(head, ZSTD_MAGIC)) return undefined;
  const descriptor = head[4];
  const windowBytes = descriptor & 0x20 ? 0 : 1;
  const sizeBytes = [1 - windowBytes, 2, 4, 8][descriptor >> 6];
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  const sizeAt = 5 + windowBytes + dictionaryBytes;
  const holds = sizeBytes > 0 ? littleAt(head, sizeAt, sizeBytes) + (sizeBytes === 2 ? 256 : 0) : undefined;
  return { blocksStart: at + sizeAt + sizeBytes, checksumBytes: descriptor & 4 ? 4 : 0, holds };
}

/**
 * The least that the frames hold, and whether that is all. Of one that states no size, only the blocks that are
 * plain or a run of one byte count. Such a frame is walked only if `isThorough`.
 */
function zstdContents(packed: Packed, isThorough: boolean): { least: number; isAll: boolean } {
  const peek = fileInput(packed.peek, packed.size).window();
  let least = 0;
  let isAll = true;
  let at = 0;
  for (let blocks = 0; at < packed.size && blocks < MOST_BLOCKS;) {
    const frame = zstdFrameAt(peek, at);
    isAll &&= frame?.holds !== undefined;
    if (!frame || !(isAll || isThorough)) break;
    let inBlocks = 0;
    let isLast = false;
    for (at = frame.blocksStart; !isLast && at < packed.size && blocks < MOST_BLOCKS; blocks++) {
      const head = littleAt(peek(at, ZSTD_BLOCK_HEAD), 0, ZSTD_BLOCK_HEAD);
      const type = (head >> 1) & 3;
      isLast = (head & 1) === 1;
      inBlocks += type === ZstdBlock.raw || type === ZstdBlock.run ? head >> 3 : 0;
      at += ZSTD_BLOCK_HEAD + (type === ZstdBlock.run ? 1 : head >> 3);
    }
    at += frame.checksumBytes;
    isAll &&= isLast;
    least += (isLast ? frame.holds : undefined) ?? inBlocks;
  }
  return { least, isAll: isAll && at === packed.size };
}

function zstdSize(packed: Packed): number | undefined {
  const { least, isAll } = zstdContents(packed, false);
  return isAll ? least : undefined;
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

/** Enough for the limit's worth of zeros, even from `gzip -1`. */
const MOST_COUNTED = 40e6;

/** For a file that seems to be past `limit`: whether it can be shown to be, sooner than by unpacking it. */
export function isSurelyPast(packing: Packing, packed: Packed, limit: number): boolean {
  if (packing === 'gzip') return countGzip(packed.peek(0, MOST_COUNTED), limit, MAX_PACKING_RATIO) > limit;
  return packing === 'zstd' && zstdContents(packed, true).least > Math.max(limit, MAX_PACKING_RATIO * packed.size);
}
