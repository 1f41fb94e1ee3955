/** Deep grey data that looks black or flat until it is stretched. */
import { grouped } from '../../common/numbers';
import { whiteLevel, type Raster } from '../../decode/raster';
import { isDepth, isGrey, rangeInUse, type RangeInUse } from '../../decode/stretch';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { bitLength } from './values';

const NARROW_SHARE = 1 / 4;
/** With fewer values, it is a test pattern or a blank frame. */
const LEAST_DISTINCT_VALUES = 8;

/** `whole` is the span that the samples could have. */
export const isNarrow = ({ range: [low, high], distinct }: RangeInUse, whole: number): boolean =>
  distinct >= LEAST_DISTINCT_VALUES && high - low <= NARROW_SHARE * whole;

/** Whether it is grey of more than 8 bits, whose levels the reading leaves as they are. */
export function isPlainDeepGrey(raster: Raster): boolean {
  const { stretch, blackLevel, develop } = raster.reading;
  return isGrey(raster) && raster.colors[0].bits > 8 && !stretch && !blackLevel && !develop;
}

/** Whether the samples spread out over the bits that they do use, as those of a sensor with fewer bits would. */
export function fillsItsBits(used: RangeInUse): boolean {
  return !isNarrow(used, 2 ** bitLength(used.range[1]));
}

export function narrowRangeFindings(raster: Raster): Finding[] {
  if (!isPlainDeepGrey(raster)) return [];
  const used = rangeInUse(raster);
  const top = whiteLevel(raster);
  if (!isNarrow(used, top)) return [];
  const [low, high] = used.range;
  const share = (100 * (high - low)) / top;
  const what = isDepth(raster) ? 'The depths, apart from zero (no data),' : 'The samples';
  const message = `${what} run from ${grouped(low)} to ${grouped(high)}, which is ${share.toFixed(share < 0.1 ? 2 : 1)}% of the format's range, so the picture looks ${high < top / 4 ? 'dark' : 'flat'} until it is stretched.`;
  // Not the numbers: they differ from frame to frame, and each frame would get a finding of its own.
  return [finding('note', 'narrow-range', message, { mend: { stretch: 'auto' } })];
}

export const narrowRangeCheck: Check<PictureSubject> = {
  codes: {
    'narrow-range':
      'Depth, thermal or other deep grey data spans a quarter of its range or less, so it looks dark or flat. `--stretch` shows it.',
  },
  run: ({ raster }) => narrowRangeFindings(raster),
};
