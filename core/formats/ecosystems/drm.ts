/** The names and fourccs of the kernel's drm_fourcc.h, and libcamera's, which are built on them. */
import { BAYER_ORDERS } from '../format';
import { entriesOf, entry, SECOND_AS_ALPHA, TWO_CHANNELS, unreadable, type Ecosystem, type Entry } from './ecosystem';

const BACKWARDS = {
  note: 'The name lists the fields of a little-endian word from the top down, so it reads backwards from the bytes.',
};

const reversed = (letters: string): string => [...letters].reverse().join('');

/** The eight orders of four fields, with the start of their fourccs. */
const ORDERS = { XRGB: 'XR', XBGR: 'XB', RGBX: 'RX', BGRX: 'BX', ARGB: 'AR', ABGR: 'AB', RGBA: 'RA', BGRA: 'BA' };

function rgbEntries(order: string, code: string): Entry[] {
  const spareIsFirst = /^[AX]/.test(order);
  const fields = (bits: number, spare: number, depth: number): Entry => {
    const widths = [...order].map((name) => ('AX'.includes(name) ? spare : bits));
    const word = widths.map((width, index) => `${order[index]}${width}`).join('');
    // V4L2 has no XRGB2101010, and ffmpeg's name for it is read as ARGB2101010 too.
    return entry(`${order}${widths.join('')} ${code}${depth}`, word === 'X2R10G10B10' ? 'AR30' : `${word},le`);
  };
  const bytes = reversed(order);
  const all = [fields(4, 4, 12), fields(5, 1, 15), fields(10, 2, 30)];
  all.push(entry(`${order}8888 ${code}24`, `${bytes},8bit`, BACKWARDS));
  if (order.includes('X')) all.push(entry(`${order}8888_A8 ${code}A8`, `${bytes}+A`, BACKWARDS));
  if (spareIsFirst) {
    all.push(entry(`${order}16161616 ${code}48`, `${bytes},16bit`, BACKWARDS));
    all.push(entry(`${order}16161616F ${code}4H`, `${bytes},16bit,float`, BACKWARDS));
  }
  return all;
}

// prettier-ignore
const WHOLE_BYTES = {
  'RGB888 RG24': 'BGR3', 'BGR888 BG24': 'RGB3', 'RGB161616 RG48': 'BGR6', 'BGR161616 BG48': 'RGB6',
  'RGB888_A8 R8A8': 'BGR+A', 'BGR888_A8 B8A8': 'RGB+A', 'AXBXGXRX106106106106 AB10': 'RGBA,10bit,high',
  'BGR161616F BGRH': 'rgbf16le', 'BGR323232F BGRF': 'rgbf32le', 'ABGR32323232F AB8F': 'rgbaf32le',
  AYUV: 'VUYA', 'XYUV8888 XYUV': 'VUYX', 'AVUY8888 AVUY': 'YUVA', 'XVUY8888 XVUY': 'YUVX', 'VUY888 VU24': 'YUV3',
  'XVYU12_16161616 XV36': 'xv36le', 'XVYU16161616 XV48': 'xv48le',
};

// prettier-ignore
const OTHERS = {
  C8: 'PAL8', R1: 'Y,1bit,msb-first', R2: 'Y,2bit,msb-first', R4: 'Y,4bit,msb-first',
  R8: 'GREY', R10: 'Y10 ', R12: 'Y12 ', R16: 'Y16 ',
  'RGB332 RGB8': 'RGB1', 'BGR233 BGR8': 'bgr8', 'RGB565 RG16': 'RGBP', 'BGR565 BG16': 'bgr565le',
  'RGB565_A8 R5A8': 'R5G6B5+A8', 'BGR565_A8 B5A8': 'B5G6R5+A8',
  YUYV: 'YUYV', YVYU: 'YVYU', UYVY: 'UYVY', VYUY: 'VYUY', Y210: 'Y210', Y212: 'Y212', Y216: 'Y216',
  Y410: 'A2V10Y10U10,le', Y412: 'UYVA,12bit,high', Y416: 'UYVA,16bit', 'XVYU2101010 XV30': 'xv30le',
  NV12: 'NV12', NV21: 'NV21', NV16: 'NV16', NV61: 'NV61', NV24: 'NV24', NV42: 'NV42', NV15: 'NV15', NV20: 'NV20',
  NV30: 'Y+UV,444,10bit,lsb-first', P010: 'P010', P012: 'P012', P016: 'p016le', P210: 'p210le',
  P030: 'Y+UV,420,10bit,filled32', Q410: 'yuv444p10msble', Q401: 'Y+V+U,444,10bit,high',
  'YUV410 YUV9': 'YUV9', 'YVU410 YVU9': 'YVU9', 'YUV411 YU11': '411P', 'YVU411 YV11': 'Y+V+U,411',
  'YUV420 YU12': 'YU12', 'YVU420 YV12': 'YV12', 'YUV422 YU16': '422P', 'YVU422 YV16': 'YM61',
  'YUV444 YU24': 'yuv444p', 'YVU444 YV24': 'YM42',
};

const deepPlanar = (): Entry[] =>
  Object.entries({ S0: 420, S2: 422, S4: 444 }).flatMap(([stem, subsampling]) =>
    [10, 12, 16].map((bits) => entry(`${stem}${bits}`, `yuv${subsampling}p${bits}le`)),
  );

const drmEntries = (): Entry[] => [
  ...Object.entries(ORDERS).flatMap(([order, code]) => rgbEntries(order, code)),
  ...entriesOf(WHOLE_BYTES, BACKWARDS),
  ...entriesOf(OTHERS),
  ...deepPlanar(),
  ...entriesOf({ GR88: 'Y8I ', RG88: 'Y8I ', 'GR1616 GR32': 'Y16I', 'RG1616 RG32': 'Y16I' }, { note: TWO_CHANNELS }),
  { names: ['R16F', 'R  H'], means: 'grayf16le' },
  { names: ['R32F', 'R  F'], means: 'grayf32le' },
  { names: ['GR1616F', 'GR H'], means: 'yaf16le', note: SECOND_AS_ALPHA },
  { names: ['GR3232F', 'GR F'], means: 'yaf32le', note: SECOND_AS_ALPHA },
  ...unreadable('DRM defines it only in compressed forms', 'YUV420_8BIT YU08', 'YUV420_10BIT YU10', 'VUY101010 VU30'),
  ...unreadable('Planescope has no decoder for its 2×2 tiles', 'Y0L0', 'X0L0', 'Y0L2', 'X0L2'),
  ...unreadable('it counts darkness; drm:R8 shows it as a negative', 'D8'),
];

export const DRM: Ecosystem = {
  id: 'drm',
  label: 'DRM',
  prefixes: ['drm'],
  macro: /^(DRM|GBM|WL_SHM)_FORMAT_/i,
  fourccOrder: 'low-first',
  entries: drmEntries,
};

const SHARED_WITH_LIBCAMERA =
  /^(R(8|1[026])|RGB565|[AXRGB]+888+|(RGB|BGR)161616|[AX]VUY8888|YUYV|YVYU|UYVY|VYUY|NV(12|21|16|61|24|42)|Y(UV|VU)4(2[02]|44))$/;

/** In the order of `BAYER_ORDERS`. */
const IPU3_IDS = ['ip3b', 'ip3g', 'ip3G', 'ip3r'];
const PISP_IDS = ['PC1B', 'PC1g', 'PC1G', 'PC1R'];

const libcameraBayer = (): Entry[] =>
  BAYER_ORDERS.flatMap((order, index) => [
    ...[8, 10, 12, 14, 16].map((bits) => entry(`S${order}${bits}`, `${order},${bits}bit`)),
    ...[10, 12, 14].map((bits) => entry(`S${order}${bits}_CSI2P`, `${order},${bits}bit,mipi`)),
    entry(`S${order}10_IPU3`, IPU3_IDS[index]),
    entry(`${order}_PISP_COMP1 ${order}16_PISP_COMP1`, PISP_IDS[index]),
  ]);

export const LIBCAMERA: Ecosystem = {
  id: 'libcamera',
  label: 'libcamera',
  prefixes: ['libcamera', 'picamera2'],
  macro: /^(libcamera(::|\.))?formats(::|\.)/i,
  entries: () => [
    ...drmEntries()
      .filter(({ names: [name] }) => SHARED_WITH_LIBCAMERA.test(name))
      .map((shared) => ({ ...shared, names: shared.names.slice(0, 1) })),
    ...entriesOf({ RGB565_BE: 'RGBR', R10_CSI2P: 'Y10P', R12_CSI2P: 'Y12P', MONO_PISP_COMP1: 'PC1M', MJPEG: 'MJPG' }),
    ...libcameraBayer(),
  ],
};
