/** Runs inside the virtual machine, against the real uvcvideo driver, and leaves what it saw in results.json. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { usbFindings } from '../../core/diagnosis/usb/checks';
import { unitRows, unitsHint, unitsText } from '../../main/cli/units';
import { camerasInText, usbSideOf } from '../../main/sources/usb-side';
import { Handle } from '../../native/v4l2/device';
import { linux } from '../../native/ffi/linux';
import { cam, ctl, planescope, step } from '../support/guest';

const [WEBCAM, THERMAL, LAST] = ['/dev/video0', '/dev/video4', '/dev/video6'];
const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const json = (args) => JSON.parse(planescope(`${args} --json`).stdout);

async function until(isDone) {
  for (let tries = 0; tries < 600 && !isDone(); tries++) await sleep(100);
}

async function units(path, settings, readsAll = false) {
  const handle = new Handle(linux, path);
  const sent = () => handle.log.records().filter(({ argument }) => /query: 1,/.test(argument)).length;
  try {
    return { rows: await unitRows(handle, settings, readsAll), writes: sent() };
  } catch (error) {
    return { message: error.message, writes: sent() };
  } finally {
    handle.node.close();
  }
}

await step('all', () => json('usb'));
await step('listed', () => [0, 2, 4, 6].map((node) => ctl(`-d ${node} --list-formats`)));
await step('lsusb', () => camerasInText(output('lsusb', '-v'), 'lsusb').map(({ description }) => description));
await step('devices', () => planescope('devices').stdout);
await step('info', () => planescope(`info ${THERMAL}`).stdout);

await step('streaming', async () => {
  const reader = spawn('v4l2-ctl', '-v width=320,height=240,pixelformat=MJPG -p 5 --stream-mmap'.split(' '), {
    stdio: 'ignore',
  });
  await until(() => Number(readFileSync('/sys/bus/usb/devices/1-1:1.1/bAlternateSetting', 'utf8')) > 0);
  const text = planescope(`usb ${WEBCAM}`).stdout;
  reader.kill();
  await once(reader, 'exit');
  return text;
});

await step('read', () => units(WEBCAM, [], true));
await step('hint', () => unitsHint(THERMAL, false));
await step('thermalUnits', async () => unitsText((await units(THERMAL, [], true)).rows));
await step('written', () => units(WEBCAM, ['xu.4.2=f401']));
await step('refusals', async () => {
  const results = [];
  for (const bad of ['xu.4.2=01', 'xu.4.3=0000000000000000', 'xu.4.9=01', 'xu.7.1=01'])
    results.push(await units(WEBCAM, ['xu.4.1=02', bad]));
  return results;
});
await step('outOfRange', () => units(WEBCAM, ['xu.4.2=ffff']));
await step('hung', async () => {
  cam('plug');
  cam('fault stall=4.1 hang=4.2');
  let ticks = 0;
  const timer = setInterval(() => ticks++, 100);
  const result = await units(WEBCAM, [], true);
  clearInterval(timer);
  return { ...result, ticks };
});

await step('fullSpeed', async () => {
  cam('-p 4 plug webcam,speed=full');
  return usbFindings((await usbSideOf(LAST))[0]);
});
await step('refused', async () => {
  // It would wait for nodes that never come.
  const plug = spawn('uvc-cam', '-p 4 plug webcam,productId=0009,faults=stall=probe'.split(' '), { stdio: 'ignore' });
  await until(() => output('dmesg').includes('Failed to initialize the device'));
  const cameras = await usbSideOf(undefined);
  plug.kill();
  return usbFindings(cameras.find(({ description }) => description.productId === '0009'));
});
