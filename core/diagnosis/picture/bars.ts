/** With a generator's colour bars in view, the matrix, the range and the order of components are facts. */
import { typedName } from '../../formats/names';
import { glanceAtBars, type Ranked, type Verdict } from '../../measure/bars/judge';
import { encodingText } from '../../model/describe';
import { finding, type Finding } from '../../model/finding';
import { withoutUndefined, type ReadingChanges } from '../../model/reading';
import type { Check } from '../check';
import { hasAllRows } from './quick-samples';
import type { PictureSubject } from './subject';

/** A reading is wrong if its error is this many times the best one's, and this many 8-bit steps more. */
const WRONG_RATIO = 2;
const WRONG_MARGIN = 0.5;

/** Like "NV21, BT.709, limited range". */
export function readingName({ raster: { reading, bayerOrder } }: Ranked, isDecoded: boolean): string {
  const encoding = encodingText(reading).replace(/^(RGB|HSV), /, '');
  return bayerOrder || isDecoded ? encoding : `${typedName(reading.format)}, ${encoding}`;
}

/** The least change that makes the bars true. Undefined if they do not show the reading to be wrong. */
export function mendOf({ own, ranked: [best], tied }: Verdict): ReadingChanges | undefined {
  if (tied.includes(own) || own.error < WRONG_RATIO * best.error || own.error < best.error + WRONG_MARGIN)
    return undefined;
  const { changes } = tied[0];
  const changed = (key: 'ycbcrEnc' | 'quantization' | 'hsvEnc'): number | undefined =>
    changes[key] === own.changes[key] ? undefined : changes[key];
  return withoutUndefined({
    ...changes,
    ycbcrEnc: changed('ycbcrEnc'),
    quantization: changed('quantization'),
    hsvEnc: changed('hsvEnc'),
  });
}

export function swapFindings({ swap, pattern }: Verdict): Finding[] {
  if (!swap) return [];
  const message = `The ${pattern.name} have ${swap} swapped. That was done before the frames were encoded, so no reading undoes it.`;
  const text = `check the order of ${swap === 'U and V' ? swap : 'RGB, or the Bayer order,'} in what made these frames`;
  return [finding('error', 'swapped-colors', message, { remedies: [{ text }] })];
}

function orderFault(own: Ranked, right: Ranked): string {
  const isSwapped = own.stored.every((color, bar) => right.stored[bar].every((value) => color.includes(value)));
  if (!isSwapped) return 'the components are in another order';
  return own.raster.format.model === 'ycbcr' ? 'U and V are swapped' : 'red and blue are swapped';
}

/** Whether something that the bars refute was said by a driver, a header or the user, and not merely assumed. */
function wasStated(mend: ReadingChanges, { raster: { reading } }: PictureSubject): boolean {
  const keys = ['ycbcrEnc', 'quantization', 'hsvEnc'] as const;
  return keys.some((key) => mend[key] && (reading[key] || reading.colorspace));
}

function readingFindings(verdict: Verdict, subject: PictureSubject): Finding[] {
  const mend = mendOf(verdict);
  if (!mend) return [];
  const { own, tied, pattern } = verdict;
  const [right, ...alike] = tied;
  const isOrder = !!(mend.format ?? mend.bayerOrder);
  const faults = [
    isOrder && orderFault(own, right),
    mend.ycbcrEnc && 'the matrix is wrong',
    (mend.quantization ?? mend.hsvEnc) && 'the range is wrong',
  ];
  const name = (each: Ranked): string => readingName(each, subject.isDecoded);
  const ties = alike.length > 0 ? ` They cannot tell that from ${alike.map(name).join(' or ')}.` : '';
  const message = `The colour bars show that ${faults.filter(Boolean).join(' and ')}. They are ${pattern.name} in ${name(right)}, with an error of ${right.error.toFixed(1)} against ${own.error.toFixed(1)} as ${name(own)}.${ties}`;
  const more = { mend, confidence: 'likely', cause: 'reading' } as const;
  if (isOrder) return [finding('error', 'swapped-colors', message, more)];
  const severity = wasStated(mend, subject) ? 'error' : 'warning';
  if (mend.quantization ?? mend.hsvEnc) return [finding(severity, 'range-mismatch', message, more)];
  return [finding(severity, 'matrix-mismatch', message, more)];
}

/** `guess` judges the range where there are no bars. Beside them it would take a PLUGE for full range. */
export const barsCheckOr = (guess: Check<PictureSubject>): Check<PictureSubject> => ({
  codes: {
    ...guess.codes,
    'matrix-mismatch':
      "[Colour bars](measuring.md#colour-bars) show another Y'CbCr matrix than the reading's, such as BT.709 for BT.601. It is an error if the matrix was stated, and a warning if it was assumed. Bars settle `range-mismatch` in the same way.",
    'swapped-colors': "Colour bars show U and V, or red and blue, in each other's places.",
  },
  run(subject) {
    // A short frame may have lost bytes anywhere, which puts V in the place of U.
    const verdict = hasAllRows(subject.raster) ? glanceAtBars(subject.raster, subject.isDecoded) : undefined;
    if (!verdict?.isExact) return guess.run(subject);
    return [...swapFindings(verdict), ...readingFindings(verdict, subject)];
  },
});
