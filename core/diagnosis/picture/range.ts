/** Full-range luma that is labelled limited, or the reverse. */
import { percentile, statisticsOf } from '../../analysis/histogram';
import { Quantization } from '../../color/colorimetry';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PictureSubject } from './subject';
import { percent } from './values';

function rangeFindings({ raster: { color, format }, histograms }: PictureSubject): Finding[] {
  if (format.model !== 'ycbcr') return [];
  const [luma] = histograms();
  const { name, counts } = luma;
  if (name !== 'Y' || counts.length < 256) return [];
  const unit = counts.length / 256;
  const outside = statisticsOf({ ...luma, legal: [13 * unit, 239 * unit] });
  const low = percentile(luma, 0.001) / unit;
  const high = percentile(luma, 0.999) / unit;
  if (color.quantization === Quantization.limited) {
    // Rows of padding are zero, and say nothing of the range.
    const isPadding = counts.subarray(1, 13 * unit).every((count) => count === 0);
    const share = outside.illegal - (isPadding ? outside.atBottom : 0);
    const message = `${percent(share)} of the luma is well outside the limited range, from ${outside.min} to ${outside.max}: the data seems to be full range, and shadows and highlights are cut off.`;
    return share > 0.002
      ? [
          finding('warning', 'range-mismatch', message, {
            mend: { quantization: Quantization.full },
            confidence: share > 0.02 ? 'likely' : 'possible',
          }),
        ]
      : [];
  }
  if (outside.illegal > 0.0002 || (low > 30 && high < 222) || high - low < 100) return [];
  const message = `The luma keeps within ${outside.min} to ${outside.max}, although it is read as full range: the data seems to be limited range, which looks washed out.`;
  return [
    finding('warning', 'range-mismatch', message, {
      mend: { quantization: Quantization.limited },
      confidence: low < 20 && high > 230 ? 'likely' : 'possible',
    }),
  ];
}

export const rangeCheck: Check<PictureSubject> = {
  codes: {
    'range-mismatch':
      'Full-range luma is labelled limited (16 to 235), which crushes shadows and highlights; or the reverse, which looks washed out. A scene of low contrast shows neither.',
  },
  // A mere hint is not enough against a header.
  run: (subject) =>
    rangeFindings(subject).filter(({ confidence }) => confidence === 'likely' || !subject.origin.isStated),
};
