/** A file with no header takes what nothing else settles from the source that it is compared with. */
import { takenFrom } from '../diagnosis/reports/files';
import { typedName } from '../formats/names';
import { formatOf } from '../formats/table';
import { bytesFor } from '../guess/frame-sizes';
import type { Finding } from '../model/finding';
import { withoutUndefined, type Reading, type ReadingChanges } from '../model/reading';
import { sizeText } from '../model/source';
import { sniffedFormat, type FileClues } from './infer';
import { hintsIn } from './name-hints';

export interface Neighbour {
  readonly name: string;
  readonly reading: Reading;
}

/** The padding of a driver's buffers, if the file's size allows that it was saved too. */
function paddingOf({ format, width, height, strides, paddedHeight }: Reading, bytes?: number): ReadingChanges {
  const padded = bytesFor({ format, width, height, strides, paddedHeight });
  if (!padded || padded === bytesFor({ format, width, height })) return {};
  return bytes === undefined || bytes % padded === 0 ? { strides, paddedHeight } : {};
}

/** The format, with what makes equal samples look alike. */
function formatWithColor(reading: Reading): ReadingChanges {
  const { format, shift, swapBytes, field, bayerOrder, colorspace, xferFunc, ycbcrEnc, quantization, hsvEnc } = reading;
  return { format, shift, swapBytes, field, bayerOrder, colorspace, xferFunc, ycbcrEnc, quantization, hsvEnc };
}

/** Gives `changes` with the gaps filled, and a note that says so. */
export function borrowReading(
  { name, head, bytes }: FileClues,
  changes: ReadingChanges,
  neighbour: Neighbour | undefined,
): { changes: ReadingChanges; findings: Finding[] } {
  if (!neighbour || (!changes.format && sniffedFormat(head))) return { changes, findings: [] };
  const { reading } = neighbour;
  const hints = hintsIn(name);
  const takesFormat = !changes.format && hints.formats.length === 0 && formatOf(reading.format).kind === 'raw';
  const takesSize = !changes.width && hints.sizes.length === 0 && reading.width > 0 && !sniffedFormat(head);
  const isAlike = takesSize && (takesFormat || changes.format === reading.format);
  const padding = isAlike && !changes.strides && !hints.stride ? paddingOf(reading, bytes) : {};
  const taken = [
    takesFormat && `the format ${typedName(reading.format)}`,
    takesSize && `the size ${sizeText(reading)}`,
    padding.strides && `a stride of ${padding.strides[0]}`,
    padding.paddedHeight && `a padded height of ${padding.paddedHeight}`,
  ].filter(Boolean);
  if (taken.length === 0) return { changes, findings: [] };
  const listed = taken.join(', ').replace(/, ([^,]*)$/, ' and $1');
  return {
    changes: withoutUndefined({
      ...(takesFormat && formatWithColor(reading)),
      ...(takesSize && { width: reading.width, height: reading.height }),
      ...padding,
      ...withoutUndefined(changes),
    }),
    findings: [takenFrom(neighbour.name, listed)],
  };
}
