/** A mosaic whose greens are not where the format says. */
import { finding, type Finding } from '../../model/finding';
import type { BayerOrder } from '../../formats/format';
import { formatOf } from '../../formats/table';
import type { ReadingChanges } from '../../model/reading';
import { withOrder } from '../../guess/mosaic-phase';
import type { Check } from '../check';
import { diagonalAt } from './mosaic';
import { meanOver, quickReader } from './quick-samples';
import type { PictureSubject } from './subject';

const ONE_COLUMN_OVER: Record<BayerOrder, BayerOrder> = { RGGB: 'GRBG', GRBG: 'RGGB', BGGR: 'GBRG', GBRG: 'BGGR' };

const CELLS = 2000;
const LEAST_SIDE = 8;
/** As a share of the mean sample. */
const LEAST_COLOUR = 0.02;

function mendFor({ raster: { format, reading }, isDecoded }: PictureSubject, order: BayerOrder): ReadingChanges {
  if (reading.bayerOrder) return { bayerOrder: order };
  const mend = withOrder(format.id, order);
  // The format is that of the decoder's output, which a reading cannot change.
  return isDecoded && mend.format ? { bayerOrder: formatOf(mend.format).bayerOrder } : mend;
}

function bayerPhaseFindings(subject: PictureSubject): Finding[] {
  const { raster } = subject;
  const { bayerOrder } = raster;
  if (!bayerOrder || Math.min(raster.reading.width, raster.reading.height) < LEAST_SIDE) return [];
  const left = bayerOrder.startsWith('G') ? 0 : 1;
  const greens = diagonalAt(raster, left);
  const others = diagonalAt(raster, 1 - left);
  if (greens.apart <= 1.25 * others.apart + 0.2) return [];
  // Green is the brightest, and so the noisiest: in a flat field its two samples may differ most, and rightly.
  if (greens.apart <= 1.1 * greens.usual) return [];
  // In a dark frame, the greens may just have black levels of their own.
  const read = quickReader(raster, raster.colors[0]);
  if (greens.apart - others.apart < LEAST_COLOUR * meanOver(raster, CELLS, 0, read)) return [];
  const order = ONE_COLUMN_OVER[bayerOrder];
  const evidence = `The two samples taken for green differ by ${greens.apart.toFixed(1)} on average, and the other two by only ${others.apart.toFixed(1)}.`;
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
