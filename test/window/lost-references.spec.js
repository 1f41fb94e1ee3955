/** A video stream's losses in the real window. Expected values: where the stream was cut. */
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startCodedUnits } from '../../core/codecs/video/units.ts';
import { testVideo } from '../support/programs.js';
import { openFile, test } from './fixtures.js';

const H264 = '-c:v libx264 -x264-params keyint=20:scenecut=0:bframes=0:cabac=0:aud=1 -f h264';
const HEVC = '-c:v libx265 -x265-params log-level=none:keyint=20:scenecut=0:bframes=0:open-gop=0:aud=1 -f hevc';

/** Each frame begins with a delimiter, like the stream's first unit. */
function framesOf(options) {
  const stream = testVideo('320x240', 40, `-pix_fmt yuv420p ${options} -`);
  const units = [...startCodedUnits(stream)];
  const starts = units.filter(({ start }) => stream[start] === stream[units[0].start]).map(({ offset }) => offset);
  return starts.map((start, index) => stream.subarray(start, starts[index + 1]));
}

const holed = (frame) => Buffer.concat([frame.subarray(0, 200), frame.subarray(-200)]);

test('pictures after a lost or damaged frame are marked until the next key frame', async ({ open, file }) => {
  const window = await open();
  const { page, field } = window;
  const h264 = framesOf(H264);
  const streams = {
    'gap.h264': h264.toSpliced(8, 3),
    'gap.hevc': framesOf(HEVC).toSpliced(8, 3),
    'hole.h264': h264.with(8, holed(h264[8])),
  };
  const lost = page.getByText('A reference frame was lost or damaged');
  for (const [name, frames] of Object.entries(streams)) {
    await openFile(window, file(name, Buffer.concat(frames)));
    await page.getByRole('tab', { name: /Findings/ }).click();
    for (const [frame, count] of [
      [12, 1],
      [30, 0],
      [8, 1],
      [2, 0],
    ]) {
      await field('Frame').fill(String(frame));
      await expect(lost, `${name}, frame ${frame}`).toHaveCount(count);
    }
  }
});

test("without ffmpeg, the browser's decoder takes over, and a gap is still marked", async ({ open, file }) => {
  const path = file('gap.h264', Buffer.concat(framesOf(H264).toSpliced(8, 3)));
  const { PATH } = process.env;
  process.env.PATH = '/nowhere';
  const { page, field, status } = await open({ paths: [path] }).finally(() => (process.env.PATH = PATH));
  await expect(status).toContainText('320x240');
  await page.getByRole('tab', { name: /Findings/ }).click();
  await field('Frame').fill('12');
  await expect(page.getByText('A reference frame was lost or damaged')).toBeVisible();
});

test('in a live stream, a loss stays on view after a key frame has healed it', async ({ open, folder }) => {
  const pipe = join(folder, 'live.h264');
  execFileSync('mkfifo', [pipe]);
  const { page, status } = await open({ paths: [pipe] });
  await writeFile(pipe, Buffer.concat(framesOf(H264).toSpliced(8, 3)));
  await expect(status).toContainText(/Stream ended.*sequence 3\d/);
  await page.getByRole('tab', { name: /Findings/ }).click();
  await expect(page.getByTestId('findings')).toContainText(/A reference frame was lost.*It has happened once/);
});
