import { foreign } from '../foreign';
import type { FileKind } from '../kind';

const UNWRAP = 'take out its stream with "ffmpeg -i FILE -an -c:v copy -f rawvideo OUT"';
const TRANSCODE = 'convert it with "ffmpeg -i FILE OUT.y4m"';

/* eslint-disable no-control-regex -- signatures are bytes */
export const VIDEO_KINDS: readonly FileKind[] = [
  foreign(/^.{4}ftyp/s, 'an MP4 or QuickTime file', TRANSCODE),
  foreign(/^\x1a\x45\xdf\xa3/, 'a Matroska or WebM file', TRANSCODE),
  foreign(/^RIFF.{4}AV/s, 'an AVI file', UNWRAP),
];
