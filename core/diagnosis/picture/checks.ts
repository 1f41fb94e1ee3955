/** The checks of what one picture shows, in the order that they run. */
import { storedHistograms, type Histogram } from '../../analysis/histogram';
import type { Raster } from '../../decode/raster';
import { bytesFor } from '../../guess/frame-sizes';
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { barsCheckOr } from './bars';
import { bayerPhaseCheck } from './bayer-phase';
import { byteOrderCheck } from './byte-order';
import { clippingCheck } from './clipping';
import { emptyPlaneCheck } from './empty-plane';
import { marginsCheck } from './margins';
import { narrowRangeCheck } from './narrow-range';
import { packingCheck } from './packing';
import { paddedHeightCheck } from './padded-height';
import { hasSmallIntegers } from './quick-samples';
import { rangeCheck } from './range';
import { sampleWordsCheck } from './sample-words';
import { skewCheck } from './skew';
import { stackedCheck } from './stacked';
import { stuckBitsCheck } from './stuck-bits';
import type { Origin, PictureSubject } from './subject';
import { tilingCheck } from './tiling';
import { wrappedPictureCheck } from './wrapped-picture';
import { wrongFormatCheck } from './wrong-format';

/** A wrong layout makes nonsense of every later check, so the first fault that can be mended ends the search. */
const ending = (check: Check<PictureSubject>): Check<PictureSubject> => ({
  ...check,
  endsSearch: ({ mend }) => mend !== undefined,
});

/** A header's size and stride are facts, since the file was cut by them. */
const ofSize = (check: Check<PictureSubject>): Check<PictureSubject> => ({
  ...ending(check),
  run: (subject) => (subject.origin.isStated ? [] : check.run(subject)),
});

/** A header may misname its bytes, as a grey PNG does a mosaic's. That is rare, so it takes strong evidence. */
function againstHeader({ raster }: PictureSubject, found: Finding): Finding[] {
  const keepsSize = !found.mend?.strides && bytesFor({ ...raster.reading, ...found.mend }) === raster.layout.bytes;
  return found.severity === 'error' && keepsSize ? [{ ...found, severity: 'warning', confidence: 'possible' }] : [];
}

const ofFormat = (check: Check<PictureSubject>): Check<PictureSubject> => ({
  ...ending(check),
  run: (subject) =>
    check.run(subject).flatMap((found) => (subject.origin.isStated ? againstHeader(subject, found) : found)),
});

/** A wrap comes first, since one of an odd number of bytes looks like swapped bytes or another Bayer order. */
const OF_LAYOUT: readonly Check<PictureSubject>[] = [
  stackedCheck,
  wrappedPictureCheck,
  ofFormat(tilingCheck),
  ofFormat(packingCheck),
  ofFormat(wrongFormatCheck),
  ofSize(skewCheck),
  ofSize(paddedHeightCheck),
  ofFormat(byteOrderCheck),
  marginsCheck,
  ending(sampleWordsCheck),
];

const OF_VALUES: readonly Check<PictureSubject>[] = [
  bayerPhaseCheck,
  emptyPlaneCheck,
  stuckBitsCheck,
  barsCheckOr(rangeCheck),
  narrowRangeCheck,
  clippingCheck,
];

export const PICTURE_CHECKS = [...OF_LAYOUT, ...OF_VALUES];

export function pictureFindings(
  raster: Raster,
  isDecoded: boolean,
  wholeBytes?: number,
  origin: Origin = {},
): Finding[] {
  if (!hasSmallIntegers(raster)) return [];
  let counted: Histogram[] | undefined;
  function histograms(): Histogram[] {
    counted ??= storedHistograms(raster);
    return counted;
  }
  // A decoder's output has the layout that it should, and a mend could not change it anyway.
  return runChecks(isDecoded ? OF_VALUES : PICTURE_CHECKS, { raster, isDecoded, wholeBytes, origin, histograms });
}
