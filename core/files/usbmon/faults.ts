/** What is wrong with a frame: what its packets showed, and what its size or its JPEG gives away. */
import type { JpegDamage } from '../../codecs/jpeg/integrity';
import type { PayloadFault } from '../../model/arrival';
import type { Assembled } from './assembler';

export interface Verdict {
  readonly faults: readonly PayloadFault[];
  /** As uvcvideo would flag it, had it seen what the capture lacks. */
  readonly isFlagged: boolean;
}

export interface Expectation {
  /** Of an uncompressed frame. */
  readonly wholeBytes?: number;
  readonly isVideoCodec: boolean;
  /** For a JPEG that is worth the time. */
  readonly jpegDamage?: () => JpegDamage | undefined;
}

export const lacksEndFlag = ({ ending, expectsEndFlag }: Assembled): boolean =>
  ending === 'next-frame' && expectsEndFlag;

function shortfall(frame: Assembled, wholeBytes: number): PayloadFault {
  const { bytes, fullPayload } = frame;
  const length = wholeBytes - bytes;
  if (lacksEndFlag(frame)) return { kind: 'lost', length, ...(length <= fullPayload && { offset: bytes }) };
  // Payloads carry no number, so nothing says which are missing.
  return length % fullPayload === 0 ? { kind: 'lost', length } : { kind: 'short', offset: bytes, length };
}

/** Data that is missing with no packet to show for it. */
function unexplainedLoss(
  frame: Assembled,
  { wholeBytes, isVideoCodec, jpegDamage }: Expectation,
): PayloadFault | undefined {
  if (wholeBytes !== undefined) return frame.bytes < wholeBytes ? shortfall(frame, wholeBytes) : undefined;
  if (isVideoCodec) return lacksEndFlag(frame) ? { kind: 'lost', offset: frame.bytes } : undefined;
  const damage = jpegDamage?.();
  if (damage === 'no-end') return { kind: lacksEndFlag(frame) ? 'lost' : 'short', offset: frame.bytes };
  return damage && { kind: 'lost' };
}

export function verdictOn(frame: Assembled, expectation: Expectation): Verdict {
  const { wholeBytes } = expectation;
  const faults = [...frame.faults];
  const has = (...kinds: PayloadFault['kind'][]): boolean => faults.some(({ kind }) => kinds.includes(kind));
  // Where the capture lacks headers, the frame's ends may be wrong, so its size proves nothing.
  if (has('cut')) return { faults, isFlagged: has('bus-error', 'error-bit') };
  if (frame.sameFidRun > 0 && frame.hasToggled) faults.push({ kind: 'same-fid', offset: 0 });
  if (frame.ending === 'overflow' || frame.bytes > (wholeBytes ?? Infinity))
    faults.push({ kind: 'overflow', offset: Math.min(frame.bytes, wholeBytes ?? Infinity) });
  const loss = has('bus-error', 'bad-header', 'overflow') ? undefined : unexplainedLoss(frame, expectation);
  if (loss) faults.push(loss);
  if (frame.mayLackEvents && faults.length > frame.faults.length)
    return verdictOn({ ...frame, faults: [...frame.faults, { kind: 'cut' }] }, expectation);
  return { faults, isFlagged: has('bus-error', 'error-bit', 'overflow') || frame.bytes < (wholeBytes ?? 0) };
}
