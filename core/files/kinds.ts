/** Every kind of file that is known by its bytes. Opening, `guess` and the manual's table all go by this list. */
import { ARCHIVES } from './archives';
import type { Peek } from './containers';
import { COMPRESSED_FRAMES } from './infer';
import { IVF } from './ivf';
import { headOf, type FileKind, type RawClaim } from './kind';
import { LSUSB_TEXT } from './lsusb/recognize';
import { MEDIA_CTL_TEXT } from './media-ctl-text';
import { PLAIN_TEXT } from './plain-text';
import { RECORDING } from './recording';
import { STILL_KINDS } from './still/kinds';
import { BUS_CAPTURE, USBMON_TEXT } from './usbmon/kinds';
import { V4L_HEADERS } from './v4l-headers';
import { V4L_STREAM } from './v4l-stream';
import { VIDEO_KINDS } from './video/kinds';
import { UNREAD_VIDEOS } from './video/unread';
import { Y4M } from './y4m';

/** The first that matches is taken. */
export const FILE_KINDS: readonly FileKind[] = [
  RECORDING,
  BUS_CAPTURE,
  V4L_STREAM,
  Y4M,
  IVF,
  USBMON_TEXT,
  ...STILL_KINDS,
  ...VIDEO_KINDS,
  ...UNREAD_VIDEOS,
  ...ARCHIVES,
  MEDIA_CTL_TEXT,
  LSUSB_TEXT,
  V4L_HEADERS,
  COMPRESSED_FRAMES,
  PLAIN_TEXT,
];

const givesWay = ({ givesWayTo }: FileKind, claim: RawClaim | undefined): boolean =>
  givesWayTo !== undefined && (claim === 'skip' || claim === givesWayTo);

/** Undefined for bytes with no header. */
export function kindOf(peek: Peek, claim?: RawClaim): FileKind | undefined {
  const head = headOf(peek);
  return FILE_KINDS.find((kind) => !givesWay(kind, claim) && kind.matches(head, peek));
}
