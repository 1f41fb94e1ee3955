/** From a kind of container to the one video track that is wanted of it. */
import { counted } from '../../common/numbers';
import { otherTracks } from '../../diagnosis/reports/videos';
import { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import type { FileKind } from '../kind';
import { demuxAvi } from './avi/demuxer';
import { AVI, MATROSKA, MP4, MULTIPART, NUT, TRANSPORT_STREAM } from './kinds';
import { demuxMatroska } from './matroska/demuxer';
import { demuxMp4 } from './mp4/demuxer';
import { demuxMultipart } from './multipart/demuxer';
import { demuxNut } from './nut/demuxer';
import type { Demuxer, Input, Track } from './track';
import { demuxTransportStream } from './ts/demuxer';

const DEMUXERS = new Map<FileKind, Demuxer>([
  [AVI, demuxAvi],
  [MATROSKA, demuxMatroska],
  [MP4, demuxMp4],
  [MULTIPART, demuxMultipart],
  [NUT, demuxNut],
  [TRANSPORT_STREAM, demuxTransportStream],
]);

export function chooseTrack(
  kind: FileKind,
  input: Input,
  name: string,
  number = 0,
): { track: Track; findings: Finding[] } {
  const tracks = DEMUXERS.get(kind)?.(input) ?? [];
  const track = tracks.at(number);
  if (track) return { track, findings: tracks.length > 1 ? [otherTracks(number, tracks.length)] : [] };
  if (tracks.length > 0)
    throw new Failure(
      'usage',
      `${name} has ${counted(tracks.length, 'video track')}, so there is no input ${number}`,
      `choose from 0 to ${tracks.length - 1}`,
    );
  const remedy =
    kind === TRANSPORT_STREAM
      ? 'add --format MPEG to have ffmpeg search it'
      : 'check that it is the right file, and that it was copied whole';
  throw new Failure('unsupported', `${name} is ${kind.name} that lists no video track`, remedy);
}
