/** What is known of the way that one frame came, beside what `VIDIOC_DQBUF` says. */

/** One moment on two clocks: the camera's ticks, and the host's microseconds. */
export interface ClockSample {
  readonly scr: number;
  readonly hostTime: number;
}

/** A USB camera's own account of a frame, in ticks of its clock. Both counts wrap at 2^32. */
export interface FrameClock {
  /** When the capture began. */
  readonly pts?: number;
  /** When the first payload with an SCR went onto the bus. */
  readonly scr?: number;
  /** When the host saw that payload, in microseconds on the clock of the frame's timestamp. */
  readonly hostTime?: number;
  /** Of the payload that the host saw soonest after it was sent, which ties the two clocks best. */
  readonly promptest?: ClockSample;
}

/** A metadata node's buffer, byte for byte. */
export interface FrameMetadata {
  /** Like `UVCH`. */
  readonly format: string;
  readonly data: Uint8Array;
}

/** A payload that a bus capture shows to be lost or flagged. */
export interface PayloadFault {
  readonly kind: 'lost' | 'bus-error' | 'error-bit' | 'bad-header' | 'cut';
  /** Where in the frame's bytes it is, or would have been. Absent where that cannot be told. */
  readonly offset?: number;
  readonly length?: number;
}

export interface Arrival {
  /** In microseconds of the monotonic clock. */
  readonly dequeuedAt?: number;
  /** Whether the driver ran out of buffers just before this frame, so that a gap there is the reader's doing. */
  readonly wasLate?: boolean;
  readonly clock?: FrameClock;
  readonly metadata?: FrameMetadata;
  readonly payloadFaults?: readonly PayloadFault[];
}
