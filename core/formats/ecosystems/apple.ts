/** Core Video's `kCVPixelFormatType`s and their four-character codes. */
import { Quantization } from '../../color/colorimetry';
import {
  entriesOf,
  entry,
  NO_BAYER_ORDER,
  SECOND_AS_ALPHA,
  TWO_CHANNELS,
  unreadable,
  type Ecosystem,
} from './ecosystem';

// prettier-ignore
const VIDEO_RANGE = {
  '422YpCbCr8 2vuy': 'UYVY', '422YpCbCr8_yuvs yuvs': 'YUYV', '422YpCbCr10 v210': 'v210', '422YpCbCr16 v216': 'UYVY,16bit',
  '444YpCbCr8 v308': 'vyu444', '444YpCbCr10 v410': 'v30xle', '4444YpCbCrA8 v408': 'uyva',
  '4444AYpCbCr8 y408': 'AYUV', '4444AYpCbCr16 y416': 'ayuv64le', '420YpCbCr8Planar y420': 'YU12',
  '420YpCbCr8BiPlanarVideoRange 420v': 'NV12', '422YpCbCr8BiPlanarVideoRange 422v': 'NV16',
  '444YpCbCr8BiPlanarVideoRange 444v': 'NV24', '420YpCbCr10BiPlanarVideoRange x420': 'P010',
  '422YpCbCr10BiPlanarVideoRange x422': 'p210le', '444YpCbCr10BiPlanarVideoRange x444': 'p410le',
  '422YpCbCr16BiPlanarVideoRange sv22': 'p216le', '444YpCbCr16BiPlanarVideoRange sv44': 'p416le',
  '422YpCbCr_4A_8BiPlanar a2vy': 'UYVY+A', '420YpCbCr8VideoRange_8A_TriPlanar v0a8': 'Y+UV+A,420',
  '444YpCbCr16VideoRange_16A_TriPlanar s4as': 'Y+UV+A,444,16bit', '30RGB_r210 r210': 'x2rgb10be',
};

// prettier-ignore
const FULL_RANGE = {
  '422YpCbCr8FullRange yuvf': 'YUYV', '420YpCbCr8PlanarFullRange f420': 'YU12',
  '420YpCbCr8BiPlanarFullRange 420f': 'NV12', '422YpCbCr8BiPlanarFullRange 422f': 'NV16',
  '444YpCbCr8BiPlanarFullRange 444f': 'NV24', '420YpCbCr10BiPlanarFullRange xf20': 'P010',
  '422YpCbCr10BiPlanarFullRange xf22': 'p210le', '444YpCbCr10BiPlanarFullRange xf44': 'p410le',
};

// prettier-ignore
const OTHERS = {
  '8Indexed 8': 'PAL8', '16BE555 16': 'XR15-BE', '16LE555 L555': 'XR15', '16LE5551 5551': 'RA15',
  '16BE565 B565': 'RGBR', '16LE565 L565': 'RGBP', '24RGB 24': 'RGB3', '24BGR 24BG': 'BGR3',
  '32ARGB 32': 'BA24', '32BGRA BGRA': 'AR24', '32ABGR ABGR': 'RA24', '32RGBA RGBA': 'AB24',
  '48RGB b48r': 'rgb48be', '64ARGB b64a': 'ARGB,16bit,be', '64RGBALE l64r': 'rgba64le',
  '30RGB R10k': 'R10G10B10X2,be', 'ARGB2101010LEPacked l10r': 'AR30',
  '64RGBAHalf RGhA': 'rgbaf16le', '128RGBAFloat RGfA': 'rgbaf32le',
  '16Gray b16g': 'Y16 -BE', '32AlphaGray b32a': 'AY,16bit,be',
  'OneComponent8 L008': 'GREY', 'OneComponent10 L010': 'Y,10bit,high', 'OneComponent12 L012': 'Y012',
  'OneComponent16 L016': 'Y16 ', 'OneComponent16Half L00h': 'grayf16le', 'OneComponent32Float L00f': 'grayf32le',
  'DepthFloat16 hdep': 'grayf16le', 'DepthFloat32 fdep': 'grayf32le',
  'DisparityFloat16 hdis': 'grayf16le', 'DisparityFloat32 fdis': 'grayf32le',
  '14Bayer_BGGR bgg4': 'BG14', '14Bayer_GBRG gbr4': 'GB14', '14Bayer_GRBG grb4': 'GR14', '14Bayer_RGGB rgg4': 'RG14',
};

const WIDE_GAMUT = { '30RGBLEPackedWideGamut w30r': 'X2R10G10B10,le', '30RGBLE_8A_BiPlanar b3a8': 'X2R10G10B10+A8,le' };

/** The names of these start with Lossless or Lossy, and their codes with & or -. */
// prettier-ignore
const COMPRESSED = {
  '32BGRA': 'BGA', '420YpCbCr8BiPlanarVideoRange': '8v0', '420YpCbCr8BiPlanarFullRange': '8f0',
  '420YpCbCr10PackedBiPlanarVideoRange': 'xv0', '422YpCbCr10PackedBiPlanarVideoRange': 'xv2',
};

const compressed = (): string[] =>
  Object.entries(COMPRESSED).flatMap(([name, code]) => [`Lossless_${name} &${code}`, `Lossy_${name} -${code}`]);

export const APPLE: Ecosystem = {
  id: 'apple',
  label: 'Apple',
  prefixes: ['apple', 'cv', 'corevideo'],
  macro: /^kC[VM]PixelFormat(Type)?_/i,
  fourccOrder: 'high-first',
  entries: () => [
    ...entriesOf(VIDEO_RANGE, { changes: { quantization: Quantization.limited } }),
    ...entriesOf(FULL_RANGE, { changes: { quantization: Quantization.full } }),
    ...entriesOf(OTHERS),
    ...entriesOf(WIDE_GAMUT, { note: 'Black is 384 and white 895, so the picture shows pale.' }),
    entry('4444YpCbCrA8R r408', 'AYUV', {
      note: 'Its luma has black at 0 and white at 219, so the picture shows dark.',
    }),
    ...unreadable("Apple's compression is not published; ask for the plain format", ...compressed()),
    ...unreadable("Planescope has no floating-point Y'CbCr", '4444AYpCbCrFloat r4fl'),
    entry('16VersatileBayer bp16', 'RG16', { note: NO_BAYER_ORDER }),
    ...entriesOf({ 'TwoComponent8 2C08': 'Y8I ', 'TwoComponent16 2C16': 'Y16I' }, { note: TWO_CHANNELS }),
    ...entriesOf(
      { 'TwoComponent16Half 2C0h': 'yaf16le', 'TwoComponent32Float 2C0f': 'yaf32le' },
      { note: SECOND_AS_ALPHA },
    ),
  ],
};
