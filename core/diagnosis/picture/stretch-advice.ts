/** Whether a grey picture is best opened stretched. */
import { whiteLevel, type Raster } from '../../decode/raster';
import { isDepth, rangeInUse, unmapped, type RangeInUse } from '../../decode/stretch';
import type { Finding } from '../../model/finding';
import { fillsItsBits, isNarrow, isPlainDeepGrey } from './narrow-range';
import { pictureFindings } from './checks';

/** Thermal values that happen to be small also look like `dark-samples`, but keep to a band of them. */
function saysMisread({ code, mend }: Finding, used: RangeInUse): boolean {
  if (!mend || mend.stretch) return false;
  return code !== 'dark-samples' || fillsItsBits(used);
}

/** Depth always is. Anything else that is wrongly read is left alone, since a stretch would hide the fault. */
export function opensStretched(given: Raster, isDecoded: boolean): boolean {
  const raster = unmapped(given);
  if (!isPlainDeepGrey(raster)) return false;
  if (isDepth(raster)) return true;
  const used = rangeInUse(raster);
  if (!isNarrow(used, whiteLevel(raster))) return false;
  return !pictureFindings(raster, isDecoded).some((found) => saysMisread(found, used));
}
