import { orNothing } from '../../core/common/or-nothing';
import type { FrameMetadata } from '../../core/model/arrival';
import { Handle } from '../v4l2/device';
import type { Kernel } from '../ffi/kernel';
import type { Stream, Taken } from '../ffi/frame-stream';
import { MappedStream } from '../v4l2/stream';
import { V4L2 } from '../v4l2/videodev';

const BUFFERS = 32;

/** A webcam's metadata node, read beside its video. Video never depends on it, so nothing here throws. */
export class MetadataStream {
  /** A buffer that belongs to a frame still to come. */
  private ahead?: Taken;

  private constructor(
    private readonly handle: Handle,
    private readonly stream: Stream,
    private readonly format: string,
  ) {}

  /** Undefined if it cannot be had, as when another program has it. */
  static start(kernel: Kernel, path: string): MetadataStream | undefined {
    const handle = orNothing(() => new Handle(kernel, path));
    if (!handle) return undefined;
    const started = orNothing(() => {
      const type = V4L2.BUF_TYPE_META_CAPTURE;
      const { dataformat, buffersize } = handle.call('G_FMT', { type }).fmt.meta;
      const stream = new MappedStream(
        { handle, type, multiplanar: false },
        { sizeimage: [buffersize], buffers: BUFFERS },
      );
      return new MetadataStream(handle, stream, dataformat);
    });
    if (!started) handle.node.close();
    return started;
  }

  /** The driver completes it before the frame of the same number. Its bytes last until the next call. */
  take(sequence: number): FrameMetadata | undefined {
    for (let count = 0; count < BUFFERS; count++) {
      const taken = this.ahead ?? orNothing(() => this.stream.take());
      if (!taken) return undefined;
      const lead = (taken.frame.sequence - sequence) | 0;
      this.ahead = lead > 0 ? taken : undefined;
      if (lead > 0) return undefined;
      if (lead === 0) return { format: this.format, data: taken.frame.data };
    }
    return undefined;
  }

  stop(): void {
    this.stream.stop();
    this.handle.node.close();
  }
}
