/** MCAP files. main/recording/ reads Planescope's own, and main/sources/foxglove/ the others. */
import { Failure } from '../model/failure';
import { startsWith } from './containers';
import type { FileKind } from './kind';

export const RECORDING: FileKind = {
  name: 'a recording',
  manual:
    "An [MCAP file](recording.md) that Planescope wrote, or one with [Foxglove's pictures](#foxglove-and-lichtblick). Not through a pipe.",
  matches: (head) => startsWith(head, '\x89MCAP'),
  refusePipe: () => new Failure('unsupported', 'A recording cannot be read through a pipe', 'name its file instead'),
};
