/** Runs inside the virtual machine, against the real vivid driver, and leaves what it saw in results.json. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { record } from '../../main/recording/record';
import { openSource } from '../../main/sources/open';
import { listDevices } from '../../native/v4l2/discovery';
import { linux } from '../../native/ffi/linux';
import { modesOf } from '../../native/v4l2/modes';
import { ctl, planescope, step } from '../support/guest';

const stop = new AbortController().signal;

async function withCamera(node, mode, work) {
  const { source } = await openSource({ paths: [`/dev/video${node}`], changes: {}, mode });
  source.patienceSeconds = 60;
  try {
    return await work(source);
  } finally {
    source.close();
  }
}

/** `during` runs after the second frame. */
const recording = (name, node, mode, frames, during) =>
  withCamera(node, mode, async (camera) => {
    let seen = 0;
    const { totals, failure } = await record(camera, {
      output: `${name}.mcap`,
      changes: {},
      stop,
      limits: { frames },
      onFrame: () => ++seen === 2 && during?.(),
    });
    return { ...totals, problem: failure?.error.problem ?? failure?.error.message };
  });

const SMALL = { format: 'YUYV', width: 320, height: 180, fps: 30 };
for (const node of [0, 1]) ctl(`-d ${node} -c test_pattern=1,osd_text_mode=2`);

await step('devices', () => JSON.parse(planescope('devices --json').stdout));

for (const [node, format, strides] of [
  [0, 'YUYV'],
  [0, 'YUYV', [704]],
  [0, 'YU12', [384]],
  [1, 'NM12'],
  [1, 'NM12', [384, 384]],
  [1, 'NM16'],
  [1, 'NM61', [384, 384]],
]) {
  const name = `${format}-${strides ? 'padded' : 'tight'}`;
  await step(name, async () => {
    const flags = `/dev/video${node} --format ${format} --size 320x180 --stride ${strides ?? (format === 'YUYV' ? 640 : 320)} --fps 30`;
    if (format === 'YUYV' || format === 'NM12') planescope(`record ${flags} --frames 3 -o ${name}.mcap`);
    else await recording(name, node, { ...SMALL, format, strides: strides ?? [320] }, 3);
    ctl(`-d ${node} --stream-mmap --stream-count=3 --stream-to=${name}.raw`);
    writeFileSync(`${name}.txt`, ctl(`-d ${node} --all`));
  });
}

await step('formats', async () => {
  ctl('-d 1 -c test_pattern=4');
  return withCamera(1, {}, async (camera) => {
    const claims = [];
    for (const { fourcc } of modesOf(camera.device).formats) {
      camera.setMode({ format: fourcc, width: 640, height: 360, fps: 30 });
      for await (const { frame, claim } of camera.frames(stop)) {
        writeFileSync(
          `format-${claims.push({ claim, sizes: frame.planes.map(({ payload }) => payload) }) - 1}`,
          frame.data,
        );
        break;
      }
    }
    return claims;
  });
});

await step('controls', () =>
  withCamera(0, {}, async (camera) => {
    const settings = {
      brightness: '99',
      integer_64_bits: '-9007199254740993',
      string: 'abcd',
      bitmask: '0x80000010',
      menu: 'Menu Item 4',
      integer_menu: '6',
      boolean: 'false',
      button: '1',
    };
    await camera.useControls((board) => board.assign(Object.entries(settings)));
    return { ours: await camera.useControls((board) => board.list()), theirs: ctl('--list-ctrls-menus') };
  }),
);
await step('stray bit', () => planescope('controls /dev/video0 bitmask=0x40').stderr);
await step('presets', () =>
  ['--save-preset mine', '--reset', '--preset mine'].map(
    (flags) =>
      JSON.parse(
        planescope(`controls /dev/video0 ${flags} --json`, { env: { XDG_CONFIG_HOME: '/tmp/config' } }).stdout,
      )[0].value,
  ),
);
ctl('-c brightness=128,test_pattern=1,osd_text_mode=2');

await step('changed', () => withCamera(0, { width: 1000, height: 700 }, ({ info }) => info.findings));
await step('error flag', () =>
  recording('flag', 0, SMALL, 20, () => ctl('-c inject_v4l2_buf_flag_error=1,contrast=100')),
);
ctl('-c contrast=128,percentage_of_dropped_buffers=50');
await step('drops', () => recording('drops', 0, SMALL, 20));
ctl('-c percentage_of_dropped_buffers=0,wrap_sequence_number=1');
await step('wrap', () => recording('wrap', 0, { ...SMALL, fps: 60 }, 140));
ctl('-c wrap_sequence_number=0');
for (const call of ['reqbufs', 'qbuf', 'streamon']) {
  await step(call, () =>
    withCamera(0, SMALL, async (camera) => {
      ctl(`-c inject_vidioc_${call}_error=1`);
      const first = async () => {
        for await (const { frame } of camera.frames(stop)) return frame.data.length;
      };
      return [await first().catch((error) => error.message), await first()];
    }),
  );
}
await step('fatal', () => recording('fatal', 0, SMALL, 500, () => ctl('-c inject_fatal_streaming_error=1')));

await step('cycles', () =>
  withCamera(0, { ...SMALL, fps: 60, buffers: 2 }, async (camera) => {
    const held = () => [
      readdirSync('/proc/self/fd').length,
      readFileSync('/proc/self/maps', 'utf8').split('/dev/video').length,
    ];
    const before = held();
    for (let cycle = 0; cycle < 100; cycle++) for await (const delivery of camera.frames(stop)) if (delivery) break;
    return { before, after: held() };
  }),
);

await step('busy', async () => {
  const other = spawn('v4l2-ctl', ['--stream-mmap']);
  await once(other.stderr, 'data');
  const result = await recording('busy', 0, {}, 1).catch((error) => error.message);
  other.kill();
  await once(other, 'close');
  return result;
});
await step('forbidden', () => {
  chmodSync('/dev/video0', 0o600);
  process.seteuid(65534);
  try {
    return listDevices(linux)[0];
  } finally {
    process.seteuid(0);
  }
});

await step('standard', () =>
  withCamera(0, { input: 2, standard: 'PAL', field: 5, crop: { x: 0, y: 0, width: 360, height: 288 } }, (camera) => ({
    claim: camera.info.claim,
    ...modesOf(camera.device),
    formats: 0,
  })),
);
await step('timings', () =>
  withCamera(1, { input: 3, timings: '1280x720p60' }, (camera) => modesOf(camera.device).timings),
);
await step('source change', () =>
  recording(
    'change',
    1,
    { input: 3, timings: '640x480p59.94', format: 'GREY' },
    30,
    () => ctl('-d 1 -c dv_timings_signal_mode=4,dv_timings=4') + ctl('-d 1 -c colorspace=1'),
  ),
);
ctl('-d 1 -c dv_timings=3');
await step('unfit signal', () => withCamera(1, { timings: 'auto' }, () => 'opened'));
ctl('-d 1 -c dv_timings_signal_mode=1');
await step('no signal', () => withCamera(1, { timings: 'auto' }, () => 'opened'));

/** Port 8362, as the kernel lists it. */
const LISTENING = /:20AA 0+:0000 0A/;

ctl('-d 0 -i 0 -v width=320,height=180,pixelformat=YUYV -c horizontal_movement=5');
for (const [name, width, height, format, flag] of [
  ['rle', 320, 180, 'YUYV', '--stream-lossless'],
  ['fwht', 640, 360, 'YUYV'],
  ['fwht-nv12', 640, 360, 'NV12'],
  ['fwht-rgb', 640, 360, 'RGB3'],
]) {
  await step(name, async () => {
    ctl(`-v width=${width},height=${height},pixelformat=${format} -p 15`);
    ctl(`--stream-mmap --stream-count=1 --stream-to=${name}.raw`);
    const listening = openSource({ paths: [], changes: {}, listen: '8362' });
    while (!LISTENING.test(readFileSync('/proc/net/tcp', 'utf8'))) await sleep(50);
    spawn('v4l2-ctl', ['--stream-mmap', '--stream-count=4', '--stream-to-host=127.0.0.1', ...(flag ? [flag] : [])], {
      stdio: 'ignore',
    });
    const { source } = await listening;
    return (await record(source, { output: `${name}.mcap`, changes: {}, stop }).finally(() => source.close())).totals;
  });
}

await step('disconnect', () => recording('disconnect', 0, SMALL, 500, () => ctl('-c disconnect=1')));
await step('unplug', () =>
  recording('unplug', 0, SMALL, 500, () => writeFileSync('/sys/bus/platform/drivers/vivid/unbind', 'vivid.0')),
);
