/** Runs inside the virtual machine: the whole window on uvcvideo. It prints what it saw as JSON. */
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { barsIn } from '../support/pixels.js';
import { launchUnwatched } from '../support/window.js';

const run = (program, args) => execFileSync(program, args.split(' '), { encoding: 'utf8' }).trim();

run('uvc-cam', 'fault stall=sharpness');
const running = await launchUnwatched({ request: { paths: [] }, home: process.cwd() });
while (!(await running.title())?.startsWith('Test Webcam')) await sleep(1000);
const window = await running.attach();
const { page, status, field } = window;
page.setDefaultTimeout(120_000);
const until = (locator, text) => locator.filter({ hasText: text }).waitFor();
const click = (name) => page.getByRole('button', { name, exact: true }).click();
const shoot = (name) => page.screenshot({ path: `${name}.png` });
const findings = page.getByTestId('findings');
const seen = {};

// The hex view is most of an emulated processor's work.
await page.keyboard.press('[');
await until(status, /MJPG 320x240.*sequence/);
seen.bars = barsIn(await window.stage(4 / 3), 40);
await page.getByRole('tab', { name: 'USB' }).click();
await page.getByText('1209:0001').first().waitFor();
await until(page.getByTestId('buses'), /video0/);
await shoot('usb');

const unitValue = page.getByTestId('xu.4.2');
seen.isUnitReadUnasked = await unitValue.isVisible();
await click('Read unit 4');
await until(unitValue, '2c01');
await field('New value of xu.4.2').fill('f401');
await click('Write xu.4.2');
seen.warning = await page.getByRole('dialog').innerText();
await shoot('warning');
await click('Write to the camera');
await until(unitValue, 'f401');

await page.getByRole('tab', { name: 'Camera' }).click();
await page.getByText(/Fails: the camera refuses it/).waitFor();
await field('Gain').fill('77');
await field('Gain').press('Enter');
await page.waitForFunction(() => document.querySelector('[aria-label="Gain, slider"]').value === '77');
await field('Name of the preset').fill('bench');
await click('Save');
await page.getByLabel('Apply when opened').selectOption('bench');
await shoot('controls');

await page.getByRole('tab', { name: 'Findings' }).click();
run('uvc-cam', 'fault low-light=1200');
await until(findings, /not the nominal 2.*Cause: the exposure/);
await shoot('slow');
await click('Set it');
await findings.getByText(/not the nominal/).waitFor({ state: 'detached' });
await until(status, /(1\.[89]|2\.\d) fps/);
seen.mended = run('v4l2-ctl', '-C exposure_dynamic_framerate');
await shoot('mended');

run('uvc-cam', 'fault lose-packets=3');
await until(findings, /([3-9]|\d\d) of \d+ frames.*arrived damaged/);
run('uvc-cam', 'fault');
await shoot('broken');
await click('Show the last bad frame');
await until(findings, /This frame: /);
seen.kept = await findings.innerText();
await shoot('last-bad');
await click('Play');

run('uvc-cam', 'unplug');
await until(page.getByRole('alert'), /unplugged/);
run('uvc-cam', 'plug');
await page.getByText(/Applied this camera's preset "bench"/).waitFor();
seen.gain = run('v4l2-ctl', '-C gain');
console.log(JSON.stringify({ ...seen, errors: window.errors }));
await running.close();
process.exit();
