/** Decoding on one thread. A peer's time counts only after its picture has been found to agree with ours. */
import { execFileSync } from 'node:child_process';
import { storedHistograms } from '../../core/analysis/histogram';
import { decodeJpeg } from '../../core/codecs/jpeg/decode';
import { BUILTIN_CODECS, codecNameOf } from '../../core/codecs/registry';
import { decodedPicture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { render } from '../../core/decode/render';
import { storageOf } from '../../core/formats/format';
import { FORMATS } from '../../core/formats/table';
import { bareFrame } from '../../core/model/frame';
import { PatternCanvas } from '../../core/patterns/canvas';
import { fromRgb, largestDifference, psnr } from '../support/pixels';
import { ffmpeg } from '../support/programs';
import { rasterFrom } from '../support/samples';
import { smoothColor } from '../support/scenes';
import { libv4lconvertFor, libyuvFor, swscaleFor, turboFor } from './peers';
import { heading, race, row, share } from './report';

const HD = { width: 1920, height: 1080 };
const bands = Array.from({ length: 12 }, (_, band) => ({ weight: 1, colorAt: (x) => smoothColor(900 * x, 9 * band) }));

function frameOf(reading) {
  const canvas = new PatternCanvas(reading, bands);
  canvas.draw(0);
  return canvas.data;
}

/** libv4lconvert reads limited range as full, which alone costs about 30 dB. */
const LEAST_PSNR = { swscale: 38, libv4lconvert: 24, libyuv: 38 };

function against(raster, peer, most) {
  const { width, height, reading } = raster;
  const out = new Uint8Array(4 * width * height + 4096);
  const works = [
    { swscale: swscaleFor, libv4lconvert: libv4lconvertFor, libyuv: libyuvFor }[peer](raster, out) ?? [],
  ].flat();
  if (works.length === 0) return '';
  const [ours, ...theirs] = race([() => render(raster), ...works], width > 2000 ? 5 : 11, 2);
  const rgba = peer === 'libv4lconvert' ? fromRgb(width, height, out).data : out.subarray(0, 4 * width * height);
  const data = peer === 'libyuv' && reading.format !== 'XR24' ? rgba.map((_, at) => rgba[at & 1 ? at : at ^ 2]) : rgba;
  const agreement = psnr(render(raster), { data });
  return agreement < LEAST_PSNR[peer] ? `differs (${agreement.toFixed(0)} dB)` : share(ours, Math.min(...theirs), most);
}

/** The most of each peer's time that we may take; null where the peer lacks the format or only copies it. */
// prettier-ignore
const TARGETS = {
  YUYV: [1 / 3, 1 / 3], UYVY: [1 / 3, 1 / 3], NV12: [1.25, 0.5], NV16: [1.25, 0.5], YU12: [1.25, 0.5], P010: [1.25, null], RGB3: [1.25, null], XR24: [1.25, 0.5],
  RGBP: [1.25, 0.5], GREY: [1.25, 0.5], RGGB: [null, 0.5], RG10: [null, 0.5], RG12: [null, null], pRAA: [null, 0.5],
};

for (const size of [HD, { width: 3840, height: 2160 }]) {
  heading(
    `To RGBA at ${size.width}x${size.height}: our time as a share of the peer's`,
    'format',
    'ms',
    'swscale',
    'libv4lconvert',
    'libyuv',
  );
  for (const [format, [ofSwscale, ofLibv4l]] of Object.entries(TARGETS)) {
    const raster = rasterFrom(frameOf({ format, ...size }), { format, ...size });
    const [time] = race([() => render(raster)], 7);
    row(
      format,
      time.toFixed(2),
      ofSwscale ? against(raster, 'swscale', ofSwscale) : '',
      ofLibv4l ? against(raster, 'libv4lconvert', ofLibv4l) : '',
      against(raster, 'libyuv', 3.5),
    );
  }
}

heading("Other work at 1080p: our time as a share of the peer's", 'work', 'ms', 'peer', 'share');
const yuyv = rasterFrom(frameOf({ format: 'YUYV', ...HD }), { format: 'YUYV', ...HD });
const sampled = ffmpeg('-f lavfi -i testsrc2=size=1920x1080,noise=alls=8 -frames:v 1 -c:v ppm -f image2pipe -');
const camera = execFileSync('cjpeg', ['-sample', '2x1', '-quality', '80'], { input: sampled, maxBuffer: 2 ** 26 });
const planes = new Uint8Array(1920 * 1080 * 2);
const [ourJpeg, turbo] = race([() => decodeJpeg(camera), turboFor(camera, 1920, 1080, planes)], 21, 12);
row(
  `MJPEG 4:2:2 of ${Math.round(camera.length / 1000)} kB to planes`,
  ourJpeg.toFixed(2),
  'libjpeg-turbo',
  largestDifference(decodeJpeg(camera).data, planes) > 2 ? 'differs' : share(ourJpeg, turbo, 2),
);

for (const format of ['HM12', 'S501', 'S505', 'S508', 'CITV', 'KONI', 'S920']) {
  // libv4lconvert knows HM12 only at this stride.
  const reading = format === 'HM12' ? { format, width: 720, height: 576 } : { format, width: 1920, height: 1088 };
  const raster = rasterFrom(frameOf(reading), reading);
  row(
    `${format} at ${reading.width}x${reading.height}`,
    race([() => render(raster)], 7)[0].toFixed(2),
    'libv4lconvert',
    against(raster, 'libv4lconvert', 1),
  );
}

const converted = rasterFrom(yuyv.picture.data, { ...yuyv.reading, colorspace: 10, toSrgb: true });
const [toSrgb, plain] = race([() => render(converted), () => render(yuyv)]);
row('YUYV with --to-srgb', toSrgb.toFixed(2), 'our plain YUYV', share(toSrgb, plain, 4));

const LARGE = { format: 'YUYV', width: 6080, height: 3420 };
const large = rasterFrom(frameOf(LARGE), LARGE);
const [tenfold, onefold] = [large, yuyv].map((raster) => race([() => render(raster)])[0]);
row(
  'YUYV at ten times the pixels, per pixel',
  tenfold.toFixed(2),
  'our YUYV',
  share(tenfold / (LARGE.width * LARGE.height), onefold / (HD.width * HD.height)),
);

const planar = rasterFrom(planes, { format: '422P', ...HD });
const filtered = (filter) => () =>
  ffmpeg(`-f rawvideo -pix_fmt yuv422p -s 1920x1080 -i - -filter_threads 1 -vf loop=59:1,${filter} -f null -`, planes);
const [withFilter, without] = race([filtered('histogram'), filtered('null')], 3, 1);
const [counting] = race([() => storedHistograms(planar)]);
row(
  'histogram of all planes',
  counting.toFixed(2),
  "ffmpeg's histogram filter",
  share(counting, (withFilter - without) / 60, 1),
);

const others = FORMATS.filter(storageOf).map(({ id }) => {
  const reading = { format: id, ...HD };
  const [frame, decode] = [bareFrame(frameOf(reading)), BUILTIN_CODECS[codecNameOf(reading)]?.create()];
  const [time, base] = race(
    [
      () =>
        render(decode ? rasterOf(decodedPicture(decode(frame, reading), reading)) : rasterFrom(frame.data, reading)),
      () => render(yuyv),
    ],
    3,
    2,
  );
  return { id, time, base };
});
for (const { id, time, base } of others
  .sort((a, b) => b.time / b.base - a.time / a.base)
  .filter((each, place) => place < 3 || each.time > 6 * each.base)) {
  row(`${id}, among the slowest of all ${others.length}`, time.toFixed(2), 'our YUYV', share(time, base, 6));
}
