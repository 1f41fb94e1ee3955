/** A mosaic whose greens are not where the format says. */
import { finding, type Finding } from '../../model/finding';
import type { BayerOrder } from '../../formats/format';
import { formatOf } from '../../formats/table';
import type { ReadingChanges } from '../../model/reading';
import { diagonalDifferences, withOrder } from '../../guess/mosaic-phase';
import type { Check } from '../check';
import type { PictureSubject } from './subject';

const ONE_COLUMN_OVER: Record<BayerOrder, BayerOrder> = { RGGB: 'GRBG', GRBG: 'RGGB', BGGR: 'GBRG', GBRG: 'BGGR' };

function mendFor({ raster: { format, reading }, isDecoded }: PictureSubject, order: BayerOrder): ReadingChanges {
  if (reading.bayerOrder) return { bayerOrder: order };
  const mend = withOrder(format.id, order);
  // The format is that of the decoder's output, which a reading cannot change.
  return isDecoded && mend.format ? { bayerOrder: formatOf(mend.format).bayerOrder } : mend;
}

function bayerPhaseFindings(subject: PictureSubject): Finding[] {
  const { raster } = subject;
  const { bayerOrder } = raster;
  if (!bayerOrder) return [];
  const [falling, rising] = diagonalDifferences(raster);
  const [greens, others] = bayerOrder.startsWith('G') ? [falling, rising] : [rising, falling];
  if (greens <= 1.25 * others + 0.2) return [];
  const order = ONE_COLUMN_OVER[bayerOrder];
  const evidence = `The two samples taken for green differ by ${greens.toFixed(1)} on average, and the other two by only ${others.toFixed(1)}.`;
  const message = `The Bayer phase is wrong. ${evidence} It is ${order} or ${[...order].reverse().join('')}; the bytes cannot tell red from blue.`;
  return [
    finding('error', 'bayer-phase', message, {
      mend: mendFor(subject, order),
      confidence: 'likely',
    }),
  ];
}

export const bayerPhaseCheck: Check<PictureSubject> = {
  codes: {
    'bayer-phase':
      'The Bayer order is off by a row or a column, as after a flip or an odd crop. The two samples taken for green differ more than red and blue do.',
  },
  run: bayerPhaseFindings,
};
