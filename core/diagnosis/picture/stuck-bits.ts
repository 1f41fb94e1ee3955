/** Bits of the samples that never change. */
import type { Histogram } from '../../analysis/histogram';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { bitLength } from './values';

const LEAST_DISTINCT_VALUES = 16;

function stuckBits({ counts }: Histogram): { bit: number; isSet: boolean; isLowest: boolean }[] {
  const used = Array.from(counts.keys()).filter((value) => counts[value] > 0);
  if (used.length < LEAST_DISTINCT_VALUES) return [];
  const always = used.reduce((a, b) => a & b);
  const ever = used.reduce((a, b) => a | b);
  const span = used[used.length - 1] - used[0];
  const varying = always ^ ever;
  // A bit must flip somewhere in a run of values that is longer than its period.
  return Array.from({ length: Math.max(0, bitLength(span) - 1) }, (_, bit) => bit)
    .filter((bit) => !((varying >> bit) & 1))
    .map((bit) => ({ bit, isSet: ((always >> bit) & 1) === 1, isLowest: varying % (1 << bit) === 0 }));
}

function stuckBitFindings(histograms: Histogram[]): Finding[] {
  const stuck = histograms.flatMap((histogram) =>
    histogram.name === 'A' ? [] : stuckBits(histogram).map((found) => ({ ...found, name: histogram.name })),
  );
  const faulty = stuck.filter(({ isSet, isLowest }) => isSet || !isLowest);
  const [first] = faulty.length > 0 ? faulty : stuck;
  if (!first) return [];
  const names = stuck
    .filter(({ bit }) => bit === first.bit)
    .map(({ name }) => name)
    .join(', ');
  if (faulty.length > 0) {
    const message = `Bit ${first.bit} of ${names} is always ${Number(first.isSet)}, although the bits around it vary. A data line may be stuck or unconnected.`;
    return [finding(first.isLowest ? 'warning' : 'error', 'stuck-bit', message, { confidence: 'likely' })];
  }
  const count = 1 + Math.max(...stuck.map(({ bit }) => bit));
  const message = `The lowest ${count === 1 ? 'bit' : `${count} bits`} of ${names} ${count === 1 ? 'is' : 'are'} always 0: the source has fewer bits than the format, or a data line is stuck.`;
  return [finding(count === 1 ? 'warning' : 'note', 'stuck-bit', message, { confidence: 'possible' })];
}

export const stuckBitsCheck: Check<PictureSubject> = {
  codes: {
    'stuck-bit':
      'One bit of the samples never changes while its neighbours do: a data line is stuck or unconnected. If they are the lowest bits, the sensor may just have fewer.',
  },
  run: ({ histograms }) => stuckBitFindings(histograms()),
};
