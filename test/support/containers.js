/** Video containers from ffmpeg, what ffmpeg and ffprobe make of them, and what we do. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { openSource } from '../../main/sources/open';
import { walkFrames } from '../../main/sources/walk';
import { ffmpeg } from './programs';

export const md5 = (data) => createHash('md5').update(data).digest('hex');

/** Writes many files of the moving test picture in one run. `outputs` maps each name to its options. */
export function writeVideos(folder, size, seconds, outputs) {
  const words = Object.entries(outputs).flatMap(([name, options]) => [options, [join(folder, name)]]);
  ffmpeg([
    `-f lavfi -i testsrc=size=${size}:rate=25:duration=${seconds} -f lavfi -i sine=duration=${seconds}`,
    ...words,
  ]);
}

/** The MD5 of each of ffmpeg's pictures of each file, in one run. `options` are for each output, such as `-c copy`. */
export function ffmpegHashes(paths, options = '-vsync passthrough') {
  const inputs = paths.flatMap((path) => ['-i', [path]]);
  const maps = paths.map((_, index) => `-map ${index}:v:0`);
  const lines = String(ffmpeg([...inputs, ...maps, options, '-f framemd5 -'])).split('\n');
  const rows = lines.map((line) => line.split(/, */));
  return paths.map((_, index) => rows.filter(([stream]) => stream === String(index)).map((cells) => cells[5]));
}

/** The time of each picture, in microseconds. */
export function ffprobeTimes(path) {
  const options = '-v error -select_streams v:0 -show_entries frame=best_effort_timestamp_time -of json'.split(' ');
  const { frames } = JSON.parse(execFileSync('ffprobe', [...options, path]));
  return frames.map((frame) => Math.round(1e6 * frame.best_effort_timestamp_time));
}

export async function framesOf(source, { first = 0, last = Infinity, decodes = true } = {}) {
  const frames = [];
  const options = { range: { first, last }, changes: {}, decodes, stop: new AbortController().signal };
  for await (const { frame, reading, picture, decoded, failure } of walkFrames(source, options)) {
    const data = frame && Buffer.from(picture?.data ?? frame.data);
    const { timestamp, sequence } = frame ?? {};
    frames.push({
      data,
      hash: data && md5(data),
      timestamp,
      sequence,
      reading,
      failure,
      isSpoilt: decoded?.lacksReference,
    });
  }
  return frames;
}

export async function withVideo(path, work, request = {}) {
  const { source } = await openSource({ paths: [path], changes: {}, ...request });
  try {
    return await work(source);
  } finally {
    source.close();
  }
}

/** Every frame, and what is known of the file after that. */
export const readVideo = (path, { decodes, ...request } = {}) =>
  withVideo(
    path,
    async (source) => {
      const frames = await framesOf(source, { decodes });
      const { info } = source;
      const hashes = frames.map(({ hash }) => hash);
      return { frames, hashes, info, count: source.count(true).frames, codes: info.findings.map(({ code }) => code) };
    },
    request,
  );
