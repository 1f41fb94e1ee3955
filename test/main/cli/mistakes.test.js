import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { program } from '../../../main/cli/program';
import { scratchFolder } from '../../support/samples';

/** What it writes, and then what it throws. */
async function outcome(...words) {
  let text = '';
  const write = (more) => {
    text += more;
    return true;
  };
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockImplementation(write));
  await program()
    .parseAsync(words, { from: 'user' })
    .catch((error) => write(error.message));
  for (const spy of spies) spy.mockRestore();
  return text;
}

test.for([
  ['info f -pix_fmt nv12', 'Use --format <name>.'],
  ['info f --pixelformat=NV12', 'Use --format <name>.'],
  ['info f -format NV12', 'Use --format <name>.'],
  ['info f --width 640', 'Use --size <WxH>.'],
  ['record f -o x.mcap -t 5', 'Use --seconds <time>.'],
  ['info f --fromat NV12', 'Did you mean --format?'],
  ['info f —size 640x480', 'Type --size with two plain hyphens.'],
  ['info f --size 640 x 480', 'Write the size as one word'],
  ['info f --format --size 640x480', '--format needs a value.'],
  ['info f NV12 640x480', 'Left over: NV12 640x480. A value needs its flag'],
  ['info f --bayer rggb', 'use --bayer-order RGGB'],
  ['pixel f 10 20', 'like 120,80'],
  ['check -d /dev/video0', 'without a flag'],
  ['check 0', 'write /dev/video0'],
  ['check pi@board:/dev/video2', 'write ssh://pi@board/dev/video2'],
  ['controls virtual exposure_auto=1', 'calls it auto_exposure'],
  ['guess /dev/video0', 'is a camera'],
  ['list', 'did you mean devices?'],
])('"planescope %s" gets the remedy', async ([line, remedy]) => {
  expect(await outcome(...line.split(' '))).toContain(remedy);
});

test('a name with spaces is to be quoted, and several files are to be a pattern', async () => {
  const folder = scratchFolder();
  const [spaced, other] = [join(folder, 'my dump'), join(folder, 'other')];
  for (const path of [spaced, other]) writeFileSync(path, '');
  expect(await outcome('info', join(folder, 'my'), 'dump')).toContain(`in quotes: "${spaced}"`);
  expect(await outcome('info', spaced, other)).toContain('frame_%04d.raw');
});

test('flags before the command count, and those after it win', async () => {
  const text = await outcome(...'--format GREY --size 64x48 info virtual --size 320x240 --json'.split(' '));
  expect(JSON.parse(text)).toMatchObject({ fourcc: 'GREY', width: 320, height: 240 });
});

test('a flag before a command that has no use for it is remarked on, and the command still runs', async () => {
  expect(await outcome('--size', '640x480', 'formats')).toMatch(/formats takes no --size, so it is ignored[^]*YUYV/);
});
