/** What `v4l2-ctl --stream-to-hdr` writes. */
import { MAX_FRAME_BYTES } from '../model/limits';
import { viewOf } from '../common/numbers';
import { damaged, startsWith, type Container } from './containers';
import type { FileKind } from './kind';

const HDR_MAGIC = 'rdhV';
const MOST_PLANES = 8;

/** The number of planes is not stored: they go on until the next magic. */
const hdrContainer: Container = {
  start: 0,
  payloadStart: 8,
  cut(peek, at) {
    if (peek(at, 8).length < 8) return undefined;
    if (!startsWith(peek(at, 4), HDR_MAGIC)) throw damaged('A frame header is missing', at);
    const planes = [];
    let end = at + 4;
    for (let next = peek(end, 4); next.length >= 4 && !startsWith(next, HDR_MAGIC); next = peek(end, 4)) {
      const length = viewOf(next).getUint32(0);
      planes.push({ offset: end + 4, length });
      if (planes.length > MOST_PLANES || end + length - at > MAX_FRAME_BYTES)
        throw damaged("A plane's length cannot be right", end);
      end += 4 + length;
    }
    return { planes, end };
  },
};

export const V4L_HEADERS: FileKind = {
  name: 'the output of "v4l2-ctl --stream-to-hdr"',
  manual: 'It gives the length of each plane. The format and size are found as for a file with no header.',
  matches: (head) => startsWith(head, HDR_MAGIC),
  container: hdrContainer,
};
