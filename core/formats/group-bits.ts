/** What each bit of a plane's smallest repeating group holds. */
import { times } from '../common/numbers';
import type { RawFormat } from './format';

/** Adjacent bits of a byte: part of a sample, or padding. */
export interface BitRun {
  readonly bits: number;
  readonly component?: string;
  /** Like `Y1[9:8]`, `G` or `X`. */
  readonly label: string;
}

/** For each byte of the group in memory order, its runs from the top bit down. */
export function groupBits(format: RawFormat, index: number): BitRun[][] {
  const { bytes, lines } = format.planes[index];
  const pieces = format.components
    .filter(({ plane }) => plane === index)
    .flatMap(({ name, grid }) => {
      const samples = grid.flat();
      return samples.flatMap(({ ranges }, place) =>
        ranges.map((range) => {
          const number = samples.length > 1 ? String(place) : '';
          const part = ranges.length > 1 ? `[${range.to + range.bits - 1}:${range.to}]` : '';
          return { ...range, component: name, label: name + number + part };
        }),
      );
    })
    .sort((a, b) => b.bit - a.bit);
  return times(bytes * lines, (at) => {
    const runs: BitRun[] = [];
    let top = 8;
    for (const { line, byte, bit, bits, component, label } of pieces) {
      if (line * bytes + byte !== at) continue;
      if (top > bit + bits) runs.push({ bits: top - bit - bits, label: 'X' });
      runs.push({ bits, component, label });
      top = bit;
    }
    return top > 0 ? [...runs, { bits: top, label: 'X' }] : runs;
  });
}
