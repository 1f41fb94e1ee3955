/**
 * The window beside ffplay, on the same piped stream of a real, noisy picture. Frames are counted as changes on the
 * screen. `ROWS=4K30` runs the rows with that in their names, `RECORDS=0` leaves out recording, and `THREADS=1` says which
 * threads took the time.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLine, ffmpeg } from '../support/programs.js';
import { launchUnwatched } from '../support/window.js';
import { heading, row, share } from './report.js';
import { cpuTime, openScreen, threadTimes } from './screen.js';

const SECONDS = Number(process.env.SECONDS_EACH ?? 8);
const SETTLE_MILLISECONDS = 2500;
const DISTINCT_FRAMES = 8;
const SAMPLE = join(import.meta.dirname, '../../../shared/samples/real/outdoor-2592x1536.grbg.xz');
const HD = { width: 1920, height: 1080 };
const UHD = { width: 3840, height: 2160 };
const JPEG = { format: 'MJPG', encoding: '-pix_fmt yuvj422p -huffman default -c:v mjpeg -q 5', demuxing: '-f mjpeg' };
const raw = (format, name) => ({
  format,
  encoding: `-pix_fmt ${name} -c:v rawvideo`,
  demuxing: `-f rawvideo -pixel_format ${name} -video_size SIZE`,
});
const STREAMS = [
  { name: '1080p60 YUYV', ...HD, fps: 60, ...raw('YUYV', 'yuyv422') },
  { name: '1080p60 MJPEG', ...HD, fps: 60, ...JPEG },
  { name: '4K30 MJPEG', ...UHD, fps: 30, ...JPEG },
  { name: '4K60 NV12', ...UHD, fps: 60, ...raw('NV12', 'nv12') },
];

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const screen = await openScreen(folder);

/** Each has noise of its own. */
function writeFrames({ width, height, encoding }) {
  const own = mkdtempSync(join(folder, 'frames-'));
  const filters = `loop=-1:1,scale=${width}:${height},eq=gamma=2,noise=alls=9:allf=t`;
  ffmpeg(
    `-f rawvideo -pixel_format bayer_grbg8 -video_size 2592x1536 -i - -vf ${filters} -frames:v ${DISTINCT_FRAMES} ${encoding} -f image2 ${own}/%d`,
    execFileSync('xz', ['-dc', SAMPLE], { maxBuffer: 2 ** 28 }),
  );
  return readdirSync(own).map((name) => join(own, name));
}

async function whileSending({ fps }, frames, work) {
  const fifo = join(mkdtempSync(join(folder, 'pipe-')), 'stream');
  execFileSync('mkfifo', [fifo]);
  const writer = spawn(process.execPath, [join(import.meta.dirname, 'paced-writer.js'), fifo, fps, ...frames]);
  return work(fifo).finally(() => writer.kill());
}

function tellThreads(before, after, frames) {
  const spent = [...after].map(([name, time]) => [name, (time - (before.get(name) ?? 0)) / frames]);
  const busy = spent.filter(([, time]) => time >= 0.1).sort((a, b) => b[1] - a[1]);
  console.error(busy.map(([name, time]) => `${time.toFixed(1).padStart(6)} ms  ${name}`).join('\n'));
}

async function measure(pid, point) {
  await sleep(SETTLE_MILLISECONDS);
  const threads = threadTimes(pid);
  const before = cpuTime(pid);
  const frames = await screen.changes(point, SECONDS);
  const cpu = (cpuTime(pid) - before) / frames;
  if (process.env.THREADS) tellThreads(threads, threadTimes(pid), frames);
  return { fps: frames / SECONDS, cpu };
}

/** Gives the size of the picture on the screen, too. */
async function ours({ format, width, height }, fifo) {
  const home = mkdtempSync(join(folder, 'home-'));
  const request = { paths: [fifo], changes: { format, width, height } };
  const window = await launchUnwatched({ request, home, env: { DISPLAY: screen.display }, triesGpu: true });
  try {
    while (!(await window.title())?.includes('stream')) await sleep(200);
    const { page, status } = await window.attach();
    await status.filter({ hasText: 'sequence' }).waitFor();
    await page.getByTestId('statistics').waitFor();
    const stage = await page.getByTestId('picture').boundingBox();
    const zoom = Math.min(stage.width / width, stage.height / height);
    const point = { x: Math.round(stage.x + stage.width / 2), y: Math.round(stage.y + stage.height / 2) };
    const plain = await measure(window.pid, point);
    const size = { width: Math.round(zoom * width), height: Math.round(zoom * height) };
    if (process.env.RECORDS === '0') return { size, plain };

    const call = (name) => page.evaluate((command) => window.planescope.call(command, [], 1), name);
    await call('startRecording');
    const recording = await measure(window.pid, point);
    await call('stopRecording');
    const file = readdirSync(home, { recursive: true }).find((name) => name.endsWith('.mcap'));
    return { size, plain, recording: { ...recording, totals: commandLine(home).json('info', [file]) } };
  } finally {
    await window.close();
    rmSync(home, { recursive: true });
  }
}

/** In a window that is only as large as our picture. */
async function ffplay({ demuxing, fps, width, height }, fifo, size) {
  const input = `${demuxing.replace('SIZE', `${width}x${height}`)} -framerate ${fps}`;
  const args = `-v error -noframedrop -left 0 -top 0 -x ${size.width} -y ${size.height} ${input} ${fifo}`;
  const player = spawn('ffplay', args.split(' '), {
    env: { ...process.env, DISPLAY: screen.display },
    stdio: 'ignore',
  });
  const exited = once(player, 'exit');
  try {
    await sleep(1000);
    return await measure(player.pid, { x: size.width >> 1, y: size.height >> 1 });
  } finally {
    player.kill('SIGKILL');
    await exited;
  }
}

try {
  heading(
    'The window beside ffplay',
    'stream',
    'frames a second (ffplay)',
    'ms of CPU a frame (ffplay)',
    'share of CPU',
    'frames a second, recording',
    'missing from the recording',
  );
  for (const stream of STREAMS.filter(({ name }) => name.includes(process.env.ROWS ?? ''))) {
    const frames = writeFrames(stream);
    const { size, plain, recording } = await whileSending(stream, frames, (fifo) => ours(stream, fifo));
    const peer = await whileSending(stream, frames, (fifo) => ffplay(stream, fifo, size));
    row(
      stream.name,
      `${plain.fps.toFixed(1)} (${peer.fps.toFixed(1)})`,
      `${plain.cpu.toFixed(1)} (${peer.cpu.toFixed(1)})`,
      share(plain.cpu, peer.cpu, 1),
      recording?.fps.toFixed(1),
      recording && `${recording.totals.dropped + recording.totals.lost} of ${recording.totals.frames}`,
    );
  }
} finally {
  screen.close();
  rmSync(folder, { recursive: true, force: true });
}
