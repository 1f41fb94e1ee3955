/** The request with which a host tells a camera what to send. */
import { viewOf } from '../../common/numbers';
import type { UsbEvent } from './events';

const Request = { type: 0x21, setCurrent: 1, commit: 0x0200 };
const Field = { format: 2, frame: 3, interval: 4, frameBytes: 18, payloadBytes: 22, clockHz: 26 };
const SHORTEST_BLOCK = 26;
const INTERVALS_PER_SECOND = 1e7;

/** A number is 0 where the camera left it out. */
export interface Commit {
  readonly interface: number;
  /** Indices into the descriptors. */
  readonly format: number;
  readonly frame: number;
  readonly fps: number;
  /** The most that a frame and a payload may hold. */
  readonly frameBytes: number;
  readonly payloadBytes: number;
  readonly clockHz: number;
}

export function commitOf({ setup, data }: UsbEvent): Commit | undefined {
  if (setup?.requestType !== Request.type || setup.request !== Request.setCurrent) return undefined;
  // The same request with a unit in the upper byte sets a control.
  if (setup.value !== Request.commit || setup.index > 0xff || data.length < SHORTEST_BLOCK) return undefined;
  const view = viewOf(data);
  const u32 = (at: number): number => (at + 4 <= data.length ? view.getUint32(at, true) : 0);
  const interval = u32(Field.interval);
  return {
    interface: setup.index,
    format: data[Field.format],
    frame: data[Field.frame],
    fps: interval && Number((INTERVALS_PER_SECOND / interval).toFixed(2)),
    frameBytes: u32(Field.frameBytes),
    payloadBytes: u32(Field.payloadBytes),
    clockHz: u32(Field.clockHz),
  };
}
