/** VP8 and VP9 frames do not show where they end, so files of them come in IVF. */
import { Failure } from '../model/failure';
import { viewOf } from '../common/numbers';
import { damaged, single, startsWith, textOf, type Container, type Peek } from './containers';
import type { Described, FileKind } from './kind';

function describeIvf(peek: Peek): Described {
  const header = peek(0, 32);
  if (header.length < 32)
    throw new Failure('file-too-short', 'The IVF file ends inside its header', 'check that it was copied whole');
  const view = viewOf(header);
  const start = Math.max(32, view.getUint16(6, true));
  const cut: Container['cut'] = (read, at) => {
    const frameHeader = read(at, 12).subarray(0, 12);
    if (frameHeader.length < 12) return undefined;
    // Only the first frame can have neither a length nor a time.
    if (at > start && frameHeader.every((byte) => byte === 0)) throw damaged('The IVF file turns to zeros', at);
    return single(at + 12, viewOf(frameHeader).getUint32(0, true));
  };
  const fps = view.getUint32(16, true) / view.getUint32(20, true);
  const claim = { format: textOf(header.subarray(8, 12)), width: 0, height: 0 };
  return {
    claim,
    fps: fps > 0 && fps <= 480 ? fps : undefined,
    container: { start, cut },
  };
}

export const IVF: FileKind = {
  name: 'an IVF video',
  manual: "Its header names the codec. VP8 and VP9 need this, or `v4l2-ctl`'s headers.",
  matches: (head) => startsWith(head, 'DKIF\0\0'),
  describe: describeIvf,
};
