/** Two fields that arrive apart, as one sequential picture. */
import type { Decoded } from '../decode/picture';
import { rawFormatOf } from '../decode/raster';
import { layoutOf } from '../formats/layout';
import { alignUp, joinBytes } from '../common/numbers';
import { Field } from '../model/v4l2-names';
import { undecodable, type Decode } from './codec';

type Samples = Pick<Decoded, 'data' | 'shape'> & { planeSizes?: number[] };

export function stackFields(first: Samples, second: Samples, field: number): Decoded {
  const { shape } = first;
  const format = rawFormatOf(shape);
  const layouts = [first, second].map((half) => layoutOf(format, half.shape, half.planeSizes));
  if (format.planes.some((plane) => plane.arrangement || shape.height !== alignUp(shape.height, plane.down))) {
    throw undecodable(
      `Fields of ${shape.height} rows of ${format.id} cannot be woven`,
      'view them one by one, or as bob',
    );
  }
  const planes = format.planes.flatMap((_, index) =>
    [first, second].map(({ data }, half) => {
      const { start, stride, lines, limit } = layouts[half].planes[index];
      const bytes = new Uint8Array(stride * lines);
      bytes.set(data.subarray(start, Math.min(limit, start + bytes.length)));
      return bytes;
    }),
  );
  const strides = layouts[0].planes.map((plane) => plane.stride);
  return {
    data: joinBytes(planes),
    shape: {
      format: shape.format,
      width: shape.width,
      height: 2 * shape.height,
      strides,
      shift: shape.shift,
      swapBytes: shape.swapBytes,
      field,
    },
  };
}

/** Weaves each `alternate` field with the one before. A file does not say which is which: there, top comes first. */
export function fieldWeaver(): Decode {
  let previous: Samples | undefined;
  return (frame, reading) => {
    const current = {
      data: Uint8Array.from(frame.data),
      shape: reading,
      planeSizes: frame.planes.map((plane) => plane.payload),
    };
    const other = previous?.data.length === current.data.length ? { ...previous, shape: reading } : current;
    const isTop = frame.field === Field.top || (frame.field !== Field.bottom && frame.sequence % 2 === 0);
    previous = current;
    return isTop ? stackFields(current, other, Field.seqTb) : stackFields(other, current, Field.seqTb);
  };
}
