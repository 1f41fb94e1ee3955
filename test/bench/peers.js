/** The other decoders, each set up once and giving a function that converts a frame into `out`. */
import koffi from 'koffi';
import { execFileSync } from 'node:child_process';
import { toolNames } from '../../core/formats/names';
import { openLibv4lconvert } from '../../native/ffi/libv4lconvert';

const installed = execFileSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
const load = (name) => koffi.load(new RegExp(`${name}\\.so\\.\\d+`).exec(installed)[0]);
const [swscale, avutil, yuv, turbo] = ['libswscale', 'libavutil', 'libyuv', 'libturbojpeg'].map(load);
const addressOf = koffi.load('libc.so.6').func('uintptr_t memchr(void *, int, size_t)');
const address = (bytes) => BigInt(addressOf(bytes, bytes[0], 1));

const pixelFormat = avutil.func('int av_get_pix_fmt(const char *)');
const getContext = swscale.func('void *sws_getContext(int, int, int, int, int, int, int, void *, void *, void *)');
const scale = swscale.func('int sws_scale(void *, void *, void *, int, int, void *, void *)');
avutil.func('void av_log_set_level(int)')(8);

/** The quickest of its ordinary settings: fast bilinear, or point. */
export function swscaleFor({ picture: { data }, layout, reading: { format, width, height } }, out) {
  const source = pixelFormat(toolNames(format).ffmpeg ?? '');
  const four = (Type, values) => Type.from([...values, ...Array(4).fill(Type === Int32Array ? 0 : 0n)]);
  const [planes, strides] = [
    four(
      BigUint64Array,
      layout.planes.map(({ start }) => address(data) + BigInt(start)),
    ),
    four(
      Int32Array,
      layout.planes.map(({ stride }) => stride),
    ),
  ];
  const [target, pitch] = [four(BigUint64Array, [address(out)]), four(Int32Array, [4 * width])];
  const contexts =
    source < 0 || format === 'RGGB'
      ? []
      : [0x1, 0x10].map((flags) =>
          getContext(width, height, source, width, height, pixelFormat('rgba'), flags, null, null, null),
        );
  return contexts.filter(Boolean).map((context) => () => scale(context, planes, strides, 0, height, target, pitch));
}

const convert = openLibv4lconvert();

/** It may work in place on its input, so that is restored first, at the cost of a copy. */
export function libv4lconvertFor({ picture: { data }, layout, reading }, out) {
  const conversion = {
    from: reading.format,
    to: 'RGB3',
    width: reading.width,
    height: reading.height,
    stride: layout.planes[0].stride,
  };
  const input = new Uint8Array(data.length + 2 ** 20);
  const isInPlace = ['RG10', 'pRAA'].includes(reading.format);
  input.set(data);
  return () => convert(conversion, isInPlace ? (input.set(data), input) : input, data.length, out);
}

/**
 * Each layout that libyuv converts to RGBA, with its function and what else our reading needs to do the same work.
 * Its functions for other matrices and ranges (H420, J420, U420 and so on) are these with other constants.
 */
const ALPHA = { alpha: 'straight' };
export const LIBYUV = [
  ['YUYV', 'YUY2ToARGB'],
  ['UYVY', 'UYVYToARGB'],
  ['NV12', 'NV12ToARGB'],
  ['NV21', 'NV21ToARGB'],
  ['YU12', 'I420ToARGB'],
  ['YU12', 'J420ToARGB', { quantization: 1 }],
  ['YV12', 'I420ToARGB'],
  ['422P', 'I422ToARGB'],
  ['yuv444p', 'I444ToARGB'],
  ['yuva420p', 'I420AlphaToARGB', ALPHA],
  ['yuva422p', 'I422AlphaToARGB', ALPHA],
  ['yuva444p', 'I444AlphaToARGB', ALPHA],
  ['P010', 'P010ToARGBMatrix'],
  ['p210le', 'P210ToARGBMatrix'],
  ['yuv420p10le', 'I010ToARGB'],
  ['yuv422p10le', 'I210ToARGB'],
  ['yuv444p10le', 'I410ToARGBMatrix'],
  ['yuv420p12le', 'I012ToARGBMatrix'],
  ['yuva420p10le', 'I010AlphaToARGBMatrix', ALPHA],
  ['yuva422p10le', 'I210AlphaToARGBMatrix', ALPHA],
  ['yuva444p10le', 'I410AlphaToARGBMatrix', ALPHA],
  ['GREY', 'J400ToARGB'],
  ['GREY', 'I400ToARGB', { quantization: 2 }],
  ['RGB3', 'RAWToARGB'],
  ['BGR3', 'RGB24ToARGB'],
  ['RGBP', 'RGB565ToARGB'],
  ['AR15', 'ARGB1555ToARGB', ALPHA],
  ['AR12', 'ARGB4444ToARGB', ALPHA],
  ['AR24', 'ARGBToABGR', ALPHA],
  ['AB24', 'ABGRToARGB', ALPHA],
  ['BA24', 'BGRAToARGB', ALPHA],
  ['RA24', 'RGBAToARGB', ALPHA],
  ['AR30', 'AR30ToABGR', ALPHA],
  ['bgra64le', 'AR64ToARGB', ALPHA],
  ['rgba64le', 'AB64ToARGB', ALPHA],
];

/** Its ARGB is B, G, R, A in memory, and its ABGR is our RGBA. It counts the strides of 16-bit planes in samples. */
export function libyuvFor(name, { picture: { data }, layout, format, width, height }, out) {
  const sampleBytes = format.components[0].bits > 8 && format.id !== 'AR30' ? 2 : 1;
  const planes = [
    ...new Set(['Y', 'U', 'V', 'A'].map((part) => format.components.find((each) => each.name === part)?.plane ?? 0)),
  ];
  const sources = planes.flatMap((plane) => [
    address(data) + BigInt(layout.planes[plane].start),
    layout.planes[plane].stride / sampleBytes,
  ]);
  const matrix = name.endsWith('Matrix') ? [BigInt(koffi.address(yuv.symbol('kYuvI601Constants', 'char')))] : [];
  const noAttenuation = name.includes('Alpha') ? [0] : [];
  const args = [...sources, address(out), 4 * width, ...matrix, width, height, ...noAttenuation];
  const call = yuv.func(
    name,
    'int',
    args.map((arg) => (typeof arg === 'bigint' ? 'uintptr_t' : 'int')),
  );
  return () => call(...args);
}

const decompressor = turbo.func('void *tjInitDecompress()')();
const toPlanes = turbo.func('int tjDecompressToYUV2(void *, void *, unsigned long, void *, int, int, int, int)');

export const turboFor = (jpeg, width, height, out) => () =>
  toPlanes(decompressor, jpeg, jpeg.length, out, width, 1, height, 0);
