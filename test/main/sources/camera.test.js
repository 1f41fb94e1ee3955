/** Setting a mode and starting a stream, on a scripted device. */
import { expect, test } from 'vitest';
import { modesOf } from '../../../native/v4l2/modes';
import { failing } from '../../support/scripted-device';
import { frameOf, scriptedCamera } from '../../support/scripted-camera';

const stop = new AbortController().signal;

const firstFrame = (camera) => camera.frames(stop).next();

test('the format is read again after a flip', () => {
  const { camera, state } = scriptedCamera({ format: { pixelformat: 'RG12' } });
  state.format.pixelformat = 'BG12';
  camera.refresh();
  expect(camera.info.claim.format).toBe('BG12');
});

test.for(['S_FMT', 'REQBUFS'])('EBUSY from %s names the holder and the call', async (call) => {
  const { camera } = scriptedCamera({ ioctls: { [call]: failing('EBUSY', `VIDIOC_${call}`) } });
  await expect(async () => (camera.setMode({ width: 1920, height: 1080 }), firstFrame(camera))).rejects.toThrow(
    `in use by cheese (process 42) (VIDIOC_${call}: EBUSY)`,
  );
  expect(modesOf(camera.device).formats).toHaveLength(1);
});

test('ENOSPC names USB bandwidth and modes that start, and frees the buffers', async () => {
  const ioctls = (state) => ({
    STREAMON: (type) => (state.format.width > 320 ? failing('ENOSPC', 'VIDIOC_STREAMON')() : type),
    ENUM_FRAMESIZES: ({ index }) =>
      index < 2 ? { type: 1, discrete: { width: 640 >> index, height: 480 >> index } } : undefined,
  });
  const { camera, state } = scriptedCamera({ ioctls, frames: [frameOf(153600)] });
  await expect(firstFrame(camera)).rejects.toThrow(
    /USB bandwidth.*use YUYV 320x240.*which was tried and starts.*another USB controller/,
  );
  expect(state).toMatchObject({ mapped: 0, buffers: 0 });
  camera.setMode({ width: 320, height: 240 });
  expect((await firstFrame(camera)).value.frame.data).toHaveLength(153600);
});

test('what the driver grants is used, and both are shown', () => {
  const granted = { pixelformat: 'UYVY', width: 960, height: 720, bytesperline: 1920, sizeimage: 1382400 };
  const { camera } = scriptedCamera({
    ioctls: (state, asFormat) => ({ S_FMT: () => (Object.assign(state.format, granted), asFormat()) }),
  });
  camera.setMode({ format: 'YUYV', width: 1024, height: 768 });
  expect(camera.info).toMatchObject({
    claim: { format: 'UYVY', width: 960 },
    findings: [{ message: 'The driver was asked for YUYV, 1024x768 and granted UYVY, 960x720.' }],
  });
});

test.for(['EPIPE', 'EINVAL'])('%s on a media-controller node points to media-ctl', async (errno) => {
  const { camera, state } = scriptedCamera({
    caps: 0x24200001,
    ioctls: { STREAMON: failing(errno, 'VIDIOC_STREAMON') },
  });
  await expect(firstFrame(camera)).rejects.toThrow(
    /links or pad formats probably disagree.*YUYV 640x480.*media-ctl -p/,
  );
  expect(state).toMatchObject({ mapped: 0, buffers: 0 });
});

test('a stream that sends nothing fails in the end, with advice', async () => {
  const { camera } = scriptedCamera({
    ioctls: { G_PARM: () => ({ parm: { capture: { timeperframe: { numerator: 1, denominator: 60 } } } }) },
  });
  camera.patienceSeconds = 0.1;
  await expect(firstFrame(camera)).rejects.toThrow(/has sent no frame.*check the signal/);
});

test('a device that cannot stream is read with read()', async () => {
  const { camera } = scriptedCamera({ caps: 0x01000001, frames: [frameOf(1)] });
  camera.device.node.read = (target) => target.fill(7).length;
  expect((await firstFrame(camera)).value.frame.data.every((byte) => byte === 7)).toBe(true);
});
