/** The checks of what one picture shows, in the order that they run. */
import { storedHistograms, type Histogram } from '../../analysis/histogram';
import type { Raster } from '../../decode/raster';
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { bayerPhaseCheck } from './bayer-phase';
import { byteOrderCheck } from './byte-order';
import { clippingCheck } from './clipping';
import { emptyPlaneCheck } from './empty-plane';
import { narrowRangeCheck } from './narrow-range';
import { paddedHeightCheck } from './padded-height';
import { rangeCheck } from './range';
import { sampleWordsCheck } from './sample-words';
import { skewCheck } from './skew';
import { stuckBitsCheck } from './stuck-bits';
import type { PictureSubject } from './subject';
import { tilingCheck } from './tiling';
import { wrongFormatCheck } from './wrong-format';

/** A wrong layout makes nonsense of every later check, so the first fault that can be mended ends the search. */
const OF_LAYOUT: readonly Check<PictureSubject>[] = [
  tilingCheck,
  wrongFormatCheck,
  skewCheck,
  paddedHeightCheck,
  byteOrderCheck,
  sampleWordsCheck,
].map((check) => ({ ...check, endsSearch: ({ mend }) => mend !== undefined }));

const OF_VALUES: readonly Check<PictureSubject>[] = [
  bayerPhaseCheck,
  emptyPlaneCheck,
  stuckBitsCheck,
  rangeCheck,
  narrowRangeCheck,
  clippingCheck,
];

export const PICTURE_CHECKS = [...OF_LAYOUT, ...OF_VALUES];

export function pictureFindings(raster: Raster, isDecoded: boolean, wholeBytes?: number): Finding[] {
  let counted: Histogram[] | undefined;
  function histograms(): Histogram[] {
    counted ??= storedHistograms(raster);
    return counted;
  }
  // A decoder's output has the layout that it should, and a mend could not change it anyway.
  return runChecks(isDecoded ? OF_VALUES : PICTURE_CHECKS, { raster, isDecoded, wholeBytes, histograms });
}
