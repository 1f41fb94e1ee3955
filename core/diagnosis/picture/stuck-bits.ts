/** Bits of the samples that never change. */
import type { Histogram } from '../../analysis/histogram';
import { sum, times } from '../../common/numbers';
import { isDepth } from '../../decode/stretch';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { bitLength } from './values';

const LEAST_DISTINCT_VALUES = 16;
/** Of the samples, on each side of a gap. Hot pixels are fewer. */
const LEAST_SHARE = 0.0005;
const LEAST_COUNT = 8;

type Counts = Histogram['counts'];
type Counted = Pick<Histogram, 'name' | 'counts'>;

const countIn = (counts: Counts, from: number, to: number): number =>
  counts.subarray(from, to).reduce((total, count) => total + count, 0);

/**
 * A stuck bit cuts gaps into the histogram, with samples right up to both sides. The space between a dark frame and
 * its hot pixels, or between a black border and the scene, has no such cliffs.
 */
function hasCliffs(counts: Counts, bit: number, isSet: boolean, unit: number): boolean {
  const width = 1 << bit;
  const near = Math.max(unit, width / 4);
  const least = Math.max(LEAST_COUNT, LEAST_SHARE * countIn(counts, 0, counts.length));
  for (let gap = isSet ? 2 * width : width; gap + width < counts.length; gap += 2 * width) {
    const below = countIn(counts, gap - near, gap);
    const above = countIn(counts, gap + width, gap + width + near);
    if (Math.min(below, above) >= least) return true;
  }
  return false;
}

/** In samples that were widened from fewer bits, as by 257 from 8, the low bits copy the high ones and seem stuck. */
function isWidened(counts: Counts, used: readonly number[], unit: number): boolean {
  const withNeighbour = used.filter((value) => counts[value ^ unit] > 0);
  return sum(withNeighbour.map((value) => counts[value])) < 0.3 * countIn(counts, 0, counts.length);
}

function stuckBits(counts: Counts): { bit: number; isSet: boolean; isLowest: boolean }[] {
  const used: number[] = [];
  for (let value = 0; value < counts.length; value++) if (counts[value] > 0) used.push(value);
  if (used.length < LEAST_DISTINCT_VALUES) return [];
  const always = used.reduce((a, b) => a & b);
  const ever = used.reduce((a, b) => a | b);
  const span = used[used.length - 1] - used[0];
  const varying = always ^ ever;
  const unit = varying & -varying;
  // Bits that were added below the real ones may be filled with ones, or with half a step.
  const isFilled = unit > 2 && [unit - 1, unit / 2].includes(always % unit);
  // A bit must flip somewhere in a run of values that is longer than its period.
  return times(Math.max(0, bitLength(span) - 1), (bit) => bit)
    .filter((bit) => !((varying >> bit) & 1) && !(isFilled && 1 << bit < unit))
    .map((bit) => ({ bit, isSet: ((always >> bit) & 1) === 1, isLowest: 1 << bit < unit }))
    .filter(
      ({ bit, isSet, isLowest }) => isLowest || (hasCliffs(counts, bit, isSet, unit) && !isWidened(counts, used, unit)),
    );
}

/** A mosaic's colours all come over the same wires. */
function joined(histograms: readonly Histogram[]): Counted {
  const counts = histograms[0].counts.map((_, value) => sum(histograms.map((histogram) => histogram.counts[value])));
  return { name: 'the samples', counts };
}

function stuckBitFindings(histograms: readonly Counted[]): Finding[] {
  const stuck = histograms.flatMap((histogram) =>
    histogram.name === 'A' ? [] : stuckBits(histogram.counts).map((found) => ({ ...found, name: histogram.name })),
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
      'One bit of the samples never changes while its neighbours do: a data line is stuck or unconnected. The histogram must have gaps with samples up to both sides, which a dark frame lacks. If they are the lowest bits, the sensor may just have fewer.',
  },
  run({ raster, histograms }) {
    // Depths are worked out, and indices chosen: neither is read from a sensor's wires.
    if (isDepth(raster) || raster.format.model === 'indexed') return [];
    return stuckBitFindings(raster.bayerOrder ? [joined(histograms())] : histograms());
  },
};
