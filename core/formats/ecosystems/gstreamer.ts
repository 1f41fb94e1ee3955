/** GStreamer's `GstVideoFormat`s and the formats of `video/x-bayer`, and the way that it pads their rows. */
import { alignUp, times } from '../../common/numbers';
import type { ReadingChanges } from '../../model/reading';
import { BAYER_ORDERS, type RawFormat } from '../format';
import { rowBytesOf } from '../layout';
import { entriesOf, entry, unreadable, type Ecosystem, type Entry } from './ecosystem';

/** People use these for any dump of the layout, so GStreamer's padding is not assumed unless it is named. */
// prettier-ignore
const IN_COMMON_USE = {
  YUY2: 'YUYV', YVYU: 'YVYU', UYVY: 'UYVY', VYUY: 'VYUY', Y210: 'Y210', Y212_LE: 'Y212', Y216_LE: 'Y216',
  v308: 'YUV3', AYUV: 'AYUV', VUYA: 'VUYA',
  NV12: 'NV12', NV21: 'NV21', NV16: 'NV16', NV61: 'NV61', NV24: 'NV24', NV12_10LE40: 'NV15', NV16_10LE40: 'NV20',
  P010_10LE: 'P010', P012_LE: 'P012',
  YUV9: 'YUV9', YVU9: 'YVU9', Y41B: '411P', I420: 'YU12', YV12: 'YV12', Y42B: '422P',
  I420_10LE: 'yuv420p10le', I420_12LE: 'yuv420p12le', I422_10LE: 'yuv422p10le', I422_12LE: 'yuv422p12le',
  Y444_10LE: 'yuv444p10le', Y444_12LE: 'yuv444p12le', GBR: 'gbrp',
  NV12_4L4: 'VT12', NV12_32L32: 'ST12', NV12_64Z32: 'TM12', NV12_16L32S: 'MM21', NV12_10LE40_4L4: 'VT15',
  NV12_8L128: 'AT12', NV12_10BE_8L128: 'AX12-BE', MT2110T: 'MT2T', MT2110R: 'MT2R',
  RGB: 'RGB3', BGR: 'BGR3', RGBA: 'AB24', BGRA: 'AR24', ARGB: 'BA24', ABGR: 'RA24',
  RGBx: 'XB24', BGRx: 'XR24', xRGB: 'BX24', xBGR: 'RX24', RGB16: 'RGBP', RGB15: 'XR15', BGR15: 'XB15', BGR10A2_LE: 'AR30',
  GRAY8: 'GREY', GRAY10_LE16: 'Y10 ', GRAY16_LE: 'Y16 ', GRAY16_BE: 'Y16 -BE',
  bggr: 'BA81', gbrg: 'GBRG', grbg: 'GRBG', rggb: 'RGGB', bggr16le: 'BYR2', gbrg16le: 'GB16', grbg16le: 'GR16', rggb16le: 'RG16',
};

// prettier-ignore
const OTHERS = {
  Y444: 'yuv444p', A420: 'yuva420p', A422: 'yuva422p', A444: 'yuva444p', AV12: 'Y+UV+A,420',
  v210: 'v210', v216: 'UYVY,16bit', UYVP: 'UYVY,10bit,msb-first', IYU1: 'uyyvyy411', IYU2: 'UYV,8bit',
  AYUV64: 'ayuv64le', Y410: 'A2V10Y10U10,le', P010_10BE: 'p010be',
  GRAY10_LE32: 'Y,10bit,filled32', NV12_10LE32: 'Y+UV,420,10bit,filled32', NV16_10LE32: 'Y+UV,422,10bit,filled32',
  BGR16: 'bgr565le', RBGA: 'RBGA,8bit', ARGB64: 'ARGB,16bit', GBRA: 'gbrap', RGBP: 'R+G+B', BGRP: 'B+G+R',
  r210: 'x2rgb10be', RGB10A2_LE: 'A2B10G10R10,le', BGR10x2_LE: 'AR30', RGB10x2_LE: 'x2bgr10le',
};

/** Each is a name that ends in LE or BE. */
function families(): Entry[] {
  const stems: Record<string, string> = {
    P012_: 'Y+UV,420,12bit,high',
    P016_: 'Y+UV,420,16bit',
    Y212_: 'YUYV,12bit,high',
    Y216_: 'YUYV,16bit',
    Y412_: 'UYVA,12bit,high',
    Y416_: 'UYVA,16bit',
    Y444_16: 'Y+U+V,444,16bit',
    GBR_16: 'G+B+R,16bit',
    RGBA_F16: 'RGBA,16bit,float',
    RGBA_F32: 'RGBA,32bit,float',
  };
  for (const order of ['ARGB', 'RGBA', 'BGRA', 'ABGR']) stems[`${order}64_`] = `${order},16bit`;
  for (const bits of [10, 12]) {
    for (const name of ['I420', 'I422', 'Y444']) stems[`${name}_${bits}`] = `Y+U+V,${name.slice(1)},${bits}bit`;
    stems[`GBR_${bits}`] = `G+B+R,${bits}bit`;
    stems[`GBRA_${bits}`] = `G+B+R+A,${bits}bit`;
  }
  for (const bits of [10, 12, 16]) {
    for (const subsampling of [420, 422, 444]) stems[`A${subsampling}_${bits}`] = `Y+U+V+A,${subsampling},${bits}bit`;
  }
  const video = Object.entries(stems).flatMap(([stem, layout]) => [
    entry(`${stem}LE`, layout),
    entry(`${stem}BE`, `${layout},be`),
  ]);
  const bayer = BAYER_ORDERS.flatMap((order) =>
    [10, 12, 14, 16].flatMap((bits) =>
      ['le', 'be'].map((end) => entry(`${order.toLowerCase()}${bits}${end}`, `${order},${bits}bit,${end}`)),
    ),
  );
  return [...video, ...bayer].filter(({ names: [name] }) => !isInCommonUse(name));
}

/** GStreamer and ffmpeg both put this much after each frame of indices. */
export const PALETTE_BYTES = 1024;

/** Six levels each of red, green and blue; the rest is black. */
function colorCube(): number[] {
  const level = (index: number, step: number): number => (index < 216 ? 0x33 * (Math.floor(index / step) % 6) : 0);
  return times(256, (index) => 0xff000000 + level(index, 36) * 0x10000 + level(index, 6) * 0x100 + level(index, 1));
}

export const isInCommonUse = (name: string): boolean => Object.hasOwn(IN_COMMON_USE, name);

export const GSTREAMER: Ecosystem = {
  id: 'gstreamer',
  label: 'GStreamer',
  prefixes: ['gst', 'gstreamer'],
  macro: /^GST_VIDEO_FORMAT_/i,
  entries: () => [
    ...entriesOf(IN_COMMON_USE),
    ...entriesOf(OTHERS),
    ...families(),
    entry('RGB8P', 'PAL8', {
      changes: { palette: colorCube() },
      note: "GStreamer's own palette is assumed, and the one that follows each frame is skipped.",
    }),
    ...unreadable('its layout is in the drm-format field of the caps; give that, like drm:NV12', 'DMA_DRM'),
  ],
};

/** Beside all that are 4:2:0. */
const EVEN_ROWS = /^(A422$|A444$|[AI]422_|GRAY10_LE32|NV16_10LE40)/;

function strideUnit(name: string, format: RawFormat): number {
  if (name.endsWith('LE40')) return 5;
  return format.bayerOrder ? 4 * format.planes[0].bytes : (format.planes[0].usualAlignment ?? 4);
}

/** How GStreamer's buffers differ from tight ones at this size. Empty where they do not. */
export function gstreamerPadding(name: string, format: RawFormat, width: number, height: number): ReadingChanges {
  if (format.planes[0].arrangement) return {};
  const tight = format.planes.map((plane) => alignUp(rowBytesOf(plane, width), plane.usualAlignment ?? 1));
  const strides = tight.map((bytes) => alignUp(bytes, strideUnit(name, format)));
  const hasEvenRows = EVEN_ROWS.test(name) || format.planes.some(({ down }) => down === 2);
  return {
    ...(strides.join() !== tight.join() && { strides }),
    ...(hasEvenRows && height % 2 === 1 && { paddedHeight: height + 1 }),
    ...(format.palette && { frameBytes: strides[0] * height + PALETTE_BYTES }),
  };
}
