/** Planescope's own recordings. main/recording/ reads and writes them. */
import { Failure } from '../model/failure';
import { startsWith } from './containers';
import type { FileKind } from './kind';

export const RECORDING: FileKind = {
  name: 'a recording',
  manual: 'An [MCAP file](recording.md) that Planescope wrote. Not through a pipe.',
  matches: (head) => startsWith(head, '\x89MCAP'),
  refusePipe: () => new Failure('unsupported', 'A recording cannot be read through a pipe', 'name its file instead'),
};
