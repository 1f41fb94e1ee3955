/** The fourccs of DirectShow, Media Foundation and AVI files, as capture programs show them. */
import { Encoding } from '../../color/colorimetry';
import { entriesOf, entry, type Ecosystem } from './ecosystem';

// prettier-ignore
const FOURCCS = {
  'YUY2 YUYV YUNV V422': 'YUYV', 'UYVY UYNV UYNY': 'UYVY', YVYU: 'YVYU', Y41P: 'Y41P', 'Y411 IYU1': 'uyyvyy411', IYU2: 'UYV,8bit',
  'I420 IYUV': 'YU12', YV12: 'YV12', 'I422 Y42B P422': '422P', YV16: 'YM61', I444: 'yuv444p', YV24: 'YM42',
  'Y41B I411': '411P', YVU9: 'YVU9', NV11: 'Y+UV,411', NV12: 'NV12', NV21: 'NV21',
  P010: 'P010', P016: 'p016le', P210: 'p210le', P216: 'p216le', Y210: 'Y210', Y216: 'Y216',
  AYUV: 'VUYA', Y410: 'A2V10Y10U10,le', Y416: 'UYVA,16bit', v210: 'v210', v216: 'UYVY,16bit', v410: 'v30xle',
  'Y800 Y8 GREY': 'GREY', Y16: 'Y16 ', MJPG: 'MJPG',
};

const BITMAPS = { RGB24: 'BGR3', RGB32: 'XR24', ARGB32: 'AR24', RGB565: 'RGBP', RGB555: 'XR15' };

export const WINDOWS: Ecosystem = {
  id: 'windows',
  label: 'Windows',
  prefixes: ['windows', 'win', 'dshow'],
  macro: /^(MFVideoFormat|MEDIASUBTYPE)_/i,
  fourccOrder: 'low-first',
  entries: () => [
    ...entriesOf(FOURCCS),
    entry('HDYC', 'UYVY', { changes: { ycbcrEnc: Encoding.bt709 } }),
    entry('Y422', 'UYVY', { note: 'Some programs, ffmpeg among them, take it for YUYV.' }),
    ...entriesOf(BITMAPS, { needsPrefix: true, note: 'Windows often stores its rows from the bottom up.' }),
    ...entriesOf({ L8: 'GREY', L16: 'Y16 ', D16: 'Z16 ' }, { needsPrefix: true }),
  ],
};
