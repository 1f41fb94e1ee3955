/** The virtual camera's formats, sizes and rates. */
import { Colorspace } from '../../../core/color/colorimetry';
import { storageOf } from '../../../core/formats/format';
import { layoutOf, strideUnitOf } from '../../../core/formats/layout';
import { formatOf, FORMATS } from '../../../core/formats/table';
import { alignUp, clamp } from '../../../core/common/numbers';
import type { Reading } from '../../../core/model/reading';
import { Field } from '../../../core/model/v4l2-names';
import { V4L2, type Argument } from '../../../native/v4l2/videodev';
import type { Handlers } from './ioctls';

export const MJPEG = 'MJPG';

const UNCOMPRESSED = FORMATS.flatMap((format) => storageOf(format) ?? []);
const OFFERED = [...UNCOMPRESSED, formatOf(MJPEG)];
const LARGEST_SIDE = 8192;
const LARGEST_STRIDE = 2 ** 17;
const FASTEST = 240;
const JPEG_HEADER_ROOM = 1024;

const SIDES = {
  min_width: 1,
  min_height: 1,
  max_width: LARGEST_SIDE,
  max_height: LARGEST_SIDE,
  step_width: 1,
  step_height: 1,
};
const INTERVALS = { min: { numerator: 1, denominator: FASTEST }, max: { numerator: 1, denominator: 1 } };

export interface Mode {
  readonly reading: Reading;
  /** Where each memory plane lies in the frame. */
  readonly buffers: readonly { start: number; size: number; stride: number }[];
}

export function modeFor(
  id: string,
  askedWidth: number,
  askedHeight: number,
  askedStrides: readonly number[] = [],
): Mode {
  const width = clamp(askedWidth, 1, LARGEST_SIDE);
  const height = clamp(askedHeight, 1, LARGEST_SIDE);
  if (id === MJPEG) {
    const size = 2 * alignUp(width, 16) * alignUp(height, 8) + JPEG_HEADER_ROOM;
    return { reading: { format: id, width, height }, buffers: [{ start: 0, size, stride: 0 }] };
  }
  const format = UNCOMPRESSED.find((offered) => offered.id === id) ?? UNCOMPRESSED[0];
  const size = { format: format.id, width, height };
  const tight = layoutOf(format, size).planes.slice(0, format.memoryPlanes);
  const strides = tight.map(({ stride }, plane) =>
    alignUp(clamp(askedStrides[plane] ?? 0, stride, LARGEST_STRIDE), strideUnitOf(format, plane)),
  );
  const reading = { ...size, strides };
  const layout = layoutOf(format, reading);
  const whole = { start: 0, size: layout.bytes, stride: strides[0] };
  return { reading, buffers: format.memoryPlanes > 1 ? layout.planes : [whole] };
}

export class Modes {
  private timeperframe = { numerator: 1, denominator: 30 };

  constructor(public current: Mode) {}

  /** In microseconds. */
  get period(): number {
    return (1e6 * this.timeperframe.numerator) / this.timeperframe.denominator;
  }

  readonly handlers: Handlers = {
    ENUM_FMT: ({ index }) => OFFERED[index] && { pixelformat: OFFERED[index].id, description: OFFERED[index].name },
    ENUM_FRAMESIZES: ({ index }) => (index ? undefined : { type: V4L2.FRMSIZE_TYPE_CONTINUOUS, stepwise: SIDES }),
    ENUM_FRAMEINTERVALS: ({ index }) =>
      index ? undefined : { type: V4L2.FRMSIZE_TYPE_CONTINUOUS, stepwise: INTERVALS },
    G_FMT: () => this.format(),
    S_FMT: ({ fmt: { pix_mp: asked } }) => {
      const strides = asked.plane_fmt.map(({ bytesperline }) => bytesperline);
      this.current = modeFor(asked.pixelformat, asked.width, asked.height, strides);
      return this.format();
    },
    G_PARM: () => this.parameters(),
    S_PARM: ({ parm: { capture } }) => {
      const fps = capture.timeperframe.denominator / capture.timeperframe.numerator;
      this.timeperframe = fps > FASTEST ? INTERVALS.min : fps >= 1 ? capture.timeperframe : INTERVALS.max;
      return this.parameters();
    },
  };

  private format(): Argument<'G_FMT'> {
    const { reading, buffers } = this.current;
    const { format: pixelformat, width, height } = reading;
    const plane_fmt = buffers.map(({ size, stride }) => ({ sizeimage: size, bytesperline: stride }));
    const picture = { pixelformat, width, height, field: Field.none, colorspace: Colorspace.srgb };
    return { fmt: { pix_mp: { ...picture, plane_fmt, num_planes: plane_fmt.length } } };
  }

  private parameters(): Argument<'G_PARM'> {
    return { parm: { capture: { capability: V4L2.CAP_TIMEPERFRAME, timeperframe: this.timeperframe } } };
  }
}
