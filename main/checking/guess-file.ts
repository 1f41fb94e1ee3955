import { decodeJpeg } from '../../core/codecs/jpeg/decode';
import { decodedPicture, type Picture } from '../../core/decode/picture';
import { guessFrame, guessReadings, type Guess } from '../../core/guess/guess';
import type { Known } from '../../core/guess/known';
import { plainlyNoPicture } from '../../core/guess/no-picture';
import { Failure } from '../../core/model/failure';
import { flagsOf } from '../../core/model/reading-flags';
import { sniffedFormat } from '../../core/files/infer';
import { counted, joinBytes } from '../../core/common/numbers';
import type { FileKind } from '../../core/files/kind';
import { kindOf } from '../../core/files/kinds';
import { BUS_CAPTURE } from '../../core/files/usbmon/kinds';
import type { ByteFile } from '../storage/byte-file';
import { openUnpacked } from '../storage/open-unpacked';
import { FrameFile } from '../sources/frame-file';
import { unreadFrameOf } from '../sources/usb-capture';

/** Enough for two 4K frames, so that the start of the second is seen. */
const BYTES_READ = 40 * 2 ** 20;

export type PicturedGuess = Guess & { readonly picture: Picture };

function pictured(guess: Guess, data: Uint8Array, frames: number): PicturedGuess {
  const { reading } = guess;
  const frame = data.subarray(reading.skip ?? 0);
  return { ...guess, frames, picture: { data: frame, planeSizes: [frame.length], reading } };
}

function noPicture({ path, size }: ByteFile, data: Uint8Array, known: Known = {}): Failure {
  const what = plainlyNoPicture(data);
  const flags = flagsOf(known).join(' ');
  if (!what && flags)
    return new Failure(
      'needs-reading',
      `No reading with ${flags} is convincing for ${path}`,
      'leave that out, to try every reading',
    );
  const cause = what
    ? `${path} shows no picture: it is ${what}`
    : `No reading is convincing for the ${counted(size, 'byte')} of ${path}, which may hold no picture`;
  return new Failure('needs-reading', cause, 'if you know that it holds frames, give their --format and --size');
}

const needsNoGuess = ({ path }: ByteFile, { name }: FileKind): Failure =>
  new Failure(
    'unsupported',
    `${path} is ${name} and says what it holds, so there is nothing to guess`,
    'open it as it is, or run "planescope info" on it',
  );

function guessesInCapture(file: ByteFile, known?: Known): PicturedGuess[] | undefined {
  const unread = unreadFrameOf(file);
  if (!unread) return undefined;
  const { data, frames } = unread;
  const guesses = guessFrame(data, file.name, known);
  if (guesses.length === 0) throw noPicture(file, data, known);
  return guesses.map((guess) => pictured(guess, data, frames));
}

function guessesIn(file: ByteFile, known?: Known): PicturedGuess[] {
  const head = file.peek(0, 16);
  const kind = kindOf(file.peek);
  const inCapture = kind === BUS_CAPTURE && guessesInCapture(file, known);
  if (inCapture) return inCapture;
  const format = sniffedFormat(head);
  const count = (changes: Guess['reading']): number => new FrameFile(file, { changes }).count().frames;
  if (format === 'MJPG') {
    const decoded = decodeJpeg(file.peek(0, BYTES_READ));
    const reading = { format, width: decoded.shape.width, height: decoded.shape.height };
    const picture = decodedPicture(decoded, reading);
    return [
      { reading, frames: count(reading), score: 1, confidence: 'likely', why: ['it begins with a JPEG'], picture },
    ];
  }
  if (kind?.refuse) throw kind.refuse(file.path, file.peek, '');
  if (kind && !kind.container) throw needsNoGuess(file, kind);
  const planes = kind?.container?.cut(file.peek, kind.container.start)?.planes;
  const data = planes
    ? joinBytes(planes.map(({ offset, length }) => file.peek(offset, length)))
    : file.peek(0, BYTES_READ);
  const guesses = planes ? guessFrame(data, file.name, known) : guessReadings(data, file.size, file.name, known);
  if (guesses.length === 0) throw noPicture(file, data, known);
  return guesses.map((guess) => pictured(guess, data, planes ? count(guess.reading) : guess.frames));
}

/** None, where `guessFile` would say why. */
export function guessesIfAny(file: ByteFile): Guess[] {
  try {
    return guessesIn(file);
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** A packed file is unpacked first. */
export async function guessFile(path: string, known?: Known, stop?: AbortSignal): Promise<PicturedGuess[]> {
  const file = await openUnpacked(path, { stop });
  try {
    if (file.certainty !== 'certain') await file.settle();
    return guessesIn(file, known);
  } finally {
    file.close();
  }
}
