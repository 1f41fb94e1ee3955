/** Runs inside the virtual machine: the whole window on the real driver. It prints what it saw as JSON. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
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

await until(status, /NV12 320x180.*sequence/);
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
console.log(JSON.stringify({ ...seen, errors: window.errors }));
await running.close();
process.exit();
