/** Controls, recordings and the doctor on the emulated webcam, mostly through the command line. */
import { readFileSync } from 'node:fs';
import { monotonicNow } from '../../native/ffi/kernel';
import { record } from '../../main/recording/record';
import { cam, ctl, planescope, step } from '../support/guest';
import { check, flagsFor, MJPG, never, plug, started, streams, withCamera, YUYV } from '../support/webcam-guest';

process.env.XDG_CONFIG_HOME = '/tmp/config';

const listControls = () => withCamera({}, (camera) => camera.useControls((board) => board.list()));
const settings = () => ctl('-V -P -C auto_exposure,exposure_time_absolute,exposure_dynamic_framerate');

const recording = (name, mode, job) =>
  withCamera(mode, async (camera) => {
    const { totals, findings, failure } = await record(camera, {
      output: `${name}.mcap`,
      changes: {},
      stop: never,
      ...job,
    });
    return { totals, findings, problem: failure?.error.problem };
  });

await step('controls', () => {
  plug();
  return listControls();
});

for (const fault of [
  'stall=brightness',
  'stall=zoom_absolute:invalid-control',
  'stall=gain:not-ready',
  'stall=contrast:wrong-state',
  'stall=sharpness:invalid-value',
  'hang=saturation',
]) {
  await step(fault, () => {
    plug({ fault });
    return listControls();
  });
}

await step('failing control', async () => {
  plug({ fault: 'stall=brightness:not-ready' });
  return {
    record: planescope(`record /dev/video0 ${flagsFor(YUYV)} --frames 3 -o stalled.mcap`),
    other: planescope('controls /dev/video0 contrast=10'),
    itself: planescope('controls /dev/video0 brightness=10'),
    controls: await listControls(),
  };
});

await step('hanging control', () => {
  plug({ fault: 'hang=brightness' });
  const stampedMeanwhile = [];
  return withCamera({ ...YUYV, fps: 5 }, async (camera) => {
    let listing;
    let listedAt = Infinity;
    for await (const { frame } of camera.frames(never)) {
      listing ??= camera.useControls((board) => board.list()).then(() => (listedAt = monotonicNow()));
      if (frame.timestamp > listedAt) return stampedMeanwhile;
      stampedMeanwhile.push({ sequence: frame.sequence, cameMeanwhile: listedAt === Infinity });
    }
  });
});

await step('assignments', () => {
  plug();
  return planescope(
    'controls /dev/video0 exposure_time_absolute=300 auto_exposure=1 focus_absolute=13 focus_automatic_continuous=0',
  );
});

await step('rates', async () => {
  plug();
  const rateAfter = (mode) => withCamera(mode, ({ info }) => info.fps);
  const inOneRun = await withCamera({}, (camera) =>
    [{ width: 1920, height: 1080 }, { format: 'MJPG' }, { fps: 15 }, { width: 640, height: 480 }].map((mode) => {
      camera.setMode(mode);
      return camera.info.fps;
    }),
  );
  const slow = await rateAfter({ format: 'YUYV', width: 1920, height: 1080 });
  return { inOneRun, acrossRuns: [slow, await rateAfter({ width: 640, height: 480 })] };
});

await step('automatic preset', () => {
  plug();
  planescope('controls /dev/video0 gain=77 --save-preset bench --auto-preset bench');
  plug();
  const fresh = ctl('-C gain');
  const { stderr } = planescope(`check /dev/video0 ${flagsFor(YUYV)} --frames 2`);
  planescope('controls /dev/video0 --auto-preset none');
  return { fresh, stderr, after: ctl('-C gain') };
});

await step('metadata node', () => planescope('check /dev/video1').stderr);

await step('broken JPEGs', () => {
  plug({ fault: 'lose-packets=3' });
  return planescope(`record /dev/video0 ${flagsFor(MJPG)} --frames 21 -o broken.mcap --json`);
});

for (const [name, mode, fault] of [
  ['pre-roll at a gap', YUYV, 'error-bit=5'],
  ['pre-roll at a broken JPEG', MJPG, 'truncate=5'],
]) {
  await step(name, async () => {
    plug();
    let held = 0;
    const onFrame = (_, sink) => !sink && ++held === 10 && cam(`fault ${fault}`);
    return { ...(await recording(name, mode, { preRoll: 60, limits: { frames: 4 }, onFrame })), held };
  });
}

await step('evidence', async () => {
  plug({ fault: 'low-light=350' });
  await recording('dim', { ...YUYV, fps: 5 }, { limits: { frames: 8 } });
  const [dim] = streams();
  plug({ fault: 'error-bit=3' });
  await recording('lossy', YUYV, { limits: { frames: 10 } });
  plug();
  let seen = 0;
  await recording('unplugged', YUYV, { onFrame: () => ++seen === 5 && cam('unplug') });
  return dim;
});

await step('doctor', () => {
  plug({ profile: './odd.json', fault: 'low-light=350' });
  const before = settings();
  const { stdout, status } = planescope('doctor --json -o report.html');
  const page = readFileSync('report.html', 'utf8');
  return { ...JSON.parse(stdout), status, before, after: settings(), page, streams: streams() };
});

await step('doctor on a camera that skips', () => {
  plug({ fault: 'skip-frames' });
  return { ...JSON.parse(planescope(`doctor /dev/video0 ${flagsFor(YUYV)} --json`).stdout), streams: streams() };
});

await step('doctor stopped', async () => {
  plug({ fault: 'skip-frames' });
  await check(MJPG, { frames: 1 });
  const before = settings();
  const { child, ended, said } = started(`doctor /dev/video0 ${flagsFor(YUYV)}`);
  await said(/(short exposure[^]*){2}/);
  child.kill('SIGINT');
  return { ...(await ended), before, after: settings() };
});
