/** Containers of video that are not read. Without this they would pass for raw frames with no header. */
import { foreign } from '../foreign';
import type { FileKind } from '../kind';
import { unreadPicture } from '../still/kinds';

const REMUX = 'copy its video with "ffmpeg -i FILE -c:v copy -an OUT.nut"';

const unread = (signature: RegExp, kind: string, remedy = REMUX): FileKind => ({
  ...foreign(signature, kind, remedy),
  refuse: (name, _, wayOut) => unreadPicture(name, kind, remedy + wayOut),
});

/* eslint-disable no-control-regex -- signatures are bytes */
export const UNREAD_VIDEOS: readonly FileKind[] = [
  unread(/^FLV\x01.\0\0\0\x09/s, 'an FLV file'),
  unread(/^\x30\x26\xb2\x75\x8e\x66\xcf\x11/, 'a WMV or ASF file'),
  unread(/^\x06\x0e\x2b\x34\x02\x05\x01\x01/, 'an MXF file'),
  unread(/^OggS\0\x02/, 'an Ogg file'),
  unread(/^LUCAM-RECO/, 'a SER file'),
  unread(/^#ROSBAG V/, 'a ROS 1 bag', "save its pictures as PNG with image_view's image_saver"),
];
