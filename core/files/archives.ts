/** Files that hold other files. Those that hold just one are unpacked by main/storage/archives/. */
import { startsWith } from './containers';
import { foreign } from './foreign';
import { signed, type FileKind } from './kind';

export type Packing = 'gzip' | 'xz' | 'zstd';

/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: Readonly<Record<Packing, RegExp>> = {
  gzip: /^\x1f\x8b\x08[\0-\x1f]/,
  xz: /^\xfd7zXZ\0/,
  // A file may start with a frame to be skipped, as pzstd's do. It has one of 16 signatures, and then its length.
  zstd: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18.{3}\0)/s,
};

export const packingOf = (head: Uint8Array): Packing | undefined =>
  (['gzip', 'xz', 'zstd'] as const).find((packing) => signed(SIGNATURES[packing])(head.subarray(0, 8)));

/** `cam_nv12.yuv` for `cam_nv12.yuv.gz`. */
export const unpackedName = (name: string): string => name.replace(/(?<=.)\.(gz|gzip|xz|zst|zstd)$/i, '');

const UNPACK = 'unpack it first';
const TAR_MAGIC_AT = 257;

const PACKED: FileKind = {
  ...foreign(/^/, 'a gzip, xz or zstd file', UNPACK),
  manual: 'Read as [what it holds](#compressed-files).',
  matches: (head) => packingOf(head) !== undefined,
};

const TAR: FileKind = {
  ...foreign(/^/, 'a tar archive', UNPACK),
  matches: (_, peek) => startsWith(peek(0, 1, TAR_MAGIC_AT + 5).subarray(TAR_MAGIC_AT), 'ustar'),
};

export const ARCHIVES: readonly FileKind[] = [
  PACKED,
  foreign(/^(BZh\d1AY|\x04\x22\x4d\x18)/, 'a bzip2 or LZ4 file', UNPACK),
  foreign(/^(PK\x03\x04|7z\xbc\xaf\x27\x1c|Rar!\x1a\x07)/, 'a zip, 7z or RAR archive', UNPACK),
  TAR,
];
