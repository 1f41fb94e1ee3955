/** The structs and ioctls of the media controller and of sub-devices, written as in ../v4l2/videodev.ts. */
import { BOTH, ioctl, words } from '../ffi/ioctl';
import { i32, i64, pointer, struct, text, u16, u32 } from '../ffi/struct';

const deviceInfo = struct(256, { driver: [0, text(16)], model: [16, text(32)], bus_info: [88, text(32)] });
const entityDesc = struct(256, {
  id: [0, u32],
  name: [4, text(32)],
  type: [36, u32],
  pads: [52, u16],
  links: [54, u16],
  dev: [72, struct(8, words(0, 'major', 'minor'))],
});
const padDesc = struct(20, { entity: [0, u32], index: [4, u16], flags: [8, u32] });
const linkDesc = struct(52, { source: [0, padDesc], sink: [20, padDesc], flags: [40, u32] });
const linksEnum = struct(40, { entity: [0, u32], pads: [8, pointer(padDesc)], links: [16, pointer(linkDesc)] });
const topologyLink = struct(40, words(0, 'id', 'source_id', 'sink_id', 'flags'));
const topology = struct(72, { num_links: [56, u32], ptr_links: [64, pointer(topologyLink)] });

const framefmt = struct(48, {
  ...words(0, 'width', 'height', 'code', 'field', 'colorspace'),
  ycbcr_enc: [20, u16],
  quantization: [22, u16],
  xfer_func: [24, u16],
});
const format = struct(88, { ...words(0, 'which', 'pad'), format: [8, framefmt], stream: [56, u32] });
const codeEnum = struct(48, { ...words(0, 'pad', 'index', 'code', 'which'), stream: [20, u32] });
const sizeEnum = struct(
  64,
  words(0, 'index', 'pad', 'code', 'min_width', 'max_width', 'min_height', 'max_height', 'which'),
);
const interval = struct(48, {
  pad: [0, u32],
  interval: [4, struct(8, words(0, 'numerator', 'denominator'))],
  stream: [12, u32],
});
const selection = struct(64, {
  ...words(0, 'which', 'pad', 'target'),
  r: [16, struct(16, { left: [0, i32], top: [4, i32], ...words(8, 'width', 'height') })],
  stream: [32, u32],
});
const route = struct(40, words(0, 'sink_pad', 'sink_stream', 'source_pad', 'source_stream', 'flags'));
const routing = struct(64, { ...words(0, 'which', 'len_routes'), routes: [8, pointer(route)], num_routes: [16, u32] });
const clientCapability = struct(8, { capabilities: [0, i64] });

export const MEDIA_IOCTLS = {
  MEDIA_IOC_DEVICE_INFO: ioctl(BOTH, 0, deviceInfo, 'struct media_device_info', '|'),
  MEDIA_IOC_ENUM_ENTITIES: ioctl(BOTH, 1, entityDesc, 'struct media_entity_desc', '|'),
  MEDIA_IOC_ENUM_LINKS: ioctl(BOTH, 2, linksEnum, 'struct media_links_enum', '|'),
  MEDIA_IOC_SETUP_LINK: ioctl(BOTH, 3, linkDesc, 'struct media_link_desc', '|'),
  MEDIA_IOC_G_TOPOLOGY: ioctl(BOTH, 4, topology, 'struct media_v2_topology', '|'),
  SUBDEV_ENUM_MBUS_CODE: ioctl(BOTH, 2, codeEnum, 'struct v4l2_subdev_mbus_code_enum'),
  SUBDEV_G_FMT: ioctl(BOTH, 4, format, 'struct v4l2_subdev_format'),
  SUBDEV_S_FMT: ioctl(BOTH, 5, format, 'struct v4l2_subdev_format'),
  SUBDEV_G_FRAME_INTERVAL: ioctl(BOTH, 21, interval, 'struct v4l2_subdev_frame_interval'),
  SUBDEV_S_FRAME_INTERVAL: ioctl(BOTH, 22, interval, 'struct v4l2_subdev_frame_interval'),
  SUBDEV_G_ROUTING: ioctl(BOTH, 38, routing, 'struct v4l2_subdev_routing'),
  SUBDEV_G_SELECTION: ioctl(BOTH, 61, selection, 'struct v4l2_subdev_selection'),
  SUBDEV_S_SELECTION: ioctl(BOTH, 62, selection, 'struct v4l2_subdev_selection'),
  SUBDEV_ENUM_FRAME_SIZE: ioctl(BOTH, 74, sizeEnum, 'struct v4l2_subdev_frame_size_enum'),
  SUBDEV_S_CLIENT_CAP: ioctl(BOTH, 102, clientCapability, 'struct v4l2_subdev_client_capability'),
};

export const MEDIA_POINTED_TO = {
  'struct media_pad_desc': padDesc,
  'struct media_v2_link': topologyLink,
  'struct v4l2_subdev_route': route,
};

/** Each is the macro's name without `MEDIA_`. */
export const MEDIA = {
  ENT_ID_FLAG_NEXT: 0x80000000,
  ENT_F_IO_V4L: 0x10001,
  ENT_F_OLD_SUBDEV_BASE: 0x20000,
  ENT_F_CAM_SENSOR: 0x20001,
  ENT_F_FLASH: 0x20002,
  ENT_F_LENS: 0x20003,
  PAD_FL_SINK: 1,
  PAD_FL_MUST_CONNECT: 4,
  LNK_FL_ENABLED: 1,
  LNK_FL_IMMUTABLE: 2,
  LNK_FL_LINK_TYPE: 0xf0000000,
  LNK_FL_ANCILLARY_LINK: 0x20000000,
} as const;
