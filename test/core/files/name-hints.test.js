import { describe, expect, test } from 'vitest';
import { peekInto } from '../../../core/files/containers';
import { identify } from '../../../core/files/identify';
import { hintsIn } from '../../../core/files/name-hints';
import { typedName } from '../../../core/formats/names';
import { changesNamed } from '../../../core/model/reading-names';
import { ffmpeg } from '../../support/programs.js';
import { realSample } from '../../support/samples.js';
import { drawn } from '../../support/scenes.js';

const described = ({ format, width, height, swapBytes, shift, strides, paddedHeight }) =>
  [typedName(format), `${width}x${height}`, swapBytes && 'swapped', shift && `<<${shift}`, strides, paddedHeight]
    .filter(Boolean)
    .join(' ');

// prettier-ignore
test.for(Object.entries({
  'cam_1920x1080_nv12.yuv': 'NV12 1920x1080', 'IMG-640X480.UYVY': 'UYVY 640x480', 'foreman_cif.yuv': ' 352x288', 'a_1280x720_yuv420p10le.yuv': 'yuv420p10le 1280x720',
  'IMG_1500000000000_0_4000X1824_org_[1]1000000_ROI(0,0,4000,1834).NV21': 'NV21 4000x1824', 'grey wall 640×480 YUYV.raw': 'YUYV 640x480',
  'frame_w800_h600_SRGGB10P.bin': 'pRAA 800x600', 'ducks_720p50.i420': 'YU12 1280x720', 'cap_320_240.Y16-BE': 'Y16-BE 320x240', 'clip.264': 'H264 ',
  'Black_1920x1080_12bits_BGGR.raw': 'BG12,pBCC 1920x1080', 'a_640x480_YUV400p16le.yuv': 'Y16 640x480', 'w1920_h1080_raw10.raw': 'Y10,Y10P 1920x1080',
  'h480_w640_mipi_raw10_GRBG.bin': 'pgAA 640x480', '640w_480h-rggb-12-bit-unpacked.raw': 'RG12 640x480', 'x_1920_x_1080_nv12_10bit.yuv': 'P010,NV15 1920x1080',
  'Market_1920x1080_60fps_10bit_420.yuv': 'yuv420p10le 1920x1080', 'a_640x480_yuv420sp.bin': 'NV12,P010,NV15,P012,p016le 640x480', 'a_640by480_yvu420sp.bin': 'NV21 640x480',
  'a_vga_yuv422_uyvy.raw': 'UYVY 640x480', 'a_qvga_rgb565_16bit_be.bin': 'RGBR 320x240', 'depth_640x480_float32.bin': 'grayf32le 640x480',
  'a_640x480_RG10_packed.raw': 'pRAA 640x480', 'a_640x480_RG10_16bit.raw': 'RG10 640x480', 'a_640x480_yuyv_8bit.raw': 'YUYV 640x480', 'a_vga_rgb_24bit.raw': 'RGB3 640x480',
  'frame_420_vga.raw': ' 640x480', 'ducks_1080p50_420p10.yuv': 'yuv420p10le 1920x1080', 'a_vga_gray16le_rggb.raw': 'RG16 640x480', 'a_vga_rgb_planar_8bit.raw': 'R+G+B,8bit 640x480',
  'a_vga_int16.raw': 'grays16le 640x480', 'a_vga_32FC1.bin': 'grayf32le 640x480', 'frameNV21_vga.yuv': 'NV21 640x480', 'a_w[640]_h[480].YUV420NV12': 'NV12 640x480', 'a_w[640]_h[480].RAWMIPI10': 'Y10P 640x480',
  // Other projects' names.
  'a_vga_Mono12p.raw': 'Mono12p 640x480', 'a_vga_mono_12_packed.raw': 'Mono12Packed 640x480', 'Image_w640_h480_pBayerRG8.raw': 'RGGB 640x480', 'a-640x480-SBGGR12_CSI2P.raw': 'pBCC 640x480',
  'a_vga_XRGB8888.bin': 'XR24 640x480', 'a_vga.v210': 'v210 640x480', 'a_vga_I420_10LE.yuv': 'yuv420p10le 640x480', 'a_vga_A420.yuv': 'yuva420p 640x480', 'a_vga.r16': 'Y16 640x480',
  // Words that only look like them, or that people mean otherwise.
  'run_R2_vga.yuv': ' 640x480', 'subject_S010_vga.yuv': ' 640x480', 'crop_x420_y420_vga.yuv': ' 640x480', 'team_GBR_vga_nv12.yuv': 'NV12 640x480', 'raw_sensor_vga.bin': ' 640x480',
  'vga_I420_10.yuv': 'YU12 640x480', 'canon_A420_vga_nv12.yuv': 'NV12 640x480', 'a_vga_bgr8.raw': 'BGR3 640x480', 'a_vga_depth16.raw': 'Z16 640x480',
}))('the name %s says %s', ([name, expected]) => {
  const { formats, sizes } = hintsIn(name);
  const names = formats.map(({ format }) => typedName(format));
  expect(`${names} ${sizes.map(({ width, height }) => `${width}x${height}`)}`).toBe(expected);
});

const opened = (name, data) => identify(peekInto(data), name, data.length, { changes: {} });

describe('where the name allows several formats, the size and the bytes choose', () => {
  const written = new Map();
  function frames(format) {
    const picture = 'mandelbrot=size=160x120,gblur=sigma=2,noise=alls=4';
    if (!written.has(format))
      written.set(format, ffmpeg(`-f lavfi -i ${picture} -frames:v 6 -pix_fmt ${format} -f rawvideo -`));
    return written.get(format);
  }

  test.for([
    ['a_160x120_rggb.raw', 'gray', 'RGGB 160x120'],
    ['a_160x120_rggb.raw', 'gray10le', 'RG10 160x120'],
    ['a_160x120_gbrg.raw', 'gray12le', 'GB12 160x120'],
    ['a_160x120_12bit_bggr_be.raw', 'gray12be', 'BG12 160x120 swapped'],
    ['a_160x120_gray.raw', 'gray16le', 'Y16 160x120'],
    ['a_160x120_raw10.raw', 'gray10le', 'Y10 160x120'],
    ['a_160x120_yuv422.yuv', 'yuv422p', '422P 160x120'],
    ['a_160x120_yuv420.yuv', 'yuv420p10le', 'yuv420p10le 160x120'],
    ['a_160x120_10bit.yuv', 'yuv420p10le', 'yuv420p10le 160x120'],
    ['a_160x120_yuv444.yuv', 'yuv444p', 'yuv444p 160x120'],
    ['a_160x120.yuv', 'yuv420p', 'YU12 160x120'],
    ['a_160x120_12bit_bggr.raw', 'gray12be', 'BG12 160x120 swapped'],
    ['a_160x120_I420_10.yuv', 'yuv420p10le', 'yuv420p10le 160x120'],
    ['a_160x120_Y444.yuv', 'yuv444p', 'yuv444p 160x120'],
    ['nv12_to_rgb_160x120.rgb', 'rgb24', 'RGB3 160x120'],
    ['grey_wall_160x120_yuyv.raw', 'yuyv422', 'YUYV 160x120'],
    ['a_150x118_yuyv_stride160_scanline120.raw', 'yuyv422', 'YUYV 150x118 320 120'],
  ])('%s of %s is %s', ([name, format, expected]) => {
    expect(described(opened(name, frames(format)).claim)).toBe(expected);
  });

  test.for([
    ['a_160x120.yuv', 'yuyv422', /does not settle its format; give --format/],
    ['a_160x120.yuv', 'yuv420p10le', /does not settle its format/],
    ['a_160x120_yuv422.yuv', 'uyvy422', /could mean .*YUYV/],
    ['a_160x120_8bit.raw', 'rgb24', /does not settle its format/],
    ['a_160x120_nv21_10bit.yuv', 'p010le', /"10 bits" is not understood/],
    ['a_160x120_nv21frame.yuv', 'nv21', /"nv21frame" is not understood/],
    ['frame_nv12_30.yuv', 'nv12', /does not settle its size/],
    ['a_160x120_yuv411sp.yuv', 'yuv420p', /"yuv411sp" is not understood/],
  ])('%s of %s is not opened as something else', ([name, format, message]) => {
    expect(() => opened(name, frames(format))).toThrow(message);
  });

  const samplesOf = (format) => new Uint16Array(Uint8Array.from(frames(format)).buffer).subarray(0, 160 * 120);

  test.for([
    ['a_160x120_raw10.raw', 'gray10le', 'Y10P'],
    ['a_160x120_raw10.raw', 'gray10le', 'Mono10p'],
    ['a_160x120_10bit_packed.raw', 'gray10le', 'Y10B'],
    ['a_160x120_12bit_rggb.raw', 'gray12le', 'pRCC'],
    ['a_160x120_12bit_rggb.raw', 'gray12le', 'BayerRG12p'],
    ['a_160x120_RG12_packed.raw', 'gray12le', 'BayerRG12Packed'],
  ])('%s of %s finds its packing, %s', ([name, source, format]) => {
    const samples = samplesOf(source);
    const white = source === 'gray10le' ? 1023 : 4095;
    const data = drawn({ format, width: 160, height: 120 }, (x, y) => Array(3).fill(samples[160 * y + x] / white));
    expect(opened(name, data).claim.format).toBe(format);
  });

  test('samples at the top of their words are shifted, and deeper ones than the name says get a warning', () => {
    const high = samplesOf('gray10le').map((sample) => sample << 6);
    expect(described(opened('a_160x120_raw10.raw', new Uint8Array(high.buffer)).claim)).toBe('Y10 160x120 <<6');
    const { findings } = opened('a_160x120_raw10.raw', frames('gray12le'));
    expect(findings.at(-1)).toMatchObject({ severity: 'warning', message: expect.stringContaining('says 10 bits') });
  });

  test.for([
    ['a_160x120_YUV_420_888.yuv', 'nv21', /leaves the layout to the device/],
    ['a_160x120_RGB888.raw', 'rgb24', /taken for RGB3.*--format RGB888 gives BGR3/],
    ['a_160x120_yuv420sp.yuv', 'nv12', /use --format NV21/],
  ])('%s says what else it could mean', ([name, format, note]) => {
    expect(opened(name, frames(format)).findings.at(-1).message).toMatch(note);
  });

  test("ffmpeg's pal8 has its palette after each frame", () => {
    const { claim } = opened('a_160x120_pal8.raw', frames('pal8'));
    expect([claim.frameBytes, claim.palette.length]).toEqual([160 * 120 + 1024, 256]);
  });

  test("GStreamer's padding follows from a size in the name", () => {
    const data = new Uint8Array(2 * 152).fill(9);
    const { claim } = identify(peekInto(data), 'a_50x2.raw', data.length, { changes: changesNamed('gst:RGB') });
    expect(claim.strides).toEqual([152]);
  });

  test('a word that is not understood is a warning', () => {
    const { findings } = opened('a_160x120_nv12_tiled.yuv', frames('nv12'));
    expect(findings.at(-1)).toMatchObject({ severity: 'warning', message: expect.stringContaining('"tiled"') });
  });
});

test.for([
  ['field', 'black-frame-1920x1080.bg12', 'BlackImage_1920x1080_12bits_BGGR.raw', 'BG12 1920x1080'],
  ['field', 'shelf-noisy-1280x720.grey', 'isp_nonr_1280x720_gray.bin', 'GREY 1280x720'],
  ['real', 'rose-768x512.rg14', 'DSC_1339_768x512_rggb.raw', 'RG14 768x512'],
  ['real', 'indoor-2592x1536.grbg', 'Indoor1_2592x1536_8bit_GRBG.raw', 'GRBG 2592x1536'],
  ['real', 'balls-1000x750.422p', 'I422_1000_750', '422P 1000x750'],
])("a real dump opens under its owner's name: %s %s", ([set, sample, name, expected], context) => {
  expect(described(opened(name, realSample(sample, context, set).data).claim)).toBe(expected);
});
