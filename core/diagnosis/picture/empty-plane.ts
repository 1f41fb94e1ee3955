/** A plane that was never written. */
import { statisticsOf, type Histogram } from '../../analysis/histogram';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { planeName } from '../../formats/layout';
import type { Check } from '../check';
import type { PictureSubject } from './subject';

function emptyPlaneFindings({ format, bayerOrder }: Raster, histograms: Histogram[]): Finding[] {
  return format.planes.flatMap((plane, index) => {
    const own = histograms
      .filter(({ name }) => name !== 'A' && (bayerOrder || plane.samples.some(({ component }) => component === name)))
      .map(statisticsOf);
    const isFlat = own.every(({ count, min, max }) => count > 0 && min === max && min === own[0].min);
    if (!isFlat || (own[0].atBottom === 0 && own[0].atTop === 0)) return [];
    // A picture of one colour can be all black or all white, but no colour has its chroma at the very ends.
    const isImpossible =
      format.model === 'ycbcr' && plane.samples.some(({ component }) => component === 'U' || component === 'V');
    return finding(
      isImpossible ? 'error' : 'warning',
      'empty-plane',
      `Plane ${index} (${planeName(plane)}) is empty: every sample is ${own[0].min}. It may never have been written${own[0].min > 0 && !isImpossible ? ', or be wholly overexposed' : ''}.`,
    );
  });
}

export const emptyPlaneCheck: Check<PictureSubject> = {
  codes: {
    'empty-plane':
      'Every sample of a plane is 0, or the maximum. It may never have been written. The values are not checked further.',
  },
  run: ({ raster, histograms }) => emptyPlaneFindings(raster, histograms()),
  endsSearch: () => true,
};
