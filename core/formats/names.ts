/** Finds a format from the names that people type. */
import { Failure } from '../model/failure';
import type { Format } from './format';
import { fourccText } from './fourcc';
import { BUS_CODES, BUS_PREFIX } from './media-bus';
import { FFMPEG_IDS, FORMATS, findFormat } from './table';

/** Each row is a format, its name in ffmpeg and its name in GStreamer; `-` where there is none. */
const TOOL_NAMES: readonly (readonly [id: string, ffmpeg: string, gstreamer: string])[] = [
  ['YUYV', 'yuyv422', 'YUY2'],
  ['YVYU', 'yvyu422', 'YVYU'],
  ['UYVY', 'uyvy422', 'UYVY'],
  ['VYUY', '-', 'VYUY'],
  ['Y210', 'y210le', 'Y210'],
  ['Y212', 'y212le', 'Y212_LE'],
  ['Y216', 'y216le', 'Y216_LE'],
  ['YUV3', '-', 'v308'],
  ['AYUV', 'ayuv', 'AYUV'],
  ['VUYA', 'vuya', 'VUYA'],
  ['VUYX', 'vuyx', '-'],
  ['NV12', 'nv12', 'NV12'],
  ['NV21', 'nv21', 'NV21'],
  ['NV16', 'nv16', 'NV16'],
  ['NV61', '-', 'NV61'],
  ['NV24', 'nv24', 'NV24'],
  ['NV42', 'nv42', '-'],
  ['NV15', '-', 'NV12_10LE40'],
  ['NV20', '-', 'NV16_10LE40'],
  ['P010', 'p010le', 'P010_10LE'],
  ['P012', 'p012le', 'P012_LE'],
  ['YUV9', 'yuv410p', 'YUV9'],
  ['YVU9', '-', 'YVU9'],
  ['411P', 'yuv411p', 'Y41B'],
  ['YU12', 'yuv420p', 'I420'],
  ['YV12', '-', 'YV12'],
  ['422P', 'yuv422p', 'Y42B'],
  ['yuv420p10le', 'yuv420p10le', 'I420_10LE'],
  ['yuv420p12le', 'yuv420p12le', 'I420_12LE'],
  ['yuv422p10le', 'yuv422p10le', 'I422_10LE'],
  ['yuv422p12le', 'yuv422p12le', 'I422_12LE'],
  ['yuv444p10le', 'yuv444p10le', 'Y444_10LE'],
  ['yuv444p12le', 'yuv444p12le', 'Y444_12LE'],
  ['gbrp', 'gbrp', 'GBR'],
  ['VT12', '-', 'NV12_4L4'],
  ['ST12', '-', 'NV12_32L32'],
  ['TM12', '-', 'NV12_64Z32'],
  ['MM21', '-', 'NV12_16L32S'],
  ['VT15', '-', 'NV12_10LE40_4L4'],
  ['RGB1', 'rgb8', '-'],
  ['RGB3', 'rgb24', 'RGB'],
  ['BGR3', 'bgr24', 'BGR'],
  ['AB24', 'rgba', 'RGBA'],
  ['AR24', 'bgra', 'BGRA'],
  ['BA24', 'argb', 'ARGB'],
  ['RA24', 'abgr', 'ABGR'],
  ['XB24', 'rgb0', 'RGBx'],
  ['XR24', 'bgr0', 'BGRx'],
  ['BX24', '0rgb', 'xRGB'],
  ['RX24', '0bgr', 'xBGR'],
  ['RGBP', 'rgb565le', 'RGB16'],
  ['RGBR', 'rgb565be', '-'],
  ['XR15', 'rgb555le', 'RGB15'],
  ['XR15-BE', 'rgb555be', '-'],
  ['XB15', 'bgr555le', 'BGR15'],
  ['XR12', 'rgb444le', '-'],
  ['XB12', 'bgr444le', '-'],
  ['AR30', 'x2rgb10le', 'BGR10A2_LE'],
  ['RGB6', 'rgb48le', '-'],
  ['BGR6', 'bgr48le', '-'],
  ['GREY', 'gray', 'GRAY8'],
  ['Y10 ', 'gray10le', 'GRAY10_LE16'],
  ['Y12 ', 'gray12le', '-'],
  ['Y14 ', 'gray14le', '-'],
  ['Y16 ', 'gray16le', 'GRAY16_LE'],
  ['Y16 -BE', 'gray16be', 'GRAY16_BE'],
  ['BA81', 'bayer_bggr8', 'bggr'],
  ['GBRG', 'bayer_gbrg8', 'gbrg'],
  ['GRBG', 'bayer_grbg8', 'grbg'],
  ['RGGB', 'bayer_rggb8', 'rggb'],
  ['BYR2', 'bayer_bggr16le', 'bggr16le'],
  ['GB16', 'bayer_gbrg16le', 'gbrg16le'],
  ['GR16', 'bayer_grbg16le', 'grbg16le'],
  ['RG16', 'bayer_rggb16le', 'rggb16le'],
];

const OTHER_NAMES: Readonly<Record<string, string>> = {
  iyuv: 'YU12',
  y8: 'GREY',
  y800: 'GREY',
  sunxi_tiled_nv12: 'ST12',
  jpg: 'JPEG',
  h265: 'HEVC',
  mpeg1video: 'MPG1',
  mpeg2video: 'MPG2',
  dvvideo: 'dvsd',
};

/** The same bytes under one name: NM12's planes in a file are NV12's. */
const SAME_BYTES: Readonly<Record<string, string>> = {
  NM12: 'NV12',
  NM21: 'NV21',
  NM16: 'NV16',
  NM61: 'NV61',
  PM12: 'P012',
  YM12: 'YU12',
  YM21: 'YV12',
  YM16: '422P',
  YM24: 'yuv444p',
  RGB4: 'BA24',
  BGR4: 'AR24',
  RGBO: 'XR15',
  RGBQ: 'XR15-BE',
  R444: 'XR12',
  YUV4: 'AYUV',
  'Z16 ': 'Y16 ',
};

export function toolNames(id: string): { ffmpeg?: string; gstreamer?: string } {
  const same = SAME_BYTES[id] ?? id;
  const row = TOOL_NAMES.find(([known]) => known === same);
  if (!row) return FFMPEG_IDS.includes(same) && same !== 'v210' ? { ffmpeg: same } : {};
  return { ffmpeg: row[1] === '-' ? undefined : row[1], gstreamer: row[2] === '-' ? undefined : row[2] };
}

/** A format's id as it is typed: `Y16-BE` for `Y16 -BE`. */
export const typedName = (id: string): string => id.replace(/ /g, '');

/** ffmpeg's yuvj formats are the yuv ones in full range. */
export const impliesFullRange = (name: string): boolean => /^yuvj/i.test(name.trim());

function matches(text: string): string[] {
  const name = text.trim().replace(/^'(.*)'$/, '$1');
  if (/^0x[0-9a-f]{8}$/i.test(name)) return [fourccText(Number(name))];
  const exact = FORMATS.find((format) => typedName(format.id) === typedName(name));
  if (exact) return [exact.id];

  const lower = name.toLowerCase().replace(/^yuvj/, 'yuv');
  const busName = lower.replace(/^(media_bus|v4l2_mbus)_fmt_/, '').replace(/^argb888_/, 'argb8888_');
  const macro = lower.replace(/^v4l2_pix_fmt_/, '');
  const ids = (formats: readonly Format[]): string[] => formats.map((format) => format.id);
  const isToolName = (known: string): boolean => known !== '-' && [lower, `${lower}le`].includes(known.toLowerCase());
  const tiers = [
    ids(FORMATS.filter((format) => typedName(format.id).toLowerCase() === typedName(lower))),
    ids(FORMATS.filter((format) => format.name.toLowerCase() === macro)),
    TOOL_NAMES.filter(([, ...names]) => names.some(isToolName)).map(([id]) => id),
    FFMPEG_IDS.filter(isToolName),
    Object.hasOwn(OTHER_NAMES, macro) ? [OTHER_NAMES[macro]] : [],
    BUS_CODES.filter((bus) => bus.name.toLowerCase() === busName || bus.code === Number(name)).map(
      (bus) => BUS_PREFIX + bus.name,
    ),
  ];
  return tiers.find((tier) => tier.length > 0) ?? [];
}

/** An exact fourcc wins; otherwise case is ignored. */
export function parseFormat(text: string): Format {
  const found = matches(text).flatMap((id) => findFormat(id) ?? []);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const choices = found.map((format) => `${format.id} (${format.name})`).join(' or ');
    throw new Failure('unknown-format', `"${text}" could be ${choices}`, 'type the fourcc in its exact case');
  }
  throw new Failure('unknown-format', `"${text}" is not a known pixel format`, 'run "planescope formats" for the list');
}
