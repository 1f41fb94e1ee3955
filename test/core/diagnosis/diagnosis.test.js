/** A slice of the benchmark's trials. Expected values: the layouts that ffmpeg was asked for, and the faults planted. */
import { expect, test } from 'vitest';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { scoreDiagnosis } from '../../support/diagnosis-scores';
import { ffmpeg } from '../../support/programs';
import { rasterFrom } from '../../support/samples';

test(
  'a real picture is guessed in every family, its planted faults are found, and no sound frame has an error',
  { tags: ['slow'], timeout: 1_200_000 },
  (context) => {
    const { misses, ...scores } = scoreDiagnosis(['balls-1000x750.uyvy'], context);
    expect(scores, misses.join('\n')).toEqual({
      files: 20,
      first: 20,
      firstThree: 20,
      falseErrors: 0,
      faults: 20,
      found: 20,
      mistakes: 20,
      named: 20,
    });
  },
);

const fractal = (pixelFormat) =>
  ffmpeg(
    `-f lavfi -i mandelbrot=size=1280x720:start_scale=0.02,hue=s=0.6,noise=alls=3 -frames:v 1 -pix_fmt ${pixelFormat} -f rawvideo -`,
  );

test.for([
  ['a skew of two pixels', 'yuyv422', { format: 'YUYV', width: 1278 }, { strides: [2560] }],
  ['10 bits read as 16', 'gray10le', { format: 'Y16 ' }, { format: 'Y10 ' }],
])('%s has a mend', { tags: ['slow'] }, ([, pixelFormat, wrong, mend]) => {
  const raster = rasterFrom(fractal(pixelFormat), { width: 1280, height: 720, ...wrong });
  expect(pictureFindings(raster, false)[0].mend).toMatchObject(mend);
});

test.for(['0xffffc0', '0x85ffd2', '0xffdcc4'])('the dither of %s in RGB565 is not taken for skew', (color) => {
  const scene = `color=white:1280x720,format=rgba,drawbox=400:0:800:500:${color}:fill,drawbox=900:90:120:90:0x281400:fill`;
  const data = ffmpeg(`-f lavfi -i ${scene} -frames:v 1 -s 320x240 -pix_fmt rgb565le -f rawvideo -`);
  const findings = pictureFindings(rasterFrom(data, { format: 'RGBP', width: 320, height: 240 }), false);
  expect(findings.filter(({ mend }) => mend)).toEqual([]);
});
