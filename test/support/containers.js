/** Video containers from ffmpeg, what ffmpeg and ffprobe make of them, and what we do. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { kindOf } from '../../core/files/kinds';
import { Incoming } from '../../main/sources/incoming';
import { streamSupply } from '../../main/sources/supply';
import { openSource } from '../../main/sources/open';
import { openVideoPipe } from '../../main/sources/video/pipe';
import { walkFrames } from '../../main/sources/walk';
import { ffmpeg } from './programs';
import { scratchFolder } from './samples';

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
export function ffmpegHashes(paths, options = '-fps_mode passthrough') {
  const inputs = paths.flatMap((path) => ['-i', [path]]);
  const maps = paths.map((_, index) => `-map ${index}:v:0`);
  const lines = String(ffmpeg(['-v fatal', ...inputs, ...maps, options, '-f framemd5 -'])).split('\n');
  const rows = lines.map((line) => line.split(/, */));
  return paths.map((_, index) => rows.filter(([stream]) => stream === String(index)).map((cells) => cells[5]));
}

/** The time of each picture, in microseconds. */
export function ffprobeTimes(path) {
  const options = '-v fatal -select_streams v:0 -show_entries packet=pts_time,dts_time -of json'.split(' ');
  const { packets } = JSON.parse(execFileSync('ffprobe', [...options, path]));
  return packets.map((packet) => Math.round(1e6 * (packet.pts_time ?? packet.dts_time))).sort((a, b) => a - b);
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

/** Every frame, and what is known of the source after that. */
export async function contentsOf(source, decodes) {
  const frames = await framesOf(source, { decodes });
  const { info } = source;
  return {
    frames,
    info,
    hashes: frames.map(({ hash }) => hash),
    times: frames.map(({ timestamp }) => timestamp),
    count: source.count?.(true).frames,
    codes: info.findings.map(({ code }) => code),
  };
}

export const readVideo = (path, { decodes = false, ...request } = {}) =>
  withVideo(path, (source) => contentsOf(source, decodes), request);

export function savedVideo(data, name = 'video') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

/** As from a pipe that delivers a few bytes at a time, so that headers are split. */
export async function readTrickle(data, kind = kindOf((at, least, most = least) => data.subarray(at, at + most))) {
  const pieces = Array.from({ length: Math.ceil(data.length / 251) }, (_, index) =>
    data.subarray(251 * index, 251 * (index + 1)),
  );
  const pipe = { incoming: new Incoming(streamSupply(Readable.from(pieces))), name: 'The pipe', ofArchive: [] };
  const source = await openVideoPipe(kind, pipe, { changes: {} });
  try {
    return await contentsOf(source, false);
  } finally {
    source.close();
  }
}
