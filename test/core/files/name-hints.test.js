import { expect, test } from 'vitest';
import { hintsIn } from '../../../core/files/name-hints';

// prettier-ignore
test.for(Object.entries({
  'cam_1920x1080_nv12.yuv': 'NV12 1920x1080', 'IMG-640X480.UYVY': 'UYVY 640x480', 'foreman_cif.yuv': ' 352x288', 'a_1280x720_yuv420p10le.yuv': 'yuv420p10le 1280x720',
  'IMG_1500000000000_0_4000X1824_org_[1]1000000_ROI(0,0,4000,1834).NV21': 'NV21 4000x1824', 'grey wall 640×480 YUYV.raw': 'YUYV 640x480',
  'frame_w800_h600_SRGGB10P.bin': 'pRAA 800x600', 'ducks_720p50.i420': 'YU12 1280x720', 'cap_320_240.Y16-BE': 'Y16 -BE 320x240', 'clip.264': 'H264 ',
}))('the name %s says %s', ([name, expected]) => {
  const { formats, sizes } = hintsIn(name);
  expect(`${formats.map(({ format }) => format)} ${sizes.map(({ width, height }) => `${width}x${height}`)}`).toBe(expected);
});
