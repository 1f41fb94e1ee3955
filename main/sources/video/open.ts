/** Opens a video container as a source. */
import { JPEGS_WITHOUT_HEADER } from '../../../core/diagnosis/reports/videos';
import type { FileKind } from '../../../core/files/kind';
import { fileInput } from '../../../core/files/video/bytes';
import { isDemuxed, MP4 } from '../../../core/files/video/kinds';
import { firstOrphanedJpeg } from '../../../core/files/video/mp4/orphans';
import { chooseTrack } from '../../../core/files/video/tracks';
import type { ByteFile } from '../../storage/byte-file';
import { FrameFile } from '../frame-file';
import type { StoredSource } from '../source';
import { StoredTrack, type VideoOptions } from './stored-track';
import { VideoFile } from './video-file';

/** JPEG frames say all that is needed themselves, so they outlast the loss of a movie's header. */
function orphanedJpegs(file: ByteFile, options: VideoOptions): StoredSource | undefined {
  const skip = firstOrphanedJpeg(file.peek);
  if (skip === undefined) return undefined;
  const source = new FrameFile(file, { changes: { ...options.changes, format: 'MJPG', skip } });
  source.info = { ...source.info, findings: [...source.info.findings, JPEGS_WITHOUT_HEADER] };
  return source;
}

export async function openVideo(kind: FileKind, file: ByteFile, options: VideoOptions): Promise<StoredSource> {
  if (!isDemuxed(kind, options.changes)) return new FrameFile(file, options);
  const orphans = kind === MP4 && orphanedJpegs(file, options);
  if (orphans) return orphans;
  const { track, findings } = chooseTrack(kind, fileInput(file.peek, file.size), file.name, options.mode?.input);
  const stored = new StoredTrack(file, track, options, findings);
  if (stored.content.format) return VideoFile.open(stored);
  const { DecodedVideo } = await import('./decoded-video');
  return DecodedVideo.open(stored);
}
