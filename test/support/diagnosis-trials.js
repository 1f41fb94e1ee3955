/** Real pictures, re-encoded into many formats, sizes and paddings, with and without planted faults. */
import { execFileSync } from 'node:child_process';
import { amend } from '../../core/model/amend';
import { rawFormatOf } from '../../core/decode/raster';
import { withOrder } from '../../core/guess/mosaic-phase';
import { layoutOf } from '../../core/formats/layout';
import { toolNames } from '../../core/formats/names';
import { bareFrame } from '../../core/model/frame';
import { alignUp, joinBytes } from '../../core/common/numbers';
import { encodeRows } from '../../core/patterns/canvas';
import { noise } from './pixels';
import { pictureOf, rasterFrom, realSample, rgbaOf } from './samples';
import { rasterOf } from '../../core/decode/raster';

export const TUNING_PICTURES = [
  'balls-1000x750.uyvy',
  'chart-1920x1080.rg10',
  'indoor-2592x1536.grbg',
  'puppets-480x288.nv12',
];
/** The misses of seeds 1, 1000, 2000 and 3000 led to mends, so only other seeds are a fair test. */
export const HELD_OUT_PICTURES = [
  'outdoor-2592x1536.grbg',
  'rose-768x512.rg14',
  'webcam-960x720-no-dht.mjpg',
  'blocks-1280x720-padded.p010',
];

const FORMATS = [
  'YUYV',
  'UYVY',
  'NV12',
  'YU12',
  '422P',
  'NV16',
  'NV24',
  'P010',
  'RGB3',
  'XR24',
  'RGBP',
  'GREY',
  'Y10 ',
  'Y16 ',
  'GRBG',
  'RGGB',
  'BG10',
  'RG12',
  'pRAA',
  'pBCC',
];

export function scene(name, context) {
  const { data, reading } = realSample(name, context);
  const height = name.startsWith('puppets') ? 270 : reading.height;
  const { picture } = pictureOf(bareFrame(data), { ...reading, height, paddedHeight: reading.height, develop: true });
  return rgbaOf(rasterOf(picture));
}

const isTiled = (format) => !!rawFormatOf({ format }).planes[0].arrangement;

/** Tight rows. ffmpeg writes what it can; the mosaics, tiles and NV16 come from our own encoder. */
function encode(image, { format, width, height, quantization }, crop = 0) {
  const ffmpeg = (pixelFormat) => {
    const filters = `crop=iw-${crop}:ih-${crop}:${crop}:${crop},scale=${width}:${height}:out_range=${quantization === 1 ? 'full' : 'auto'}`;
    const args = [
      '-v',
      'error',
      '-f',
      'rawvideo',
      '-pix_fmt',
      'rgba',
      '-s',
      `${image.width}x${image.height}`,
      '-i',
      '-',
      '-vf',
      filters,
    ];
    return execFileSync('ffmpeg', [...args, '-pix_fmt', pixelFormat, '-f', 'rawvideo', '-'], {
      input: image.data,
      maxBuffer: 2 ** 28,
    });
  };
  const reading = { format, width, height, quantization };
  if (!rawFormatOf(reading).bayerOrder && !isTiled(format) && format !== 'NV16')
    return ffmpeg(toolNames(format).ffmpeg);
  const [rgb, data] = [ffmpeg('rgb24'), new Uint8Array(layoutOf(rawFormatOf(reading), reading).bytes)];
  encodeRows(rasterFrom(data, reading), 0, height, (x, y) =>
    [0, 1, 2].map((index) => rgb[3 * (y * width + x) + index] / 255),
  );
  return data;
}

function padded(tight, reading, filler) {
  const [from, to] = [{ ...reading, strides: [], paddedHeight: undefined }, reading].map((each) =>
    layoutOf(rawFormatOf(each), each),
  );
  const data = filler === 'noise' ? noise(to.bytes) : new Uint8Array(to.bytes).fill(filler);
  from.planes.forEach(({ start, stride, rowBytes, lines }, index) => {
    for (let line = 0; line < lines; line++)
      data.set(
        tight.subarray(start + line * stride).subarray(0, rowBytes),
        to.planes[index].start + line * to.planes[index].stride,
      );
  });
  return data;
}

function chooser(seed) {
  const bytes = noise(4096, 7919 * seed + 13);
  let at = 16;
  return (choices) => choices[bytes[at++] % choices.length];
}

function randomReading(choose, format) {
  const width = choose([320, 424, 640, 648, 720, 848, 1000, 1004, 1280, 1296]);
  return { format, width, height: 2 * Math.round(width / choose([1, 1.25, 4 / 3, 1.5, 16 / 9]) / 2) };
}

const rowBytesOf = (reading) => layoutOf(rawFormatOf(reading), reading).planes[0].rowBytes;
const widerStride = (choose, reading) => alignUp(rowBytesOf(reading) + 1, choose([16, 32, 64, 256]));

/** Sound files of one to three frames, half of them with padded rows. */
export function* soundFiles(image, seed) {
  const choose = chooser(seed);
  for (const format of FORMATS) {
    const tight = randomReading(choose, format);
    const reading = { ...tight, strides: [choose([true, false]) ? widerStride(choose, tight) : rowBytesOf(tight)] };
    const [frames, filler] = [choose([1, 1, 2, 3]), choose([0, 0, 255, 'noise'])];
    yield {
      reading,
      frames,
      data: joinBytes(
        Array.from({ length: frames }, (_, index) => padded(encode(image, reading, 4 * index), reading, filler)),
      ),
    };
  }
}

export const familyOf = (reading) => {
  const { model, planes } = rawFormatOf(reading);
  return JSON.stringify([
    model,
    planes.map(({ across, down, bytes, samples }) => [across, down, bytes, samples[0].component === 'Y']),
  ]);
};

/** Each has the bytes, the wrong reading of them, and a test of whether findings name the fault and mend it. */
export function* faultyFrames(image, seed) {
  const choose = chooser(seed);
  const mended = (wrong, isRight) => (findings) => findings.some(({ mend }) => mend && isRight(amend(wrong, mend)));
  const named = (code) => (findings) => findings.some((found) => found.code === code);
  const pick = (formats) => randomReading(choose, choose(formats));
  for (let round = 0; round < 2; round++) {
    let wrong = pick(FORMATS);
    const stride = widerStride(choose, wrong);
    yield {
      fault: 'stride',
      wrong,
      data: padded(encode(image, wrong), { ...wrong, strides: [stride] }, choose([0, 255])),
      isFound: mended(wrong, ({ strides }) => strides?.[0] === stride),
    };

    const right = pick(FORMATS);
    wrong = { ...right, width: right.width + choose([-16, -8, -4, 4, 8, 16]) };
    yield {
      fault: 'width',
      wrong,
      data: encode(image, right),
      isFound: mended(wrong, ({ width }) => width === right.width),
    };

    wrong = pick(['NV12', 'YU12', 'NV16', 'P010']);
    const paddedHeight = alignUp(wrong.height + 1, choose([16, 32]));
    yield {
      fault: 'padded height',
      wrong,
      data: padded(encode(image, wrong), { ...wrong, paddedHeight }, 0),
      isFound: mended(wrong, (reading) => reading.paddedHeight === paddedHeight),
    };

    const packed = pick(['YUYV', 'UYVY']);
    wrong = { ...packed, format: packed.format === 'YUYV' ? 'UYVY' : 'YUYV' };
    yield {
      fault: 'byte order',
      wrong,
      data: encode(image, packed),
      isFound: mended(wrong, ({ format }) => format === packed.format),
    };

    const mosaic = pick(['RGGB', 'BG10', 'RG12', 'pRAA']);
    wrong = { ...mosaic, ...withOrder(mosaic.format, choose(['GRBG', 'GBRG'])) };
    yield {
      fault: 'Bayer phase',
      wrong,
      data: encode(image, mosaic),
      isFound: mended(wrong, (reading) => !rawFormatOf(reading).bayerOrder.startsWith('G')),
    };

    wrong = pick(['Y10 ', 'BG10', 'RG12']);
    const [words, shift] = [
      new Uint16Array(Uint8Array.from(encode(image, wrong)).buffer),
      wrong.format === 'RG12' ? 4 : 6,
    ];
    yield {
      fault: 'shift',
      wrong,
      data: new Uint8Array(words.map((word) => word << shift).buffer),
      isFound: mended(wrong, (reading) => reading.shift === shift),
    };
    yield {
      fault: 'swapped samples',
      wrong,
      data: Buffer.from(words.slice().buffer).swap16(),
      isFound: mended(wrong, (reading) => reading.swapBytes),
    };

    wrong = pick(['YUYV', 'NV12', 'GREY', 'RGB3', 'RGGB']);
    const [bit, isSet] = [1 << choose([1, 2, 3, 4, 5]), choose([true, false])];
    yield {
      fault: 'stuck bit',
      wrong,
      data: encode(image, wrong).map((byte) => (isSet ? byte | bit : byte & ~bit)),
      isFound: named('stuck-bit'),
    };

    const quantization = 1 + round;
    wrong = { ...pick(['YUYV', 'NV12', 'YU12']), quantization: 3 - quantization };
    yield {
      fault: 'range',
      wrong,
      data: encode(image, { ...wrong, quantization }),
      isFound: mended(wrong, (reading) => reading.quantization === quantization),
    };

    wrong = pick(['NV12', 'YU12', 'NV16']);
    yield {
      fault: 'empty plane',
      wrong,
      data: encode(image, wrong).fill(0, wrong.width * wrong.height),
      isFound: named('empty-plane'),
    };
  }
}

/** What each format is commonly taken for. */
// prettier-ignore
const MISTAKES = [
  ['NV12', 'YUYV'], ['YUYV', 'NV12'], ['NV12', 'YU12'], ['YU12', 'NV12'], ['422P', 'YUYV'], ['NV16', 'UYVY'], ['YUYV', 'RGBP'],
  ['RGBP', 'YUYV'], ['RGB3', 'XR24'], ['XR24', 'RGB3'], ['P010', 'NV12'], ['pRAA', 'RG10'], ['RG12', 'YUYV'], ['Y10 ', 'GREY'],
  ['UYVY', 'Y16 '], ['YU12', 'RGB3'], ['VT12', 'NV12'], ['ST12', 'NV12'], ['HM12', 'YU12'], ['NV12', 'MM21'],
];

/** Frames of the stated size in another format, as `faultyFrames` gives them. */
export function* mistakenFrames(image, seed) {
  const choose = chooser(seed);
  const kindOf = (reading) => familyOf(reading) + rawFormatOf(reading).planes[0].arrangement?.name;
  for (const [format, taken] of MISTAKES) {
    const right = randomReading(choose, format);
    // Tiles round the size up, which would be a second fault.
    if ([format, taken].some(isTiled))
      Object.assign(right, { width: alignUp(right.width, 32), height: alignUp(right.height, 32) });
    const wrong = { ...right, format: taken };
    yield {
      fault: format,
      wrong,
      data: encode(image, right),
      isFound: ([first]) => !!first?.mend && kindOf(amend(wrong, first.mend)) === kindOf(right),
    };
  }
}
