/** Expected values: those of the made-up sensor. docs/measuring.md has the check on EMVA's own data. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { measurement } from '../../../core/measure/transfer/measurement';
import { bareFrame } from '../../../core/model/frame';
import { dataSetAt, measureDataSet } from '../../../main/measuring/data-set';
import { sweepTransfer } from '../../../main/measuring/sweep-transfer';
import { openCamera } from '../../../main/sources/open';
import { scratchFolder } from '../../support/samples';
import { gaussians, measureFrames, within, wordsOf } from '../../support/sensor';

const READING = { format: 'Y12 ', width: 128, height: 96 };
const SENSOR = { gain: 0.25, readNoise: 12, capacity: 12_000, black: 200 };
const gauss = gaussians(1288);
const stop = new AbortController().signal;

function exposed(electrons, curve = Number) {
  const { gain, readNoise, capacity, black } = SENSOR;
  const caught = () => Math.min(capacity, electrons + Math.sqrt(electrons) * gauss());
  return wordsOf(READING, () => curve(black + gain * (caught() + readNoise * gauss())));
}

const TRUTH = {
  gain: within(SENSOR.gain, 0.03),
  readNoise: within(SENSOR.readNoise, 0.04),
  capacity: within(SENSOR.capacity, 0.06),
  dynamicRange: within(20 * Math.log10(SENSOR.capacity / 12.5), 0.01),
};
const pairs = (count, curve) => times(count, (step) => times(2, () => exposed(400 * step, curve))).flat();

test('frames taken two at each exposure give the figures', () => {
  expect(measureFrames(measurement, { ...READING, blackLevel: 200 }, pairs(34))).toMatchObject({ ...TRUTH, codes: [] });
});

test('with no saturation there is no capacity, and with gamma or one exposure there is nothing', () => {
  const found = measureFrames(measurement, READING, pairs(12));
  expect(found).toMatchObject({ gain: TRUTH.gain, capacity: null, codes: ['partial-curve', 'black-level-unknown'] });
  const gamma = (value) => 4095 * (value / 4095) ** 0.45;
  expect(() => measureFrames(measurement, READING, pairs(20, gamma))).toThrow(/curve or denoising/);
  expect(() =>
    measureFrames(
      measurement,
      READING,
      times(10, () => exposed(900)),
    ),
  ).toThrow(/usable level/);
});

test('a data set gives them, with the quantum efficiency', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'images'));
  const lines = ['v 3.0', '# A comment', 'n 12 128 96'];
  const list = (heading, electrons) => {
    lines.push(heading);
    for (const name of ['a', 'b'].map((letter) => `${lines.length}${letter}.pgm`)) {
      writeFileSync(
        join(folder, 'images', name),
        Buffer.concat([Buffer.from('P5 128 96 4095\n'), Buffer.from(exposed(electrons)).swap16()]),
      );
      lines.push(`i images\\${name}`);
    }
  };
  list('d 1000', 0);
  for (let step = 1; step < 34; step++) list(`b ${1000 * step} ${800 * step},0`, 400 * step);
  writeFileSync(join(folder, 'EMVA1288_Data.txt'), lines.join('\r\n'));
  const { result } = await measureDataSet(dataSetAt(folder), { changes: {}, stop });
  expect(result).toMatchObject({ ...TRUTH, quantumEfficiency: within(0.5, 0.03) });
});

const STALE = exposed(777);

/** The virtual camera's controls, with the made-up sensor's frames in place of its pattern. */
async function sensorCamera(format = READING.format) {
  const camera = await openCamera('virtual');
  const values = () => Object.fromEntries(camera.knownControls.map(({ name, value }) => [name, value]));
  camera.frames = async function* () {
    for (let sequence = 0; ; sequence++) {
      // A stream's first frames still have an earlier exposure.
      const data = sequence < 3 ? STALE : exposed(40 * values().exposure_time_absolute);
      yield { frame: bareFrame(data, sequence), claim: { ...READING, format } };
    }
  };
  await camera.useControls((board) => board.list());
  return { camera, values };
}

test("a sweep gives them and the black level, and puts the camera's controls back", async () => {
  const { camera, values } = await sensorCamera();
  const before = values();
  const { result, findings } = await sweepTransfer(camera, { changes: {}, stop });
  expect(result).toMatchObject({ ...TRUTH, blackLevel: within(200, 0.005) });
  expect([findings, values()]).toEqual([[], before]);

  const stopper = new AbortController();
  const job = { changes: {}, stop: stopper.signal, onProgress: (done) => done === 3 && stopper.abort() };
  camera.frames = ((frames) => (signal) => (signal.aborted ? [] : frames()))(camera.frames);
  await expect(sweepTransfer(camera, job)).rejects.toThrow(/stopped/);
  expect(values()).toEqual(before);
  camera.close();
});

test('processed frames are not swept', async () => {
  const { camera } = await sensorCamera('YUYV');
  await expect(sweepTransfer(camera, { changes: {}, stop })).rejects.toThrow(/no longer counts electrons/);
  camera.close();
});
