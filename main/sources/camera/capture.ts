import { formatOf } from '../../../core/formats/table';
import type { Arrival } from '../../../core/model/arrival';
import type { Silence } from '../../../core/model/evidence';
import type { Finding } from '../../../core/model/finding';
import type { Room } from '../../../core/model/frame';
import { clamp, sum } from '../../../core/common/numbers';
import type { SourceInfo } from '../../../core/model/source';
import { clockOf } from '../../../core/usb/metadata';
import type { Device } from '../../../native/v4l2/device';
import { monotonicNow } from '../../../native/ffi/kernel';
import type { Stream } from '../../../native/ffi/frame-stream';
import { DEFAULT_BUFFERS, startStream } from '../../../native/v4l2/stream';
import { MetadataStream } from '../../../native/usb/metadata-stream';
import type { Delivery } from '../source';

const MOST_BUFFERS = 32;
const BUFFER_MEMORY = 128 * 2 ** 20;

/** A webcam's buffers are ordinary memory, so it gets enough to ride out a busy moment. Others' may be scarce. */
function usualBuffers({ identity, kernel }: Device, sizeimage: readonly number[]): number {
  // Behind a slow link, each buffer more only makes the picture older.
  if (kernel.remote) return DEFAULT_BUFFERS;
  if (identity.driver !== 'uvcvideo' && identity.driver !== 'planescope') return DEFAULT_BUFFERS;
  return clamp(Math.floor(BUFFER_MEMORY / sum(sizeimage)), DEFAULT_BUFFERS, MOST_BUFFERS);
}

/** One run of a camera's video, with its metadata beside it. */
export class Capture {
  private readonly video: Stream;
  private readonly metadata?: MetadataStream;
  private delivered = 0;
  private lastFrame = performance.now();

  constructor(device: Device, { claim, sizeimage = [] }: SourceInfo, buffers?: number, metadataNode?: string) {
    const format = formatOf(claim.format);
    this.metadata = metadataNode ? MetadataStream.start(device.kernel, metadataNode) : undefined;
    try {
      this.video = startStream(device, {
        sizeimage,
        buffers: buffers ?? usualBuffers(device, sizeimage),
        wholeBuffers: format.kind === 'coded' && format.needsWholeBuffer,
      });
    } catch (error) {
      this.metadata?.stop();
      throw error;
    }
    this.restartWait();
  }

  get buffers(): number | undefined {
    return this.video.buffers;
  }

  get flaw(): Finding | undefined {
    return this.video.flaw;
  }

  get silentSeconds(): number {
    return (performance.now() - Math.max(this.lastFrame, this.video.lastPieceAt ?? 0)) / 1000;
  }

  take(wantsBytes: boolean, room?: Room): Omit<Delivery, 'claim'> | undefined {
    const taken = this.video.take(wantsBytes, room);
    if (!taken) return undefined;
    const { frame, wasLate } = taken;
    const dequeuedAt = monotonicNow();
    const metadata = this.metadata?.take(frame.sequence);
    const arrival: Arrival = taken.arrival ?? { dequeuedAt, wasLate, metadata, clock: metadata && clockOf(metadata) };
    this.delivered++;
    return { frame, arrival };
  }

  /** Time that the reader took over a frame is not the camera's silence. */
  restartWait(): void {
    this.lastFrame = performance.now();
  }

  silence(): Silence {
    const seconds = Math.floor(this.silentSeconds);
    return { seconds, delivered: this.delivered, undelivered: this.video.undelivered?.() };
  }

  stop(): void {
    this.video.stop();
    this.metadata?.stop();
  }
}
