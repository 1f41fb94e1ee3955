/** Files in the real window. Expected values: the files' bytes, and the formulas written out here. */
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { largestDifference, noise, pixelAt } from '../support/pixels.js';
import { testVideo } from '../support/programs.js';
import { hexAt, openFile, test } from './fixtures.js';

const data = noise(3 * 64 * 32);
const asHex = (byte) => byte.toString(16).toUpperCase().padStart(2, '0');

/** For pixel 21,13 of 64x32: each component's value and the bytes that hold it. */
const CASES = {
  yuyv: { size: 4096, Y: [[1706]], U: [[1705]], V: [[1707]] },
  yu12: { size: 3072, Y: [[853]], U: [[2048 + 202]], V: [[2560 + 202]] },
  mm21: { size: 3072, Y: [[512 + 13 * 16 + 5]], U: [[2048 + 256 + 6 * 16 + 4]], V: [[2048 + 256 + 6 * 16 + 5]] },
  srggb10p: { size: 2560, B: [[1066, 1069], (data[1066] << 2) | ((data[1069] >> 2) & 3)] },
};

test(
  'the probe and the hex view agree with the bytes: packed, planar, tiled and bit-packed',
  { tag: '@chromium' },
  async ({ open, file }) => {
    const window = await open();
    const { page, goTo, menu } = window;
    for (const [format, { size, ...samples }] of Object.entries(CASES)) {
      await openFile(window, file(`noise_64x32_${format}.raw`, data.subarray(0, size)));
      await menu('showPixel');
      await goTo('21,13');
      for (const [name, [offsets, value = data[offsets[0]]]] of Object.entries(samples)) {
        await expect(
          page
            .getByRole('table', { name: 'Stored samples' })
            .getByRole('row', { name: new RegExp(`^${name} `) })
            .getByRole('cell')
            .first(),
        ).toHaveText(String(value));
        await goTo(String(offsets[0]));
        for (const offset of offsets)
          await expect(hexAt(page, offset).and(page.locator('.marked'))).toHaveText(asHex(data[offset]));
        await expect(page.getByTestId('byte')).toContainText(/pixel 2[01],1[23]/);
      }
    }
    await page.getByLabel('Notation').selectOption('samples');
    await goTo('21,13');
    await expect(page.locator('.marked').first()).toBeVisible();
    await expect(hexAt(page, 1066)).toHaveText(String(CASES.srggb10p.B[1]));
    await goTo([...data.subarray(2000, 2004)].map(asHex).join(' '));
    await expect(page.getByTestId('byte')).toContainText('= 2000');
  },
);

test(
  'the histogram equals an independent count, for the frame and for a region',
  { tag: '@chromium' },
  async ({ open, file }) => {
    const grey = data.subarray(0, 2048);
    const { page, goTo } = await open({ paths: [file('noise_64x32_grey.raw', grey)] });
    const row = page.getByTestId('statistics').locator('tbody td');
    const figures = (values) =>
      [Math.min(...values), Math.max(...values), (values.reduce((a, b) => a + b) / values.length).toFixed(1)].map(
        String,
      );
    await expect.poll(async () => (await row.allTextContents()).slice(0, 3)).toEqual(figures([...grey]));
    for (const x of [30, 140, 250]) {
      await page.locator('.u-over').hover({ position: { x, y: 20 } });
      const value = Number(/\d+/.exec(await page.getByTestId('statistics').locator('thead').textContent())[0]);
      await expect(row).toHaveText(String(grey.filter((sample) => sample === value).length));
    }
    await page.mouse.move(0, 0);
    await goTo('4,2');
    for (const key of ['Shift+ArrowRight', 'Shift+ArrowDown'])
      await page.getByRole('application', { name: /^Picture/ }).press(key);
    await expect
      .poll(async () => (await row.allTextContents()).slice(0, 3))
      .toEqual(figures([132, 133, 196, 197].map((at) => grey[at])));
  },
);

function formula([y, cb, cr], kr, kb) {
  const [luma, u, v] = [(y - 16) / 219, (cb - 128) / 224, (cr - 128) / 224];
  const [r, b] = [luma + 2 * (1 - kr) * v, luma + 2 * (1 - kb) * u];
  return [r, (luma - kr * r - kb * b) / (1 - kr - kb), b].map((value) => Math.round(255 * value));
}

test(
  'the 601 and 709 panes show the colours that the formulas give, and one can be adopted',
  { tag: '@chromium' },
  async ({ open, file, folder }) => {
    const window = await open({
      paths: [file('flat_64x64_yuyv.raw', Buffer.alloc(8192, Uint8Array.of(120, 90, 120, 180)))],
    });
    const { page, menu, field, status } = window;
    const expected = [formula([120, 90, 180], 0.299, 0.114), formula([120, 90, 180], 0.2126, 0.0722)];
    const errorIn = (image) =>
      largestDifference(
        [1, 3].flatMap((quarter) => pixelAt(image, (quarter * image.width) >> 2, image.height >> 1)),
        expected.flat(),
      );
    await expect(status).toContainText('BT.601');
    await menu('addPane');
    await field('Range').selectOption({ label: 'Limited range' });
    await expect(page.getByTestId('pane-label')).toHaveText([
      /BT.601, limited range.*from the source/,
      /BT.709, limited range.*your choice/,
    ]);
    await expect.poll(async () => errorIn(await window.stage())).toBeLessThanOrEqual(1);

    await window.answerDialogs(join(folder, 'view.png'));
    await menu('exportView');
    await expect(page.getByText(/^Saved/)).toBeVisible();
    expect(errorIn(decode(readFileSync(join(folder, 'view.png'))))).toBeLessThanOrEqual(1);

    await field('Comparison layout').selectOption('difference');
    await expect(page.getByTestId('difference')).toContainText(`largest error ${largestDifference(...expected)}`);
    await menu('compareMatrices');
    await page.getByRole('button', { name: 'YUYV · BT.2020, full range' }).click();
    await expect(status).toContainText('BT.2020, full range');
    await page.getByRole('button', { name: 'Reset' }).click();
    await expect(status).toContainText('BT.601, limited range');
  },
);

test('an unknown file is guessed, a finding mends a wrong reading, and the reading is remembered', async ({
  open,
  file,
}) => {
  const path = file('<img src=x onerror=alert(1)>', testVideo('424x240', 2, '-pix_fmt uyvy422 -f rawvideo -'));
  const first = await open({ paths: [path] });
  await expect(first.page.getByText('What does <img src=x onerror=alert(1)> hold?')).toBeVisible();
  await first.page.getByRole('button', { name: /UYVY 424x240.*2 frames/ }).click();
  await first.field('Read as format').selectOption('YUYV');
  await first.menu('showFindings');
  await first.page.getByRole('button', { name: 'Apply --format UYVY' }).click();
  await first.menu('showReading');
  await first.field('Height').fill('120');
  await expect(first.page.getByTestId('position')).toHaveText('0 / 3');
  await first.page.waitForTimeout(700);
  await first.close();
  await expect((await open({ paths: [path] })).status).toContainText('UYVY 424x120');
});

test("another project's name is found, and a described layout is applied and remembered", async ({ open, file }) => {
  const frame = testVideo('64x48', 1, '-pix_fmt p010be -f rawvideo -');
  const path = file('dump_64x48_p010.raw', frame);
  const first = await open({ paths: [path] });
  await first.menu('showReading');
  await first.field('Find a format by name').click();
  await first.page.keyboard.type('mono10p');
  await expect(first.page.getByRole('option', { name: 'Mono10p GenICam' })).toBeVisible();
  await first.page.keyboard.press('Enter');
  await expect(first.status).toContainText('Mono10p 64x48');

  await first.field('Describe a layout').click();
  await expect(first.field('Packing')).toHaveValue('lsb-first');
  await first.page.getByRole('combobox', { name: 'Planes' }).selectOption('Luma, then chroma pairs');
  await first.field('Packing').selectOption('high');
  await first.field('Byte order').selectOption('Big-endian');
  await expect(first.status).toContainText('p010be 64x48');
  await first.field('Order').selectOption('Y+VU');
  await first.page.keyboard.press('Escape');
  const copy = first.page.getByRole('button', { name: 'planescope', exact: true });
  await expect(copy).toHaveAttribute('title', /--layout Y\+VU,420,10bit,high,be /);
  await first.page.waitForTimeout(700);
  await first.close();
  await expect((await open({ paths: [path] })).status).toContainText('Y+VU,420,10bit,high,be 64x48');
});

test('a file that is too short, and a format that cannot be decoded, say so and show their bytes', async ({
  open,
  file,
}) => {
  const window = await open({ paths: [file('short_64x64_nv12.raw', data.subarray(0, 1000))] });
  await expect(window.page.getByRole('alert')).toHaveText(
    /too short: it has 1,000 bytes.*takes 6,144; check the size and format/,
  );
  await openFile(window, file('frame.e625', data));
  await expect(window.page.getByRole('main')).toContainText(/bytes as grey.*No description of the Etoms/s);
  await expect(hexAt(window.page, 3)).toHaveText(asHex(data[3]));
  await expect(window.page.getByTestId('statistics')).toContainText('Bytes');
});

test('a range exports from the window', async ({ open, file, folder, planescope }) => {
  const { page, menu, field, answerDialogs } = await open({ paths: [file('noise_16x16_grey.raw', data)] });
  for (const [frame, action] of [
    ['2', 'markIn'],
    ['4', 'markOut'],
  ]) {
    await field('Frame').fill(frame);
    await menu(action);
  }
  await answerDialogs(join(folder, 'out.raw'));
  await menu('export');
  await field('As').selectOption('raw');
  await page.getByRole('dialog').getByRole('button', { name: 'Export…', exact: true }).click();
  await expect(page.getByText(/^Saved/)).toBeVisible();
  expect(readFileSync(join(folder, 'out.raw')).equals(data.subarray(512, 1280))).toBe(true);

  await answerDialogs(join(folder, 'view.mcap'));
  await menu('export');
  await field('As').selectOption('foxglove');
  await page.getByRole('dialog').getByRole('button', { name: 'Export…', exact: true }).click();
  await expect(page.getByText(/^Saved.*view\.mcap/)).toBeVisible();
  expect(planescope.raw([join(folder, 'view.mcap')]).equals(data.subarray(512, 1280))).toBe(true);
});

test('axe finds no serious issue in any panel, in either theme', async ({ open }) => {
  const { page, menu, status } = await open({ changes: { width: 320, height: 180 }, mode: { fps: 2 } });
  await expect(status).toContainText('YUYV');
  for (const actions of [
    ['addPane'],
    ['showPixel', 'showScopes', 'allPlanes'],
    ['theme', 'showFindings', 'showHex'],
    ['showCamera', 'showTiming'],
    ['showLog', 'palette'],
  ]) {
    for (const action of actions) await menu(action);
    await page.waitForTimeout(500);
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    expect(
      violations
        .filter(({ impact }) => ['serious', 'critical'].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ).toEqual([]);
  }
});

test('the histogram is redrawn in the colours of a new theme', async ({ open }) => {
  const { page, menu } = await open({ changes: { format: 'GREY', width: 320, height: 180 }, mode: { fps: 2 } });
  const darkestLine = () =>
    page
      .locator('.plot canvas')
      .first()
      .evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height - 25);
        const solid = data.filter((_, at) => at % 4 === 0 && data[at + 3] > 200);
        return solid.reduce((darkest, red) => Math.min(darkest, red), 255);
      });
  await expect.poll(darkestLine).toBeLessThan(255);
  expect(await darkestLine()).toBeGreaterThan(64);
  await menu('theme');
  await expect.poll(darkestLine).toBeLessThan(64);
});

test('a worker that crashes comes back', { tag: '@chromium' }, async ({ open, file }) => {
  const window = await open({ paths: [file('flat_64x64_grey.raw', Buffer.alloc(4096, 235))] });
  const centre = async () => window.stage().then((image) => pixelAt(image, image.width >> 1, image.height >> 1));
  await expect.poll(centre).toEqual([235, 235, 235]);
  const painter = window.page.workers().find((worker) => worker.url().includes('paint'));
  const closed = new Promise((resolve) => painter.once('close', resolve));
  await painter.evaluate(
    () =>
      void setTimeout(() => {
        throw new Error('planted');
      }),
  );
  await closed;
  await window.field('Range').selectOption({ label: 'Limited range' });
  await expect.poll(centre).toEqual([255, 255, 255]);
  expect(window.errors.splice(0).filter((error) => !error.includes('planted'))).toEqual([]);
});
