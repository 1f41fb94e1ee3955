/** Files of other programs, which would pass for raw frames and show as noise. */
import { Failure } from '../model/failure';
import { signed, type FileKind } from './kind';

export const foreign = (signature: RegExp, kind: string, remedy: string): FileKind => ({
  name: kind,
  manual: `Refused: ${remedy}.`,
  matches: signed(signature),
  givesWayTo: 'size',
  refuse: (name, _, wayOut) =>
    new Failure('unsupported', `${name} is ${kind}, not frames from a camera`, remedy + wayOut),
});
