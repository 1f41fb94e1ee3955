/** Files of other programs, which would pass for raw frames and show as noise. */
import { Failure } from '../model/failure';
import { peekInto } from './containers';
import { headOf, signed, type FileKind } from './kind';

const UNPACK = 'unpack it first';

export const foreign = (signature: RegExp, kind: string, remedy: string): FileKind => ({
  name: kind,
  manual: `Refused: ${remedy}.`,
  matches: signed(signature),
  givesWayTo: 'size',
  refuse: (name, _, wayOut) =>
    new Failure('unsupported', `${name} is ${kind}, not frames from a camera`, remedy + wayOut),
});

/* eslint-disable no-control-regex -- signatures are bytes */
export const ARCHIVES = [
  foreign(/^\x1f\x8b\x08[\0\x08]/, 'a gzip file', UNPACK),
  foreign(/^\xfd7zXZ\0/, 'an xz file', UNPACK),
  foreign(/^\x28\xb5\x2f\xfd/, 'a zstd file', UNPACK),
  foreign(/^BZh\d1AY/, 'a bzip2 file', UNPACK),
  foreign(/^PK\x03\x04/, 'a zip archive', UNPACK),
];

/** For a command that reads text, and not frames. */
export function refuseArchive(bytes: Uint8Array, name: string): void {
  const peek = peekInto(bytes);
  const archive = ARCHIVES.find((kind) => kind.matches(headOf(peek), peek));
  if (archive) throw new Failure('unsupported', `${name} is ${archive.name}`, UNPACK);
}
