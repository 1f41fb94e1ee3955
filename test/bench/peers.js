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

const LIBYUV = {
  YUYV: 'YUY2ToARGB',
  UYVY: 'UYVYToARGB',
  NV12: 'NV12ToARGB',
  YU12: 'I420ToARGB',
  RGB3: 'RAWToARGB',
  RGBP: 'RGB565ToARGB',
  XR24: 'ARGBToABGR',
  GREY: 'J400ToARGB',
};

/** Its ARGB is B, G, R, A in memory, except from ARGBToABGR. */
export function libyuvFor({ picture: { data }, layout, reading: { format, width, height } }, out) {
  const planes = layout.planes.flatMap(({ start, stride }) => [data.subarray(start), stride]);
  const call =
    LIBYUV[format] && yuv.func(`int ${LIBYUV[format]}(${'void *, int, '.repeat(layout.planes.length + 1)}int, int)`);
  return call && (() => call(...planes, out, 4 * width, width, height));
}

const decompressor = turbo.func('void *tjInitDecompress()')();
const toPlanes = turbo.func('int tjDecompressToYUV2(void *, void *, unsigned long, void *, int, int, int, int)');

export const turboFor = (jpeg, width, height, out) => () =>
  toPlanes(decompressor, jpeg, jpeg.length, out, width, 1, height, 0);
