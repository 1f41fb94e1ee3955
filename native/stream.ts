/** Gets frames out of a device: by mapped buffers, or by read() where it cannot stream. */
import { Failure } from '../core/failure';
import { frameIn, planeBytes, storageBytes, type Frame, type FramePlane } from '../core/frame';
import { checkFrameBytes } from '../core/limits';
import { sum, times } from '../core/numbers';
import type { Device } from './device';
import { errnoOf, monotonicNow, type Mapping } from './kernel';
import { V4L2, type Answer, type Argument } from './videodev';

export interface Stream {
  readonly buffers?: number;
  /** The next frame if one is ready. Its bytes last until the next call; unless they are wanted, they are an old frame's. */
  take(wantsBytes?: boolean): Frame | undefined;
  /** Releases everything, whatever state the device is in. */
  stop(): void;
}

export interface StreamOptions {
  readonly sizeimage: readonly number[];
  readonly buffers?: number;
  /** Keeps each plane's whole buffer, not only `bytesused`. */
  readonly wholeBuffers?: boolean;
}

const DEFAULT_BUFFERS = 6;

function unlessBusy<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (errnoOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

function mappedStream(device: Device, { sizeimage, buffers = DEFAULT_BUFFERS, wholeBuffers }: StreamOptions): Stream {
  const { multiplanar } = device.identity;
  const kind = { type: device.bufferType, memory: V4L2.MEMORY_MMAP };
  const blank = (index = 0): Argument<'QBUF'> => ({
    ...kind,
    index,
    ...(multiplanar && { length: sizeimage.length, m: { planes: sizeimage.map(() => ({})) } }),
  });
  const planesOf = (buffer: Answer<'DQBUF'>): Answer<'DQBUF'>['m']['planes'] =>
    multiplanar
      ? buffer.m.planes
      : [{ bytesused: buffer.bytesused, length: buffer.length, data_offset: 0, m: { mem_offset: buffer.m.offset } }];
  const mapped: { length: number; mapping: Mapping }[][] = [];
  const stop = (): void => {
    const steps = [
      () => device.call('STREAMOFF', kind.type),
      ...mapped
        .splice(0)
        .flat()
        .map(
          ({ mapping }) =>
            () =>
              mapping.release(),
        ),
      () => device.call('REQBUFS', { ...kind, count: 0 }),
    ];
    for (const step of steps) {
      try {
        step();
      } catch {
        // An unplugged device refuses everything, and the rest must still be released.
      }
    }
  };

  const { count } = device.call('REQBUFS', { ...kind, count: buffers });
  try {
    if (count === 0)
      throw new Failure('device-error', `The driver of ${device.path} gave no buffers`, 'try a smaller size');
    times(count, (index) => {
      mapped.push([]);
      for (const { length, m } of planesOf(device.call('QUERYBUF', blank(index))))
        mapped[index].push({ length, mapping: device.node.map(m.mem_offset, length) });
      device.call('QBUF', blank(index));
    });
    checkFrameBytes(sum(mapped[0].map(({ length }) => length)));
    device.call('STREAMON', kind.type);
  } catch (error) {
    stop();
    throw error;
  }

  let storage = new Uint8Array(0);
  /** A failure to requeue is reported after the frame that was already copied. */
  let pending: { error: unknown } | undefined;
  return {
    buffers: count,
    stop,
    take(wantsBytes = true) {
      if (pending) throw pending.error;
      const buffer = unlessBusy(() => device.call('DQBUF', blank()));
      if (!buffer) return undefined;
      const own = mapped.at(buffer.index);
      if (!own)
        throw new Failure(
          'device-error',
          `The driver of ${device.path} handed back buffer ${buffer.index} of ${count}`,
          'report it to its maintainers',
        );
      const planes = planesOf(buffer).map(({ bytesused, data_offset: dataOffset }, index): FramePlane => {
        const { length } = own[index];
        const end = wholeBuffers ? length : Math.min(bytesused, length);
        return {
          bytesused,
          dataOffset,
          length,
          payload: Math.max(0, end - dataOffset),
          skipped: Math.min(end, dataOffset),
        };
      });
      if (storage.length < storageBytes({ planes })) storage = new Uint8Array(sum(own.map(({ length }) => length)));
      const { sequence, flags, field, timestamp } = buffer;
      const frame = frameIn(storage, {
        sequence,
        flags,
        field,
        planes,
        timestamp: Number(timestamp.tv_sec * 1_000_000n + timestamp.tv_usec),
      });
      (wantsBytes ? planeBytes(frame) : []).forEach(({ skipped, payload }, index) => {
        own[index].mapping.copy(0, skipped);
        own[index].mapping.copy(skipped.length, payload);
      });
      try {
        device.call('QBUF', blank(buffer.index));
      } catch (error) {
        pending = { error };
      }
      return frame;
    },
  };
}

/** read() gives no metadata, so frames are numbered and stamped here. */
function readStream(device: Device, { sizeimage }: StreamOptions): Stream {
  checkFrameBytes(sum(sizeimage));
  const storage = new Uint8Array(sum(sizeimage));
  let sequence = 0;
  return {
    stop: () => undefined,
    take() {
      const bytes = unlessBusy(() => device.node.read(storage));
      if (bytes === undefined) return undefined;
      const planes = [{ bytesused: bytes, dataOffset: 0, length: storage.length, payload: bytes, skipped: 0 }];
      return frameIn(storage, { sequence: sequence++, timestamp: monotonicNow(), flags: 0, field: 0, planes });
    },
  };
}

export const startStream = (device: Device, options: StreamOptions): Stream =>
  device.caps & V4L2.CAP_STREAMING || !(device.caps & V4L2.CAP_READWRITE)
    ? mappedStream(device, options)
    : readStream(device, options);
