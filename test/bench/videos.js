/** Opening a 10 GB container at any frame. Each file is really written, by ffmpeg, and removed before the next. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, ffmpeg } from '../support/programs.js';
import { heading, race, REPORT_USAGE, row, share, skippingContext } from './report.js';

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const BYTES = 1e9 * Number(process.env.GB ?? 10);
const FPS = 30;
/** Each file repeats a clip, so the right picture for any frame is known. */
const CLIP_FRAMES = 31;

const CLIPS = {
  '1080p YUYV': '-s 1920x1080 -c:v rawvideo -pix_fmt yuyv422',
  '720p MJPEG': '-c:v mjpeg -q 2 -pix_fmt yuvj422p',
  '720p H.264': '-c:v libx264 -preset ultrafast -bf 2 -b:v 8M -pix_fmt yuv420p',
};

/** A clock that is a little off its stated rate keeps a file from being entered by time. */
const FILES = [
  { clip: '1080p YUYV', extension: 'nut' },
  { clip: '720p MJPEG', extension: 'avi' },
  { clip: '720p MJPEG', extension: 'mov' },
  { clip: '720p MJPEG', extension: 'mkv' },
  { clip: '720p MJPEG', extension: 'mkv', drift: 1.0007 },
  { clip: '720p H.264', extension: 'mp4' },
  { clip: '720p H.264', extension: 'ts' },
];

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const at = (name) => join(folder, name);

function planescope(...args) {
  const options = { maxBuffer: 2 ** 26 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...REPORT_USAGE, CLI, ...args], options);
  if (status !== 0) throw new Error(String(stderr));
  return { stdout, usage: JSON.parse(String(stderr).trim().split('\n').at(-1)) };
}

const picture = (path, index) => planescope('convert', path, '--frame', String(index), '--as', 'rgba', '-o', '-');
const framesIn = (path) => JSON.parse(planescope('info', path, '--json').stdout).frames;

function write({ extension, drift = 1 }, bytes) {
  const path = at(`${bytes}.${extension}`);
  const inputs = `-stream_loop -1 -itsscale ${drift} -i ${at('clip.nut')} -stream_loop -1 -i ${at('sound.mp2')}`;
  ffmpeg(`${inputs} -c copy -fs ${bytes} ${path}`);
  return path;
}

function dropFromCache(path) {
  execFileSync('sync', [path]);
  execFileSync('dd', [`if=${path}`, 'iflag=nocache', 'count=0', 'status=none']);
}

function measure(file) {
  const { clip, extension, drift = 1 } = file;
  ffmpeg(`-f lavfi -i testsrc2=size=1280x720:rate=${FPS} -frames:v ${CLIP_FRAMES} ${CLIPS[clip]} ${at('clip.nut')}`);
  const [short, long] = [write(file, BYTES / 100), write(file, BYTES)];
  const frames = framesIn(long);
  // The file may end inside a group of pictures.
  const last = frames - CLIP_FRAMES;
  const peer = (index) =>
    ffmpeg(`-v fatal -ss ${(drift * index) / FPS} -i ${long} -an -frames:v 1 -pix_fmt rgba -f rawvideo -`);

  const trials = [0, Math.floor(0.16 * frames), frames >> 1, last].map((index) => {
    const { stdout, usage } = picture(long, index);
    if (!stdout.equals(picture(at('clip.nut'), index % CLIP_FRAMES).stdout)) throw new Error(`Frame ${index} is wrong`);
    const [ours, theirs] = race([() => picture(long, index), () => peer(index)], 3, 0);
    return { ours, theirs, cpu: (usage.userCPUTime + usage.systemCPUTime) / 1000, memory: usage.maxRSS };
  });
  const most = (key) => Math.max(...trials.map((trial) => trial[key]));
  const shortMemory = picture(short, framesIn(short) - 2).usage.maxRSS;
  const [cold, coldPeer] = [() => picture(long, last), () => peer(last)].map((work) => {
    dropFromCache(long);
    return race([work], 1, 0)[0];
  });
  row(
    `${clip} in .${extension}${drift === 1 ? '' : ', at an uneven rate'}`,
    frames.toLocaleString('en'),
    most('ours').toFixed(0),
    most('cpu').toFixed(0),
    share(most('ours'), most('theirs')),
    `${cold.toFixed(0)} ms, ${share(cold, coldPeer)}`,
    `${Math.round(most('memory') / 1024)} MB, ${share(most('memory'), shortMemory, 1.25)}`,
  );
  rmSync(long);
  rmSync(short);
}

try {
  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize < 1.2 * BYTES) {
    rmSync(folder, { recursive: true });
    skippingContext.skip(`${tmpdir()} has no room for the files`);
  }
  ffmpeg(`-f lavfi -i sine=duration=24:sample_rate=48000 ${at('sound.mp2')}`);
  heading(
    `The slowest of four frames of a ${BYTES / 1e9} GB file with sound, as RGBA`,
    ...['file', 'frames', 'ms', 'CPU ms', 'share of `ffmpeg -ss`', 'not cached'],
    'peak memory, and its share of that for a hundredth of the file',
  );
  FILES.forEach(measure);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
