/** A 1 GB bus capture: its first frame, its last, and the memory that they take. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventsOf, isochronousEvents, payloadsOf, pcapOf, pcapRecords, plainCapture } from '../support/captures.js';
import { CLI, testVideo } from '../support/programs.js';
import { heading, race, row, share } from './report.js';

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const PACKET_BYTES = 3072;
/** Of 640x480, among the sizes of test/vm/profiles/webcam.json. */
const FRAME_INDEX = 3;
const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));

/** The real plugging in of the emulated webcam, with its commit changed to YUYV 640x480. */
function opening() {
  const events = eventsOf(plainCapture('isochronous-yuyv'));
  const before = events.slice(
    0,
    events.findIndex(({ transfer }) => transfer === 'isochronous'),
  );
  const commit = before.findLast(({ setup }) => setup?.toString('hex').startsWith('21010002'));
  commit.data[3] = FRAME_INDEX;
  return before;
}

/** Gives its count of frames. */
function writeCapture(name, bytes) {
  const path = join(folder, name);
  const picture = testVideo('640x480', 1, '-pix_fmt yuyv422 -f rawvideo -');
  writeFileSync(path, pcapOf(opening()));
  let frames = 0;
  for (; statSync(path).size < bytes; frames++) {
    const payloads = payloadsOf(picture, { size: PACKET_BYTES, fid: frames % 2, pts: frames * 1_600_000 });
    appendFileSync(path, pcapRecords(isochronousEvents(payloads, PACKET_BYTES, { time: 1.8e15 + 33_333 * frames })));
  }
  return frames;
}

function run(program, args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr };
}

const planescope = (args, ...before) => run(process.execPath, [...before, CLI, ...args.split(' ')]);
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';
const kilobytesOf = (args) => Number(planescope(args, '--import', REPORT_MEMORY).stderr.trim().split('\n').at(-1));

try {
  const frames = writeCapture('large', 1e9);
  writeCapture('small', 1e8);
  const read = JSON.parse(planescope('info large --json').stdout);
  if (read.frames !== frames || read.errors !== 0 || read.width !== 640) throw new Error('The capture was misread');

  heading(`A 1 GB usbmon capture of ${frames} frames of YUYV 640x480`, 'work', 'ms', 'peer', 'share');
  const [first, last, all, copying] = race(
    [
      () => planescope('convert large --as png -o /dev/null'),
      () => planescope(`convert large --frame ${frames - 1} --as png -o /dev/null`),
      () => planescope('convert large --frames all --as raw -o /dev/null'),
      () => run('tcpdump', ['-r', 'large', '-w', '/dev/null']),
    ],
    5,
    1,
  );
  const peer = `\`tcpdump\` reading it all, ${copying.toFixed(0)} ms`;
  row('the first frame, as PNG', first.toFixed(0), 'one second', share(first, 1000, 1));
  row('the same', first.toFixed(0), peer, share(first, copying));
  row('the last frame, as PNG', last.toFixed(0), peer, share(last, copying));
  row('every frame, raw', all.toFixed(0), peer, share(all, copying));
  for (const [work, args] of [
    ['the first frame', 'convert FILE --as png -o /dev/null'],
    ['every frame', 'convert FILE --frames all --as raw -o /dev/null'],
  ]) {
    const [large, small] = ['large', 'small'].map((name) => kilobytesOf(args.replace('FILE', name)));
    row(`peak memory for ${work}`, `${Math.round(large / 1024)} MB`, 'a tenth of the length', share(large, small, 1.2));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
