/** Expected values: the ends of the ramps that are written here. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { words } from '../../support/scenes';

const folder = scratchFolder();
const planescope = commandLine(folder);
const READING = '--format Y16 --size 64x48';
const ramp = (low, high) => times(64 * 48, (at) => low + Math.round((at * (high - low)) / (64 * 48 - 1)));
writeFileSync(join(folder, 'warm.raw'), words([...ramp(51241, 52181), ...ramp(51241, 51711)]));

test('a bare --stretch leaves the file name alone, and gives every frame the range of the first', () => {
  const { stdout, stderr } = planescope.run('convert --stretch warm.raw', READING, '--frames all --as rgba -o -');
  const frameBytes = 4 * 64 * 48;
  expect([stdout[0], stdout[frameBytes - 4], stdout[frameBytes], stdout.at(-4)]).toEqual([0, 255, 0, 128]);
  expect(stderr).toContain('Stretched from 51241 to 52181.');
});

test('a bare --stretch leaves the pixel alone, whose sample stays as stored', () => {
  const { samples, rgb, steps } = planescope.json('pixel warm.raw', READING, '--colormap turbo --stretch 63,47');
  expect([samples[0].value, rgb]).toEqual([52181, [122, 4, 3]]);
  expect(steps.map(({ name }) => name)).toEqual([
    'Level, stretched from 51241 to 52181',
    'Grey, clipped',
    'Shown, turbo',
  ]);
});

test.for(['npy', 'y4m', 'histogram'])('%s holds the stored samples', (kind) => {
  const bytes = (...flags) => planescope.ok('convert warm.raw --format Y14 --size 64x48 -o - --as', kind, ...flags);
  expect(bytes('--stretch 100,3000 --colormap magma').equals(bytes())).toBe(true);
});

test.for([
  ['--colormap jet', 2, 'grey, turbo, inferno'],
  ['--stretch 900,100', 2, 'a low and a higher'],
  ['--stretch 900', 2, 'a low and a higher'],
  ['--stretch --format YUYV', 0, 'YUYV is not a grey format'],
])('%s is explained', ([flags, status, text]) => {
  const result = planescope.run('convert warm.raw', READING, '--as ppm -o -', flags);
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(text)]);
});

test('check gives the range in use once, with a fix that spreads it out', () => {
  const findings = planescope.json('check warm.raw', READING).findings.filter(({ code }) => code === 'narrow-range');
  expect(findings).toMatchObject([{ severity: 'note', message: expect.stringContaining('51,241 to 52,181') }]);
  const { data } = planescope.picture('warm.raw', READING, findings[0].fix);
  expect([data[0], data.at(-2)]).toEqual([0, 255]);
});
