/** CRC-32 of whole frames. Electron's zlib has an instruction for it, but Node's uses tables, at a third of the speed. */
import { crc32 } from 'node:zlib';
import { Scratch, type Pointer } from '../../core/decode/scratch';
import base64 from './kernels/fold.ts?wasm';
import { SPAN, VECTOR } from './kernels/span';

/** Small enough to stay in the processor's cache between passes. */
export const PIECE_BYTES = 2 ** 17;

let work: { scratch: Scratch<'fold'>; start: Pointer } | undefined;

function createWork(): NonNullable<typeof work> {
  const scratch = new Scratch<'fold'>(base64);
  return { scratch, start: scratch.zeros(SPAN + PIECE_BYTES) + SPAN };
}

function foldedCrc(piece: Uint8Array, before: number): number {
  if (piece.length < 4 * SPAN) return crc32(piece, before);
  work ??= createWork();
  const { scratch, start } = work;
  const rest = start + piece.length - (piece.length % VECTOR) - SPAN;
  scratch.bytes.set(piece, start);
  // The running value is added to the first four bytes, so that zlib starts from a cleared register.
  scratch.u32(start, 1)[0] ^= ~before;
  scratch.kernels.fold(start, rest);
  return crc32(scratch.bytes.subarray(rest, start + piece.length), 0xffffffff);
}

export function checksum(bytes: Uint8Array, before = 0): number {
  if (process.versions.electron) return crc32(bytes, before);
  let crc = before;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) crc = foldedCrc(bytes.subarray(at, at + PIECE_BYTES), crc);
  return crc;
}
