/** ffmpeg's test patterns, as ffmpeg writes them. */
import { ffmpeg } from '../programs';
import { seeded } from './scenes';

const PATTERNS = ['testsrc', 'testsrc2', 'testsrc2', 'smptebars', 'smptehdbars', 'mandelbrot', 'rgbtestsrc'];
const SIZES = ['176x144', '320x240', '352x288', '400x300', '424x240', '640x360', '640x480', '360x202', '500x332'];
const FORMATS = Object.entries({
  YUYV: 'yuyv422',
  UYVY: 'uyvy422',
  NV12: 'nv12',
  YU12: 'yuv420p',
  '422P': 'yuv422p',
  P010: 'p010le',
  RGB3: 'rgb24',
  XR24: 'bgra',
  RGBP: 'rgb565le',
  GREY: 'gray',
  'Y16 ': 'gray16le',
});

export function pattern(seed) {
  const random = seeded(seed);
  const name = random.pick(PATTERNS);
  const size = random.pick(SIZES);
  const [format, pixelFormat] = random.pick(FORMATS);
  const frames = random.pick([1, 1, 2, 3]);
  const data = ffmpeg(`-f lavfi -i ${name}=size=${size} -frames:v ${frames} -pix_fmt ${pixelFormat} -f rawvideo -`);
  const [width, height] = size.split('x').map(Number);
  return { data, reading: { format, width, height }, frames, label: `${name} ${seed}` };
}
