import { decodeJpeg } from '../../core/codecs/jpeg/decode';
import { decodedPicture, type Picture } from '../../core/decode/picture';
import { guessReadings, type Guess } from '../../core/guess/guess';
import { Failure } from '../../core/model/failure';
import { sniffedFormat } from '../../core/files/infer';
import { counted, joinBytes } from '../../core/common/numbers';
import { kindOf } from '../../core/files/kinds';
import { BUS_CAPTURE } from '../../core/files/usbmon/kinds';
import { ByteFile } from '../storage/byte-file';
import { FrameFile } from '../sources/frame-file';
import { unreadFrameOf } from '../sources/usb-capture';

/** Enough for two 4K frames, so that the start of the second is seen. */
const BYTES_READ = 40 * 2 ** 20;

export type PicturedGuess = Guess & { readonly picture: Picture };

function guessesInCapture(file: ByteFile): PicturedGuess[] | undefined {
  const unread = unreadFrameOf(file);
  if (!unread) return undefined;
  const { data, frames } = unread;
  return guessReadings(data, data.length).map((guess) => ({
    ...guess,
    frames,
    picture: { data, planeSizes: [data.length], reading: guess.reading },
  }));
}

function guessesIn(file: ByteFile): PicturedGuess[] {
  const head = file.peek(0, 16);
  const kind = kindOf(file.peek);
  const inCapture = kind === BUS_CAPTURE && guessesInCapture(file);
  if (inCapture) return inCapture;
  const format = sniffedFormat(head);
  const count = (changes: Guess['reading']): number => new FrameFile(file, { changes }).count().frames;
  if (format === 'MJPG') {
    const decoded = decodeJpeg(file.peek(0, BYTES_READ));
    const reading = { format, width: decoded.shape.width, height: decoded.shape.height };
    return [
      { reading, frames: count(reading), score: 1, confidence: 'likely', picture: decodedPicture(decoded, reading) },
    ];
  }
  if (kind?.refuse) throw kind.refuse(file.path, file.peek, '');
  if (kind && !kind.container) {
    throw new Failure(
      'unsupported',
      `${file.path} says what it holds, so there is nothing to guess`,
      'open it as it is, or run "planescope info" on it',
    );
  }
  const planes = kind?.container?.cut(file.peek, kind.container.start)?.planes;
  const data = planes
    ? joinBytes(planes.map(({ offset, length }) => file.peek(offset, length)))
    : file.peek(0, BYTES_READ);
  return guessReadings(data, planes ? data.length : file.size).map((guess) => ({
    ...guess,
    frames: planes ? count(guess.reading) : guess.frames,
    picture: { data, planeSizes: [data.length], reading: guess.reading },
  }));
}

export function guessFile(path: string): PicturedGuess[] {
  const file = new ByteFile(path);
  try {
    const guesses = guessesIn(file);
    if (guesses.length > 0) return guesses;
    throw new Failure(
      'needs-reading',
      `No rows of a picture could be found in the ${counted(file.size, 'byte')} of ${path}`,
      'give its --format and --size',
    );
  } finally {
    file.close();
  }
}
