/** Two webcams on a USB 2 controller whose bandwidth runs out, and a loopback device. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ctl, step } from '../support/guest';
import { check, MJPG, timedCheck } from '../support/webcam-guest';

/** Only the start matters: on this controller, a guest that stalls may get no whole frame. */
const SECOND = { path: '/dev/video2', frames: 1, hasSeenEnough: () => true };
const LOOPBACK = '/dev/video4';

/** `work` begins once the program has said `ready`. */
async function beside(program, args, ready, work) {
  const child = spawn(program, args.split(' '), { stdio: ['ignore', 'ignore', 'pipe'] });
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  while (!said.includes(ready)) await once(child.stderr, 'data');
  try {
    return await work();
  } finally {
    child.kill();
    await once(child, 'close');
  }
}

await step('full bus', () => {
  ctl('-v width=640,height=480,pixelformat=YUYV -p 30');
  return beside('v4l2-ctl', '--stream-mmap --verbose', 'VIDIOC_STREAMON returned 0', async () => {
    const raw = await check({ format: 'YUYV', width: 640, height: 480, fps: 30 }, SECOND);
    const compressed = await check(MJPG, SECOND);
    const remedied = [];
    for (const { mode } of [...raw[0].remedies, ...compressed[0].remedies])
      if (mode) remedied.push(await check(mode, SECOND));
    return { raw, compressed, remedied, busy: await check(MJPG, { frames: 1 }) };
  });
});

await step('loopback', async () => {
  const unfed = await check({}, { path: LOOPBACK });
  const writer = `-re -v error -stats -f lavfi -i testsrc=s=160x120:r=5 -pix_fmt yuyv422 -f v4l2 ${LOOPBACK}`;
  return { unfed, fed: await beside('ffmpeg', writer, 'frame=', () => timedCheck({}, { path: LOOPBACK, frames: 8 })) };
});
