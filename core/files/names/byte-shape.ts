/** A quick look at a file's bytes, to choose among the formats that its name could mean. `guess` does the thorough one. */
import { sum, times } from '../../common/numbers';
import { storageOf, type RawFormat } from '../../formats/format';
import { formatOf } from '../../formats/table';
import type { Reading } from '../../model/reading';
import type { Peek } from '../containers';

const PIECES = 32;
/** A whole number of groups, in every packing looked for. */
const PIECE_BYTES = 960;
/** A lane of low bits changes this many times more than its neighbours, at least. */
const LOW_BITS_RATIO = 3;
const NOISY = 30;
const UNLIKE_RATIO = 1.3;

export interface ByteShape {
  /** `pairs` are bytes of two kinds in turn, as in YUYV or a mosaic. */
  readonly kind: 'plain' | 'pairs' | 'triples' | 'words' | 'packed10' | 'packed12';
  /** Of the largest word. */
  readonly bits?: number;
  readonly isBigEndian?: boolean;
  /** The bytes that were looked at. */
  readonly pieces: readonly Uint8Array[];
}

/** The mean change over `lag` bytes, among the bytes at `lane` in every `period`. */
function roughness(pieces: readonly Uint8Array[], lane: number, period: number, lag: number): number {
  let total = 0;
  let count = 0;
  for (const piece of pieces) {
    for (let at = lane; at + lag < piece.length; at += period) {
      total += Math.abs(piece[at] - piece[at + lag]);
      count++;
    }
  }
  return total / Math.max(1, count);
}

function laneBits(pieces: readonly Uint8Array[], lane: number): number {
  let used = 0;
  for (const piece of pieces) for (let at = lane; at < piece.length; at += 2) used |= piece[at];
  return used;
}

/** The bits of the largest word, if the bytes in lane `low` are the low ones of words. */
function wordBits(pieces: readonly Uint8Array[], low: number): number | undefined {
  const [lowChange, highChange] = [low, 1 - low].map((lane) => roughness(pieces, lane, 2, 4));
  const [lowUsed, highUsed] = [low, 1 - low].map((lane) => laneBits(pieces, lane));
  const isSmall = highUsed < 64 && lowChange > 0;
  const isHighAligned = (lowUsed & 15) === 0 && (highUsed & 15) !== 0;
  const isNoisier = lowChange > LOW_BITS_RATIO * highChange && (lowChange > NOISY || isSmall);
  return isNoisier || isHighAligned ? 8 + (32 - Math.clz32(highUsed)) : undefined;
}

function hasLowBitsIn(pieces: readonly Uint8Array[], period: number): boolean {
  const changes = times(period, (lane) => roughness(pieces, lane, period, period));
  return changes[period - 1] > Math.max(NOISY, LOW_BITS_RATIO * Math.max(...changes.slice(0, -1)));
}

/** Of the first `bytes` after `start`. Undefined for a blank picture. */
export function byteShapeOf(peek: Peek, start: number, bytes: number): ByteShape | undefined {
  const groups = Math.floor(bytes / PIECE_BYTES);
  const starts = new Set(times(PIECES, (piece) => Math.floor((piece * groups) / PIECES) * PIECE_BYTES));
  const pieces = [...starts].map((at) => peek(start + at, Math.min(bytes, PIECE_BYTES)));
  const shape = shapeOf(pieces);
  return shape && { ...shape, pieces };
}

function shapeOf(pieces: readonly Uint8Array[]): Omit<ByteShape, 'pieces'> | undefined {
  const [next, third, fourth] = [1, 3, 4].map((lag) => roughness(pieces, 0, 1, lag));
  if (next === 0) return undefined;
  const little = wordBits(pieces, 0);
  const big = wordBits(pieces, 1);
  // Small values in one order are the high bytes of large ones in the other.
  if (little !== undefined) return { kind: 'words', bits: little };
  if (big !== undefined) return { kind: 'words', bits: big, isBigEndian: true };
  if (hasLowBitsIn(pieces, 5)) return { kind: 'packed10' };
  if (hasLowBitsIn(pieces, 3)) return { kind: 'packed12' };
  // In one plane, no byte is more like a byte than its neighbour is.
  if (next < UNLIKE_RATIO * Math.min(third, fourth) + 1) return { kind: 'plain' };
  return { kind: third < fourth ? 'triples' : 'pairs' };
}

/** The first component's samples in each piece, were the bytes in this format. */
export function samplesAs(
  { pieces }: ByteShape,
  { planes: [{ bytes }], components: [{ grid }] }: RawFormat,
): number[][] {
  return pieces.map((piece) =>
    times(Math.floor(piece.length / bytes), (group) =>
      grid[0].map(({ ranges }) =>
        sum(ranges.map(({ byte, bit, bits, to }) => ((piece[group * bytes + byte] >> bit) % 2 ** bits) * 2 ** to)),
      ),
    ).flat(),
  );
}

/** False only where the bytes speak against the format. */
export function suits({ kind }: ByteShape, { format: id }: Reading): boolean {
  const format = storageOf(formatOf(id));
  if (!format) return true;
  const [{ across, bytes }] = format.planes;
  const [{ bits, grid }] = format.components;
  if (bits === 8 && bytes === across) return kind === 'plain' || (kind === 'pairs' && format.model === 'bayer');
  if (bits === 8) return kind === (bytes === 3 * across ? 'triples' : 'pairs');
  if (grid[0][0].word?.bytes === 2) return kind === 'words';
  const isPacked = bytes % across !== 0;
  return isPacked ? kind !== 'words' : kind !== 'plain';
}
