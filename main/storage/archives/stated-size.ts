/** What an archive says that it unpacks to, so that one past the limit is refused before any work. */
import type { Packing } from '../../../core/files/archives';
import { startsWith, type Peek } from '../../../core/files/containers';
import { littleAt } from '../../../core/files/video/bytes';

const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';
const ZSTD_HEAD_BYTES = 18;

/** RFC 8878, 3.1.1.1. Only a size of 4 or 8 bytes can be large. */
function zstdSize(peek: Peek): number {
  const head = peek(0, ZSTD_HEAD_BYTES);
  const descriptor = head[4];
  const sizeBytes = [0, 0, 4, 8][descriptor >> 6];
  const windowBytes = descriptor & 0x20 ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  return startsWith(head, ZSTD_MAGIC) ? littleAt(head, 5 + windowBytes + dictionaryBytes, sizeBytes) : 0;
}

const XZ_FOOTER_BYTES = 12;
const LONGEST_INDEX = 2 ** 20;

/** The footer gives the index's length. The index has a 0, a count, and then each block's packed and unpacked size. */
function xzSize(peek: Peek, fileBytes: number): number {
  const footer = peek(Math.max(0, fileBytes - XZ_FOOTER_BYTES), XZ_FOOTER_BYTES);
  const length = 4 * (littleAt(footer, 4, 4) + 1);
  const start = fileBytes - XZ_FOOTER_BYTES - length;
  if (!startsWith(footer.subarray(-2), 'YZ') || length > LONGEST_INDEX || start < 0) return 0;
  const index = peek(start, length);
  let at = 1;
  function next(): number {
    let value = 0;
    for (let scale = 1; at < index.length; scale *= 128) {
      value += (index[at] & 127) * scale;
      if (index[at++] < 128) break;
    }
    return value;
  }
  let total = 0;
  for (let blocks = index[0] === 0 ? next() : 0; blocks > 0 && at < index.length; blocks--) {
    next();
    total += next();
  }
  return total;
}

/** gzip keeps only the low 32 bits of the size, but no packer makes its input much larger. */
const LEAST_SHARE = 0.99;

/** At least this many bytes. */
export function statedSize(packing: Packing, { peek, size }: { peek: Peek; size: number }): number {
  const stated = { gzip: () => 0, xz: () => xzSize(peek, size), zstd: () => zstdSize(peek) }[packing]();
  return Math.max(stated, LEAST_SHARE * size);
}
