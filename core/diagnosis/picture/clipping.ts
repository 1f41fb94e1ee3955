/** Highlights that have lost their detail. */
import { clippingOf } from '../../analysis/clipping';
import type { Histogram } from '../../analysis/histogram';
import { isDepth } from '../../decode/stretch';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { percent } from './values';

const CLIPPED_SHARE = 0.02;

function clippingFindings(histograms: Histogram[]): Finding[] {
  const channels = histograms.flatMap((histogram) => {
    const { name, white } = histogram;
    return white === undefined ? [] : { name, white, ...clippingOf(histogram) };
  });
  const [worst] = channels.sort((a, b) => b.share - a.share);
  if (!worst || worst.share < CLIPPED_SHARE) return [];
  const { name, white, level, share } = worst;
  const where = level < white ? `saturates at ${level}, short of white at ${white}` : 'is at or above white';
  const message = `${percent(share)} of ${name} ${where}, so detail there is clipped. In a real scene, lower the exposure or gain.`;
  return [finding('note', 'clipping', message)];
}

export const clippingCheck: Check<PictureSubject> = {
  codes: {
    clipping:
      '2% or more of a channel is at or above white, or [saturates below it](colour.md#clipping). Lower the exposure or the gain.',
  },
  run: ({ raster, histograms }) => (isDepth(raster) ? [] : clippingFindings(histograms())),
};
