/** Code lengths of some bytes under different layouts, always over the same stretches so that they compare. */
import type { Layout } from '../formats/layout';
import { clamp, sum, times } from '../common/numbers';
import { codeLength, WINDOW_BYTES } from './code-length';
import { scatter } from './strides';

/** Places spread through the bytes, away from blank stretches: those are cheap under any layout that counts them as picture. */
function windowsIn(data: Uint8Array, count: number): number[] {
  const isBlankAt = (at: number): boolean => data.subarray(at, at + 24).every((byte) => byte === data[at]);
  const isClear = (offset: number): boolean =>
    times(WINDOW_BYTES / 24, (step) => offset + 24 * step).every((at) => !isBlankAt(at));
  return times(count, (window) => {
    const tries = times(8, (attempt) =>
      Math.floor(((window + scatter(8 * window + attempt)) / count) * (data.length - 1)),
    );
    return tries.find(isClear) ?? tries[0];
  });
}

export class LayoutCosts {
  private readonly known = new Map<string, number>();
  private readonly windows: readonly number[];

  constructor(
    private readonly data: Uint8Array,
    windowCount: number,
  ) {
    this.windows = windowsIn(data, windowCount);
  }

  /** Bits a byte in each stretch that the bytes hold. Padding counts as what the row before it did. */
  each(layout: Layout): (number | undefined)[] {
    return this.windows.map((offset) => {
      const frame = offset - (offset % layout.bytes);
      const { start, stride, plane, rowBytes, lines } =
        layout.planes.findLast((where) => frame + where.start <= offset) ?? layout.planes[0];
      const line = clamp(Math.floor((offset - frame - start) / stride), 2, lines - 1);
      const bytes = Math.min(WINDOW_BYTES, rowBytes);
      const column = Math.min((offset - frame - start) % stride, rowBytes - bytes);
      const at = frame + start + line * stride + column - (column % plane.bytes);
      if (at + bytes > this.data.length) return undefined;
      const key = `${at} ${stride} ${bytes} ${plane.bytes} ${plane.samples.map(({ component, bits, ranges }) => component + bits + ranges[0].byte + ranges[0].bit).join()}`;
      if (!this.known.has(key)) this.known.set(key, codeLength(this.data, plane, stride, at, bytes));
      return this.known.get(key);
    });
  }

  mean(layout: Layout): number {
    const lengths = this.each(layout).filter((length) => length !== undefined);
    return sum(lengths) / Math.max(1, lengths.length);
  }
}
