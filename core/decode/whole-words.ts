/** Samples that a kernel can load as they lie. */
import type { Component, RawFormat } from '../formats/format';

/** Evenly spaced samples that each have a byte, or a little-endian 16-bit word, to themselves. */
export interface Words {
  readonly bytes: 1 | 2;
  /** In words: where the first is in its line, and from each to the next. */
  readonly first: number;
  readonly step: number;
  /** How far a sample is above the bottom of its word. */
  readonly shift: number;
}

export function wordsOf(format: RawFormat, { plane: index, grid, bits }: Component): Words | undefined {
  const plane = format.planes[index];
  const [samples] = grid;
  if (plane.lines > 1 || grid.length > 1 || bits < 8 || bits > 16) return undefined;
  const bytes = bits === 8 ? 1 : 2;
  const step = plane.bytes / samples.length / bytes;
  const [{ byte, bit: shift }] = samples[0].ranges;
  const first = byte / bytes;
  const isRegular = samples.every(({ ranges }, place) =>
    ranges.every((range) => 8 * (range.byte - bytes * (first + place * step)) + range.bit - range.to === shift),
  );
  const isWhole = Number.isInteger(step) && Number.isInteger(first) && shift + bits <= 8 * bytes;
  return isRegular && isWhole ? { bytes, first, step, shift } : undefined;
}
