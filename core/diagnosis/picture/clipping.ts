/** Highlights that have lost their detail. */
import { statisticsOf, type Histogram } from '../../analysis/histogram';
import { Quantization } from '../../color/colorimetry';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { percent } from './values';

const CLIPPED_SHARE = 0.02;

function clippingFindings({ color, format }: Raster, histograms: Histogram[]): Finding[] {
  const shares = histograms
    .filter(({ name }) => !['A', 'U', 'V', 'H', 'I'].includes(name) && format.model !== 'hsv')
    .map((histogram) => {
      const white =
        color.quantization === Quantization.limited && histogram.legal
          ? histogram.legal[1]
          : histogram.counts.length - 1;
      return { name: histogram.name, share: statisticsOf({ ...histogram, legal: [0, white - 1] }).illegal };
    });
  const [worst] = shares.sort((a, b) => b.share - a.share);
  if (!worst || worst.share < CLIPPED_SHARE) return [];
  return [
    finding(
      'note',
      'clipping',
      `${percent(worst.share)} of ${worst.name} is at or above white, so detail there is clipped. In a real scene, lower the exposure or gain.`,
    ),
  ];
}

export const clippingCheck: Check<PictureSubject> = {
  codes: {
    clipping: '2% or more of a channel is at or above white. Lower the exposure or the gain.',
  },
  run: ({ raster, histograms }) => clippingFindings(raster, histograms()),
};
