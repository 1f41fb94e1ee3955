/** How much of a histogram to draw, so that its body is visible. */
import { alignUp, clamp, sum } from '../common/numbers';
import { usedValues } from '../common/counts';
import { rangeOfCounts } from '../decode/stretch';
import type { SampleRange } from '../model/reading';
import type { Histogram } from './histogram';

/** Neighbouring values that are too tall for the plot. */
export interface Spike {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

export interface Headroom {
  /** The count at the top of the plot. Absent when nothing is cut off. */
  readonly ceiling?: number;
  /** The largest first. */
  readonly spikes: readonly Spike[];
}

/** With fewer values in use, a channel is all spikes. */
const LEAST_BODY_VALUES = 16;
const SPIKE_RATIO = 3;
const MARGIN = 1.15;

/** The tallest count that is not a spike; 0 for a channel that has no body. */
function bodyHeight({ counts }: Histogram): number {
  const heights = Uint32Array.from(usedValues(counts), (value) => counts[value])
    .sort()
    .reverse();
  if (heights.length < LEAST_BODY_VALUES) return 0;
  const mostSpikes = clamp(Math.round(heights.length / 20), 3, 12);
  return heights.find((height) => height <= SPIKE_RATIO * heights[mostSpikes]) ?? 0;
}

function spikesAbove({ name, counts }: Histogram, ceiling: number): Spike[] {
  const used = usedValues(counts);
  const total = sum(used.map((value) => counts[value]));
  const spikes: Spike[] = [];
  for (const value of used.filter((each) => counts[each] > ceiling)) {
    const joined = spikes.at(-1)?.to === value - 1 ? spikes.pop() : undefined;
    spikes.push({ name, from: joined?.from ?? value, to: value, share: (joined?.share ?? 0) + counts[value] / total });
  }
  return spikes;
}

export function headroomOf(histograms: readonly Histogram[]): Headroom {
  const ceiling = MARGIN * Math.max(0, ...histograms.map(bodyHeight));
  const spikes = ceiling > 0 ? histograms.flatMap((histogram) => spikesAbove(histogram, ceiling)) : [];
  return spikes.length > 0 ? { ceiling, spikes: spikes.sort((a, b) => b.share - a.share) } : { spikes };
}

const NARROW_SHARE = 1 / 8;

/** For one deep channel that is itself a sliver of the axis, as thermal data is: the part worth drawing. */
export function narrowSpanOf(histograms: readonly Histogram[]): SampleRange | undefined {
  if (histograms.length !== 1 || histograms[0].bins || histograms[0].counts.length <= 256) return undefined;
  const { counts } = histograms[0];
  const [low, high] = rangeOfCounts(counts).range;
  if (high - low > NARROW_SHARE * counts.length) return undefined;
  // Round ends keep the axis still on video.
  const unit = 2 ** Math.max(3, Math.ceil(Math.log2((high - low) / 4)));
  return [unit * Math.floor(low / unit), Math.min(counts.length - 1, alignUp(high + 1, unit))];
}
