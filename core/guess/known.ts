/** What the user is sure of. A file's name only breaks ties, whereas this rules out every other reading. */
import { rawFormatOf } from '../decode/raster';
import { hintsIn, type NameHints } from '../files/name-hints';
import { formatOf } from '../formats/table';
import type { ReadingChanges } from '../model/reading';
import type { Candidate } from './score/candidates';
import { hasNamedSize } from './score/shape-features';
import { kindKey } from './search/kinds';

export type Known = Pick<ReadingChanges, 'format' | 'width' | 'height'>;

/** As hints, they also make the search try that format and size. */
export function hintsFor(fileName: string | undefined, { format, width, height }: Known): NameHints {
  return {
    ...hintsIn(fileName ?? ''),
    ...(format && { formats: [{ format }], isOrderOpen: false }),
    ...(width && height && { sizes: [{ width, height }] }),
  };
}

export function suitsKnown({ kind, shape }: Candidate, { format, width, height }: Known): boolean {
  if (width && height && !hasNamedSize(shape, { sizes: [{ width, height }] })) return false;
  if (!format) return true;
  return formatOf(format).kind === 'raw' && kindKey(rawFormatOf({ format, ...shape })) === kindKey(kind.format);
}
