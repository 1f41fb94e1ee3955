/** The bytes of a picture's first plane, and how well a layout predicts them. */
import type { Raster } from '../../decode/raster';
import type { Plane } from '../../formats/format';
import { clamp, sum, times } from '../../common/numbers';
import { codeLength, WINDOW_BYTES } from '../../guess/code-length';
import { scatter } from '../../guess/strides';

const WINDOWS = 160;

export function firstPlaneBytes({ layout, picture }: Raster): Uint8Array {
  const [{ start, stride, lines }] = layout.planes;
  return picture.data.subarray(start, start + stride * lines);
}

/** Bits a byte, if the bytes were this plane at this stride. Every stride is judged on the same stretches. */
export function planeCost(data: Uint8Array, plane: Plane, stride: number, rowBytes: number): number {
  const rows = Math.floor(data.length / stride) - 2;
  const bytes = Math.min(WINDOW_BYTES, rowBytes, stride);
  const lengths = times(rows > 0 ? WINDOWS : 0, (window) => {
    const offset = Math.floor(((window + scatter(window)) / WINDOWS) * data.length);
    const row = clamp(Math.floor(offset / stride), 2, rows + 1);
    const column = Math.min(offset % stride, Math.min(rowBytes, stride) - bytes);
    return codeLength(data, plane, stride, row * stride + column - (column % plane.bytes), bytes);
  });
  return 0.1 + sum(lengths) / WINDOWS;
}
