/** `npm run screenshots [NAME...]`: the manual's pictures, from the real window. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../build/paths.js';
import { smallBoard } from './support/board-graphs.js';
import { ffmpeg } from './support/programs.js';
import { launch } from './support/window.js';

const wanted = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'planescope-'));

function fractal(name, options) {
  writeFileSync(
    join(folder, name),
    ffmpeg(
      `-f lavfi -i mandelbrot=size=1280x720:start_scale=0.02,hue=s=0.6,noise=alls=3 -frames:v 1 ${options} -f rawvideo -`,
    ),
  );
  return { paths: [join(folder, name)] };
}

async function shoot(name, request, prepare) {
  if (wanted.length > 0 && !wanted.includes(name)) return;
  const window = await launch({ request, home: mkdtempSync(join(folder, 'home-')) });
  await window.status.filter({ hasText: 'sequence' }).or(window.page.getByTestId('graph')).waitFor();
  await prepare(window);
  // The histogram's figures are the last to come.
  await window.page
    .getByRole('cell', { name: /^\d+\.\d$/ })
    .or(window.page.getByTestId('graph'))
    .first()
    .waitFor();
  await window.page.waitForTimeout(4000);
  await window.page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
  await window.close();
}

async function showFindings({ menu, page }) {
  await menu('showFindings');
  await page.getByRole('button', { name: 'Apply' }).waitFor();
}

await shoot('inspector', fractal('frame_1280x720_nv12.yuv', '-pix_fmt nv12'), async ({ menu, goTo }) => {
  await goTo('700,300');
  await menu('showPixel');
  for (let step = 0; step < 7; step++) await menu('zoomIn');
});
await shoot('green', fractal('frame_1280x720_yuyv.yuv', '-pix_fmt uyvy422'), showFindings);
await shoot('skewed', fractal('frame_1278x720_yuyv.yuv', '-pix_fmt yuyv422'), showFindings);
await shoot('compare', { changes: { width: 640, height: 360 } }, async ({ menu }) => {
  await menu('compareMatrices');
  await menu('showScopes');
});
await shoot('webcam', { paths: ['virtual:lost-packets'] }, async ({ menu, page }) => {
  await menu('showFindings');
  await menu('showTiming');
  await page.waitForTimeout(4000);
});
await shoot('layout', { changes: { format: 'P010' } }, async ({ menu, field }) => {
  await menu('showReading');
  await field('Describe a layout').click();
  await field('Order').selectOption('Y+VU');
});
const beside = ['virtual:dim-light', ...fractal('frame_nv12.yuv', '-s 640x360 -pix_fmt nv12').paths];
await shoot('sources', { beside, changes: { width: 640, height: 360 } }, ({ menu }) => menu('toggleBottom'));
writeFileSync(join(folder, 'board.txt'), `${smallBoard()}\nv4l2-ctl -d 0 -v width=640,height=480,pixelformat=RG10`);
await shoot('pipeline', { paths: [join(folder, 'board.txt')] }, () => undefined);
rmSync(folder, { recursive: true });
