/** MJPEG on one thread: to planes, to the size that the screen shows, and only checked for damage. */
import { execFileSync } from 'node:child_process';
import { decodeJpeg } from '../../core/codecs/jpeg/decode';
import { jpegDamage } from '../../core/codecs/jpeg/integrity';
import { largestDifference } from '../support/pixels';
import { ffmpeg } from '../support/programs';
import { realSample } from '../support/samples';
import { turboFor } from './peers';
import { heading, race, row, share, skippingContext } from './report';

const SCENE = realSample('outdoor-2592x1536.grbg', skippingContext).data;
/** Black level, white balance and gamma. */
const DEVELOP = Object.entries({ r: 1.7, g: 1, b: 1.7 })
  .map(([colour, gain]) => `${colour}=255*pow(max(val-13\\,0)*${gain}/242\\,0.45)`)
  .join(':');

function frameOf(size, options) {
  const filters = `format=rgb24,lutrgb=${DEVELOP},scale=${size},format=yuv444p,noise=alls=6`;
  const input = ffmpeg(
    `-f rawvideo -pix_fmt bayer_grbg8 -s 2592x1536 -i - -vf ${filters} -c:v ppm -f image2pipe -`,
    SCENE,
  );
  return new Uint8Array(execFileSync('cjpeg', options.split(' '), { input, maxBuffer: 2 ** 26 }));
}

/** Both lay their luma out first, and these widths need no padding. */
function lumaDifference({ data, shape }, planes) {
  const size = shape.width * shape.height;
  return largestDifference(data.subarray(0, size), planes.subarray(0, size));
}

heading(
  "MJPEG of a noisy outdoor scene: ms, and the share of libjpeg-turbo's time",
  'frame',
  'to planes',
  'at 960x540',
  'checked for damage, against its 960x540',
);
for (const [name, size, options] of [
  ['4K 4:2:2', '3840x2160', '-sample 2x1 -quality 77'],
  ['4K 4:2:0', '3840x2160', '-sample 2x2 -quality 79'],
  ['4K 4:2:2, a restart every 4 MCUs', '3840x2160', '-sample 2x1 -quality 75 -restart 4B'],
  ['1080p 4:2:2, a restart every row', '1920x1080', '-sample 2x1 -quality 80 -restart 1'],
  ['1080p 4:2:0', '1920x1080', '-sample 2x2 -quality 80'],
  ['1080p 4:2:2 at quality 95', '1920x1080', '-sample 2x1 -quality 95'],
]) {
  const jpeg = frameOf(size, options);
  const { width, height } = decodeJpeg(jpeg).shape;
  const shrink = width / 960;
  const planes = new Uint8Array(2 * width * height);
  const [full, turboFull, small, turboSmall, check] = race(
    [
      () => decodeJpeg(jpeg),
      turboFor(jpeg, width, height, planes),
      () => decodeJpeg(jpeg, {}, { shrink }),
      turboFor(jpeg, 960, 540, new Uint8Array(planes.length)),
      () => jpegDamage(jpeg),
    ],
    11,
    4,
  );
  row(
    `${name}, ${Math.round(jpeg.length / 1000)} kB`,
    lumaDifference(decodeJpeg(jpeg), planes) > 2 ? 'differs' : `${full.toFixed(1)}, ${share(full, turboFull, 1.25)}`,
    `${small.toFixed(1)}, ${share(small, turboSmall, 1)}`,
    `${check.toFixed(1)}, ${share(check, turboSmall)}`,
  );
}
