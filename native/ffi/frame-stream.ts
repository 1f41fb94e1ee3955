/** A running stream, whether its buffers are mapped here or its frames come from a board. */
import type { Arrival } from '../../core/model/arrival';
import type { Undelivered } from '../../core/model/evidence';
import type { Finding } from '../../core/model/finding';
import type { Frame, Room } from '../../core/model/frame';

export interface Taken {
  readonly frame: Frame;
  /** Whether the driver had run out of buffers just before it. Absent where that cannot be told. */
  readonly wasLate?: boolean;
  /** From a board, whose clock and queue are its own. */
  readonly arrival?: Arrival;
}

export interface Stream {
  readonly buffers?: number;
  /** When the last piece of a frame came, by `performance.now()`, where frames come in pieces. */
  readonly lastPieceAt?: number;
  /** What it cannot deliver as the driver did. It is known once a frame has come. */
  readonly flaw?: Finding;
  /** The next frame if one is ready. Its bytes last until the next call; unless they are wanted or flagged, they are an old frame's. */
  take(wantsBytes?: boolean, room?: Room): Taken | undefined;
  undelivered?(): Undelivered;
  /** Releases everything, whatever state the device is in. */
  stop(): void;
}

export interface StreamOptions {
  readonly sizeimage: readonly number[];
  readonly buffers?: number;
  /** Keeps each plane's whole buffer, not only `bytesused`. */
  readonly wholeBuffers?: boolean;
}
