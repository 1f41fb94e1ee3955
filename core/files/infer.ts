/** Settles the reading of a file with no header, from what the user gave, its name, its first bytes and its size. */
import { bytesFor } from '../guess/frame-sizes';
import { isFwht } from '../codecs/fwht';
import { startsJpeg } from '../codecs/jpeg/segments';
import {
  chosenByBytesFinding,
  ORDER_NOT_NAMED,
  TAKEN_FOR_YU12,
  takenFrom,
  unreadWordsFinding,
} from '../diagnosis/reports/files';
import { nameNoteFinding } from '../diagnosis/reports/file-names';
import { Failure } from '../model/failure';
import type { Finding } from '../model/finding';
import { storageOf } from '../formats/format';
import { rowBytesOf } from '../formats/layout';
import { typedName } from '../formats/names';
import { formatOf } from '../formats/table';
import { withoutUndefined, type Reading, type ReadingChanges } from '../model/reading';
import { sizeText } from '../model/source';
import type { FileKind } from './kind';
import { hintsIn, namedSizesIn, type NameHints } from './name-hints';
import { suits } from './names/byte-shape';
import { choose, framesIn, shapeIn, type Contents } from './names/choose';
import { withStorageSettled } from './names/storage';
import type { NamedFormat } from './names/vocabulary';

const MOST_LISTED = 6;
const LEAST_LOOSE_SIDE = 100;

export interface FileClues extends Contents {
  readonly name: string;
  readonly head: Uint8Array;
}

export function sniffedFormat(head: Uint8Array): string | undefined {
  if (startsJpeg(head) && head[3] >= 0xc0 && head[3] < 0xff) return 'MJPG';
  if (isFwht(head)) return 'FWHT';
  const code = head.subarray(head[2] === 0 ? 1 : 0, 6);
  if (head[0] || code[0] || code[1] || code[2] !== 1) return undefined;
  if ((code[3] & 0x9f) === 7 || (code[3] === 9 && (code[4] & 0x1f) === 0x10)) return 'H264';
  return { 0x40: 'HEVC', 0xb3: 'MPG2', 0xb0: 'MPG4', 0xba: 'MPEG' }[code[3]];
}

const needsSize = ({ format = '' }: ReadingChanges): boolean => {
  const known = formatOf(format);
  return known.kind === 'raw' || !(known.selfSized || known.decoder === 'none' || known.codec === 'pixart');
};

interface Choices {
  readonly formats: readonly NamedFormat[];
  readonly origin: 'user' | 'name' | 'bytes' | 'extension';
}

function formatChoices({ name, head }: FileClues, hints: NameHints, given: ReadingChanges): Choices {
  if (given.format) return { formats: [{ format: given.format }], origin: 'user' };
  const sniffed = sniffedFormat(head);
  const namesRawOnly = hints.formats.every(({ format }) => storageOf(formatOf(format)));
  const yieldsToBytes = (sniffed === 'MJPG' && namesRawOnly) || (sniffed !== undefined && hints.isOrderOpen);
  if (hints.formats.length > 0 && !yieldsToBytes) return { formats: hints.formats, origin: 'name' };
  if (sniffed) return { formats: [{ format: sniffed }], origin: 'bytes' };
  const isBareYuv = /\.yuv$/i.test(name) && hints.unread.length === 0;
  return { formats: isBareYuv ? [{ format: 'YU12' }] : [], origin: 'extension' };
}

/** A name may count its stride in pixels. */
function withNamedPadding(claim: Reading, { stride, paddedHeight = 0 }: NameHints): Reading {
  const plane = storageOf(formatOf(claim.format))?.planes[0];
  if (!plane) return claim;
  const isInPixels = stride !== undefined && stride >= claim.width && stride < rowBytesOf(plane, claim.width);
  return withoutUndefined({
    ...claim,
    strides: stride ? [isInPixels ? rowBytesOf(plane, stride) : stride] : undefined,
    paddedHeight: paddedHeight > claim.height ? paddedHeight : undefined,
  });
}

function candidatesOf({ formats }: Choices, hints: NameHints, given: ReadingChanges): Reading[] {
  const { width, height } = given;
  if (width && height) return formats.map((format) => ({ ...format, width, height }));
  const padding = { ...hints, ...(given.strides && { stride: undefined }) };
  return formats.flatMap((format) =>
    needsSize(format)
      ? hints.sizes.map((size) => withNamedPadding({ ...format, ...size }, padding))
      : [{ ...format, width: 0, height: 0 }],
  );
}

/** A depth alone, or the extension alone, is too little to go on against the bytes, or for several grey frames. */
function isBorneOut(claim: Reading, clues: FileClues, given: ReadingChanges, hints: NameHints): boolean {
  const shape = shapeIn(clues, [claim], given.skip);
  const isEightBit = bytesFor(claim) === claim.width * claim.height;
  if (hints.isOrderOpen && isEightBit && framesIn(clues, claim, given) > 1) return false;
  return !shape || suits(shape, claim) || (isEightBit && shape.kind === 'pairs');
}

/** Several if the name is ambiguous. */
function settle(clues: FileClues, choices: Choices, hints: NameHints, given: ReadingChanges): readonly Reading[] {
  const { origin } = choices;
  // Two small numbers side by side divide most files, and are more often a date or a count.
  const isPlausible = (claim: Reading): boolean =>
    !hints.areSizesLoose ||
    given.width !== undefined ||
    claim.width === 0 ||
    Math.min(claim.width, claim.height) >= LEAST_LOOSE_SIDE ||
    framesIn(clues, claim, given) === 1;
  const candidates = candidatesOf(choices, hints, given).filter(isPlausible);
  const left = choose(candidates, clues, given);
  if (origin === 'extension' || (origin === 'name' && hints.isOrderOpen))
    return left.filter((claim) => isBorneOut(claim, clues, given, hints));
  const literal = candidates.filter(({ format }) => origin !== 'name' || format === hints.literal?.format);
  const literalLeft = left.filter((claim) => literal.includes(claim));
  if (literalLeft.length > 0) return literalLeft;
  if (left.length > 0) return left;
  // What is stated outright opens even if it does not fit, and the findings then say what is amiss.
  return literal.length === 1 ? literal : [];
}

/** What else the name may mean, if that alone suits the file. Any bytes can pass for grey ones. */
function rivalFor(claim: Reading, clues: FileClues, hints: NameHints, given: ReadingChanges): Reading | undefined {
  const fits = framesIn(clues, claim, given) > 0;
  if (!hints.rivals?.length || (fits && isBorneOut(claim, clues, given, hints))) return undefined;
  const formats = hints.rivals.filter(({ format }) => !fits || format !== 'GREY');
  const candidates = candidatesOf({ formats, origin: 'name' }, hints, given);
  const left = choose(candidates, clues, given).filter((rival) => isBorneOut(rival, clues, given, hints));
  return left.length === 1 ? left[0] : undefined;
}

function unsettled(name: string, { formats, origin }: Choices, hints: NameHints, given: ReadingChanges): Failure {
  const hasSize = given.width !== undefined || hints.sizes.length > 0;
  const isFormatSure = origin === 'name' ? hints.literal !== undefined : origin !== 'extension';
  const lacksFormat = !isFormatSure && (hasSize || formats.length !== 1);
  const isSizeSure = given.width !== undefined || (hints.sizes.length === 1 && !(hints.areSizesLoose && isFormatSure));
  const lacksSize = !isSizeSure && (formats.length === 0 || formats.some(needsSize));
  const lacking = [...(lacksFormat ? ['format'] : []), ...(lacksSize ? ['size'] : [])];
  const names = formats.slice(0, MOST_LISTED).map(({ format }) => typedName(format));
  const meanings = lacksFormat && names.length > 1 ? ` (it could mean ${names.join(', ')})` : '';
  const unread = hints.unread.length > 0 ? ` ("${hints.unread.join('", "')}" is not understood)` : '';
  const cause = `${name} has no header, and its name does not settle its ${lacking.join(' and ')}${meanings}${unread}`;
  const flags = lacking.map((flag) => `--${flag}`).join(' and ');
  const remedy = `give ${flags}, or --like with saved v4l2-ctl output, or try "planescope guess"`;
  return new Failure('needs-reading', cause, remedy);
}

function assumptions(
  claim: Reading,
  clues: FileClues,
  { origin }: Choices,
  hints: NameHints,
  given: ReadingChanges,
): Finding[] {
  const isNamed = origin === 'name' && claim.format !== sniffedFormat(clues.head);
  const facts = [
    isNamed && `the format ${typedName(claim.format)}${claim.swapBytes ? ' with its bytes swapped' : ''}`,
    !given.width && claim.width > 0 && `the size ${sizeText(claim)}`,
    claim.strides && `a stride of ${claim.strides[0]}`,
    claim.paddedHeight && `a padded height of ${claim.paddedHeight}`,
  ].filter(Boolean);
  const findings = facts.length > 0 ? [takenFrom("the file's name", facts.join(' and '))] : [];
  if (origin === 'extension') findings.push(TAKEN_FOR_YU12);
  if (!isNamed) return findings;
  if (hints.isOrderOpen) findings.push(ORDER_NOT_NAMED);
  else if (claim.format !== hints.literal?.format) findings.push(chosenByBytesFinding(typedName(claim.format)));
  findings.push(...(hints.notes?.get(claim.format) ?? []).map(nameNoteFinding));
  if (hints.unread.length > 0) findings.push(unreadWordsFinding(hints.unread));
  return findings;
}

export function inferReading(clues: FileClues, changes: ReadingChanges): { claim: Reading; findings: Finding[] } {
  const given = withoutUndefined(changes);
  const hints = given.format ? namedSizesIn(clues.name) : hintsIn(clues.name);
  const choices = formatChoices(clues, hints, given);
  const left = settle(clues, choices, hints, given);
  if (left.length !== 1) throw unsettled(clues.name, choices, hints, given);
  const isNamed = choices.origin === 'name';
  const named = (isNamed ? rivalFor(left[0], clues, hints, given) : undefined) ?? left[0];
  const isOpen = isNamed && hints.isStorageOpen && given.shift === undefined && !given.swapBytes;
  const { claim, findings } = withStorageSettled(named, isOpen ? shapeIn(clues, [named], given.skip) : undefined);
  return { claim, findings: [...assumptions(claim, clues, choices, hints, given), ...findings] };
}

export const COMPRESSED_FRAMES: FileKind = {
  name: 'compressed frames',
  manual: 'JPEG or MJPEG, FWHT, or an elementary stream of H.264, HEVC or MPEG. The first bytes give the format.',
  matches: (head) => sniffedFormat(head) !== undefined,
};
