/** The containers of video. Their readers are loaded only when one is met. */
import { Failure } from '../../model/failure';
import type { ReadingChanges } from '../../model/reading';
import { signed, type FileKind } from '../kind';
import { isMultipart } from './multipart/heads';
import { packetGridOf } from './ts/grid';

const MANUAL = 'As [a video](#videos).';

const container = (name: string, matches: FileKind['matches']): FileKind => ({
  name,
  manual: MANUAL,
  matches,
  givesWayTo: 'size',
  refusePipe: () =>
    new Failure(
      'unsupported',
      `This is ${name}, which is read only as a single file`,
      'open it by itself, or join several with "ffmpeg -f concat -i LIST -c copy OUT.nut"',
    ),
});

/* eslint-disable no-control-regex -- signatures are bytes */
export const AVI = container('an AVI file', signed(/^RIFF.{4}AV/s));
export const MATROSKA = container('a Matroska or WebM file', signed(/^\x1a\x45\xdf\xa3/));
export const NUT = container('a NUT file', signed(/^nut\/multim/));
/** Old QuickTime files have no `ftyp`. */
export const MP4 = container(
  'an MP4 or QuickTime file',
  signed(/^(.{4}(ftyp|moov|mdat)|\0\0.{2}(styp|moof|wide|free|skip|pnot))/s),
);

export const TRANSPORT_STREAM: FileKind = {
  ...container('an MPEG transport stream', (_, peek) => packetGridOf(peek) !== undefined),
  refusePipe: undefined,
};

export const MULTIPART = container('a multipart MJPEG stream', isMultipart);

export const VIDEO_KINDS: readonly FileKind[] = [AVI, MATROSKA, NUT, MP4, MULTIPART, TRANSPORT_STREAM];

/** V4L2 has a format for a whole transport stream, MPEG, under which one is read as it is. */
export function isDemuxed(kind: FileKind | undefined, { format }: ReadingChanges): kind is FileKind {
  if (kind === TRANSPORT_STREAM) return format !== 'MPEG';
  return kind !== undefined && VIDEO_KINDS.includes(kind);
}
