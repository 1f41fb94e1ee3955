// The formats that a camera can offer, by V4L2's fourcc.
import { splitJpegs } from './jpeg.mjs';

/** Most of UVC's format GUIDs are four characters and a common tail. */
const guidOf = (code) => `${Buffer.from(code).reverse().toString('hex')}-0000-0010-8000-00aa00389b71`;

// A plane's `pack` turns two neighbouring pixels, each [Y, Cb, Cr], into bytes. `down` is its vertical subsampling.
const luma = { down: 1, pack: (a, b) => [a[0], b[0]] };
const deepLuma = { down: 1, pack: (a, b) => [a[0], a[0], b[0], b[0]] };

const ACCESS_UNIT_DELIMITER = Buffer.of(0, 0, 0, 1, 9);

function splitAccessUnits(bytes) {
  const frames = [];
  for (let start = 0; start < bytes.length;) {
    const next = bytes.indexOf(ACCESS_UNIT_DELIMITER, start + 1);
    const end = next < 0 ? bytes.length : next;
    frames.push(bytes.subarray(start, end));
    start = end;
  }
  return frames;
}

export const formats = {
  YUYV: { guid: guidOf('YUY2'), bits: 16, planes: [{ down: 1, pack: (a, b) => [a[0], a[1], b[0], a[2]] }] },
  UYVY: { guid: guidOf('UYVY'), bits: 16, planes: [{ down: 1, pack: (a, b) => [a[1], a[0], a[2], b[0]] }] },
  NV12: { guid: guidOf('NV12'), bits: 12, planes: [luma, { down: 2, pack: (a) => [a[1], a[2]] }] },
  GREY: { guid: guidOf('Y800'), bits: 8, planes: [luma] },
  Y16: { guid: guidOf('Y16 '), bits: 16, planes: [deepLuma] },
  Z16: { guid: guidOf('Z16 '), bits: 16, planes: [deepLuma] },
  // For these, `bits` only sizes the buffer, and `codec` is ffmpeg's arguments.
  MJPG: {
    bits: 16,
    codec: '-pix_fmt yuvj422p -c:v mjpeg -huffman default -q:v 3 -f mjpeg',
    split: splitJpegs,
  },
  H264: {
    guid: guidOf('H264'),
    bits: 16,
    codec: '-pix_fmt yuv420p -c:v libx264 -preset ultrafast -tune zerolatency -g 16 -aud 1 -f h264',
    split: splitAccessUnits,
  },
};
