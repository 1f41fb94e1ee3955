/**
 * A second opinion on a raw dump. The checks of a picture each change one thing in the reading, so they miss a dump
 * whose format and size are both wrong, or whose frames divide the file by chance. The guesser starts from nothing.
 */
import { counted } from '../../common/numbers';
import { rawFormatOf } from '../../decode/raster';
import type { Peek } from '../../files/containers';
import type { RawFormat } from '../../formats/format';
import { typedName } from '../../formats/names';
import { formatOf } from '../../formats/table';
import { bytesFor, layoutFor } from '../../guess/frame-sizes';
import type { Guess } from '../../guess/guess';
import { kindKey, linearKinds, tiledKinds } from '../../guess/search/kinds';
import { knownHeights } from '../../guess/search/sizes';
import { meanDifference } from '../../guess/strides';
import { amend } from '../../model/amend';
import { finding, type Finding } from '../../model/finding';
import { withoutUndefined, type Reading, type ReadingChanges } from '../../model/reading';
import { sizeText } from '../../model/source';
import { isSureFix } from './consequences';

const OF_SKEW = ['wrong-stride', 'wrong-width'];
const LEAST_SIDE = 32;
/** In a long film, a few bytes of header for each frame. */
const LEAST_COVERED = 0.99;
const MOST_COMPARED = 2 ** 22;
/** Rows that differ no more than so many times another stride's are as good. */
const AS_ALIKE = 1.05;

const strideOf = (reading: Reading): number | undefined => layoutFor(reading)?.planes[0].stride;
const isTight = (reading: Reading): boolean => strideOf(reading) === strideOf({ ...reading, strides: undefined });
const kindOf = (reading: Reading): string => kindKey(rawFormatOf(reading));

/** The guesser's silence about a layout counts against it only if it is one that the guesser tries. */
export function isAmongGuessable(reading: Reading): boolean {
  const { format, width, height, strides = [], offsets, skip, frameBytes, shift, swapBytes, field } = reading;
  if (formatOf(format).kind !== 'raw' || Math.min(width, height) < LEAST_SIDE) return false;
  const isPlain = strides.length <= 1 && !offsets && !skip && !frameBytes && shift === undefined && !swapBytes;
  // V4L2_FIELD_ANY and V4L2_FIELD_NONE
  const isProgressive = (field ?? 0) <= 1;
  const own = kindOf(reading);
  return isPlain && isProgressive && [...linearKinds(), ...tiledKinds()].some((kind) => kindKey(kind.format) === own);
}

/** Any rows pass for grey, as a truncated frame's luma does. Grey frames pass for a mosaic, or for one frame's planes. */
function mayBeSameSamples(stated: RawFormat, guessed: RawFormat): boolean {
  if (guessed.model === 'grey') return true;
  // RGB565 is often dithered, in a pattern of 2x2.
  const hasFewBits = stated.model === 'rgb' && stated.planes[0].samples.every(({ bits }) => bits < 8);
  if (hasFewBits && guessed.model === 'bayer' && guessed.planes[0].samples[0].bits === 16) return true;
  return stated.model === 'grey' && (guessed.model === 'bayer' || guessed.planes.length > 1);
}

/** A crop, or another height, is the user's business. */
function agrees(stated: Reading, guessed: Reading): boolean {
  if (strideOf(stated) !== strideOf(guessed)) return false;
  return kindOf(stated) === kindOf(guessed) || mayBeSameSamples(rawFormatOf(stated), rawFormatOf(guessed));
}

/** Bars and stripes make as good a picture with two rows side by side, so only the sizes speak for that. */
function isAsGoodAsGuess(stated: Reading, guessed: Reading, peek: Peek): boolean {
  const [own = 0, other = 0] = [stated, guessed].map(strideOf);
  const isMultiple = own !== other && Math.max(own, other) % Math.min(own, other) === 0;
  if (!isMultiple || kindOf(stated) !== kindOf(guessed)) return false;
  const data = peek(0, Math.min(MOST_COMPARED, own * stated.height));
  const rowsApart = rawFormatOf(stated).model === 'bayer' ? 2 : 1;
  const count = data.length - rowsApart * Math.max(own, other);
  const differenceAt = (stride: number): number => meanDifference(data, 0, rowsApart * stride, count);
  return count > 0 && differenceAt(own) <= AS_ALIKE * differenceAt(other);
}

/** A fix that changes the size has only the first frame to go on, and so may have the height wrong. */
function leadsTo(stated: Reading, mend: ReadingChanges, guessed: Reading): boolean {
  const mended = amend(stated, mend);
  const isResized = mended.width !== stated.width && strideOf(mended) !== strideOf(stated);
  return agrees(mended, guessed) && (!isResized || mended.height === guessed.height);
}

/** As when 640x360 is read as 640x480. A file may be cut at any row, so only a well-known height counts. */
function explainsShortFrame(stated: Reading, guessed: Reading, found: readonly Finding[]): boolean {
  const isUnexplained = found.some(({ code, mend }) => code === 'short-frame' && !mend);
  const isKnownSize = knownHeights(guessed.width).includes(guessed.height);
  return isUnexplained && isKnownSize && kindOf(stated) === kindOf(guessed) && stated.height !== guessed.height;
}

function coversFile({ reading, frames }: Guess, fileBytes: number): boolean {
  return frames * (bytesFor(reading) ?? 0) >= LEAST_COVERED * fileBytes;
}

/** Flags that can be appended to those of `stated`. Its colour order stays, since the bytes say little of that. */
function mendFor(stated: Reading, guessed: Reading): ReadingChanges {
  const keepsFormat = kindOf(stated) === kindOf(guessed);
  const keepsSize = stated.width === guessed.width && stated.height === guessed.height;
  return withoutUndefined({
    ...guessed,
    ...(keepsFormat && { format: undefined, shift: undefined, bayerOrder: undefined }),
    ...(keepsSize && { width: undefined, height: undefined }),
    ...(isTight(guessed) && !stated.strides && { strides: undefined }),
    paddedHeight: guessed.paddedHeight ?? (stated.paddedHeight && guessed.height),
  });
}

function layoutText(reading: Reading): string {
  const stride = isTight(reading) ? '' : ` with a stride of ${strideOf(reading)}`;
  return `${typedName(reading.format)} ${sizeText(reading)}${stride}`;
}

/** The check of skew takes the format on trust, so its fix may only make a wrong format's rows line up. */
export const settlesLayout = (found: Finding): boolean => isSureFix(found) && !OF_SKEW.includes(found.code);

/** `found` is what the frames showed. Unless that has an error this is a warning, since the guesser can be wrong. */
export function betterReadingFinding(
  stated: Reading,
  file: { readonly size: number; readonly peek: Peek },
  guesses: readonly Guess[],
  found: readonly Finding[],
): Finding | undefined {
  const best = guesses.at(0);
  if (best?.confidence !== 'likely' || !coversFile(best, file.size)) return undefined;
  // A pattern's cells pass for tiny frames.
  if (Math.min(best.reading.width, best.reading.height) < LEAST_SIDE) return undefined;
  if (best.isBySizeAlone || isAsGoodAsGuess(stated, best.reading, file.peek)) return undefined;
  if (found.some((each) => isSureFix(each) && leadsTo(stated, each.mend!, best.reading))) return undefined;
  if (agrees(stated, best.reading) && !explainsShortFrame(stated, best.reading, found)) return undefined;
  const hasError = found.some(({ severity }) => severity === 'error');
  const isOpen = guesses.some(({ reading, confidence }) => confidence !== 'unlikely' && agrees(stated, reading));

  const mend = mendFor(stated, best.reading);
  const held = `${counted(best.frames, 'frame')} of ${layoutText(amend(stated, mend))}`;
  const message = `The file seems to hold ${held}, not ${layoutText(stated)}: ${best.why.join('; ')}.`;
  const severity = hasError && !isOpen ? 'error' : 'warning';
  const more = { mend, confidence: isOpen ? 'possible' : 'likely' } as const;
  if (mend.format) return finding(severity, 'wrong-format', message, more);
  if (mend.width) return finding(severity, 'wrong-width', message, more);
  return finding(severity, 'wrong-stride', message, more);
}

export function compressedFinding(stated: Reading, { reading }: Guess): Finding {
  const message = `The file holds JPEG data of ${sizeText(reading)}, not ${typedName(stated.format)}. A webcam that is set to MJPEG sends that, whatever the file is named.`;
  return finding('error', 'wrong-format', message, { mend: reading, confidence: 'likely' });
}
