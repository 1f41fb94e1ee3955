/** Formats whose bytes must be decoded before they are samples. */
import { coded } from '../define';
import type { CodedFormat } from '../format';

const SIZED = { selfSized: true };
const STATELESS = {
  note: 'This is the input of a stateless hardware decoder: its headers travel in controls, so the buffer alone holds no picture.',
};
const REALVIDEO = { note: 'The slice table that a RealVideo decoder needs is not part of the buffer.' };
const PWC = {
  note: 'Only uncompressed frames (band length 0) decode. Ask the driver for YU12, or for a smaller size or rate.',
};

export const CODED_FORMATS: readonly CodedFormat[] = [
  coded('MJPG', 'MJPEG', 'builtin', 'jpeg', SIZED),
  coded('JPEG', 'JPEG', 'builtin', 'jpeg', SIZED),

  coded('H264', 'H264', 'webcodecs', 'h264', SIZED),
  coded('AVC1', 'H264_NO_SC', 'webcodecs', 'avc1', {
    ...SIZED,
    note: 'Each NAL unit is taken to follow a 4-byte length or to fill its buffer, with parameter sets in the stream.',
  }),
  coded('M264', 'H264_MVC', 'webcodecs', 'h264', { ...SIZED, note: 'Only the base view is decoded.' }),
  coded('VP80', 'VP8', 'webcodecs', 'vp8', SIZED),
  coded('VP90', 'VP9', 'webcodecs', 'vp9', SIZED),
  coded('AV01', 'AV1', 'webcodecs', 'av1', SIZED),
  coded('HEVC', 'HEVC', 'ffmpeg', 'hevc', SIZED),
  coded('H263', 'H263', 'ffmpeg', 'h263', SIZED),
  coded('SPK0', 'SPK', 'ffmpeg', 'spark', SIZED),
  coded('MPEG', 'MPEG', 'ffmpeg', 'mpeg', SIZED),
  coded('MPG1', 'MPEG1', 'ffmpeg', 'mpeg2', SIZED),
  coded('MPG2', 'MPEG2', 'ffmpeg', 'mpeg2', SIZED),
  coded('MPG4', 'MPEG4', 'ffmpeg', 'mpeg4', SIZED),
  coded('XVID', 'XVID', 'ffmpeg', 'mpeg4', SIZED),
  coded('VC1G', 'VC1_ANNEX_G', 'ffmpeg', 'vc1', SIZED),
  coded('VC1L', 'VC1_ANNEX_L', 'ffmpeg', 'rcv', SIZED),
  coded('dvsd', 'DV', 'ffmpeg', 'dv', SIZED),
  coded('FWHT', 'FWHT', 'builtin', 'fwht', SIZED),
  coded('RV30', 'RV30', 'none', 'bytes', REALVIDEO),
  coded('RV40', 'RV40', 'none', 'bytes', REALVIDEO),
  coded('MG2S', 'MPEG2_SLICE', 'none', 'bytes', STATELESS),
  coded('VP8F', 'VP8_FRAME', 'none', 'bytes', STATELESS),
  coded('VP9F', 'VP9_FRAME', 'none', 'bytes', STATELESS),
  coded('SFWH', 'FWHT_STATELESS', 'none', 'bytes', STATELESS),
  coded('S264', 'H264_SLICE', 'none', 'bytes', STATELESS),
  coded('S265', 'HEVC_SLICE', 'none', 'bytes', STATELESS),
  coded('AV1F', 'AV1_FRAME', 'none', 'bytes', STATELESS),

  coded('S910', 'SN9C10X', 'builtin', 'sn9c10x', { bayerOrder: 'BGGR' }),
  coded('SONX', 'SN9C2028', 'builtin', 'sn9c2028', {
    bayerOrder: 'BGGR',
    note: "Read as BGGR, as libv4lconvert does; the kernel's documentation says GBRG.",
  }),
  coded('M310', 'MR97310A', 'builtin', 'mr97310a', { bayerOrder: 'BGGR' }),
  coded('P207', 'PAC207', 'builtin', 'pac207', { bayerOrder: 'BGGR' }),
  coded('905C', 'SQ905C', 'builtin', 'sq905c', { bayerOrder: 'RGGB' }),
  coded('S401', 'SE401', 'builtin', 'se401'),
  coded('CPIA', 'CPIA1', 'builtin', 'cpia', {
    ...SIZED,
    note: 'Only what the driver asks for is decoded: 4:2:0, YUYV order, no decimation.',
  }),
  coded('TM60', 'TM6000', 'builtin', 'tm6000'),
  coded('S5CI', 'S5C_UYVY_JPG', 'builtin', 's5c', { memoryPlanes: 2, parts: ['uyvy', 'jpeg'] }),
  coded('HXTL', 'HEXTILE', 'builtin', 'hextile', { note: 'Pixels are taken to be little-endian RGB565.' }),
  coded('PWC1', 'PWC1', 'builtin', 'pwc', PWC),
  coded('PWC2', 'PWC2', 'builtin', 'pwc', PWC),
  coded('AJPG', 'AJPG', 'builtin', 'aspeed', {
    note: "Quality and subsampling are not in the stream; the driver's defaults (0, 4:4:4) apply unless given.",
  }),
  coded('O511', 'OV511', 'builtin', 'ov511'),
  coded('MT21', 'MT21C', 'builtin', 'mt21', {
    memoryPlanes: 2,
    needsWholeBuffer: true,
    note: 'As worked out for the MT8173; later chips may differ.',
  }),
  coded('Q08C', 'QC08C', 'builtin', 'ubwc', {
    note: 'Progressive frames only, as worked out for Chromebooks; other chips may differ.',
  }),

  coded('JL20', 'JL2005BCD', 'libv4lconvert', 'jl2005bcd', { bayerOrder: 'RGGB' }),
  coded('S561', 'SPCA561', 'libv4lconvert', 'spca561', { bayerOrder: 'GBRG' }),
  coded('PJPG', 'PJPG', 'libv4lconvert', 'pixart', {
    note: "Decoded at the size in the frame's header; a PAC7302's picture lies on its side.",
  }),
  coded('JPGL', 'JPGL', 'libv4lconvert', 'jpgl'),
  coded('O518', 'OV518', 'libv4lconvert', 'ov518'),

  coded('E625', 'ET61X251', 'none', 'bytes', {
    note: 'No description of the Etoms ET61X251 code is public. Ask the driver for plain Bayer.',
  }),
  coded('WNVA', 'WNVA', 'none', 'bytes', { note: 'No description of the Winnov Videum code is public.' }),
  coded('Q10C', 'QC10C', 'none', 'bytes', {
    note: "The bit stream of Qualcomm's 10-bit UBWC is not public. Ask the driver for P010 or NV12.",
  }),
];
