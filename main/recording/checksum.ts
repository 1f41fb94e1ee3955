/**
 * CRC-32 of whole frames. Electron's zlib has an instruction for it, but Node's uses tables, at a quarter of the speed.
 * There a long run takes libdeflate's, which is as fast. Ours, at half that, serves until then and where it is missing.
 */
import { crc32 } from 'node:zlib';
import { Scratch, type Pointer } from '../../core/decode/scratch';
import type { Crc32 } from '../../native/ffi/libdeflate';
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

/** Loading the library takes as long as it saves on a few times this much. */
const LONG_RUN_BYTES = 2 ** 25;

let bytesSoFar = 0;
let loading: Promise<boolean> | undefined;
let nativeCrc: Crc32 | undefined;

/** Gives whether the system has it. */
export function useNativeChecksum(): Promise<boolean> {
  loading ??= import('../../native/ffi/libdeflate')
    .then(({ loadCrc32 }) => (nativeCrc = loadCrc32()))
    .then(
      () => true,
      () => false,
    );
  return loading;
}

export function checksum(bytes: Uint8Array, before = 0): number {
  if (process.versions.electron) return crc32(bytes, before);
  // libdeflate takes a null pointer, which an empty array may have, as a request to start afresh.
  if (nativeCrc && bytes.length > 0) return nativeCrc(before, bytes, bytes.length);
  bytesSoFar += bytes.length;
  if (bytesSoFar > LONG_RUN_BYTES) void useNativeChecksum();
  let crc = before;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) crc = foldedCrc(bytes.subarray(at, at + PIECE_BYTES), crc);
  return crc;
}
