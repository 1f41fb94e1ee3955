import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from '../../build/paths.js';
import { startCodedUnits } from '../../core/codecs/video/units.ts';
import { testVideo } from './programs.js';

const H264 = '-c:v libx264 -g 6 -bf 2 -pix_fmt yuv420p -f h264 -';

/** How ffmpeg writes each, with several key frames and, where the codec has them, frames out of order. */
export const VIDEO_ENCODERS = {
  H264,
  AVC1: H264,
  HEVC: '-c:v libx265 -x265-params log-level=none:keyint=6:min-keyint=6 -pix_fmt yuv420p -f hevc -',
  VP80: '-c:v libvpx -g 6 -f ivf -',
  VP90: '-c:v libvpx-vp9 -g 6 -cpu-used 8 -pix_fmt yuv420p -f ivf -',
  AV01: '-c:v libaom-av1 -g 6 -cpu-used 8 -usage realtime -pix_fmt yuv420p -f obu -',
  H263: '-c:v h263 -g 6 -f h263 -',
  SPK0: '-c:v flv -g 6 -f rawvideo -',
  MPEG: '-c:v mpeg2video -g 6 -bf 2 -f mpegts -',
  MPG1: '-c:v mpeg1video -g 6 -f mpeg1video -',
  MPG2: '-c:v mpeg2video -g 6 -bf 2 -f mpeg2video -',
  MPG4: '-c:v mpeg4 -g 6 -bf 2 -f m4v -',
  XVID: '-c:v libxvid -g 6 -f m4v -',
  dvsd: '-s 720x576 -pix_fmt yuv420p -f dv -',
};

export const VIDEO_FRAMES = 16;

export const encodedVideo = (format) => testVideo('176x144', VIDEO_FRAMES, VIDEO_ENCODERS[format]);

/** H.264 with a length before each NAL unit in place of its start code. */
export function withLengths(stream) {
  return Buffer.concat(
    [...startCodedUnits(stream)].flatMap(({ start, end }) => [
      Buffer.from(Uint32Array.of(end - start).buffer).swap32(),
      stream.subarray(start, end),
    ]),
  );
}

const NEWEST_FFMPEG = join(CACHE, 'newest-ffmpeg');
const FRESH_DAYS = '30';

/** Under a lock, since test files run side by side, and a second install would remove the first under its users. */
const INSTALL = `
  if [ ! -e "$0/installed" ]; then verb=create
  elif [ -n "$(find "$0/installed" -mtime +$1)" ]; then verb=update
  else exit 0
  fi
  command -v micromamba >/dev/null || { echo 'it is not installed' >&2; exit 1; }
  micromamba $verb -q -y -p "$0" --override-channels -c conda-forge ffmpeg && touch "$0/installed"`;

let outcome;

/** The folder that holds conda-forge's newest ffmpeg, fetched again each month. Without it a test skips, except in CI. */
export function newestFfmpegFolder(context) {
  mkdirSync(CACHE, { recursive: true });
  outcome ??= spawnSync('flock', [`${NEWEST_FFMPEG}.lock`, 'sh', '-c', INSTALL, NEWEST_FFMPEG, FRESH_DAYS]);
  if (existsSync(join(NEWEST_FFMPEG, 'installed'))) return join(NEWEST_FFMPEG, 'bin');
  const reason = `the newest ffmpeg comes through micromamba, which failed: ${outcome.error ?? outcome.stderr}`.trim();
  if (process.env.CI === 'true') throw new Error(reason);
  return context.skip(reason);
}
