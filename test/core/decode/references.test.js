/** Expected values: what ffmpeg, libv4lconvert and libyuv make of the same bytes. */
import koffi from 'koffi';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { orNothing } from '../../../core/common/or-nothing';
import { channelsOf, rasterOf } from '../../../core/decode/raster';
import { sampleGrid } from '../../../core/decode/rows';
import { CHECKED_AGAINST } from '../../../core/formats/evidence';
import { toolNames, typedName } from '../../../core/formats/names';
import { FORMATS } from '../../../core/formats/table';
import { changesNamed } from '../../../core/model/reading-names';
import { openLibv4lconvert } from '../../../native/ffi/libv4lconvert';
import { fromRgb, largestDifference, noise, psnr } from '../../support/pixels';
import { ffmpeg } from '../../support/programs';
import {
  corpus,
  decoded,
  gstreamerFrames,
  peerSamples,
  pictureOf,
  rasterFrom,
  vendorSamples,
} from '../../support/samples';
import { drawn } from '../../support/scenes';
import { VIDEO_ENCODERS } from '../../support/videos';

const SIZE = { width: 96, height: 64 };
const BY_FFMPEG = ['YUV9', '411P', 'P010', 'Y210', 'RGB6', 'BGR6', 'AR30', 'Y14 ', 'Z16 '];
const PLANAR_BY_LIBV4L = ['S501', 'S505', 'S508', 'CITV', 'KONI', 'S920', 'HM12', 'CPIA', 'O511'];
const RGB_BY_LIBV4L = ['S910', 'SONX', 'M310', 'P207', '905C', 'S680', 'S401'];
const PACKED_BY_LIBV4L = ['Y10B', 'pBAA', 'pGAA', 'pgAA', 'pRAA'];
const BY_LIBYUV = ['MM21', 'MT2R'];
/** In jpeg.test.js, vendor.test.js, png.test.js and the command line's video.test.js. */
const ELSEWHERE = ['JPEG', 'JL20', 'PJPG', 'JPGL', 'PAL8', ...Object.keys(VIDEO_ENCODERS)];

const samplesOf = (raster) => channelsOf(raster).flatMap((channel) => [...sampleGrid(raster, channel).samples]);
const samplesWith = (fourcc) => vendorSamples().filter((entry) => entry.fourcc === fourcc);

function libv4lconvert(data, { format, width, height, strides }, to) {
  const [input, output] = [new Uint8Array(data.length + 2 ** 21), new Uint8Array(2 ** 21)];
  input.set(data);
  openLibv4lconvert()({ from: format, to, width, height, stride: strides?.[0] || width }, input, data.length, output);
  return output.subarray(0, width * height * (to === 'RGB3' ? 3 : 1.5));
}

test.for(BY_FFMPEG)('%s agrees with ffmpeg', (format) => {
  const data = drawn({ format, ...SIZE });
  const input = `-f rawvideo -pix_fmt ${toolNames(format).ffmpeg} -s 96x64 -i -`;
  const theirs = ffmpeg(`${input} -sws_flags neighbor+accurate_rnd+full_chroma_int -pix_fmt rgb24 -f rawvideo -`, data);
  expect(psnr(decoded(data, { format, ...SIZE }), fromRgb(96, 64, theirs))).toBeGreaterThan(44);
});

test.for(PLANAR_BY_LIBV4L.flatMap(samplesWith))("$file has libv4lconvert's samples", (entry) => {
  const ours = samplesOf(rasterOf(pictureOf(entry.frame(), entry.reading).picture));
  expect(largestDifference(ours, libv4lconvert(readFileSync(entry.path), entry.reading, 'YU12'))).toBeLessThanOrEqual(
    entry.file.includes('dct') ? 3 : 0,
  );
});

test("M420 has libv4lconvert's samples", () => {
  const data = noise(96 * 96);
  const reading = { format: 'M420', ...SIZE };
  expect(largestDifference(samplesOf(rasterFrom(data, reading)), libv4lconvert(data, reading, 'YU12'))).toBe(0);
});

/** The library demosaics, but keeps each sample in its own channel. */
function expectSameMosaic(raster, rgb, dropped = 0) {
  for (const channel of channelsOf(raster)) {
    const { samples, width, left, top, across, down } = sampleGrid(raster, channel);
    const theirs = samples.map(
      (_, at) =>
        rgb[
          3 * ((top + down * Math.floor(at / width)) * raster.width + left + across * (at % width)) +
            Math.max(0, 'RGB'.indexOf(channel.name[0]))
        ],
    );
    expect(
      largestDifference(
        samples.map((value) => value >> dropped),
        theirs,
      ),
    ).toBe(0);
  }
}

test.for(RGB_BY_LIBV4L.flatMap(samplesWith))("$file has libv4lconvert's samples", (entry) => {
  expectSameMosaic(
    rasterOf(pictureOf(entry.frame(), entry.reading).picture),
    libv4lconvert(readFileSync(entry.path), entry.reading, 'RGB3'),
  );
});

test.for(PACKED_BY_LIBV4L)("%s has libv4lconvert's top 8 bits", (format) => {
  const [data, reading] = [noise(120 * 64), { format, ...SIZE, strides: [120] }];
  expectSameMosaic(rasterFrom(data, reading), libv4lconvert(data, reading, 'RGB3'), 2);
});

test.for(BY_LIBYUV)("%s has libyuv's samples", (format) => {
  const isDeep = format === 'MT2R';
  const libyuv = koffi.load('libyuv.so.0');
  // Debian 12's MT2TToP010 has MT2R's bit order. A libyuv that is new enough for I010ToNV12 has MT2T's.
  const ours = isDeep && orNothing(() => libyuv.func('int I010ToNV12()')) ? 'MT2T' : format;
  const untile = libyuv.func(
    `int ${isDeep ? 'MT2TToP010' : 'MM21ToNV12'}(void *, int, void *, int, void *, int, void *, int, int, int)`,
  );
  const [stride, size] = [isDeep ? 120 : 96, isDeep ? 2 : 1];
  const [data, out] = [noise(stride * 96), new Uint8Array(size * 96 * 96)];
  untile(data, stride, data.subarray(stride * 64), stride, out, 96, out.subarray(size * 96 * 64), 96, 96, 64);
  const theirs = samplesOf(rasterFrom(out, { format: isDeep ? 'P010' : 'NV12', ...SIZE }));
  expect(largestDifference(samplesOf(rasterFrom(data, { format: ours, ...SIZE })), theirs)).toBe(0);
});

test('the evidence that `formats` reports is what the tests have', () => {
  const sorted = (ids) => [...new Set(ids.map(typedName))].sort();
  const idsOf = (entries) => entries.map(({ fourcc }) => fourcc);
  const byDrivers = idsOf([...corpus(), ...peerSamples().filter(({ by }) => by.startsWith('vicodec'))]);
  const byGstreamer = gstreamerFrames().map(({ name }) => changesNamed(`gst:${name}`).format);
  const byLibv4l = [...PLANAR_BY_LIBV4L, ...RGB_BY_LIBV4L, ...PACKED_BY_LIBV4L, 'M420'];
  const byOthers = [...BY_FFMPEG, ...byLibv4l, ...BY_LIBYUV, ...ELSEWHERE, ...byGstreamer, ...idsOf(peerSamples())];
  const undriven = FORMATS.map(({ id }) => id).filter((id) => !byDrivers.includes(id));
  expect(sorted(CHECKED_AGAINST.driver)).toEqual(sorted(byDrivers));
  expect(sorted(CHECKED_AGAINST.reference)).toEqual(sorted(undriven.filter((id) => byOthers.includes(id))));
});
