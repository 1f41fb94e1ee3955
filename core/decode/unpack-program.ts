/** Turns the table's bit ranges into vector operations that fetch eight samples at once. */
import type { BitRange, Component, Plane } from '../formats/format';
import { gcd, joinBytes, times } from '../common/numbers';
import { packRecord } from './kernel-record';
import { UnpackOp } from './kernels/records';

/** Output i is sample floor(i / repeat) × step + phase of the row, moved up by `lift` bits (down if negative). */
export interface Selection {
  readonly repeat: number;
  readonly step: number;
  readonly phase: number;
  readonly lift: number;
}

/** Adjacent bits of a sample within the 16 bits that two bytes make. */
interface Piece {
  readonly lane: number;
  readonly low: number;
  readonly high?: number;
  readonly bit: number;
  readonly bits: number;
  readonly to: number;
}

/** Pieces of one size and destination, all within 16 bytes of `offset`. */
export interface Op {
  readonly block: number;
  readonly offset: number;
  readonly pieces: Piece[];
}

export interface Program {
  readonly ops: readonly Op[];
  /** The ops give this many samples from this many bytes, and then repeat. */
  readonly samples: number;
  readonly bytes: number;
}

function piecesOf(
  ranges: readonly BitRange[],
  lane: number,
  lift: number,
  offsetOf: (range: BitRange) => number,
): Piece[] {
  const pieces: Piece[] = [];
  for (const range of ranges) {
    const from = Math.max(0, range.to + lift);
    const end = Math.min(16, range.to + lift + range.bits);
    if (end <= from) continue;
    const piece = { lane, low: offsetOf(range), bit: range.bit + from - (range.to + lift), bits: end - from, to: from };
    const last = pieces.at(-1);
    const continues = last && last.high === undefined && last.bit + last.bits === 8 && piece.bit === 0;
    if (continues && Math.abs(piece.low - last.low) < 16) {
      pieces[pieces.length - 1] = { ...last, high: piece.low, bits: last.bits + piece.bits };
    } else pieces.push(piece);
  }
  return pieces;
}

/** `pitch` is the distance between the lines of a group in scratch memory. */
export function unpackProgram(
  plane: Plane,
  component: Component,
  gridRow: number,
  selection: Selection,
  pitch: number,
): Program {
  const { repeat, step, phase, lift } = selection;
  const row = component.grid[gridRow];
  const period = (repeat * row.length) / gcd(step, row.length);
  const samples = (8 * period) / gcd(8, period);
  const ops = times(samples / 8, (block) => {
    const pieces = times(8, (lane) => {
      const index = Math.floor((block * 8 + lane) / repeat) * step + phase;
      const start = Math.floor(index / row.length) * plane.bytes;
      return piecesOf(row[index % row.length].ranges, lane, lift, (range) => start + range.line * pitch + range.byte);
    }).flat();
    const first = (piece: Piece): number => Math.min(piece.low, piece.high ?? Infinity);
    const found: Op[] = [];
    for (const piece of pieces.sort((a, b) => first(a) - first(b))) {
      const last = Math.max(piece.low, piece.high ?? 0);
      const op = found.find(
        ({ offset, pieces: [like] }) => like.bits === piece.bits && like.to === piece.to && last < offset + 16,
      );
      if (op) op.pieces.push(piece);
      else found.push({ block, offset: first(piece), pieces: [piece] });
    }
    return found;
  }).flat();
  return { ops, samples, bytes: (((samples / repeat) * step) / row.length) * plane.bytes };
}

export const NO_BYTE = 0x80;

/** 32 bytes: a swizzle that brings each piece into its lane, and multipliers that lift it to the lane's top. */
export function opVectors({ offset, pieces }: Op): Uint8Array {
  const vectors = new Uint8Array(32).fill(NO_BYTE, 0, 16);
  const lifts = new Uint16Array(vectors.buffer, 16);
  for (const { lane, low, high, bit, bits } of pieces) {
    vectors[2 * lane + 1] = (high ?? low) - offset;
    if (high !== undefined) vectors[2 * lane] = low - offset;
    lifts[lane] = 1 << ((high === undefined ? 8 : 16) - bit - bits);
  }
  return vectors;
}

/** The ops as the `unpack` kernel reads them. */
export function assemble({ ops }: Program): Uint8Array {
  const records = ops.map((op, index) => {
    const [{ bits, to }] = op.pieces;
    const vectors = opVectors(op);
    const opensBlock = ops[index - 1]?.block !== op.block;
    return packRecord(UnpackOp, {
      pick: vectors.subarray(0, 16),
      lift: vectors.subarray(16),
      sourceOffset: Int32Array.of(op.offset),
      targetOffset: Int32Array.of(16 * op.block),
      shift: Int32Array.of(16 - bits - to),
      mask: Int32Array.of((2 ** bits - 1) << to),
      isFirst: Int32Array.of(Number(opensBlock)),
    });
  });
  return joinBytes(records);
}
