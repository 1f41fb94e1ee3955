/** What is said of a picture file as it is opened. */
import { grouped } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Reading, ReadingChanges } from '../../model/reading';
import { sizeText } from '../../model/source';
import type { Codes } from '../check';
import { takenFrom } from './files';

export const PICTURE_FILE_CODES: Codes = {
  'picture-file':
    "Something in a picture file's header is not shown as it stands, such as a DNG's crop, or does not fit the flags given.",
};

export const pictureNote = (message: string): Finding => finding('note', 'picture-file', message);

export const shapeNote = (message: string): Finding => finding('note', 'assumed', message);

export const takenFromPicture = (reading: Reading, what: 'size' | 'stride'): Finding =>
  takenFrom(
    "the picture's rows",
    what === 'size' ? `the size ${sizeText(reading)}` : `a stride of ${reading.strides?.[0]}`,
  );

export const misfitFinding = (message: string, mend?: ReadingChanges): Finding =>
  finding('warning', 'picture-file', message, mend && { mend });

export function excessFinding(highest: number, allowed: number, fitsSwapped: boolean): Finding {
  const excess = `Samples reach ${highest}, though the header allows only ${allowed}.`;
  if (!fitsSwapped) return pictureNote(`${excess} They are kept as they are.`);
  return misfitFinding(`${excess} All of them fit with their two bytes in the other order.`, { swapBytes: true });
}

export const cutPictureFinding = (rows: number, height: number, end: 'top' | 'bottom' = 'top'): Finding =>
  finding(
    'warning',
    'partial-frame',
    `The file is cut short or damaged: only the ${end} ${grouped(rows)} of the picture's ${grouped(height)} rows are whole.`,
  );
