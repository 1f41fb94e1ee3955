/** What it costs to refuse an input past each limit, beside `info` on a small file; and to open large honest ones. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI } from '../support/programs.js';
import { PAST_LIMITS, WITHIN_LIMITS } from './limit-cases.js';
import { heading, isWanted, median, race, REPORT_USAGE, row, share } from './report.js';

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;

const SPARSE_BYTES = 50e9;
/** The kernel holds each run to these. */
const CAPS = { data: 2 ** 30, fsize: 2 ** 30, cpu: 30 };
const MOST_TIME = 10;
const MOST_MEMORY = 4;

const caps = Object.entries(CAPS).map(([name, most]) => `--${name}=${most}`);
const PLANESCOPE = ['prlimit', ...caps, process.execPath, ...REPORT_USAGE, CLI];

function run(command) {
  const script = `words=("$@"); ps() { "\${words[@]}" "$@"; }; ${command}; exit $?`;
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', ...PLANESCOPE], { encoding: 'utf8' });
  const lines = stderr.split('\n').filter(Boolean);
  const usage = JSON.parse(lines.find((line) => line.startsWith('{')) ?? '{}');
  return {
    status,
    said: lines.filter((line) => !line.startsWith('{')).join(' '),
    milliseconds: (usage.userCPUTime + usage.systemCPUTime) / 1000,
    megabytes: usage.maxRSS / 1024,
    written: (usage.fsWrite * 512) / 1e6,
  };
}

function withInput({ start, make }, work) {
  const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
  process.chdir(folder);
  try {
    make?.();
    if (start) {
      writeFileSync('in', Buffer.concat(start));
      truncateSync('in', SPARSE_BYTES);
    }
    return work();
  } finally {
    process.chdir(tmpdir());
    rmSync(folder, { recursive: true });
  }
}

const small = withInput({ make: () => writeFileSync('in', 'P5 2 2 255\nabcd') }, () => {
  const runs = [1, 2, 3, 4, 5].map(() => run('ps info in'));
  return { milliseconds: median(runs.map((each) => each.milliseconds)), megabytes: runs[0].megabytes };
});

const COLUMNS = ['CPU ms', 'share of the small file', 'peak MB', 'share of the small file', 'MB written'];
const costs = ({ milliseconds, megabytes, written }, mostTime) => [
  milliseconds.toFixed(0),
  share(milliseconds, small.milliseconds, mostTime),
  megabytes.toFixed(0),
  share(megabytes, small.megabytes, MOST_MEMORY),
  written.toFixed(0),
];

/** A refusal is a cause and a remedy, and never a stack trace. */
function verdict({ status, said }, says) {
  const isRefusal = status > 0 && status < 128 && says.test(said) && /; \w/.test(said) && !/\bat .*:\d+:\d+/.test(said);
  if (!isRefusal) process.exitCode = 1;
  return isRefusal && !process.env.WORDS ? 'yes' : `${isRefusal ? '' : '**no:** '}${said.slice(0, 200)}`;
}

console.log(
  `\n\`info\` on a small file takes ${small.milliseconds.toFixed(0)} ms and ${small.megabytes.toFixed(0)} MB.`,
);

heading('Past a limit', 'input', ...COLUMNS, 'refused clearly');
for (const input of PAST_LIMITS.filter(({ name }) => isWanted(name))) {
  const outcome = withInput(input, () => run(input.command));
  row(input.name, ...costs(outcome, MOST_TIME), verdict(outcome, input.says));
}

heading('Large, and within the limits', 'input', 'work', ...COLUMNS, 'share of unpacking it');
for (const input of WITHIN_LIMITS.filter(({ name }) => isWanted(name))) {
  withInput(input, () => {
    for (const [work, command] of Object.entries(input.commands)) {
      const outcome = run(command);
      if (outcome.status !== 0) throw new Error(outcome.said);
      const times = input.peer && race([() => run(command), () => run(input.peer)], 1, 0);
      row(input.name, work, ...costs(outcome), times ? share(...times) : '');
    }
  });
}
