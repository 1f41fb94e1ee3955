/**
 * From 1.18 to 1.22, on a node that can compose, `v4l2-ctl` writes only the compose rectangle's size of the common
 * 8-bit formats, with no padding, and does not say so.
 */
import { layoutFor } from '../../../core/guess/frame-sizes';
import type { Reading } from '../../../core/model/reading';

export interface Cropping {
  /** What is written for each frame. */
  readonly bytes: number;
  /** Puts the rows back at their strides. What never came is 0. */
  restore(cropped: Uint8Array, whole: Uint8Array): void;
}

/** What those versions would do to such frames. Undefined where it would change nothing. */
export function croppingOf(
  claim: Reading,
  size: { width: number; height: number },
  sizeimage: number,
): Cropping | undefined {
  const whole = layoutFor(claim);
  const part = layoutFor({ format: claim.format, width: size.width, height: size.height });
  if (!whole || !part || part.bytes >= sizeimage || size.width > claim.width || size.height > claim.height)
    return undefined;
  return {
    bytes: part.bytes,
    restore(cropped, target) {
      target.fill(0);
      for (const [index, { start, lines, rowBytes }] of part.planes.entries()) {
        const place = whole.planes[index];
        for (let line = 0; line < lines; line++) {
          const row = cropped.subarray(start + line * rowBytes, start + (line + 1) * rowBytes);
          const at = place.start + line * place.stride;
          if (at + row.length <= target.length) target.set(row, at);
        }
      }
    },
  };
}
