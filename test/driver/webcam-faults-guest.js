/** Plants each fault of the emulated webcam, checks it, and applies the remedies. */
import { chmodSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { StreamWatch } from '../../main/checking/stream-watch';
import { cam, planescope, step } from '../support/guest';
import { check, flagsFor, framesBegun, H264, MJPG, never, obey, plug, setControls } from '../support/webcam-guest';
import { streams, timedCheck, withCamera, YUYV } from '../support/webcam-guest';

const SLOW = { ...YUYV, fps: 5 };
const NOBODY = 65534;
const FEW = { frames: 8 };
const SILENT = { hasSeenEnough: () => true };
const ONE_FRAME = { hasSeenEnough: (_, delivered) => delivered > 0 };
const ALL_WITHHELD = { hasSeenEnough: (camera) => framesBegun(camera) >= 8 };

const remedyOf = (findings, has) => findings.flatMap(({ remedies = [] }) => remedies).find(has);
const withCommand = (findings, text) => remedyOf(findings, ({ command }) => command?.includes(text));

for (const nodrop of [0, 1]) {
  await step(`sound ${nodrop}`, async () => {
    plug({ nodrop });
    return [await timedCheck(SLOW, FEW), await timedCheck({ ...MJPG, fps: 5 }, FEW)];
  });
  for (const fault of ['lose-packets', 'error-bit', 'truncate', 'extra-bytes']) {
    for (const mode of [YUYV, MJPG]) {
      await step(`${fault} ${mode.format} ${nodrop}`, () => {
        plug({ nodrop, fault: `${fault}=3` });
        return check(mode);
      });
    }
  }
}

await step('lost references', () => {
  plug({ fault: 'error-bit=7' });
  return check(H264, { frames: 20 });
});

await step('every frame damaged', async () => {
  plug({ fault: 'truncate' });
  const before = await check(YUYV, ALL_WITHHELD);
  obey(withCommand(before, 'nodrop'), 'truncate');
  const after = await check(YUYV);
  obey(withCommand(after, 'nodrop'), 'truncate=3');
  return { before, after, hiddenAgain: await check(YUYV) };
});

await step('stuck-fid', async () => {
  plug({ fault: 'stuck-fid' });
  const before = await check(YUYV, ONE_FRAME);
  obey(withCommand(before, 'quirks'), 'stuck-fid');
  return { before, after: await timedCheck(SLOW, FEW) };
});

async function mendExposure() {
  const before = await timedCheck(SLOW, FEW);
  await setControls(remedyOf(before.findings, ({ controls }) => controls).controls);
  const after = await timedCheck(SLOW, FEW);
  return { before, after, periods: streams().map(({ period }) => period) };
}

await step('low-light', () => {
  plug({ fault: 'low-light=350' });
  return mendExposure();
});

await step('long manual exposure', async () => {
  plug();
  await setControls({ exposure_time_absolute: '3500', auto_exposure: '1' });
  return mendExposure();
});

await step('skip-frames', async () => {
  plug({ fault: 'skip-frames' });
  await setControls({ auto_exposure: '1', exposure_dynamic_framerate: '0' });
  return timedCheck(YUYV);
});

await step('payload-size', async () => {
  const mode = { ...YUYV, width: 320, height: 240, fps: 30 };
  plug({ fault: 'payload-size=192' });
  const before = await check(mode, FEW);
  const lighter = await check(remedyOf(before, (remedy) => remedy.mode).mode, FEW);
  obey(withCommand(before, 'quirks'), 'payload-size=192');
  return { before, lighter, withQuirk: await check(mode, FEW) };
});

for (const [fault, mode] of [
  ['no-huffman', { ...MJPG, fps: 5 }],
  ['no-eof', SLOW],
  ['no-timestamps', SLOW],
]) {
  await step(fault, () => {
    plug({ fault });
    return timedCheck(mode, FEW);
  });
}

for (const fault of ['freeze', 'silent', 'refuse-alternate', 'stall=probe', 'stall=commit', 'hang=commit']) {
  await step(fault, async () => {
    plug({ fault });
    const before = await check(YUYV, fault === 'silent' ? SILENT : FEW);
    cam('plug');
    return { before, after: await check(YUYV, { frames: 3 }) };
  });
}

await step('bulk', async () => {
  const mode = { format: 'NV12', width: 640, height: 360, fps: 30 };
  plug({ profile: 'hdmi-dongle', nodrop: 1, fault: 'lose-packets=3' });
  const lost = await check(mode);
  cam('fault payload-size=0');
  return { lost, noPayload: await check(mode) };
});

await step('slow link', () => {
  plug({ profile: 'webcam,speed=full' });
  return check({ ...YUYV, width: 640, height: 480, fps: 30 }, { frames: 2 });
});

await step('late', () => {
  plug();
  return withCamera({ ...YUYV, buffers: 4 }, async (camera) => {
    const watch = new StreamWatch(camera);
    let count = 0;
    for await (const delivery of camera.frames(never)) {
      watch.add(delivery);
      // Until the camera has sent more than the four buffers hold.
      if (++count === 3) while (framesBegun(camera) < delivery.frame.sequence + 12) await sleep(100);
      if (count === 12) break;
    }
    return watch.findings(camera.evidence());
  });
});

await step('json without frames', () => {
  plug({ fault: 'refuse-alternate' });
  return planescope(`check /dev/video0 ${flagsFor(YUYV)} --json`);
});

await step('without root', async () => {
  plug({ fault: 'error-bit=3' });
  const asNobody = async (permissions) => {
    chmodSync('/dev/video0', permissions);
    process.seteuid(NOBODY);
    return check(YUYV).finally(() => process.seteuid(0));
  };
  // This loads the code, which nobody else may read.
  await check(YUYV, { frames: 1 });
  return { outside: await asNobody(0o600), inside: await asNobody(0o666) };
});
