/** What the fourccs and codec IDs of containers stand for. */
import { parseFormat } from '../../formats/names';
import { Failure } from '../../model/failure';
import { BI_BITFIELDS, BI_RGB, BITMAP_TAGS } from './bitmap-header';
import { littleAt } from './bytes';
import type { Coding } from './track';

/** Each row is a format, and then its tags. */
const byTag = (rows: readonly (readonly string[])[]): Map<string, string> =>
  new Map(rows.flatMap(([format, ...tags]) => tags.map((tag): [string, string] => [tag, format])));

/** Their tags are compared in upper case. */
const CODECS = byTag([
  ['MJPG', 'MJPG', 'JPEG', 'V_MJPEG', 'AVRN', 'AVDJ', 'DMB1', 'MJPA', 'IJPG', 'JPGL', 'QIVG'],
  ['H264', 'H264', 'X264', 'AVC1', 'AVC3', 'DAVC', 'VSSH', 'V_MPEG4/ISO/AVC'],
  ['HEVC', 'HEVC', 'H265', 'X265', 'HVC1', 'HEV1', 'DVH1', 'DVHE', 'V_MPEGH/ISO/HEVC'],
  ['VP80', 'VP80', 'VP08', 'V_VP8'],
  ['VP90', 'VP90', 'VP09', 'V_VP9'],
  ['AV01', 'AV01', 'V_AV1'],
  ['MPG1', 'MPG1', 'M1V ', 'M1V1', 'MP1V', 'PIM1', 'V_MPEG1'],
  ['MPG2', 'MPG2', 'M2V1', 'MP2V', 'MPEG', 'PIM2', 'H262', 'V_MPEG2'],
  ['MPG4', 'MP4V', 'FMP4', 'XVID', 'DIVX', 'DX50', 'M4S2', 'V_MPEG4/ISO/ASP', 'V_MPEG4/ISO/SP', 'V_MPEG4/ISO/AP'],
  ['VC1G', 'VC1G'],
  ['H263', 'H263', 'S263'],
  ['dvsd', 'DVSD', 'DVC ', 'DVCP', 'DVPP'],
]);

/** QuickTime has a tag for each size and rate of HDV, XDCAM and IMX. */
const BROADCAST_MPEG2 = /^(hdv.|xd[v5h].|mx[345][np])$/;

/** Under ffmpeg's names where it has one, and else V4L2's. */
const PIXELS = byTag([
  ['yuv420p', 'I420', 'IYUV', 'YU12', 'J420', 'y420'],
  ['YV12', 'YV12'],
  ['yuv422p', 'Y42B', 'P422', 'I422', '422P', 'J422'],
  ['YM61', 'YV16'],
  ['yuv444p', '444P', 'I444', 'Y444', 'J444'],
  ['YM42', 'YV24'],
  ['yuv440p', '440P', 'I440', 'J440'],
  ['yuv411p', 'Y41B', 'I411', '411P'],
  ['yuv410p', 'YUV9', 'I410'],
  ['YVU9', 'YVU9'],
  ['yuyv422', 'YUY2', 'YUYV', 'Y422', 'V422', 'YUNV', 'yuvs', 'yuv2'],
  ['yvyu422', 'YVYU'],
  ['uyvy422', 'UYVY', 'HDYC', 'UYNV', 'UYNY', 'uyv1', '2vuy', '2Vuy', '2Vu1'],
  ['uyyvyy411', 'Y411', 'IYU1'],
  ['nv12', 'NV12'],
  ['nv21', 'NV21'],
  ['nv16', 'NV16'],
  ['nv24', 'NV24'],
  ['p010le', 'P010'],
  ['p016le', 'P016'],
  ['p210le', 'P210'],
  ['y210le', 'Y210'],
  ['yuv420p10le', 'I0AL'],
  ['yuv422p10le', 'I2AL'],
  ['yuv444p10le', 'I4AL'],
  ['v210', 'v210'],
  ['vyu444', 'v308'],
  ['uyva', 'v408'],
  ['v30xle', 'v410'],
  ['vuya', 'AYUV'],
  ['ayuv', 'y408'],
  ['xv30le', 'Y410'],
  ['xv48le', 'Y416'],
  ['y216le', 'Y216'],
  ['gray', 'Y800', 'Y8  ', 'GREY'],
  // Recorders of raw sensors write the camera's own fourcc.
  ['BA81', 'BA81', 'BGGR'],
  ['GBRG', 'GBRG'],
  ['GRBG', 'GRBG'],
  ['RGGB', 'RGGB'],
  ['GRAY10_LE32', 'GRAY10_LE32'],
  ['gray16le', 'Y16 '],
  ['gray16be', 'b16g'],
  ['rgb48be', 'b48r', '0RGB'],
  ['bgr48be', '0BGR'],
  ['rgba64be', '@RBA'],
  ['bgra64be', '@BRA'],
  ['ARGB64_BE', 'b64a'],
  ['rgba', 'RGBA'],
  ['bgra', 'BGRA'],
  ['argb', 'ARGB'],
  ['abgr', 'ABGR'],
  ['rgb0', 'RGB\0'],
  ['bgr0', 'BGR\0'],
  ['0rgb', '\0RGB'],
  ['0bgr', '\0BGR'],
  ['rgb24', 'RGB\x18'],
  ['bgr24', 'BGR\x18', '24BG'],
  ['rgb8', 'RGB\x08'],
  ['bgr8', 'BGR\x08'],
  ['rgb4_byte', 'B4BY'],
  ['bgr4_byte', 'R4BY'],
  ['rgb555le', 'L555'],
  ['rgb565le', 'L565'],
  ['rgb565be', 'B565'],
  ['PAL8', 'PAL\x08'],
]);

const BITMAP_DEPTHS: Partial<Record<number, string>> = {
  8: 'PAL8',
  12: 'rgb444le',
  15: 'rgb555le',
  16: 'rgb555le',
  24: 'bgr24',
  32: 'bgra',
};

const QUICKTIME_DEPTHS: Partial<Record<number, string>> = { 16: 'rgb555be', 24: 'rgb24', 32: 'argb' };

/** By the depth, and the mask of the red bits. */
const BIT_FIELDS: Partial<Record<string, string>> = {
  '16 f800': 'rgb565le',
  '16 7c00': 'rgb555le',
  '16 f00': 'rgb444le',
  '32 ff0000': 'bgr0',
  '32 ff': 'rgb0',
};

const NUT_SUBSAMPLINGS: Partial<Record<number, string>> = { 0: '444', 10: '422', 11: '420' };
const NUT_PACKED_DEPTHS: Partial<Record<number, string>> = { 12: '444', 15: '555', 16: '565', 48: '48' };
const NUT_FLOAT_DEPTHS: Partial<Record<number, string>> = { 17: 'f16', 33: 'f32' };
const NUT_MOSAICS: Partial<Record<string, string>> = { BG: 'bggr', RG: 'rggb', GB: 'gbrg', GR: 'grbg' };

/** NUT spells a layout in three bytes and its depth in the fourth, like "Y3", 11, 10 for 10-bit 4:2:0. */
function nutName(tag: string, order: 'le' | 'be'): string | undefined {
  const bits = tag.charCodeAt(3);
  const depth = bits === 8 ? '' : `${NUT_FLOAT_DEPTHS[bits] ?? bits}${order}`;
  const subsampling = NUT_SUBSAMPLINGS[tag.charCodeAt(2)];
  const packed = NUT_PACKED_DEPTHS[bits];
  const mosaic = tag[0] === '\xba' && NUT_MOSAICS[tag.slice(1, 3)];
  if (mosaic) return `bayer_${mosaic}${depth || 8}`;
  if (tag.startsWith('Y3') && subsampling) return `yuv${subsampling}p${depth}`;
  if (tag.startsWith('Y4') && subsampling) return `yuva${subsampling}p${depth}`;
  const names: Partial<Record<string, string>> = {
    'Y1\0': `gray${depth}`,
    'Y2\0': `ya${depth || 8}`,
    'G3\0': `gbrp${depth}`,
    'G4\0': `gbrap${depth}`,
    RGB: packed && `rgb${packed}${order}`,
    BGR: packed && `bgr${packed}${order}`,
    RBA: `rgba${depth}`,
    BRA: `bgra${depth}`,
    XYZ: `xyz12${order}`,
  };
  return names[tag.slice(0, 3)];
}

function pixelNameOf({ tag, dialect, depth = 0, palette, setup = new Uint8Array(0) }: Coding): string | undefined {
  // In a movie, Y216 is Targa's 14-bit UYVY, which is left to ffmpeg, and BGGR is what ffmpeg takes it for.
  if (dialect === 'quicktime' && tag === 'Y216') return undefined;
  if (dialect === 'quicktime' && tag === 'BGGR' && depth !== 8) return 'bayer_rggb16be';
  if (tag === 'raw ') return palette && depth % 32 === 8 ? 'PAL8' : QUICKTIME_DEPTHS[depth];
  if (BITMAP_TAGS.includes(tag)) return BITMAP_DEPTHS[depth];
  if (tag === BI_BITFIELDS) return BIT_FIELDS[`${depth} ${littleAt(setup, 0, 4).toString(16)}`] ?? 'rgb565le';
  const backwards = tag.split('').reverse().join('');
  return PIXELS.get(tag) ?? nutName(tag, 'le') ?? nutName(backwards, 'be');
}

/** For a header that names no format: whether it says that the frames are raw. ffmpeg reads those of 8 bits or fewer. */
export const isUnnamedRaw = ({ tag, depth = 0 }: Coding): boolean =>
  (tag === 'raw ' || tag === 'V_UNCOMPRESSED' || BITMAP_TAGS.includes(tag)) && ![1, 2, 4, 8].includes(depth % 32);

export const isVague = ({ tag, depth }: Coding): boolean => tag === BI_RGB && depth === 16;

/** The id of the format of that name, if there is one. */
export function knownFormat(name: string): string | undefined {
  try {
    return parseFormat(name).id;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Undefined for what only ffmpeg can decode. */
export function formatOfCoding(coding: Coding): string | undefined {
  const name = pixelNameOf(coding);
  if (name) return knownFormat(name);
  return BROADCAST_MPEG2.test(coding.tag) ? 'MPG2' : CODECS.get(coding.tag.toUpperCase());
}
