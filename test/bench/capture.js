/** A 1 GB bus capture: its first frame, its last, and the memory that they take. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI } from '../support/programs.js';
import { writeCapture } from './long-capture.js';
import { heading, race, row, share } from './report.js';

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));

function run(program, args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr };
}

const planescope = (args, ...before) => run(process.execPath, [...before, CLI, ...args.split(' ')]);
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';
const kilobytesOf = (args) => Number(planescope(args, '--import', REPORT_MEMORY).stderr.trim().split('\n').at(-1));

try {
  const frames = writeCapture(join(folder, 'large'), 1e9);
  writeCapture(join(folder, 'small'), 1e8);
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
