/** The virtual camera's device node. */
import { setTimeout as sleep } from 'node:timers/promises';
import { clamp } from '../../../core/common/numbers';
import { PATTERNS } from '../../../core/patterns/patterns';
import { VIRTUAL, type VirtualFault } from '../../../core/patterns/virtual-faults';
import { Field } from '../../../core/model/v4l2-names';
import { Poll, SystemError, type DeviceNode } from '../../../native/ffi/kernel';
import { V4L2, type Argument } from '../../../native/v4l2/videodev';
import { Controls } from './controls';
import { ioctlsFrom } from './ioctls';
import { MJPEG, modeFor, Modes, type Mode } from './modes';
import { VirtualStream, type Dequeued } from './stream';

const MOST_BUFFERS = 32;

/** With a fault it starts as a webcam does, which also leaves a slow computer time to keep up. */
function firstMode(fault?: VirtualFault): Mode {
  if (!fault) return modeFor('YUYV', 1280, 720);
  return modeFor(fault === 'lost-packets' ? MJPEG : 'YUYV', 640, 480);
}

function planesOf({ buffers }: Mode, bytesUsed: readonly number[] = []): Argument<'DQBUF'> {
  const planes = buffers.map(({ start, size }, plane) => ({
    length: size,
    bytesused: bytesUsed[plane] ?? size,
    m: { mem_offset: start },
  }));
  return { length: planes.length, m: { planes } };
}

function bufferOf(mode: Mode, { index, sequence, time, bytesUsed, isFlagged }: Dequeued): Argument<'DQBUF'> {
  const timestamp = { tv_sec: BigInt(time) / 1_000_000n, tv_usec: BigInt(time) % 1_000_000n };
  const flags = V4L2.BUF_FLAG_TIMESTAMP_MONOTONIC | (isFlagged ? V4L2.BUF_FLAG_ERROR : 0);
  return { ...planesOf(mode, bytesUsed), index, sequence, timestamp, field: Field.none, flags };
}

export function openVirtual(fault?: VirtualFault): DeviceNode {
  const modes = new Modes(firstMode(fault));
  const controls = new Controls(fault);
  let input = 0;
  let empty: number[] = [];
  let stream: VirtualStream | undefined;

  const answer = ioctlsFrom({
    ...modes.handlers,
    ...controls.handlers,
    QUERYCAP: () => ({
      driver: 'planescope',
      card: 'Virtual camera',
      bus_info: VIRTUAL,
      capabilities: V4L2.CAP_VIDEO_CAPTURE_MPLANE | V4L2.CAP_STREAMING,
    }),
    ENUMINPUT: ({ index }) => PATTERNS[index] && { name: PATTERNS[index].name },
    G_INPUT: () => input,
    S_INPUT(index) {
      if (index >= PATTERNS.length) return undefined;
      input = index;
      return input;
    },
    REQBUFS: ({ count }) => ({ count: Math.min(count, MOST_BUFFERS) }),
    QUERYBUF: ({ index }) => ({ ...planesOf(modes.current), flags: stream?.isDone(index) ? V4L2.BUF_FLAG_DONE : 0 }),
    QBUF({ index }) {
      empty.push(index);
      return {};
    },
    DQBUF() {
      const dequeued = stream?.dequeue();
      if (!dequeued) throw new SystemError('EAGAIN', 'VIDIOC_DQBUF');
      return bufferOf(modes.current, dequeued);
    },
    STREAMON(type) {
      stream = new VirtualStream(modes.current, modes.period, controls, empty, PATTERNS[input].bands);
      return type;
    },
    STREAMOFF(type) {
      stream = undefined;
      empty = [];
      return type;
    },
  });

  function signals(): number {
    stream?.catchUp();
    return (stream?.isFrameReady ? Poll.frame : 0) | (controls.hasEvents ? Poll.event : 0);
  }

  return {
    ioctl(name, argument) {
      stream?.catchUp();
      return answer(name, argument);
    },
    map(offset) {
      const plane = modes.current.buffers.findIndex(({ start }) => start === offset);
      return {
        copy(from, target) {
          if (target.length > 0)
            target.set(
              stream
                ?.bytes()
                .at(plane)
                ?.subarray(from, from + target.length) ?? [],
            );
        },
        release: () => undefined,
      };
    },
    read() {
      throw new SystemError('EINVAL', 'read');
    },
    async poll(milliseconds) {
      const wait = signals() ? 0 : (stream?.untilNext ?? Infinity);
      await sleep(clamp(Math.ceil(wait / 1000), 0, milliseconds));
      return signals();
    },
    close: () => (stream = undefined),
  };
}
