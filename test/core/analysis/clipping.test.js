/** Expected values: the level and the share that were planted. */
import { expect, test } from 'vitest';
import { clippingOf } from '../../../core/analysis/clipping';
import { storedHistograms } from '../../../core/analysis/histogram';
import { headroomOf } from '../../../core/analysis/spikes';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { ffmpeg } from '../../support/programs';
import { rasterFrom, realSample } from '../../support/samples';

/** A scene of 9,000 samples from 0 up to `end`, and 1,000 more at `level`. */
function saturated(white, level, end = level, step = 1) {
  const counts = new Uint32Array(white + 1);
  for (let index = 0; index < 9000; index++) counts[step * Math.floor((index * end) / 9000 / step)]++;
  counts[level] += 1000;
  return { name: 'Y', counts, white };
}

test.for([
  ['just below the maximum', 4095, 4092],
  ['after a black level was taken off', 4095, 3839],
  ['with a dark scene around it', 4095, 4092, 2000],
  ['of 10 bits in 16', 65535, 65472, 65472, 64],
  ['at the top of limited range', 255, 235],
  ['at the maximum', 1023, 1023],
])('a pile %s is saturation', ([, white, level, end, step]) => {
  expect(clippingOf(saturated(white, level, end, step))).toEqual({ level, share: 0.1 });
});

test('a few hot pixels above the pile do not hide it', () => {
  const histogram = saturated(4095, 4000);
  histogram.counts[4095] = 3;
  expect(clippingOf(histogram).level).toBe(4000);
});

test('a flat patch that the scene does not run up to is not saturation', () => {
  expect(clippingOf(saturated(255, 220, 150))).toEqual({ level: 255, share: 0 });
});

test.for(['smptebars=', 'smptehdbars=', 'pal75bars=', 'pal100bars=', 'testsrc2=', 'color=0xfcfcfc:'])(
  '%s has no saturation level of its own',
  (source) => {
    const data = ffmpeg(`-f lavfi -i ${source}s=640x360 -frames:v 1 -f rawvideo -pix_fmt yuyv422 -`);
    for (const quantization of [1, 2]) {
      const [luma] = storedHistograms(rasterFrom(data, { format: 'YUYV', width: 640, height: 360, quantization }));
      expect(clippingOf(luma).level).toBe(luma.white);
    }
  },
);

test('a spike is cut off and named, and so is flat chroma', () => {
  const chroma = { name: 'U', counts: new Uint32Array(256).fill(5000, 128, 129) };
  const { ceiling, spikes } = headroomOf([saturated(255, 250), chroma]);
  expect(ceiling).toBeCloseTo(36 * 1.15);
  expect(spikes).toEqual([
    { name: 'U', from: 128, to: 128, share: 1 },
    { name: 'Y', from: 250, to: 250, share: 0.1 },
  ]);
});

test('a smooth peak is not cut off', () => {
  const counts = new Uint32Array(256).map((_, value) => 9000 * Math.exp(-(((value - 90) / 6) ** 2)));
  expect(headroomOf([{ name: 'Y', counts }])).toEqual({ spikes: [] });
});

test('a real sensor that stops at 1020 of 1023 is found to clip', (context) => {
  const { data, reading } = realSample('chart-1920x1080.rg10', context);
  const found = pictureFindings(rasterFrom(data, reading), true).find(({ code }) => code === 'clipping');
  expect(found.message).toContain('15.6% of Gr saturates at 1020');
});
