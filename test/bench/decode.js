/**
 * Decoding on one thread. A peer's time counts only after its picture has been found to agree with ours.
 * Unless a row says otherwise, the frame lies in the kernels' memory, as a file's frames do in `convert`.
 */
import { storedHistograms } from '../../core/analysis/histogram';
import { BUILTIN_CODECS, codecNameOf } from '../../core/codecs/registry';
import { renderDeep } from '../../core/decode/deep';
import { decodedPicture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { render } from '../../core/decode/render';
import { storageOf } from '../../core/formats/format';
import { FORMATS } from '../../core/formats/table';
import { bareFrame } from '../../core/model/frame';
import { fromRgb, noise, psnr } from '../support/pixels';
import { ffmpeg } from '../support/programs';
import { rasterFrom, realSample } from '../support/samples';
import { alignedBytes, coldRasters, frameOf, HD, inPlace, placedRaster, UHD } from './frames';
import { libv4lconvertFor, swscaleFor } from './peers';
import { heading, isWanted, race, row, share, skippingContext } from './report';

const placed = (reading) => placedRaster(frameOf(reading), reading);
const rendering = (raster, options) => inPlace(() => render(raster, options));

/** libv4lconvert reads limited range as full, which alone costs about 30 dB. */
const LEAST_PSNR = { swscale: 38, libv4lconvert: 24 };
const out = alignedBytes(4 * UHD.width * UHD.height + 4096);

function against(raster, peer, most) {
  const { width, height } = raster;
  const works = [{ swscale: swscaleFor, libv4lconvert: libv4lconvertFor }[peer](raster, out)].flat();
  if (works.length === 0) return '';
  const [ours, ...theirs] = race([rendering(raster), ...works], width > 2000 ? 5 : 11, 2);
  const data = peer === 'libv4lconvert' ? fromRgb(width, height, out).data : out.subarray(0, 4 * width * height);
  const agreement = psnr(render(raster), { data });
  return agreement < LEAST_PSNR[peer] ? `differs (${agreement.toFixed(0)} dB)` : share(ours, Math.min(...theirs), most);
}

/** The most of each peer's time that we may take; null where the peer lacks the format or only copies it. */
// prettier-ignore
const TARGETS = {
  YUYV: [1 / 3, 1 / 3], UYVY: [1 / 3, 1 / 3], NV12: [1.25, 0.5], NV16: [1.25, 0.5], YU12: [1.25, 0.5], P010: [1.25, null], RGB3: [1.25, null], XR24: [1.25, 0.5],
  RGBP: [1.25, 0.5], GREY: [1.25, 0.5], RGGB: [null, 0.5], RG10: [null, 0.5], RG12: [null, null], pRAA: [null, 0.5],
};

for (const size of [HD, UHD]) {
  const title = `To RGBA at ${size.width}x${size.height}: our time as a share of the peer's`;
  heading(title, 'format', 'ms', 'swscale', 'libv4lconvert');
  for (const [format, [ofSwscale, ofLibv4l]] of Object.entries(TARGETS)) {
    if (!isWanted(`${format} peers ${size.height}`)) continue;
    const raster = placed({ format, ...size });
    const [time] = race([rendering(raster)], 7);
    row(
      format,
      time.toFixed(2),
      ofSwscale ? against(raster, 'swscale', ofSwscale) : '',
      ofLibv4l ? against(raster, 'libv4lconvert', ofLibv4l) : '',
    );
  }
}

heading(
  'Shrinking to 900x500, from frames that are in no cache',
  'frame',
  "ms with the frame in the kernels' memory",
  'ms with it in other shared memory',
  'share of converting it whole',
);
for (const [format, size] of [
  ['YUYV', HD],
  ['NV12', HD],
  ['422P', HD],
  ['422P', { width: 960, height: 540 }],
  ['YUYV', UHD],
  ['NV12', UHD],
]) {
  const name = `${format} ${size.width}x${size.height}`;
  if (!isWanted(`shrinking ${name}`)) continue;
  const next = coldRasters(frameOf({ format, ...size }), { format, ...size });
  const shrink = () => render(next(), { within: { width: 900, height: 500 } });
  const [direct, copied, whole] = race([inPlace(shrink), shrink, inPlace(() => render(next()))], 21, 21);
  row(name, direct.toFixed(2), copied.toFixed(2), share(direct, whole));
}

heading("Other work at 1080p: our time as a share of the peer's", 'work', 'ms', 'peer', 'share');

/** `measure` gives our time and the peer's. */
function compare(name, peer, most, measure) {
  if (!isWanted(name)) return;
  const [ours, theirs] = measure();
  row(name, ours.toFixed(2), peer, share(ours, theirs, most));
}

for (const format of ['HM12', 'S501', 'S505', 'S508', 'CITV', 'KONI', 'S920']) {
  if (!isWanted(`${format} vendor`)) continue;
  // libv4lconvert knows HM12 only at this stride.
  const reading = format === 'HM12' ? { format, width: 720, height: 576 } : { format, width: 1920, height: 1088 };
  const raster = placed(reading);
  const [time] = race([rendering(raster)], 7);
  row(
    `${format} at ${reading.width}x${reading.height}`,
    time.toFixed(2),
    'libv4lconvert',
    against(raster, 'libv4lconvert', 1),
  );
}

/** Saturated colours with a sensor's noise, for work whose time depends on the picture. */
const noisyFrame = (layout) =>
  ffmpeg(`-f lavfi -i testsrc2=size=1920x1080,noise=alls=8 -frames:v 1 -pix_fmt ${layout} -f rawvideo -`);

/** `colorspaces` take turns, so with two no table can be kept from one frame to the next. */
function toSrgb(data, format, colorspaces) {
  const raster = placedRaster(data, { format, ...HD });
  const turns = colorspaces.map((colorspace) =>
    rasterFrom(raster.picture.data, { ...raster.reading, colorspace, toSrgb: true }),
  );
  // Not in turns, since the table would push the plain conversion's frame out of the cache.
  return [inPlace(() => render(turns.reverse()[0])), rendering(raster)].map((work) => race([work])[0]);
}

function realFrame() {
  const { data } = realSample('outdoor-2592x1536.grbg', skippingContext);
  return ffmpeg(
    '-f rawvideo -pix_fmt bayer_grbg8 -s 2592x1536 -i - -vf crop=1920:1080 -pix_fmt yuyv422 -f rawvideo -',
    data,
  );
}

const PLAIN = 'our plain conversion';
compare('--to-srgb of a stream of a real scene as YUYV', PLAIN, 4, () => toSrgb(realFrame(), 'YUYV', [10]));
compare('--to-srgb of a stream of noisy YUYV', PLAIN, 4, () => toSrgb(noisyFrame('yuyv422'), 'YUYV', [10]));
compare('--to-srgb of a stream of noisy NV12', PLAIN, 4, () => toSrgb(noisyFrame('nv12'), 'NV12', [10]));
compare('--to-srgb of a stream of random bytes as YUYV', PLAIN, 4, () => toSrgb(noise(1920 * 1080 * 2), 'YUYV', [10]));
compare('--to-srgb of a single frame of YUYV', PLAIN, 4, () => toSrgb(noisyFrame('yuyv422'), 'YUYV', [9, 5]));
compare('--to-srgb of a stream of P010', PLAIN, 4, () => toSrgb(noisyFrame('p010le'), 'P010', [10]));

for (const [name, choices] of [
  ['YUYV'],
  ['P010'],
  ['RGB6'],
  ['Y16 '],
  ['RG12'],
  ['RG12, developed', { format: 'RG12', blackLevel: 256, develop: true }],
]) {
  compare(`16 bits a channel from ${name.trim()}`, 'our 8 bits', undefined, () => {
    const raster = placed({ format: name, ...HD, ...choices });
    return race([inPlace(() => renderDeep(raster)), rendering(raster)], 9, 4);
  });
}

compare('YUYV at ten times the pixels, per pixel', 'our YUYV', 1, () =>
  [{ width: 6080, height: 3420 }, HD].map(
    (size) =>
      (race([rendering(placed({ format: 'YUYV', ...size }))])[0] * HD.width * HD.height) / (size.width * size.height),
  ),
);

compare('histogram of all planes of a noisy picture', "ffmpeg's histogram filter", 1, () => {
  const planes = noisyFrame('yuv422p');
  const filtered = (filter) => () =>
    ffmpeg(
      `-f rawvideo -pix_fmt yuv422p -s 1920x1080 -i - -filter_threads 1 -vf loop=59:1,${filter} -f null -`,
      planes,
    );
  const [withFilter, without] = race([filtered('histogram'), filtered('null')], 3, 1);
  const raster = placedRaster(planes, { format: '422P', ...HD });
  return [race([inPlace(() => storedHistograms(raster))])[0], (withFilter - without) / 60];
});

if (isWanted('the slowest formats')) {
  const yuyv = rasterFrom(frameOf({ format: 'YUYV', ...HD }), { format: 'YUYV', ...HD });
  const all = FORMATS.filter(storageOf).map(({ id }) => {
    const reading = { format: id, ...HD };
    const frame = bareFrame(frameOf(reading));
    const decode = BUILTIN_CODECS[codecNameOf(reading)]?.create();
    const raster = () =>
      decode ? rasterOf(decodedPicture(decode(frame, reading), reading)) : rasterFrom(frame.data, reading);
    const [time, base] = race([() => render(raster()), () => render(yuyv)], 3, 2);
    return { id, time, base };
  });
  const slowest = all
    .sort((a, b) => b.time / b.base - a.time / a.base)
    .filter((each, place) => place < 3 || each.time > 6 * each.base);
  for (const { id, time, base } of slowest)
    row(
      `${id}, among the slowest of all ${all.length}, with rows copied`,
      time.toFixed(2),
      'our YUYV',
      share(time, base, 6),
    );
}
