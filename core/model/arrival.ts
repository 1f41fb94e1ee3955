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

/**
 * - `lost`: the frame lacks whole payloads, though no packet has a bad status.
 * - `bus-error`: the controller gave a packet a bad status.
 * - `error-bit`, `bad-header`: the camera flagged a payload, or its header cannot be right.
 * - `short`, `overflow`: the frame ends before it is whole, or goes on after that.
 * - `same-fid`: it has the FID of the frame before.
 * - `cut`: the capture lacks data that the host had. Where `length` is known, zeros stand for it.
 */
export const PAYLOAD_FAULT_KINDS = [
  'lost',
  'bus-error',
  'error-bit',
  'bad-header',
  'short',
  'overflow',
  'same-fid',
  'cut',
] as const;

/** What a bus capture shows to be wrong with a frame's payloads. */
export interface PayloadFault {
  readonly kind: (typeof PAYLOAD_FAULT_KINDS)[number];
  /** Where in the frame's bytes it is, or would have been. Absent where that cannot be told. */
  readonly offset?: number;
  readonly length?: number;
  /** Of a `bus-error`, as a positive number. */
  readonly errno?: number;
}

export interface Arrival {
  /** In microseconds on the clock of the frame's timestamp. In a bus capture, when the last payload came. */
  readonly dequeuedAt?: number;
  /** Whether the driver ran out of buffers just before this frame, so that a gap there is the reader's doing. */
  readonly wasLate?: boolean;
  /** From a board: its buffers were waiting for the network just before this frame, so that a gap there is the link's. */
  readonly wasHeldUp?: boolean;
  /** From a board: `v4l2-ctl` told of the frame and sent none of it, as it does with any that is flagged. */
  readonly lacksBytes?: boolean;
  /** Empty where the payload headers were seen to have none. */
  readonly clock?: FrameClock;
  readonly metadata?: FrameMetadata;
  readonly payloadFaults?: readonly PayloadFault[];
}

/** Whether a bus capture lacks some of the frame, so that its size and its picture say nothing of the camera. */
export const isCutByCapture = (arrival: Arrival | undefined): boolean =>
  arrival?.payloadFaults?.some(({ kind }) => kind === 'cut') ?? false;
