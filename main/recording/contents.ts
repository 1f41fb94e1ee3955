/** Finds a recording's chunks: from its index, or by walking the file when that is missing or damaged. */
import { crc32 } from 'node:zlib';
import { LONGEST_GAP, MAX_FRAME_BYTES } from '../../core/model/limits';
import { viewOf } from '../../core/common/numbers';
import type { ByteFile } from '../storage/byte-file';
import { isFiller } from '../storage/filler';
import { CHUNK_HEAD, Opcode, parseChunkHead, RECORD_HEAD, u64, type ChunkHead } from './chunk';
import { MAGIC } from './format';

export const MAX_RECORD_BYTES = MAX_FRAME_BYTES + 2 ** 20;
const MAX_SUMMARY_BYTES = 2 ** 28;
const MAX_METADATA_BYTES = 2 ** 22;
const FOOTER_BYTES = RECORD_HEAD + 20 + MAGIC.length;
const SEARCH_WINDOW = 2 ** 20;
const SAMPLE_BYTES = 512;
const LEAST_SAMPLE_STEP = 2 ** 18;
const MOST_SAMPLES = 4096;
/** A header has two, and our metadata a name, a key and a value. */
const MOST_STRINGS = 16;

export interface Index {
  /** Each chunk's offset, by the channel of its first message. */
  readonly chunks: Map<number, number[]>;
  readonly metadata: number[];
}

/** Undefined unless the summary is there and its checksum holds. */
export function readIndex(file: ByteFile): Index | undefined {
  const footer = file.peek(Math.max(0, file.size - FOOTER_BYTES), FOOTER_BYTES);
  if (footer.length < FOOTER_BYTES || footer[0] !== Opcode.footer) return undefined;
  const start = u64(footer, RECORD_HEAD);
  const length = file.size - MAGIC.length - 4 - start;
  if (start === 0 || length <= 0 || length > MAX_SUMMARY_BYTES) return undefined;
  const summary = file.peek(start, length);
  if (crc32(summary) !== viewOf(footer).getUint32(RECORD_HEAD + 16, true)) return undefined;
  const index: Index = { chunks: new Map(), metadata: [] };
  for (let at = 0; at + RECORD_HEAD + 16 <= summary.length; at += RECORD_HEAD + u64(summary, at + 1)) {
    if (summary[at] === Opcode.metadataIndex) index.metadata.push(u64(summary, at + RECORD_HEAD));
    if (summary[at] !== Opcode.chunkIndex) continue;
    if (at + RECORD_HEAD + 38 > summary.length) return undefined;
    const channel = viewOf(summary).getUint16(at + RECORD_HEAD + 36, true);
    if (!index.chunks.has(channel)) index.chunks.set(channel, []);
    index.chunks.get(channel)?.push(u64(summary, at + RECORD_HEAD + 16));
  }
  return index;
}

/** A Header record's strings, or a Metadata record's name and then its keys and values. */
export function stringsAt(file: ByteFile, offset: number): { strings: string[]; end: number } {
  const head = file.peek(offset, RECORD_HEAD);
  const length = head.length === RECORD_HEAD ? u64(head, 1) : 0;
  const body = file.peek(offset + RECORD_HEAD, Math.min(length, MAX_METADATA_BYTES));
  const strings: string[] = [];
  for (let at = 0; at + 4 <= body.length && strings.length < MOST_STRINGS;) {
    const end = at + 4 + viewOf(body).getUint32(at, true);
    strings.push(new TextDecoder().decode(body.subarray(at + 4, end)));
    at = end + (head[0] === Opcode.metadata && strings.length === 1 ? 4 : 0);
  }
  return { strings, end: offset + RECORD_HEAD + length };
}

export function chunkHeadAt(file: ByteFile, offset: number): ChunkHead | undefined {
  const head = parseChunkHead(file.peek(offset, CHUNK_HEAD + 4));
  return head && Math.max(head.length, head.size) <= MAX_RECORD_BYTES ? head : undefined;
}

function chunkIn(file: ByteFile, window: Uint8Array, base: number): number | undefined {
  for (let at = window.indexOf(Opcode.chunk); at >= 0 && at < SEARCH_WINDOW; at = window.indexOf(Opcode.chunk, at + 1))
    if (window[at + 8] === 0 && parseChunkHead(window.subarray(at)) && chunkHeadAt(file, base + at)) return base + at;
  return undefined;
}

/** Where a long stretch of filler may end, by samples of it. That is the file's end after a crash or a preallocation. */
function pastFiller(file: ByteFile, from: number): number {
  const step = Math.max(LEAST_SAMPLE_STEP, Math.ceil((file.size - from) / MOST_SAMPLES));
  for (let at = from; at < file.size; at += step) {
    const sampled = Math.min(at + step, file.size - SAMPLE_BYTES);
    if (!isFiller(file.peek(sampled, SAMPLE_BYTES))) return at;
  }
  return file.size;
}

/** The file's size if there is none, or none as near as the longest chunk's end would be. */
function nextChunk(file: ByteFile, from: number): number {
  const buffer = Buffer.allocUnsafe(SEARCH_WINDOW + CHUNK_HEAD + 4);
  let filler = 0;
  for (let base = from, searched = 0; base < file.size && searched <= MAX_RECORD_BYTES; searched += SEARCH_WINDOW) {
    const window = file.readInto(buffer, base);
    const found = chunkIn(file, window, base);
    if (found !== undefined) return found;
    filler = isFiller(window) ? filler + SEARCH_WINDOW : 0;
    base += SEARCH_WINDOW;
    if (filler < LONGEST_GAP) continue;
    base = pastFiller(file, base);
    filler = 0;
  }
  return file.size;
}

const SMALL_RECORDS: readonly number[] = [Opcode.header, Opcode.schema, Opcode.channel, Opcode.messageIndex];

export interface Walk {
  readonly chunks: { offset: number; head: ChunkHead }[];
  /** Stretches in the middle that had to be skipped. */
  readonly damage: { from: number; to: number }[];
}

export function walkChunks(file: ByteFile): Walk {
  const walk: Walk = { chunks: [], damage: [] };
  for (let at = MAGIC.length; at + RECORD_HEAD <= file.size;) {
    const bytes = file.peek(at, RECORD_HEAD);
    const opcode = bytes[0];
    const length = u64(bytes, 1);
    const head = opcode === Opcode.chunk ? chunkHeadAt(file, at) : undefined;
    if (head && at + head.length <= file.size) {
      walk.chunks.push({ offset: at, head });
      at += head.length;
    } else if ((SMALL_RECORDS.includes(opcode) || opcode === Opcode.metadata) && length < 128)
      at += RECORD_HEAD + length;
    else {
      // Bytes lost from inside the last chunk would have made us step over the start of the next.
      const last = walk.chunks.at(-1)?.offset ?? 0;
      const found = nextChunk(file, Math.max(last, walk.damage.at(-1)?.to ?? 0) + 1);
      // A chunk that the end of the file cuts off finds itself.
      const next = found === at ? nextChunk(file, at + 1) : found;
      if (next >= file.size) break;
      if (next < at) walk.chunks.pop();
      walk.damage.push({ from: next < at ? last : at, to: next });
      at = next;
    }
  }
  return walk;
}
