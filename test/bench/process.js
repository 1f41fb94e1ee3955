/** Whole processes: converting, starting up and recording. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, ffmpeg } from '../support/programs.js';
import { heading, isWanted, median, race, REPORT_USAGE, row, share } from './report.js';

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const at = (name) => join(folder, name);

function run(program, args) {
  const { status, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}

const planescope = (args, ...before) => run(process.execPath, [...before, CLI, ...args.split(' ')]);
const usageOf = (args) =>
  JSON.parse(
    planescope(args, ...REPORT_USAGE)
      .trim()
      .split('\n')
      .at(-1),
  );

const fresh = (work) => () => {
  work();
  rmSync(at('out'));
};

function converting(name, most) {
  const isJpeg = name === 'MJPEG';
  const output = isJpeg ? '-pix_fmt yuvj422p -q 4 -f mjpeg' : `-pix_fmt ${name} -f rawvideo`;
  ffmpeg(`-f lavfi -i testsrc2=size=1920x1080 -frames:v 200 ${output} ${at('in')}`);
  const ours = `convert in ${isJpeg ? '' : `--format ${name} --size 1920x1080 `}--frames all --as rgba --force -o out`;
  const theirs = `-v error -y ${isJpeg ? '-f mjpeg' : `-f rawvideo -pix_fmt ${name} -s 1920x1080`} -i in -sws_flags fast_bilinear -pix_fmt rgba -f rawvideo out`;
  run('sync', []);
  const [time, peer, writing] = race(
    [
      fresh(() => planescope(ours)),
      fresh(() => run('ffmpeg', theirs.split(' '))),
      fresh(() => run('dd', ['if=/dev/zero', 'of=out', `bs=${4 * 1920 * 1080}`, 'count=200'])),
    ],
    5,
    1,
  );
  const { userCPUTime, systemCPUTime, seconds } = usageOf(ours);
  rmSync(at('out'));
  const cores = ((userCPUTime + systemCPUTime) / 1e6 / seconds).toFixed(1);
  row(`200 frames of 1080p ${name} to RGBA, on ${cores} cores`, time.toFixed(0), 'ffmpeg', share(time, peer, most));
  row('the same', time.toFixed(0), '`dd` writing as many zeros', share(time, writing));
  const [long, short] = [200, 50].map((count) => usageOf(ours.replace('all', count)).maxRSS);
  rmSync(at('out'));
  row('its peak memory', `${Math.round(long / 1024)} MB`, 'a quarter of the length', share(long, short, 1.1));
}

/** An export with further flags, beside the same without them. */
function exporting(format, flags, most) {
  const noisy = '-f lavfi -i testsrc2=size=1920x1080,noise=alls=8 -frames:v 100';
  ffmpeg(`${noisy} -pix_fmt ${format === 'RG16' ? 'gray16le' : format} -f rawvideo ${at('in')}`);
  const plain = `convert in --format ${format} --size 1920x1080 --frames all --as rgba --force -o out`;
  const [time, peer] = race([fresh(() => planescope(`${plain} ${flags}`)), fresh(() => planescope(plain))], 3, 1);
  row(`100 frames of 1080p ${format} with \`${flags}\``, time.toFixed(0), 'ours without', share(time, peer, most));
}

function comparing() {
  const CLIP = '-f lavfi -i testsrc2=size=1920x1080 -frames:v 100';
  ffmpeg(`${CLIP} -pix_fmt yuyv422 -f rawvideo ${at('in')}`);
  ffmpeg(`${CLIP} -vf noise=alls=6 -pix_fmt yuyv422 -f rawvideo ${at('noisy')}`);
  const inputs = ['in', 'noisy'].map((name) => `-f rawvideo -pix_fmt yuyv422 -s 1920x1080 -i ${name}`).join(' ');
  const psnr = (graph) => () => run('ffmpeg', `-v error ${inputs} -lavfi ${graph} -f null -`.split(' '));
  const toRgb = 'scale=flags=fast_bilinear,format=gbrp';
  const [time, planesOnly, rgbToo] = race(
    [
      () => planescope('compare in noisy --format YUYV --size 1920x1080'),
      psnr('psnr'),
      psnr(`[0][1]psnr;[0]${toRgb}[a];[1]${toRgb}[b];[a][b]psnr`),
    ],
    3,
    1,
  );
  rmSync(at('noisy'));
  const COMPARING = 'comparing 100 frames of 1080p YUYV, as planes and as RGB';
  row(COMPARING, time.toFixed(0), "ffmpeg's psnr on both", share(time, rgbToo, 1));
  row('the same', time.toFixed(0), "ffmpeg's psnr on the planes alone", share(time, planesOnly));
}

function startingUp() {
  writeFileSync(at('one'), Buffer.alloc(1920 * 1080 * 2, 100));
  const [one, bare] = race(
    [
      () => planescope('convert one --format YUYV --size 1920x1080 --as rgba -o /dev/null'),
      () => run(process.execPath, ['-e', '0']),
    ],
    11,
    1,
  );
  row('one 1080p frame', one.toFixed(0), '`node -e 0`', share(one, bare, 3));
}

function recording() {
  const [frameBytes, frames] = [3840 * 2160 * 2, 120];
  run('dd', ['if=/dev/zero', 'of=4k', `bs=${frameBytes}`, `count=${frames}`, 'conv=fsync']);
  const RECORD = 'record 4k --format YUYV --size 3840x2160 --force -o out.mcap';
  const [time, copying] = race(
    [
      () => (planescope(RECORD), rmSync(at('out.mcap'))),
      () => (run('dd', ['if=4k', 'of=out', `bs=${frameBytes}`]), rmSync(at('out'))),
    ],
    7,
    1,
    // A virtual machine is many times slower at memory that it has not touched lately, so the two may differ much.
    (times) => ({ median: median(times), best: Math.min(...times) }),
  );
  for (const kind of ['median', 'best']) {
    const work = `recording ${frames} frames of 4K YUYV from a file, the ${kind} of 7`;
    row(work, time[kind].toFixed(0), '`dd`', share(time[kind], copying[kind], 1 / 0.7));
  }
  const [long, short] = [120, 12].map((count) => usageOf(`${RECORD} --frames ${count}`).maxRSS);
  row(
    'peak memory of that recording',
    `${Math.round(long / 1024)} MB`,
    'a tenth of the length',
    share(long, short, 1.1),
  );

  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize > 14e9) {
    rmSync(at('4k'));
    run('truncate', ['-s', String(605 * frameBytes), '4k']);
    planescope(RECORD);
    const times = [604, 0, 311].map(
      (index) => race([() => planescope(`pixel out.mcap 5,5 --frame ${index}`)], 1, 0)[0],
    );
    row(
      'opening a 10 GB recording at any frame',
      Math.max(...times).toFixed(0),
      'one second',
      share(Math.max(...times), 1000, 1),
    );
  }
}

try {
  heading("Whole processes: our time as a share of the peer's", 'work', 'ms', 'peer', 'share');
  for (const [name, most] of Object.entries({ yuyv422: 0.5, nv12: 0.7, yuv420p: 1, MJPEG: 1 })) {
    if (isWanted(`converting ${name}`)) converting(name, most);
  }
  for (const format of ['yuyv422', 'rgb48le', 'gray16le', 'RG16']) {
    if (isWanted(`16-bit ${format}`)) exporting(format, '--depth 16', 3);
  }
  if (isWanted('to-srgb')) exporting('yuyv422', '--colorspace bt2020 --to-srgb', 4);
  if (isWanted('comparing')) comparing();
  if (isWanted('one frame')) startingUp();
  if (isWanted('recording')) recording();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
