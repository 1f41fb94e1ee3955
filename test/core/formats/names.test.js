import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sampleReader } from '../../../core/decode/samples';
import { formatFacts, listFormats, searchFormats } from '../../../core/formats/catalogue';
import { allSpellings, CONTESTED, standsAlone } from '../../../core/formats/ecosystems/list';
import { fourccCode } from '../../../core/formats/fourcc';
import { meaningOf } from '../../../core/formats/meaning';
import { lookUpFormat, parseFormat, spellingsFor, toolNames } from '../../../core/formats/names';
import { commonId, formatMeant } from '../../../core/formats/same-bytes';
import { findFormat, FORMATS } from '../../../core/formats/table';
import { Failure } from '../../../core/model/failure';
import { changesNamed, changesOnRenaming, nameNotes } from '../../../core/model/reading-names';
import { pixelAt } from '../../support/pixels';
import { decoded, rasterFrom } from '../../support/samples';

const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

/** The first component's samples along one row. */
function rowOf(name, hex, width) {
  const raster = rasterFrom(bytesOf(hex), { ...changesNamed(name), width, height: 1 });
  return Array.from({ length: width }, (_, x) => sampleReader(raster)(raster.colors[0], x, 0));
}

describe('what was released', () => {
  const released = JSON.parse(
    readFileSync(join(import.meta.dirname, '../../fixtures/released-format-names.json'), 'utf8'),
  );

  test('each name of ffmpeg and GStreamer gives the same format, in any case and without its le', () => {
    for (const [id, names] of Object.entries(released)) {
      for (const name of names.flatMap((each) => [each, each.toLowerCase(), each.toUpperCase()])) {
        expect(parseFormat(name).id, name).toBe(id);
      }
    }
    expect(['gray16', 'yuv420p10', 'rgb48'].map((name) => parseFormat(name).id)).toEqual([
      'Y16 ',
      'yuv420p10le',
      'RGB6',
    ]);
  });

  test("V4L2's fourccs, macros and numbers come before every other ecosystem's", () => {
    for (const { id, name } of FORMATS) {
      const code = fourccCode(id);
      for (const text of [id, `V4L2_PIX_FMT_${name}`, `0x${code.toString(16)}`, String(code)]) {
        expect(parseFormat(text).id, text).toBe(id);
      }
    }
  });
});

// From libcamera's formats.cpp, drm_fourcc.h, PFNC.h, and the headers of Android, Core Video and Windows.
// prettier-ignore
test.for(Object.entries({
  SRGGB10_CSI2P: 'pRAA', 'formats::SBGGR12_CSI2P': 'pBCC', 'libcamera::formats::YUV444': 'yuv444p', R10_CSI2P: 'Y10P',
  SGRBG10_IPU3: 'ip3G', GBRG_PISP_COMP1: 'PC1g', XRGB8888: 'XR24', RGBA8888: 'RA24', XVUY8888: 'YUVX', BGR161616: 'RGB6',
  DRM_FORMAT_AYUV: 'VUYA', DRM_FORMAT_BGRA4444: 'GA12', XBGR2101010: 'x2bgr10le', BG24: 'RGB3', YU16: '422P', S210: 'yuv422p10le',
  'drm:RG16': 'RGBP', 875710274: 'RGB3', 'drm:0x36314752': 'RGBP',
  Mono8: 'GREY', mono12: 'Y12 ', BayerRG8: 'RGGB', BayerGR12: 'BA12', BayerGB16: 'GB16', RGB8: 'RGB3', BGRa8: 'AR24', RGB8Packed: 'RGB3',
  YUV422_8: 'YUYV', YUV422Packed: 'UYVY', Coord3D_C16: 'Z16 ', PixelType_Gvsp_Mono10: 'Y10 ', ARV_PIXEL_FORMAT_MONO_12_PACKED: 'Mono12Packed',
  17301505: 'GREY', '0x010A0046': 'Mono10p', 17563737: 'BayerRG12p', 'pfnc:35127316': 'RGB3', 'android:21': 'NV12', 'drm:0x46202052': 'grayf32le',
  YUV_420_888: 'NV21', 'ImageFormat.RAW10': 'pRAA', RAW_SENSOR: 'RG16', HAL_PIXEL_FORMAT_YCrCb_420_SP: 'NV21', RGBA_8888: 'AB24',
  AHARDWAREBUFFER_FORMAT_R8G8B8_UNORM: 'RGB3', COLOR_FormatYUV420SemiPlanar: 'NV12', 'android:0x25': 'pRAA',
  kCVPixelFormatType_32BGRA: 'AR24', '2vuy': 'UYVY', yuvs: 'YUYV', x420: 'P010', 875704438: 'NV12', 1111970369: 'AR24',
  HDYC: 'UYVY', YV16: 'YM61', MEDIASUBTYPE_RGB24: 'BGR3', '{32595559-0000-0010-8000-00AA00389B71}': 'YUYV', 844715353: 'YUYV',
  "[0]: 'YUYV' (YUYV 4:2:2)": 'YUYV', "'Y16 '-BE (16-bit Greyscale BE)": 'Y16 -BE',
  'gst:Y444': 'yuv444p', 'ffmpeg:rgb32': 'AR24', AV_PIX_FMT_GRAY8: 'GREY', 'gray16-be': 'Y16 -BE', 'v4l2:Y444': 'Y444', rgb8: 'RGB1',
}))('%s is %s', ([name, id]) => expect(parseFormat(name).id).toBe(id));

test("libcamera's BGR888 starts with red, and a note says so", () => {
  const colorOf = (name) => pixelAt(decoded(bytesOf('ff0000'), { ...changesNamed(name), width: 1, height: 1 }), 0, 0);
  expect([colorOf('BGR888'), colorOf('RGB888')]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
  expect(nameNotes(changesNamed('BGR888'))).toEqual([expect.stringMatching(/RGB3 \(V4L2's RGB24\): R G B.*backwards/)]);
  expect(nameNotes({ ...changesNamed('BGR888'), format: 'YUYV' })).toEqual([]);
});

// The bytes follow the unpacking in Aravis's viewer.
test.for([
  ['Mono10p', 'ff 07 00 60 55', [1023, 1, 512, 341]],
  ['BayerRG10p', 'ff 07 00 60 55', [1023, 1, 512, 341]],
  ['Mono12p', 'bc 3a 12', [0xabc, 0x123]],
  ['Mono12Packed', 'ab 3c 12', [0xabc, 0x123]],
  ['BayerGB10Packed', 'ff 12 80', [1022, 513]],
  ['Mono4p', '21', [1, 2]],
])("GenICam's %s unpacks %s", ([name, hex, samples]) => expect(rowOf(name, hex, samples.length)).toEqual(samples));

test("Android's YV12 pads its chroma rows to 16 bytes by themselves", () => {
  const stridesOf = (name, more) =>
    rasterFrom(new Uint8Array(0), { ...changesNamed(name), width: 176, height: 144, ...more }).layout.planes.map(
      ({ stride }) => stride,
    );
  expect(stridesOf('ImageFormat.YV12')).toEqual([176, 96, 96]);
  expect(stridesOf('android:YV12', { strides: [208] })).toEqual([208, 112, 112]);
  expect(stridesOf('YV12')).toEqual([176, 88, 88]);
});

test.for([
  ['420f', { format: 'NV12', quantization: 1 }],
  ['420v', { format: 'NV12', quantization: 2 }],
  ['yuvj422p', { format: '422P', quantization: 1 }],
  ['YCbCr709_422_8_CbYCrY', { format: 'UYVY', ycbcrEnc: 2, quantization: 2 }],
  ['yuv420p10le(pc, bt2020nc/bt2020/smpte2084, progressive)', { format: 'yuv420p10le', ycbcrEnc: 6, quantization: 1 }],
  ['4056x3040-SBGGR12_CSI2P/RAW', { format: 'pBCC', width: 4056, height: 3040 }],
  ['800x600-YUV444/sYCC', { format: 'yuv444p', width: 800, height: 600, colorspace: 7 }],
  ['64x48-NV12/Rec709/Rec709/Rec601/Full', { format: 'NV12', width: 64, height: 48, ycbcrEnc: 1, quantization: 1 }],
  ['video/x-raw, format=(string)Y444, width=(int)320, height=(int)240', { format: 'yuv444p', width: 320, height: 240 }],
])('%s says more than the format', ([name, changes]) => expect(lookUpFormat(name).changes).toEqual(changes));

describe('a name with two meanings', () => {
  test.for([
    ['Y444', 'Y444', 'gst:Y444'],
    ['rgb32', 'RGB4', 'ffmpeg:rgb32'],
    ['AYUV', 'AYUV', 'drm:AYUV'],
    ['rgb16', 'RGBP', 'genicam:RGB16'],
    ['909199186', 'RG16', 'drm:RG16'],
  ])('%s stays %s, and a note offers %s', ([name, id, other]) => {
    expect(lookUpFormat(name)).toMatchObject({ format: { id }, notes: [expect.stringContaining(`use ${other}.`)] });
    expect(lookUpFormat(other).notes.join()).not.toContain('For that');
  });

  test('is always on the list of those that get a note', () => {
    const differs = ({ name, entry }) => {
      const alone = meaningOf(name.toLowerCase());
      return commonId(alone.format.id) !== commonId(formatMeant(entry.means).id);
    };
    const contested = allSpellings().filter(
      (spelling) => spelling.entry.means && standsAlone(spelling) && differs(spelling),
    );
    expect(contested.length).toBeGreaterThan(15);
    expect(contested.map(({ name }) => name).filter((name) => !CONTESTED.test(name))).toEqual([]);
  });

  test('is the only kind of everyday name that gets one', () => {
    expect(
      ['YUYV', 'NV12', 'YV12', 'I420', 'rgb24', 'yuvj420p', 'RGB565', 'MJPG'].flatMap(
        (name) => lookUpFormat(name).notes,
      ),
    ).toEqual([]);
  });
});

test('every listed name, and the id that a recording keeps of it, gives its format', () => {
  for (const { typed, format } of listFormats()) {
    expect([parseFormat(typed).id, parseFormat(format).id, findFormat(format).id], typed).toEqual([
      format,
      format,
      format,
    ]);
  }
});

test("a format is found under each ecosystem's name for it", () => {
  const described = allSpellings().filter(({ name, entry }) => name === entry.names[0] && /[,+]/.test(entry.means));
  for (const spelling of new Map(described.map((each) => [each.entry.means, each])).values()) {
    expect(spellingsFor(formatMeant(spelling.entry.means).id, [spelling.ecosystem]), spelling.name).toContain(spelling);
  }
  expect(toolNames('YM24')).toEqual({ ffmpeg: 'yuv444p', gstreamer: 'Y444' });
  expect(formatFacts('Mono12Packed').planes[0].bytes).toEqual(['Y0[11:4]', 'Y1[3:0] Y0[3:0]', 'Y1[11:4]']);
});

test.for([
  ['YUVY', /try YUYV, /],
  ['SRGGB10_CSI2', /try SRGGB10_CSI2P, /],
  ['gst:I421', /of GStreamer; try I420;/],
  ['35', /try android:35/],
  ['holiday', /format; run "planescope formats" with --all/],
  ['pgaa', /could be pGAA .* or pgAA/],
  ['DMA_DRM', /cannot be read; .*drm-format/],
])('%s is refused with help', ([name, message]) => {
  expect(() => parseFormat(name)).toThrow(message);
  expect(lookUpFormat(name)).toBeUndefined();
});

test.for([
  ['rgb8', 'rgb8 RGB1, RGB8 RGB3'],
  ['Y444', 'Y444 Y444, gst:Y444 yuv444p'],
  ['875704438', '875704438 NV12'],
  ['Y+VU,420', 'Y+VU,420 NV21'],
  ['csi2p', 'R10_CSI2P Y10P, R12_CSI2P Y12P'],
])('a search for %s starts with %s', ([text, expected]) => {
  const found = searchFormats(text).rows.slice(0, 2);
  expect(found.map(({ typed, format }) => `${typed} ${format}`).join(', ')).toBe(expected);
});

test('another name takes back what the last one implied, and keeps a stride that still fits', () => {
  const after = (reading, name) => ({ ...reading, ...changesOnRenaming(reading, name) });
  const size = { width: 854, height: 480 };
  const start = { format: 'NV12', ...size, strides: [896] };
  const apple = after(start, '420f');
  expect(apple).toEqual({ ...start, formatName: '420f', quantization: 1 });
  expect(after(apple, 'NV21')).toEqual({ ...start, format: 'NV21' });
  const gstreamer = after(start, 'gst:RGB');
  expect(gstreamer.strides).toEqual([2564]);
  expect(after(gstreamer, 'BGR3')).toEqual({ format: 'BGR3', ...size });
});

test('any text is a format or a Failure, and looking it up never throws', () => {
  const pieces = [
    'gst:',
    'drm:',
    'formats::',
    'video/x-raw,',
    'format=',
    '640x480-',
    '/',
    'constructor',
    '__proto__',
    'NV12',
    'yuvj',
    '0x',
    '99999',
    "'",
    ' ',
    '-',
  ];
  const texts = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 3 })), { maxLength: 4 });
  const holds = (parts) => {
    const named = lookUpFormat(parts.join(''));
    try {
      expect(parseFormat(parts.join('')).id).toBe(named?.format.id);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  };
  fc.assert(fc.property(texts, holds), { seed: 14, numRuns: 200 });
});
