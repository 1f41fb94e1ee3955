/** Android's ImageFormat, its HAL's and AHardwareBuffer's formats, and MediaCodec's. Where their numbers clash, the first three win. */
import { entriesOf, entry, NO_BAYER_ORDER, unreadable, type Ecosystem } from './ecosystem';

// prettier-ignore
const PLAIN = {
  'RGBA_8888 R8G8B8A8_UNORM 1': 'AB24', 'RGBX_8888 R8G8B8X8_UNORM 2': 'XB24', 'RGB_888 R8G8B8_UNORM 3': 'RGB3',
  'RGB_565 R5G6B5_UNORM 4': 'RGBP', 'BGRA_8888 B8G8R8A8_UNORM 5': 'AR24',
  'RGBA_F16 RGBA_FP16 R16G16B16A16_FLOAT 22': 'rgbaf16le', 'RGBA_1010102 R10G10B10A2_UNORM 43': 'A2B10G10R10,le',
  'NV16 YCbCr_422_SP 16': 'NV16', 'NV21 YCrCb_420_SP 17': 'NV21', 'YUY2 YCbCr_422_I 20': 'YUYV',
  'YCBCR_P010 54': 'P010', 'YCBCR_P210 60': 'p210le', 'JPEG 256': 'JPEG', 'JPEG_R 4101': 'JPEG',
  'Y8 538982489': 'GREY', 'Y16 540422489': 'Y16 ', 'R_8 R8_UNORM 56': 'GREY', 'R16_UINT R_16_UINT 57': 'Y16 ',
  'D16_UNORM 48': 'Z16 ', 'D32_FLOAT 51': 'grayf32le',
};

// prettier-ignore
const MEDIA_CODEC = {
  'YUV420Planar 19': 'YU12', YUV420PackedPlanar: 'YU12', 'YUV420SemiPlanar 21': 'NV12', YUV420PackedSemiPlanar: 'NV12',
  YUV422Planar: '422P', YUV422PackedPlanar: '422P', YUV422SemiPlanar: 'NV16', YUV422PackedSemiPlanar: 'NV16',
  YUV411Planar: '411P', YUV411PackedPlanar: '411P', YUVP010: 'P010',
  YCbYCr: 'YUYV', YCrYCb: 'YVYU', CbYCrY: 'UYVY', CrYCbY: 'VYUY', L8: 'GREY', L16: 'Y16 ',
  '16bitRGB565': 'RGBP', '16bitBGR565': 'bgr565le', '24bitBGR888': 'RGB3', '24bitRGB888': 'BGR3',
  '32bitABGR8888': 'AB24', '32bitARGB8888': 'AR24', '32bitBGRA8888': 'BA24',
  '32bitABGR2101010': 'A2B10G10R10,le', '64bitABGRFloat': 'rgbaf16le',
};

const RAW = { 'RAW_SENSOR RAW16 32': 'RG16', 'RAW10 37': 'pRAA', 'RAW12 38': 'pRCC', 'RAW14 44': 'pREE' };

const flexible = (interleaved: string, planar: string): { note: string } => ({
  note:
    'The name leaves the layout to the device. This fits a chroma pixel stride of 2, saved as the Y buffer and then ' +
    `the V buffer; use ${interleaved} for Y and then U, or ${planar} if the pixel stride is 1. Give the row stride with --stride.`,
});

export const ANDROID: Ecosystem = {
  id: 'android',
  label: 'Android',
  prefixes: ['android'],
  macro:
    /^((android\.\w+\.)?(ImageFormat|PixelFormat|HardwareBuffer|Bitmap\.Config)\.|(HAL_PIXEL|AHARDWAREBUFFER|AIMAGE)_FORMAT_|AHARDWAREBUFFER_|OMX_(?=COLOR)|(MediaCodecInfo\.)?CodecCapabilities\.)/i,
  entries: () => [
    ...entriesOf(PLAIN),
    entry('YV12 842094169', 'Y+V+U,420,align16', { needsPrefix: true }),
    entry('YUV_420_888 YCbCr_420_888 Y8Cb8Cr8_420 35', 'NV21', flexible('NV12', 'I420')),
    entry('YUV_422_888 YCbCr_422_888 39', 'NV61', flexible('NV16', '422P')),
    entry('YUV_444_888 YCbCr_444_888 40', 'NV42', flexible('NV24', 'yuv444p')),
    ...entriesOf(
      { 'FLEX_RGB_888 41': 'RGB3', 'FLEX_RGBA_8888 42': 'AB24' },
      { note: 'The name leaves the layout to the device; describe another with --layout.' },
    ),
    ...entriesOf(RAW, { note: NO_BAYER_ORDER }),
    entry('DEPTH16 1144402265', 'Y,13bit', { note: 'The top three bits, which hold the confidence, are left out.' }),
    ...Object.entries(MEDIA_CODEC).map(([name, means]) => entry(`COLOR_Format${name}`, means)),
    entry('COLOR_QCOM_FormatYUV420SemiPlanar 2141391872', 'NV12'),
    entry('QOMX_COLOR_FormatYUV420PackedSemiPlanar64x32Tile2m8ka 2141391875', 'TM12'),
    entry('QOMX_COLOR_FORMATYUV420PackedSemiPlanar32m 2141391876', 'Y+UV,420,align128', {
      note: 'Its height is padded to a multiple of 32; give that with --padded-height.',
    }),
    entry('ARGB_8888', 'AB24', { note: "It is a Bitmap's, whose bytes are not in the order of its name." }),
    entry('COLOR_TI_FormatYUV420PackedSemiPlanar 2130706688', 'NV12'),
    entry('COLOR_FormatYUV420Flexible 2135033992', 'NV12', {
      note: 'The name leaves the layout to the codec; use I420 if the chroma has a pixel stride of 1.',
    }),
    ...unreadable('people use it for both NV21 and NV12, so give one of those', 'YUV420SP'),
    ...unreadable(
      'only the device knows its layout; "planescope guess" may find it',
      'PRIVATE IMPLEMENTATION_DEFINED 34',
      'RAW_PRIVATE RAW_OPAQUE 36',
      'COLOR_FormatSurface 2130708361',
    ),
  ],
};
