/** Expected values: the formats of other people's frames, of the vivid driver's, and of those that ffmpeg was asked for. */
import { expect, test } from 'vitest';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { tilingFindings } from '../../../core/diagnosis/picture/tiling';
import { formatFindings } from '../../../core/diagnosis/picture/wrong-format';
import { toolNames } from '../../../core/formats/names';
import { ffmpeg } from '../../support/programs';
import { corpus, rasterFrom, realSample } from '../../support/samples';

const doubtsOf = (raster) => [...tilingFindings(raster), ...formatFindings(raster)].map(({ message }) => message);

test.for([
  ['balls-1000x750.nv21', 'YUYV', 'wrong-format', 'NV12'],
  ['balls-1000x750.422p', 'UYVY', 'wrong-format', '422P'],
  ['balls-1000x750.rgbp', 'YUYV', 'wrong-format', 'RGBP'],
  ['puppets-480x288.nv12', 'YU12', 'wrong-format', 'NV12'],
  ['puppets-480x288.yu12', 'NV12', 'wrong-format', 'YU12'],
  ['indoor-2592x1536.grbg', 'GREY', 'wrong-format', 'GRBG'],
  ['puppets-480x288.mm21', 'NV12', 'wrong-tiling', 'MM21'],
  ['puppets-480x288.mm21', 'HM12', 'wrong-tiling', 'MM21'],
  ['puppets-480x288.nv12', 'ST12', 'wrong-tiling', 'NV12'],
])('%s read as %s is mended', ([name, format, code, right], context) => {
  const { data, reading } = realSample(name, context);
  const [first] = pictureFindings(rasterFrom(data, { format, width: reading.width, height: reading.height }), false);
  expect([first.code, first.mend]).toEqual([code, { format: right }]);
});

test('frames cut to the wrong size from a longer file are mended too', (context) => {
  const { data } = realSample('balls-1000x750.nv21', context);
  const cut = Buffer.concat([data, data], 2 * 1000 * 750);
  expect(formatFindings(rasterFrom(cut, { format: 'YUYV', width: 1000, height: 750 }))[0].mend).toEqual({
    format: 'NV12',
  });
});

test("no frame of the driver's is taken for another format", () => {
  const frames = corpus().filter(({ container }) => container === 'raw');
  expect(frames.length).toBeGreaterThan(400);
  expect(frames.flatMap(({ frame, reading }) => doubtsOf(rasterOf(rawPicture(frame(), reading))))).toEqual([]);
});

const SIZE = { width: 640, height: 480 };
const frameOf = (scene, format) =>
  ffmpeg(`-f lavfi -i ${scene} -frames:v 1 -s 640x480 -pix_fmt ${toolNames(format).ffmpeg} -f rawvideo -`);

test.for([
  'smptehdbars',
  'testsrc2',
  'life=seed=1:size=640x480',
  'life=seed=1:size=500x400',
  'mandelbrot,hue=s=0',
  'color=black:640x480,noise=alls=4',
])('%s is not taken for another format', { tags: ['slow'] }, (scene) => {
  const formats = ['YUYV', 'NV12', 'YU12', 'RGBP', 'RGB3', 'XR24', 'GREY'];
  expect(formats.flatMap((format) => doubtsOf(rasterFrom(frameOf(scene, format), { format, ...SIZE })))).toEqual([]);
});

test('an empty chroma plane is not taken for a grey format', () => {
  const data = frameOf('mandelbrot,noise=alls=12', 'NV12').fill(0, 640 * 480);
  expect(doubtsOf(rasterFrom(data, { format: 'NV12', ...SIZE }))).toEqual([]);
});

test.for(['YUYV', 'NV12', 'RGB3'])('a sound %s frame is not doubted wherever it is cut off', (format) => {
  const data = frameOf('mandelbrot,noise=alls=12', format);
  const lengths = [0, 1, 100, 5000, 640 * 480, data.length >> 1, data.length - 1];
  expect(lengths.flatMap((length) => doubtsOf(rasterFrom(data.subarray(0, length), { format, ...SIZE })))).toEqual([]);
});
