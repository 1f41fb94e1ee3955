/** Runs inside the virtual machine: the whole window on the real driver. It prints what it saw as JSON. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { heldBy, settled } from '../support/holdings.js';
import { barsIn } from '../support/pixels.js';
import { launchUnwatched } from '../support/window.js';

const DRIVER = '/sys/bus/platform/drivers/vivid';
const ctl = (args) => execFileSync('v4l2-ctl', args.split(' '), { encoding: 'utf8' });

ctl('-c test_pattern=1,osd_text_mode=2 -v width=320,height=180,pixelformat=NV12 -p 2');
const running = await launchUnwatched({ request: { paths: [] }, home: process.cwd() });
while (!(await running.title())?.startsWith('vivid')) await sleep(1000);
const window = await running.attach();
const { page, status, field } = window;
page.setDefaultTimeout(90_000);
const until = (locator, text) => locator.filter({ hasText: text }).waitFor();
const seen = {};

// The hex view is most of an emulated processor's work.
await page.keyboard.press('[');
await until(status, /NV12 320x180.*sequence/);
seen.fitsScreen = await page.evaluate(() => outerWidth <= screen.width && outerHeight <= screen.height);
seen.sizes = await field('Size').locator('option').first().textContent();
await page.keyboard.press('r');
await until(status, /Recording: \d+ frames/);
seen.bars = barsIn(await window.stage(16 / 9));
await page.keyboard.press('Alt+4');
await field('Brightness').fill('140');
await field('Brightness').press('Enter');
ctl('-c contrast=120');
await page.waitForFunction(() => document.querySelector('[aria-label=Contrast]').value === '120');
seen.brightness = ctl('-C brightness').trim();
await page.screenshot({ path: 'vivid.png' });

writeFileSync(`${DRIVER}/unbind`, 'vivid.0');
await until(page.getByRole('alert'), /unplugged/);
seen.barsWhenUnplugged = barsIn(await window.stage(16 / 9), 60);
writeFileSync(`${DRIVER}/bind`, 'vivid.0');
await until(page.getByRole('status'), /is back/);
await until(status, /NV12 320x180.*sequence/);
seen.recording = readdirSync('.', { recursive: true }).find((name) => name.endsWith('.mcap'));

const dump = `${process.cwd()}/dump_64x48_grey.raw`;
writeFileSync(dump, new Uint8Array(64 * 48).fill(99));
ctl('-d 1 -v width=320,height=180,pixelformat=UYVY -p 2');
await page.keyboard.press('Control+t');
await until(page.getByRole('navigation'), /No source/);
await field('Source').selectOption('/dev/video1');
await until(window.cell(2), /UYVY 320x180/);
await window.drop([dump], { withShift: true });
await until(window.cell(3), /GREY 64x48/);
await window.cell(1).getByTestId('caption').click();
await page.keyboard.press('r');
await until(status, /Recording: \d+ frames/);
await window.cell(2).getByTestId('caption').click();
await field('Format').selectOption('YUYV');
await until(window.cell(2), /YUYV 320x180.*fps/);
seen.skew = await page.getByTestId('skew').textContent();
await page.screenshot({ path: 'sources.png' });
seen.heldWhenOpen = heldBy(running.pid);
for (const place of [3, 2]) await page.getByRole('button', { name: `Close source ${place}` }).click();
await page.keyboard.press('Control+w');
await page.getByText(/^Saved .*mcap/).waitFor();
await page.getByText('See what a camera really delivered').waitFor();
seen.heldWhenClosed = await settled(
  () => heldBy(running.pid),
  ({ rings }) => rings === 2,
);
seen.sharedBuffers = await settled(window.sharedBuffers, (count) => count === 0);
seen.besideRecording = readdirSync('.', { recursive: true })
  .filter((name) => name.endsWith('.mcap'))
  .sort()
  .at(-1);
console.log(JSON.stringify({ ...seen, errors: window.errors }));
await running.close();
process.exit();
