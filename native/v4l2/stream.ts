/** Gets frames out of a device: by mapped buffers, or by read() where it cannot stream. */
import { Failure } from '../../core/model/failure';
import {
  frameIn,
  isFlagged,
  planeBytes,
  storageBytes,
  type Frame,
  type FramePlane,
  type Room,
} from '../../core/model/frame';
import { checkFrameBytes } from '../../core/model/limits';
import type { Undelivered } from '../../core/model/evidence';
import { sum } from '../../core/common/numbers';
import type { Device, Handle } from './device';
import type { Stream, StreamOptions, Taken } from '../ffi/frame-stream';
import { errnoOf, monotonicNow, type Mapping } from '../ffi/kernel';
import { V4L2, type Answer, type Argument } from './videodev';

/** A node's queue of buffers. */
export interface Queue {
  readonly handle: Handle;
  readonly type: number;
  readonly multiplanar: boolean;
}

type Buffer = Answer<'DQBUF'>;

export const DEFAULT_BUFFERS = 6;
/** How many withheld frames are measured. */
const SIZES_WANTED = 4;

function unlessBusy<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (errnoOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

function ignoringErrors(step: () => unknown): void {
  try {
    step();
  } catch {
    // An unplugged device refuses everything, and the rest must still be released.
  }
}

const microsecondsOf = ({ timestamp }: Buffer): number => Number(timestamp.tv_sec * 1_000_000n + timestamp.tv_usec);

export class MappedStream implements Stream {
  readonly buffers: number;
  private readonly mapped: { length: number; mapping: Mapping }[][] = [];
  /** The buffers' indexes, in the order that they were last queued. */
  private queued: number[] = [];
  private readonly everDelivered = new Set<number>();
  private storage = new Uint8Array(0);
  private taken = 0;
  private lastSequence = -1;
  /** The frames, by their count, before which the driver may have had nowhere to put one. */
  private readonly lateFrames = new Set<number>();
  /** A failure to requeue is reported after the frame that was already copied. */
  private pending?: { error: unknown };

  constructor(
    private readonly queue: Queue,
    private readonly options: StreamOptions,
  ) {
    const { handle, type } = queue;
    const count = options.buffers ?? DEFAULT_BUFFERS;
    this.buffers = handle.call('REQBUFS', { type, memory: V4L2.MEMORY_MMAP, count }).count;
    try {
      if (this.buffers === 0)
        throw new Failure('device-error', `The driver of ${handle.path} gave no buffers`, 'try a smaller size');
      for (let index = 0; index < this.buffers; index++) this.mapAndQueue(index);
      checkFrameBytes(sum(this.mapped[0].map(({ length }) => length)));
      handle.call('STREAMON', type);
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  take(wantsBytes = true, room?: Room): Taken | undefined {
    if (this.pending) throw this.pending.error;
    const buffer = unlessBusy(() => this.queue.handle.call('DQBUF', this.blank()));
    if (!buffer) return undefined;
    const frame = this.frameOf(buffer, wantsBytes, room);
    const wasLate = this.lateFrames.delete(this.taken);
    this.lastSequence = buffer.sequence;
    this.everDelivered.add(buffer.index);
    try {
      this.enqueue(buffer.index);
      this.noteBacklog();
    } catch (error) {
      this.pending = { error };
    }
    this.taken++;
    return { frame, wasLate };
  }

  /** uvcvideo numbers and stamps a buffer as a frame begins, and queues it again as it is if the frame is damaged. */
  undelivered(): Undelivered {
    const buffers = this.queued.map((index) => ({ ...this.query(index), index }));
    const begun = buffers.filter((buffer) => microsecondsOf(buffer) > 0 && buffer.sequence > this.lastSequence);
    begun.sort((a, b) => b.sequence - a.sequence);
    // The newest may still be filling.
    const measurable = begun.slice(1).filter(({ index }) => !this.everDelivered.has(index));
    return {
      begun: begun.length > 0 ? begun[0].sequence - this.lastSequence : 0,
      sizes: measurable.slice(0, SIZES_WANTED).map(({ index }) => this.filledBytes(index)),
    };
  }

  stop(): void {
    const { handle, type } = this.queue;
    ignoringErrors(() => handle.call('STREAMOFF', type));
    for (const { mapping } of this.mapped.splice(0).flat()) mapping.release();
    ignoringErrors(() => handle.call('REQBUFS', { type, memory: V4L2.MEMORY_MMAP, count: 0 }));
  }

  private blank(index = 0): Argument<'QBUF'> {
    const { type, multiplanar } = this.queue;
    const { sizeimage } = this.options;
    const planes = multiplanar && { length: sizeimage.length, m: { planes: sizeimage.map(() => ({})) } };
    return { type, memory: V4L2.MEMORY_MMAP, index, ...planes };
  }

  private planesOf({ bytesused, length, m }: Buffer): Buffer['m']['planes'] {
    return this.queue.multiplanar ? m.planes : [{ bytesused, length, data_offset: 0, m: { mem_offset: m.offset } }];
  }

  private mapAndQueue(index: number): void {
    const { handle } = this.queue;
    this.mapped.push([]);
    for (const { length, m } of this.planesOf(handle.call('QUERYBUF', this.blank(index))))
      this.mapped[index].push({ length, mapping: handle.node.map(m.mem_offset, length) });
    this.enqueue(index);
  }

  private enqueue(index: number): void {
    this.queue.handle.call('QBUF', this.blank(index));
    this.queued = [...this.queued.filter((other) => other !== index), index];
  }

  /** Not logged, since it would push the calls that matter out of the log. */
  private query(index: number): Buffer {
    return this.queue.handle.node.ioctl('QUERYBUF', this.blank(index));
  }

  /** If the other buffers are all full, the driver has been dropping frames, and the gap will show behind them. */
  private noteBacklog(): void {
    // Some hardware needs a buffer in hand beside the one that it is filling.
    const reserve = this.buffers > 3 ? 1 : 0;
    const others = this.queued.slice(0, -1).reverse();
    let empty = 0;
    for (const index of others) {
      if (!(this.query(index).flags & (V4L2.BUF_FLAG_DONE | V4L2.BUF_FLAG_ERROR))) empty++;
      if (empty > reserve) return;
    }
    for (let ahead = this.buffers - empty; ahead <= this.buffers; ahead++) this.lateFrames.add(this.taken + ahead);
  }

  private frameOf(buffer: Buffer, wantsBytes: boolean, room?: Room): Frame {
    const own = this.mapped.at(buffer.index);
    if (!own)
      throw new Failure(
        'device-error',
        `The driver of ${this.queue.handle.path} handed back buffer ${buffer.index} of ${this.buffers}`,
        'report it to its maintainers',
      );
    const planes = this.planesOf(buffer).map(({ bytesused, data_offset: dataOffset }, index): FramePlane => {
      const { length } = own[index];
      const end = this.options.wholeBuffers ? length : Math.min(bytesused, length);
      return {
        bytesused,
        dataOffset,
        length,
        payload: Math.max(0, end - dataOffset),
        skipped: Math.min(end, dataOffset),
      };
    });
    const lent = wantsBytes ? room?.(storageBytes({ planes })) : undefined;
    if (!lent && this.storage.length < storageBytes({ planes }))
      this.storage = new Uint8Array(sum(own.map(({ length }) => length)));
    const { sequence, flags, field } = buffer;
    const frame = frameIn(lent ?? this.storage, { sequence, flags, field, planes, timestamp: microsecondsOf(buffer) });
    if (!wantsBytes && !isFlagged(frame)) return frame;
    for (const [index, { skipped, payload }] of planeBytes(frame).entries()) {
      own[index].mapping.copy(0, skipped);
      own[index].mapping.copy(skipped.length, payload);
    }
    return frame;
  }

  /** A new buffer is all zeros, so this is how far the driver has written into it. */
  private filledBytes(index: number): number {
    const [{ length, mapping }] = this.mapped[index];
    const bytes = new Uint8Array(length);
    mapping.copy(0, bytes);
    let end = length;
    while (end > 0 && bytes[end - 1] === 0) end--;
    return end;
  }
}

/** read() gives no metadata, so frames are numbered and stamped here. */
function readStream(device: Device, { sizeimage }: StreamOptions): Stream {
  checkFrameBytes(sum(sizeimage));
  const storage = new Uint8Array(sum(sizeimage));
  let sequence = 0;
  return {
    // Nothing else ends such a stream, and until it ends the driver takes no other mode.
    stop: () => ignoringErrors(() => device.reopen()),
    take() {
      const bytes = unlessBusy(() => device.node.read(storage));
      if (bytes === undefined) return undefined;
      const planes = [{ bytesused: bytes, dataOffset: 0, length: storage.length, payload: bytes, skipped: 0 }];
      const info = { sequence: sequence++, timestamp: monotonicNow(), flags: 0, field: 0, planes };
      return { frame: frameIn(storage, info) };
    },
  };
}

export function startStream(device: Device, options: StreamOptions): Stream {
  const { node, caps, bufferType: type, identity } = device;
  if (node.stream) return node.stream({ ...options, buffers: options.buffers ?? DEFAULT_BUFFERS });
  if (caps & V4L2.CAP_READWRITE && !(caps & V4L2.CAP_STREAMING)) return readStream(device, options);
  return new MappedStream({ handle: device, type, multiplanar: identity.multiplanar }, options);
}
