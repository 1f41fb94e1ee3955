/** What a release offered to scripts still works, and what it saved still opens. Expected values: the release's own. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SECTIONS } from '../../core/diagnosis/checks';
import { wholeProgram } from '../../main/cli/program';
import * as library from '../../main/library';
import { openSource } from '../../main/sources/open';
import { Settings } from '../../main/storage/settings';
import { commandLine } from '../support/programs.js';
import { digestOf, fieldsOf, RELEASED } from '../support/released.js';
import { scratchFolder } from '../support/samples.js';

const jsonAt = (path) => JSON.parse(readFileSync(path, 'utf8'));
const lacking = (wanted, present) => wanted.filter((each) => !present.includes(each));

function copyOf(version) {
  const folder = scratchFolder();
  cpSync(join(RELEASED, version), folder, { recursive: true });
  return folder;
}

async function opened(path) {
  const { source } = await openSource({ paths: [path], changes: {} });
  const frames = Array.from({ length: source.count().frames }, (_, index) => structuredClone(source.read(index)));
  const [{ values: controls }] = source.controlNotes();
  source.close();
  return { info: source.info, frames, controls };
}

describe('of 0.1.0', () => {
  const folder = copyOf('0.1.0');
  const planescope = commandLine(folder);
  const { flags, codes, exports, runs, recording } = jsonAt(join(folder, 'interface.json'));

  test('every command takes the flags that it took', async () => {
    const root = await wholeProgram();
    for (const [name, taken] of Object.entries(flags)) {
      const { options } = name ? root.commands.find((command) => command.name() === name) : root;
      const known = ['-h', '--help', ...options.flatMap(({ short, long }) => [short, long])];
      expect(lacking(taken.split(' '), known), name).toEqual([]);
    }
  });

  test('every finding code and export remains', () => {
    const listed = SECTIONS.flatMap((section) => section.codes.flatMap(Object.keys));
    expect(lacking(codes, listed)).toEqual([]);
    expect(lacking(exports, Object.keys(library))).toEqual([]);
  });

  test.for(runs)('$words has the same exit status and JSON fields', ({ words, status, fields }) => {
    const now = planescope.run(words);
    expect(now.status, now.stderr).toBe(status);
    if (fields.length > 0) expect(lacking(fields, fieldsOf(JSON.parse(now.stdout)))).toEqual([]);
  });

  test('a recording opens with all its frames, times, reading and controls', async () => {
    expect(planescope.json('info vivid.mcap')).toMatchObject(recording.info);
    const rows = String(planescope.ok('convert vivid.mcap --as timing -o -')).trim().split('\n');
    expect(rows.map((row, place) => row.slice(0, recording.timing[place].length))).toEqual(recording.timing);
    const { frames, controls } = await opened(join(folder, 'vivid.mcap'));
    expect(digestOf(Buffer.concat(frames.map(({ frame }) => frame.data)))).toBe(recording.digest);
    expect(frames[0].frame.planes[0]).toMatchObject({ dataOffset: 128, skipped: 128 });
    expect(controls).toMatchObject({ brightness: 150, horizontal_flip: 1 });
  });
});

test("0.2.0's recording of a webcam opens with its evidence and its clock", async () => {
  const { info, frames, controls } = await opened(join(RELEASED, '0.2.0/webcam.mcap'));
  expect(frames.map(({ frame }) => frame.data.length)).toEqual(Array(12).fill(160 * 120 * 2));
  expect(frames[5].arrival.clock.pts).toBeGreaterThan(0);
  expect(info.clockHz).toBe(48_000_000);
  expect(JSON.stringify(info.evidence)).toMatch(/nodrop.*W0001|W0001.*nodrop/);
  expect(controls).toMatchObject({ exposure_dynamic_framerate: 1 });
});

test.for(['0.1.0', '0.2.0'])('the settings and presets of %s are read, and written back, whole', (version) => {
  const path = join(copyOf(version), 'settings.json');
  const saved = jsonAt(path);
  const settings = new Settings(path);
  const [{ camera, name, values }] = saved.presets;
  expect(settings.notice).toBeUndefined();
  expect(settings.preset(camera, name)).toEqual(values);
  settings.update(() => ({}));
  expect(jsonAt(path)).toMatchObject(saved);
});
