/** The manual's table of limits, from the constants that enforce them. */
import { byteSize, grouped } from '../../core/common/numbers';
import { LONGEST_JPEG, LONGEST_SEARCHED_FRAME } from '../../core/files/containers';
import { MOST_DESCRIPTORS, MOST_FIELDS } from '../../core/files/lsusb/blocks';
import { LONGEST_TEXT, MOST_LINES } from '../../core/files/saved-text';
import { LONGEST_SPREAD } from '../../core/files/still/numpy/npy';
import { MOST_ARRAYS } from '../../core/files/still/numpy/npz';
import { MOST_CHUNKS } from '../../core/files/still/png';
import { MOST_VALUES } from '../../core/files/still/tiff/directory';
import { LARGEST_FRAME } from '../../core/files/usbmon/modes';
import { LARGEST_PACKET } from '../../core/files/usbmon/packets';
import { MOST_DEVICES } from '../../core/files/usbmon/survey';
import { MOST_EDITS } from '../../core/files/video/mp4/movie';
import { MOST_RECORD_BYTES, MOST_TRACKS } from '../../core/files/video/track';
import { LONGEST_DESCRIPTION } from '../../core/formats/described/description';
import { MOST_PICTURES } from '../../core/measure/transfer/data-set';
import {
  LONGEST_GAP,
  MAX_FRAME_BYTES,
  MAX_HELD_BYTES,
  MAX_PACKING_RATIO,
  MAX_PIXELS,
  MAX_SIDE,
  MAX_UNPACKED_BYTES,
} from '../../core/model/limits';
import { GRAPH_LIMITS } from '../../core/pipeline/text/parse';
import { LONGEST_UNIT_VALUE } from '../../core/usb/unit-controls';
import { MAX_RECORD_BYTES } from '../../main/recording/contents';
import { LONGEST_ANSWER } from '../../main/remote/ssh/shell';
import { LONGEST_LIST } from '../../main/remote/v4l2/fields';
import { MOST_FILES } from '../../main/sources/file-set';
import { LONGEST_INDEX } from '../../main/sources/foxglove/messages';
import { LARGEST_SMALL_FILE } from '../../main/storage/byte-file';
import { LARGEST_SETTINGS } from '../../main/storage/settings';

const graph = Object.entries(GRAPH_LIMITS).map(([what, most]) => `${grouped(most)} ${what}`);

export const LIMIT_ROWS = [
  ['A picture, from any source', `${grouped(MAX_SIDE)} pixels a side, and ${grouped(MAX_PIXELS)} in all`],
  ['A frame, a network packet or an MCAP chunk', byteSize(MAX_FRAME_BYTES)],
  [
    'A frame of bare MJPEG, H.264 and the like',
    `${byteSize(LONGEST_SEARCHED_FRAME)}. A large JPEG may have ${LONGEST_JPEG.bytesPerPixel} bytes a pixel, up to ${byteSize(LONGEST_JPEG.bytes)}`,
  ],
  ['A numbered sequence', `${grouped(MOST_FILES)} files`],
  ['PNG', `${grouped(MOST_CHUNKS)} chunks in a picture`],
  ['TIFF and DNG', `${grouped(MOST_VALUES)} strips or tiles in a page`],
  ['A NumPy array whose frames are woven together', `${byteSize(LONGEST_SPREAD)} from a frame's start to its end`],
  ['A NumPy archive', `${byteSize(MAX_FRAME_BYTES)} unpacked, in ${grouped(MOST_ARRAYS)} arrays`],
  ["Through a pipe: PNG, TIFF, BMP, NumPy, or a video's header", byteSize(MAX_HELD_BYTES)],
  ['Through a pipe: an unfragmented MP4', byteSize(MAX_UNPACKED_BYTES)],
  [
    'AVI, Matroska, MP4 and NUT',
    `${MOST_TRACKS} tracks, ${byteSize(MOST_RECORD_BYTES)} in a record of the header, and ${grouped(MOST_EDITS)} edits`,
  ],
  ["An MCAP file with Foxglove's pictures", `${byteSize(LONGEST_INDEX)} of index`],
  [
    'A recording with no index',
    `${byteSize(MAX_RECORD_BYTES)} of damage in one stretch. Past ${byteSize(LONGEST_GAP)}, zeros are only sampled`,
  ],
  [
    'A gzip, xz or zstd file',
    `${byteSize(MAX_UNPACKED_BYTES)} unpacked or ${MAX_PACKING_RATIO} times its own size, whichever is more; and ${byteSize(LONGEST_GAP)} of padding`,
  ],
  [
    'A bus capture',
    `${byteSize(LARGEST_PACKET)} in a packet. It is read for its first ${grouped(MOST_DEVICES)} devices, and a frame ends at ${byteSize(LARGEST_FRAME)}`,
  ],
  ['Saved or pasted text', `${byteSize(LONGEST_TEXT)} and ${grouped(MOST_LINES)} lines`],
  ['`lsusb -v` text', `also ${grouped(MOST_FIELDS)} fields, and ${grouped(MOST_DESCRIPTORS)} descriptors in a device`],
  ['`media-ctl -p` text', `also ${graph.join(', ')}`],
  ['A palette, or a file for `--like`', `${byteSize(LARGEST_SMALL_FILE)}, and 256 colours`],
  ['The list of an EMVA 1288 data set', `${byteSize(LARGEST_SMALL_FILE)}, and ${grouped(MOST_PICTURES)} pictures`],
  ['A described layout', `${LONGEST_DESCRIPTION} characters`],
  ['The settings, with all presets', byteSize(LARGEST_SETTINGS)],
  [
    "A board's answer to one command",
    `${byteSize(LONGEST_ANSWER)}. A list of formats or controls is read for its first ${grouped(LONGEST_LIST)}`,
  ],
  ["An extension unit's value", `The control's own length, which is at most ${grouped(LONGEST_UNIT_VALUE)} bytes`],
];
