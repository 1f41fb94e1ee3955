/** Compressed frames in the real window. Expected values: ffmpeg's planes, and the command line's pixels. */
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { connect } from 'node:net';
import { createWriteStream } from 'node:fs';
import { ffmpeg, freePort, testVideo } from '../support/programs.js';
import { hexAt, openFile, test } from './fixtures.js';

const LUMA = (page) => page.getByRole('table', { name: 'Stored samples' }).locator('tbody td').first();

/** Each frame is flat, with a luma that says which it is. */
const numbered = (options) =>
  ffmpeg(
    `-f rawvideo -pix_fmt yuv420p -s 128x96 -i - ${options} -`,
    Buffer.concat(Array.from({ length: 20 }, (_, index) => Buffer.alloc(18432, 128).fill(30 + 10 * index, 0, 12288))),
  );

test(
  'video plays and seeks: through WebCodecs, through ffmpeg, and with its own colour tags',
  { tag: '@chromium' },
  async ({ open, file }) => {
    const window = await open();
    const { page, field, status } = window;
    const streams = {
      'a.h264': ['-c:v libx264 -qp 4 -g 8 -bf 2 -f h264', 'BT.601'],
      'b.h264': ['-c:v libx264 -qp 4 -g 8 -colorspace bt709 -color_primaries bt709 -color_trc bt709 -f h264', 'BT.709'],
      'c.ivf': ['-c:v libvpx-vp9 -lossless 1 -g 8 -f ivf', 'BT.601'],
      'd.m2v': ['-c:v mpeg2video -q 1 -g 8 -bf 2 -f mpeg2video', 'BT.601'],
    };
    for (const [name, [options, matrix]] of Object.entries(streams)) {
      await openFile(window, file(name, numbered(options)));
      await expect(status).toContainText(new RegExp(`128x96\\s*${matrix}`));
      await window.menu('showPixel');
      await window.goTo('9,9');
      for (const frame of [13, 3, 19]) {
        await field('Frame').fill(String(frame));
        await expect
          .poll(async () => Math.abs((await LUMA(page).textContent()) - 30 - 10 * frame), `${name}, frame ${frame}`)
          .toBeLessThanOrEqual(2);
      }
      await page.getByRole('button', { name: 'Play' }).click();
      await expect(LUMA(page)).toHaveText(/^(9|10|11|12|13|14|15)\d$/);
    }
  },
);

test("a container's frames seek and play, with their own bytes in the hex view", async ({ open, file }) => {
  const window = await open({ paths: [file('raw.avi', numbered('-c copy -f avi'))] });
  const { page, field } = window;
  await field('Frame').fill('13');
  await expect(hexAt(page, 0)).toHaveText('A0');
  for (const [name, options] of [
    ['h264.mkv', '-c:v libx264 -qp 4 -g 8 -bf 2 -f matroska'],
    ['ffv1.nut', '-c:v ffv1 -f nut'],
  ]) {
    await openFile(window, file(name, numbered(options)));
    await window.menu('showPixel');
    await window.goTo('9,9');
    await field('Frame').fill('13');
    await expect(LUMA(page)).toHaveText('160');
    await page.getByRole('button', { name: 'Play' }).click();
    await expect(LUMA(page)).toHaveText(/^[3-9]0$/);
  }
});

test(
  "MJPEG's structure is labelled, and libv4lconvert's formats open",
  { tag: '@chromium' },
  async ({ open, file, folder, planescope }) => {
    const path = file('a.mjpeg', testVideo('320x240', 2, '-pix_fmt yuvj422p -f mjpeg -'));
    const window = await open({ paths: [path] });
    const { page } = window;
    await expect(page.getByRole('group', { name: 'Structure' })).toContainText(/SOI.*DQT.*SOF0, 320x240.*SOS.*EOI/s);
    await expect(hexAt(page, 1)).toHaveText('D8');
    await page.getByRole('tab', { name: 'Decoded · U' }).click();
    execFileSync('tar', [
      'xf',
      join(import.meta.dirname, '../fixtures/vendor.tar.xz'),
      '-C',
      folder,
      '--transform',
      's/.*/b_320x240.jpgl/',
      '--wildcards',
      '*JPGL.bin',
    ]);
    for (const each of [path, join(folder, 'b_320x240.jpgl')]) {
      await openFile(window, each);
      await window.menu('showPixel');
      await expect(window.status).toContainText('320x240');
      await window.goTo('100,50');
      await expect(page.getByTestId('rgb')).toHaveText(planescope.json('pixel', [each], '100,50').rgb.join(', '));
    }
  },
);

test('live H.264 from a pipe waits for a key frame, and then plays', { tag: '@chromium' }, async ({ open, folder }) => {
  const [fifo, stream] = [join(folder, 'fifo'), numbered('-c:v libx264 -qp 4 -g 10 -bf 0 -f h264')];
  execFileSync('mkfifo', [fifo]);
  const window = await open({ paths: [fifo], changes: { format: 'H264' } });
  const [writer, secondKey] = [createWriteStream(fifo), stream.lastIndexOf(Uint8Array.of(0, 0, 0, 1, 0x67))];
  writer.write(stream.subarray(stream.indexOf(Uint8Array.of(0, 0, 0, 1, 0x41)), secondKey));
  await expect(window.page.getByRole('main')).toContainText('Waiting for a key frame');
  writer.end(stream.subarray(secondKey));
  await expect(window.status).toContainText('128x96');
  await window.menu('showPixel');
  await window.goTo('9,9');
  await expect(LUMA(window.page)).toHaveText(/^2[12]\d$/);
});

test(
  'live H.264 that is joined at an intra refresh plays with no key frame',
  { tag: '@chromium' },
  async ({ open, folder }) => {
    const fifo = join(folder, 'fifo');
    const stream = numbered('-c:v libx264 -qp 4 -bf 0 -x264-params intra-refresh=1:keyint=5:ref=1:scenecut=0 -f h264');
    execFileSync('mkfifo', [fifo]);
    const window = await open({ paths: [fifo], changes: { format: 'H264' } });
    createWriteStream(fifo).end(stream.subarray(stream.indexOf(Uint8Array.of(0, 0, 0, 1, 0x41))));
    await expect(window.status).toContainText('128x96');
    await window.menu('showPixel');
    await window.goTo('120,9');
    await expect(LUMA(window.page)).toHaveText(/^2[012]\d$/);
    await window.menu('showFindings');
    await expect(window.page.getByTestId('findings')).not.toContainText('reference');
  },
);

test('--listen shows what a sender sends', async ({ open }) => {
  const port = await freePort();
  const { page, status } = await open({ paths: [], listen: String(port) });
  await expect(page.getByText(`Waiting for v4l2-ctl --stream-to-host on ${port}`)).toBeVisible();
  const big = (...words) => Buffer.from(Uint32Array.from(words).buffer).swap32();
  const sent = Buffer.concat([
    Buffer.from('2L4V\0\0\0\x02vtmf'),
    big(64, 48, 1, 0x59455247, 8, 4, 1, 8, 0, 0, 0, 0, 1, 1, 8, 32, 8),
    Buffer.from('vmrf'),
    big(0, 32, 1, 0, 32, 32, 12, 0x02dead43, 0x11223344, 8),
  ]);
  await expect
    .poll(
      () =>
        new Promise((resolve) =>
          connect(port, '127.0.0.1')
            .on('error', () => resolve(false))
            .end(sent, () => resolve(true)),
        ),
    )
    .toBe(true);
  await expect(status).toContainText('GREY 8x4');
  await expect(hexAt(page, 30)).toHaveText('33');
});
