/** The names of `ffmpeg -pix_fmts`. Those that V4L2 has no fourcc for are rows of their own. */
import { Quantization } from '../../color/colorimetry';
import { FFMPEG_ROWS } from '../rows/foreign';
import { entriesOf, entry, unreadable, type Ecosystem } from './ecosystem';

// prettier-ignore
const FOURCCS = {
  yuyv422: 'YUYV', yvyu422: 'YVYU', uyvy422: 'UYVY', y210le: 'Y210', y212le: 'Y212', y216le: 'Y216',
  ayuv: 'AYUV', vuya: 'VUYA', vuyx: 'VUYX',
  nv12: 'NV12', nv21: 'NV21', nv16: 'NV16', nv24: 'NV24', nv42: 'NV42', p010le: 'P010', p012le: 'P012',
  yuv410p: 'YUV9', yuv411p: '411P', yuv420p: 'YU12', yuv422p: '422P',
  rgb24: 'RGB3', bgr24: 'BGR3', rgba: 'AB24', bgra: 'AR24', argb: 'BA24', abgr: 'RA24',
  rgb0: 'XB24', bgr0: 'XR24', '0rgb': 'BX24', '0bgr': 'RX24',
  rgb8: 'RGB1', rgb565le: 'RGBP', rgb565be: 'RGBR', rgb555le: 'XR15', rgb555be: 'XR15-BE', bgr555le: 'XB15',
  rgb444le: 'XR12', bgr444le: 'XB12', x2rgb10le: 'AR30', rgb48le: 'RGB6', bgr48le: 'BGR6',
  'gray gray8 y8': 'GREY', gray10le: 'Y10 ', gray12le: 'Y12 ', gray14le: 'Y14 ', gray16le: 'Y16 ', gray16be: 'Y16 -BE',
  bayer_bggr8: 'BA81', bayer_gbrg8: 'GBRG', bayer_grbg8: 'GRBG', bayer_rggb8: 'RGGB',
  bayer_bggr16le: 'BYR2', bayer_gbrg16le: 'GB16', bayer_grbg16le: 'GR16', bayer_rggb16le: 'RG16',
  monob: 'Y,1bit,msb-first',
};

const FULL_RANGE = { yuvj411p: '411P', yuvj420p: 'YU12', yuvj422p: '422P', yuvj440p: 'yuv440p', yuvj444p: 'yuv444p' };

/** Rows that are named in ffmpeg's manner, but that ffmpeg does not have. To ffmpeg, v210 is a codec. */
const NOT_FFMPEGS = /^(v210|grays|yuv440p16|yuva420p12|\w+f64)/;

/** Other names that ffmpeg takes for a format, on a little-endian machine. */
const ALIASES = { 'gray8a y400a': 'ya8', rgb32: 'AR24', bgr32: 'AB24', nv20: 'nv20le' };

export const FFMPEG: Ecosystem = {
  id: 'ffmpeg',
  label: 'ffmpeg',
  prefixes: ['ffmpeg', 'av'],
  macro: /^(AV_)?PIX_FMT_/i,
  entries: () => [
    ...entriesOf(FOURCCS),
    ...FFMPEG_ROWS.filter(([id]) => !NOT_FFMPEGS.test(id)).map(([id]) => entry(id, id)),
    entry('pal8', 'PAL8'),
    ...entriesOf(FULL_RANGE, { changes: { quantization: Quantization.full } }),
    ...entriesOf(ALIASES),
    ...unreadable('its bits are inverted; ffmpeg:monob shows it as a negative', 'monow'),
    ...unreadable('it has less than a byte for a colour pixel', 'rgb4', 'bgr4'),
  ],
};
