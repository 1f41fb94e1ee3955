/** A camera driver in software. It stands behind the same system calls as a real one, so the rest cannot tell. */
import { setTimeout as sleep } from 'node:timers/promises';
import { storageOf } from '../../core/formats/format';
import { layoutOf, strideUnitOf, type Layout } from '../../core/formats/layout';
import { FORMATS } from '../../core/formats/table';
import { alignUp, clamp } from '../../core/numbers';
import { PatternCanvas } from '../../core/patterns/canvas';
import { PATTERNS } from '../../core/patterns/patterns';
import type { Reading } from '../../core/reading';
import { Field } from '../../core/v4l2-names';
import { Colorspace } from '../../core/color/colorimetry';
import { monotonicNow, Poll, SystemError, type DeviceNode, type Kernel } from '../../native/kernel';
import { roundTrip, type CType } from '../../native/struct';
import { IOCTLS, V4L2, type Answer, type Argument, type IoctlName } from '../../native/videodev';

export const VIRTUAL = 'virtual';

const OFFERED = FORMATS.flatMap((format) => storageOf(format) ?? []);
const [LARGEST_SIDE, LARGEST_STRIDE, FASTEST] = [8192, 2 ** 17, 240];

/** Each answers with the members that it fills in; undefined is EINVAL. */
export type Handlers = { [Name in IoctlName]?: (argument: Answer<Name>) => Argument<Name> | undefined };

const memory = new Uint8Array(2 ** 17);

/** An ioctl entry point that sees and gives whole structs, as the kernel does. */
export function ioctlsFrom(handlers: Handlers): DeviceNode['ioctl'] {
  return (name, argument) => {
    const whole = (value: unknown): never =>
      roundTrip(IOCTLS[name].type as CType<unknown>, value, memory, 0n, () => undefined) as never;
    const answer = handlers[name]?.(whole(argument));
    if (answer === undefined) throw new SystemError(handlers[name] ? 'EINVAL' : 'ENOTTY', `VIDIOC_${name}`);
    return whole(typeof answer === 'object' ? { ...(argument as object), ...answer } : answer);
  };
}

interface Mode {
  readonly reading: Reading;
  readonly layout: Layout;
  /** Where each memory plane lies in the frame. */
  readonly buffers: readonly { start: number; size: number; stride: number }[];
}

function modeFor(id: string, askedWidth: number, askedHeight: number, askedStrides: readonly number[]): Mode {
  const format = OFFERED.find((offered) => offered.id === id) ?? OFFERED[0];
  const size = {
    format: format.id,
    width: clamp(askedWidth, 1, LARGEST_SIDE),
    height: clamp(askedHeight, 1, LARGEST_SIDE),
  };
  const tight = layoutOf(format, size).planes.slice(0, format.memoryPlanes);
  const strides = tight.map(({ stride }, plane) =>
    alignUp(clamp(askedStrides[plane] ?? 0, stride, LARGEST_STRIDE), strideUnitOf(format, plane)),
  );
  const reading = { ...size, strides };
  const layout = layoutOf(format, reading);
  return {
    reading,
    layout,
    buffers: format.memoryPlanes > 1 ? layout.planes : [{ start: 0, size: layout.bytes, stride: strides[0] }],
  };
}

function openVirtual(): DeviceNode {
  let [mode, input, timeperframe] = [modeFor('YUYV', 1280, 720, []), 0, { numerator: 1, denominator: 30 }];
  let stream: { canvas: PatternCanvas; start: number; next: number } | undefined;
  let queued: number[] = [];
  const period = (): number => (1e6 * timeperframe.numerator) / timeperframe.denominator;
  const untilDue = (): number => (stream ? stream.start + stream.next * period() - monotonicNow() : Infinity);
  const planes = (): Argument<'DQBUF'> => ({
    length: mode.buffers.length,
    m: { planes: mode.buffers.map(({ start, size }) => ({ length: size, bytesused: size, m: { mem_offset: start } })) },
  });
  const format = (): Argument<'G_FMT'> => {
    const { format: pixelformat, width, height } = mode.reading;
    const plane_fmt = mode.buffers.map(({ size, stride }) => ({ sizeimage: size, bytesperline: stride }));
    return {
      fmt: {
        pix_mp: {
          pixelformat,
          width,
          height,
          field: Field.none,
          colorspace: Colorspace.srgb,
          plane_fmt,
          num_planes: plane_fmt.length,
        },
      },
    };
  };
  const parameters = (): Argument<'G_PARM'> => ({
    parm: { capture: { capability: V4L2.CAP_TIMEPERFRAME, timeperframe } },
  });
  const sides = {
    min_width: 1,
    min_height: 1,
    max_width: LARGEST_SIDE,
    max_height: LARGEST_SIDE,
    step_width: 1,
    step_height: 1,
  };
  const intervals = { min: { numerator: 1, denominator: FASTEST }, max: { numerator: 1, denominator: 1 } };

  const ioctl = ioctlsFrom({
    QUERYCAP: () => ({
      driver: 'planescope',
      card: 'Virtual camera',
      bus_info: VIRTUAL,
      capabilities: V4L2.CAP_VIDEO_CAPTURE_MPLANE | V4L2.CAP_STREAMING,
    }),
    ENUM_FMT: ({ index }) => OFFERED[index] && { pixelformat: OFFERED[index].id, description: OFFERED[index].name },
    ENUM_FRAMESIZES: ({ index }) => (index ? undefined : { type: V4L2.FRMSIZE_TYPE_CONTINUOUS, stepwise: sides }),
    ENUM_FRAMEINTERVALS: ({ index }) =>
      index ? undefined : { type: V4L2.FRMSIZE_TYPE_CONTINUOUS, stepwise: intervals },
    ENUMINPUT: ({ index }) => PATTERNS[index] && { name: PATTERNS[index].name },
    G_INPUT: () => input,
    S_INPUT: (index) => (index < PATTERNS.length ? (input = index) : undefined),
    G_FMT: format,
    S_FMT({ fmt: { pix_mp: asked } }) {
      mode = modeFor(
        asked.pixelformat,
        asked.width,
        asked.height,
        asked.plane_fmt.map(({ bytesperline }) => bytesperline),
      );
      return format();
    },
    G_PARM: parameters,
    S_PARM({ parm: { capture } }) {
      const fps = capture.timeperframe.denominator / capture.timeperframe.numerator;
      timeperframe = fps > FASTEST ? intervals.min : fps >= 1 ? capture.timeperframe : intervals.max;
      return parameters();
    },
    REQBUFS: ({ count }) => ({ count: Math.min(count, 32) }),
    QUERYBUF: planes,
    QBUF({ index }) {
      queued.push(index);
      return {};
    },
    DQBUF() {
      if (!stream || queued.length === 0 || untilDue() > 0) throw new SystemError('EAGAIN', 'VIDIOC_DQBUF');
      // Like a real driver, it drops the frames for which no buffer was waiting.
      const sequence = stream.next + Math.max(0, Math.floor(-untilDue() / period()) + 1 - queued.length);
      const time = BigInt(Math.round(stream.start + sequence * period()));
      stream.next = sequence + 1;
      const timestamp = { tv_sec: time / 1_000_000n, tv_usec: time % 1_000_000n };
      return {
        ...planes(),
        index: queued.shift(),
        sequence,
        timestamp,
        field: Field.none,
        flags: V4L2.BUF_FLAG_TIMESTAMP_MONOTONIC,
      };
    },
    STREAMON(type) {
      const canvas = new PatternCanvas(mode.reading, PATTERNS[input].bands);
      canvas.draw(0);
      stream = { canvas, start: monotonicNow(), next: 0 };
      return type;
    },
    STREAMOFF(type) {
      [stream, queued] = [undefined, []];
      return type;
    },
  });
  return {
    ioctl,
    map: (start) => ({
      copy(from, target) {
        if (!stream || target.length === 0) return;
        if (start === 0) stream.canvas.draw(stream.next - 1);
        target.set(stream.canvas.data.subarray(start + from, start + from + target.length));
      },
      release: () => undefined,
    }),
    read() {
      throw new SystemError('EINVAL', 'read');
    },
    async poll(milliseconds) {
      await sleep(clamp(Math.ceil(untilDue() / 1000), 0, milliseconds));
      return untilDue() <= 0 ? Poll.frame : 0;
    },
    close: () => (stream = undefined),
  };
}

export const virtualKernel: Kernel = { nodes: () => [{ path: VIRTUAL }], open: openVirtual, holders: () => [] };
