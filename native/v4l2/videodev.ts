/** V4L2's structs and ioctls on 64-bit little-endian Linux, with the members that Planescope uses under their C names. */
import { array, fourcc, i32, i64, pointer, struct, text, u16, u32, u8, type Given, type ValueOf } from '../ffi/struct';
import { BOTH, ioctl, READ, words, WRITE } from '../ffi/ioctl';
import { MEDIA_IOCTLS } from '../media/ioctls';

const fract = struct(8, words(0, 'numerator', 'denominator'));

const capability = struct(104, {
  driver: [0, text(16)],
  card: [16, text(32)],
  bus_info: [48, text(32)],
  ...words(80, 'version', 'capabilities', 'device_caps'),
});
const fmtdesc = struct(64, {
  ...words(0, 'index', 'type', 'flags'),
  description: [12, text(32)],
  pixelformat: [44, fourcc],
  mbus_code: [48, u32],
});

const pix = struct(48, {
  ...words(0, 'width', 'height'),
  pixelformat: [8, fourcc],
  ...words(
    12,
    'field',
    'bytesperline',
    'sizeimage',
    'colorspace',
    'priv',
    'flags',
    'ycbcr_enc',
    'quantization',
    'xfer_func',
  ),
});
const pixMplane = struct(192, {
  ...words(0, 'width', 'height'),
  pixelformat: [8, fourcc],
  ...words(12, 'field', 'colorspace'),
  plane_fmt: [20, array(struct(20, words(0, 'sizeimage', 'bytesperline')), 8)],
  num_planes: [180, u8],
  flags: [181, u8],
  ycbcr_enc: [182, u8],
  quantization: [183, u8],
  xfer_func: [184, u8],
});
/** Newer kernels add members, so only the first two are held to the headers. */
const meta = struct(8, { dataformat: [0, fourcc], buffersize: [4, u32] });
/** The union holds a pointer elsewhere, so it starts at 8, not 4. */
const format = struct(208, {
  type: [0, u32],
  fmt: [8, struct(200, { pix: [0, pix], pix_mp: [0, pixMplane], meta: [0, meta] })],
});

const requestbuffers = struct(20, words(0, 'count', 'type', 'memory'));
const plane = struct(64, {
  ...words(0, 'bytesused', 'length'),
  m: [8, struct(8, words(0, 'mem_offset'))],
  data_offset: [16, u32],
});
const buffer = struct(88, {
  ...words(0, 'index', 'type', 'bytesused', 'flags', 'field'),
  timestamp: [24, struct(16, { tv_sec: [0, i64], tv_usec: [8, i64] })],
  ...words(56, 'sequence', 'memory'),
  m: [64, struct(8, { offset: [0, u32], planes: [0, pointer(plane)] })],
  length: [72, u32],
});

const captureparm = struct(40, { capability: [0, u32], timeperframe: [8, fract] });
const streamparm = struct(204, { type: [0, u32], parm: [4, struct(200, { capture: [0, captureparm] })] });
const standard = struct(72, { index: [0, u32], id: [8, i64], name: [16, text(24)] });
const input = struct(80, { index: [0, u32], name: [4, text(32)], ...words(56, 'status', 'capabilities') });
const frmsizeenum = struct(44, {
  index: [0, u32],
  pixel_format: [4, fourcc],
  type: [8, u32],
  discrete: [12, struct(8, words(0, 'width', 'height'))],
  stepwise: [
    12,
    struct(24, words(0, 'min_width', 'max_width', 'step_width', 'min_height', 'max_height', 'step_height')),
  ],
});
const frmivalenum = struct(52, {
  index: [0, u32],
  pixel_format: [4, fourcc],
  ...words(8, 'width', 'height', 'type'),
  discrete: [20, fract],
  stepwise: [20, struct(24, { min: [0, fract], max: [8, fract] })],
});

const controlHead = { ...words(0, 'id', 'type'), name: [8, text(32)] } as const;
const queryctrl = struct(68, {
  ...controlHead,
  minimum: [40, i32],
  maximum: [44, i32],
  step: [48, i32],
  default_value: [52, i32],
  flags: [56, u32],
});
const queryExtCtrl = struct(232, {
  ...controlHead,
  minimum: [40, i64],
  maximum: [48, i64],
  step: [56, i64],
  default_value: [64, i64],
  ...words(72, 'flags', 'elem_size', 'elems', 'nr_of_dims'),
});
const querymenu = struct(44, { ...words(0, 'id', 'index'), name: [8, text(32)], value: [8, i64] });
const control = struct(8, { id: [0, u32], value: [4, i32] });
const extControl = struct(20, {
  ...words(0, 'id', 'size'),
  value: [12, i32],
  value64: [12, i64],
  p_u8: [12, pointer(u8)],
});
const extControls = struct(32, { ...words(0, 'which', 'count'), controls: [24, pointer(extControl)] });

const rect = struct(16, { left: [0, i32], top: [4, i32], ...words(8, 'width', 'height') });
const selection = struct(64, { ...words(0, 'type', 'target'), r: [12, rect] });
const btTimings = struct(124, {
  ...words(0, 'width', 'height', 'interlaced', 'polarities'),
  pixelclock: [16, i64],
  ...words(24, 'hfrontporch', 'hsync', 'hbackporch', 'vfrontporch', 'vsync', 'vbackporch'),
  ...words(48, 'il_vfrontporch', 'il_vsync', 'il_vbackporch', 'standards', 'flags'),
  picture_aspect: [68, fract],
  cea861_vic: [76, u8],
  hdmi_vic: [77, u8],
});
const dvTimings = struct(132, { type: [0, u32], bt: [4, btTimings] });
const enumDvTimings = struct(148, { index: [0, u32], timings: [16, dvTimings] });
const eventSubscription = struct(32, words(0, 'type', 'id', 'flags'));
const event = struct(136, { type: [0, u32], pending: [72, u32], id: [96, u32] });

const xuControlQuery = struct(16, {
  unit: [0, u8],
  selector: [1, u8],
  query: [2, u8],
  size: [4, u16],
  data: [8, pointer(u8)],
});

export const IOCTLS = {
  QUERYCAP: ioctl(READ, 0, capability, 'struct v4l2_capability'),
  ENUM_FMT: ioctl(BOTH, 2, fmtdesc, 'struct v4l2_fmtdesc'),
  G_FMT: ioctl(BOTH, 4, format, 'struct v4l2_format'),
  S_FMT: ioctl(BOTH, 5, format, 'struct v4l2_format'),
  REQBUFS: ioctl(BOTH, 8, requestbuffers, 'struct v4l2_requestbuffers'),
  QUERYBUF: ioctl(BOTH, 9, buffer, 'struct v4l2_buffer'),
  QBUF: ioctl(BOTH, 15, buffer, 'struct v4l2_buffer'),
  DQBUF: ioctl(BOTH, 17, buffer, 'struct v4l2_buffer'),
  STREAMON: ioctl(WRITE, 18, u32, 'int'),
  STREAMOFF: ioctl(WRITE, 19, u32, 'int'),
  G_PARM: ioctl(BOTH, 21, streamparm, 'struct v4l2_streamparm'),
  S_PARM: ioctl(BOTH, 22, streamparm, 'struct v4l2_streamparm'),
  G_STD: ioctl(READ, 23, i64, 'v4l2_std_id'),
  S_STD: ioctl(WRITE, 24, i64, 'v4l2_std_id'),
  ENUMSTD: ioctl(BOTH, 25, standard, 'struct v4l2_standard'),
  ENUMINPUT: ioctl(BOTH, 26, input, 'struct v4l2_input'),
  G_CTRL: ioctl(BOTH, 27, control, 'struct v4l2_control'),
  S_CTRL: ioctl(BOTH, 28, control, 'struct v4l2_control'),
  QUERYCTRL: ioctl(BOTH, 36, queryctrl, 'struct v4l2_queryctrl'),
  QUERYMENU: ioctl(BOTH, 37, querymenu, 'struct v4l2_querymenu'),
  G_INPUT: ioctl(READ, 38, u32, 'int'),
  S_INPUT: ioctl(BOTH, 39, u32, 'int'),
  G_EXT_CTRLS: ioctl(BOTH, 71, extControls, 'struct v4l2_ext_controls'),
  S_EXT_CTRLS: ioctl(BOTH, 72, extControls, 'struct v4l2_ext_controls'),
  ENUM_FRAMESIZES: ioctl(BOTH, 74, frmsizeenum, 'struct v4l2_frmsizeenum'),
  ENUM_FRAMEINTERVALS: ioctl(BOTH, 75, frmivalenum, 'struct v4l2_frmivalenum'),
  S_DV_TIMINGS: ioctl(BOTH, 87, dvTimings, 'struct v4l2_dv_timings'),
  G_DV_TIMINGS: ioctl(BOTH, 88, dvTimings, 'struct v4l2_dv_timings'),
  DQEVENT: ioctl(READ, 89, event, 'struct v4l2_event'),
  SUBSCRIBE_EVENT: ioctl(WRITE, 90, eventSubscription, 'struct v4l2_event_subscription'),
  G_SELECTION: ioctl(BOTH, 94, selection, 'struct v4l2_selection'),
  S_SELECTION: ioctl(BOTH, 95, selection, 'struct v4l2_selection'),
  ENUM_DV_TIMINGS: ioctl(BOTH, 98, enumDvTimings, 'struct v4l2_enum_dv_timings'),
  QUERY_DV_TIMINGS: ioctl(READ, 99, dvTimings, 'struct v4l2_dv_timings'),
  QUERY_EXT_CTRL: ioctl(BOTH, 103, queryExtCtrl, 'struct v4l2_query_ext_ctrl'),
  UVCIOC_CTRL_QUERY: ioctl(BOTH, 0x21, xuControlQuery, 'struct uvc_xu_control_query', 'u'),
  ...MEDIA_IOCTLS,
};

/** The name of an ioctl's macro. */
export const macroOf = (name: IoctlName): string => (/^(UVCIOC|MEDIA_IOC)_/.test(name) ? name : `VIDIOC_${name}`);

/** The structs that are reached only through pointers. */
export const POINTED_TO = { 'struct v4l2_plane': plane, 'struct v4l2_ext_control': extControl };

export type IoctlName = keyof typeof IOCTLS;
export type Answer<Name extends IoctlName> = ValueOf<(typeof IOCTLS)[Name]['type']>;
export type Argument<Name extends IoctlName> = Given<Answer<Name>>;

/** Each is the macro's name without `V4L2_`. */
export const V4L2 = {
  BUF_TYPE_VIDEO_CAPTURE: 1,
  BUF_TYPE_VIDEO_CAPTURE_MPLANE: 9,
  BUF_TYPE_META_CAPTURE: 13,
  MEMORY_MMAP: 1,
  CAP_VIDEO_CAPTURE: 0x1,
  CAP_VIDEO_OUTPUT: 0x2,
  CAP_VIDEO_CAPTURE_MPLANE: 0x1000,
  CAP_VIDEO_OUTPUT_MPLANE: 0x2000,
  CAP_VIDEO_M2M_MPLANE: 0x4000,
  CAP_VIDEO_M2M: 0x8000,
  CAP_META_CAPTURE: 0x800000,
  CAP_READWRITE: 0x1000000,
  CAP_STREAMING: 0x4000000,
  CAP_META_OUTPUT: 0x8000000,
  CAP_IO_MC: 0x20000000,
  CAP_DEVICE_CAPS: 0x80000000,
  CAP_TIMEPERFRAME: 0x1000,
  PIX_FMT_PRIV_MAGIC: 0xfeedcafe,
  PIX_FMT_FLAG_PREMUL_ALPHA: 1,
  BUF_FLAG_DONE: 0x4,
  BUF_FLAG_ERROR: 0x40,
  BUF_FLAG_TIMESTAMP_MONOTONIC: 0x2000,
  FRMSIZE_TYPE_DISCRETE: 1,
  FRMSIZE_TYPE_CONTINUOUS: 2,
  IN_ST_NO_POWER: 1,
  IN_ST_NO_SIGNAL: 2,
  SEL_TGT_CROP: 0,
  SEL_TGT_CROP_BOUNDS: 2,
  SEL_TGT_COMPOSE: 0x100,
  SEL_TGT_COMPOSE_BOUNDS: 0x102,
  EVENT_CTRL: 3,
  EVENT_SOURCE_CHANGE: 5,
  CTRL_FLAG_DISABLED: 0x1,
  CTRL_FLAG_WRITE_ONLY: 0x40,
  CTRL_FLAG_HAS_PAYLOAD: 0x100,
  CTRL_FLAG_NEXT_COMPOUND: 0x40000000,
  CTRL_FLAG_NEXT_CTRL: 0x80000000,
  CID_BASE: 0x980900,
  CID_PRIVATE_BASE: 0x8000000,
  CID_JPEG_CHROMA_SUBSAMPLING: 0x9d0901,
  CID_JPEG_COMPRESSION_QUALITY: 0x9d0903,
  SUBDEV_FORMAT_ACTIVE: 1,
} as const;
