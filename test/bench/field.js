/** `guess` and `check` on other people's dumps, which PLANESCOPE_DUMPS holds as SHA256.bin. field-dumps.json says where they are from. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { guessFile } from '../../main/checking/guess-file';
import { Failure } from '../../core/model/failure';
import { listedDumps } from '../support/guess/real-dumps';
import { describe, GuessTally } from '../support/guess/tally';
import { heading, median, row, skippingContext } from './report';

const CLI = join(import.meta.dirname, '../../dist/main/cli.js');

/** The file's name is a checksum, so it gives nothing away. */
async function guessed({ file }) {
  const start = process.cpuUsage();
  const guesses = await guessFile(file).catch((error) => {
    if (error instanceof Failure) return [];
    throw error;
  });
  const { user, system } = process.cpuUsage(start);
  return { guesses, seconds: (user + system) / 1e6 };
}

/** A file that `check` refuses counts as one with an error. */
function findingsIn({ file, flags }) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'check', file, ...flags, '--json'], {
    encoding: 'utf8',
  });
  return JSON.parse(stdout || '{}').findings ?? [{ severity: 'error', code: stderr.trim() }];
}

function showMiss(...words) {
  if (process.env.SHOW_MISSES) console.error(...words);
}

async function guessRow(dumps) {
  const tally = new GuessTally();
  const fullHd = [];
  for (const dump of dumps) {
    const { guesses, seconds } = await guessed(dump);
    if (!tally.add(guesses, dump))
      showMiss(`${dump.label}: ${describe(dump)} was guessed as ${guesses.slice(0, 2).map(describe).join(', ')}`);
    if (dump.width * dump.height === 1920 * 1080) fullHd.push(seconds);
  }
  const time = fullHd.length > 0 ? `${median(fullHd).toFixed(1)} s, ${Math.max(...fullHd).toFixed(1)} s` : '';
  return [...tally.cells(), time];
}

function checkRow(dumps) {
  const sound = dumps.filter((dump) => dump.sound);
  const findings = sound.map(findingsIn);
  findings.forEach((found, index) => {
    for (const { severity, code } of found)
      if (severity !== 'note') showMiss(`${sound[index].label}: ${severity} ${code}`);
  });
  const countWith = (wanted) => findings.filter((found) => found.some(({ severity }) => severity === wanted)).length;
  return ['error', 'warning'].map((severity) => `${countWith(severity)} of ${sound.length}`);
}

const listed = listedDumps();
const present = listed.filter(({ file }) => file);
if (present.length === 0) skippingContext.skip('PLANESCOPE_DUMPS does not name a folder of the dumps');
if (present.length < listed.length) console.log(`${listed.length - present.length} of the listed dumps are missing.`);
const halves = ['tuning', 'held']
  .map((half) => [half, present.filter((dump) => dump.half === half)])
  .filter(([, dumps]) => dumps.length > 0);

heading('Guesses at real dumps', 'half', ...GuessTally.COLUMNS, 'CPU time at 1080p: median, most');
for (const [half, dumps] of halves) row(half, ...(await guessRow(dumps)));
heading('Sound dumps, checked with their true flags', 'half', 'with an error', 'with a warning');
for (const [half, dumps] of halves) row(half, ...checkRow(dumps));
