/** PBM, PGM, PPM, PAM and PFM, by Netpbm's manual. A file may hold one picture after another. */
import { grouped } from '../../common/numbers';
import { cutPictureFinding, excessFinding, pictureNote } from '../../diagnosis/reports/pictures';
import type { Finding } from '../../model/finding';
import { checkFrameBytes, checkSize } from '../../model/limits';
import { chainedAlbum } from './chain';
import { firstChannels, MOST_CHANNELS, withExtras } from './extras';
import { unreadPicture } from './kinds';
import { netpbmHeaderAt, type NetpbmHeader } from './netpbm-header';
import { alphaOf, fadingPalette, indexedStill, stillOf, type Samples } from './samples';
import { amended, broken, checkRows, type Album, type Still, type StillFile } from './still';
import { rangeOf, rowBytesFor, unpackRows, wordBytesFor, wordsIn } from './words';

const HIGHEST_MAXVAL = 65535;
const TEXT_WINDOW = 2 ** 16;
const LONGEST_GAP = 64;
const TO_RGB = 'convert it with ImageMagick\'s "convert FILE -colorspace sRGB OUT.pam"';
const [LINE_FEED, RETURN, SPACE, HASH, ZERO] = Array.from('\n\r #0', (character) => character.charCodeAt(0));

function bitsOf({ encoding, isBitmap, maxval }: NetpbmHeader): number {
  if (encoding === 'float') return 32;
  if (isBitmap) return 1;
  return maxval > 255 ? 16 : 8;
}

const binaryBytes = (header: NetpbmHeader): number =>
  header.height * rowBytesFor(header.width * header.channels, bitsOf(header));

function headerAt(file: StillFile, at: number): NetpbmHeader {
  const header = netpbmHeaderAt(file.peek, at);
  if (!header) throw broken(file, `there is no whole header at byte ${grouped(at)}`);
  const { width, height, channels, maxval, encoding } = header;
  checkSize(width, height);
  if (encoding !== 'float' && !(Number.isInteger(maxval) && maxval >= 1 && maxval <= HIGHEST_MAXVAL))
    throw broken(file, `its highest value is given as ${maxval}, and must be from 1 to ${HIGHEST_MAXVAL}`);
  if (header.tupleType?.startsWith('CMYK')) throw unreadPicture(file.name, 'a PAM picture in CMYK', TO_RGB);
  if (channels < 1 || channels > MOST_CHANNELS) throw broken(file, `a pixel cannot have ${channels} samples`);
  checkFrameBytes(width * height * channels * wordBytesFor(bitsOf(header)));
  return header;
}

/** The whole rows of samples written as decimal numbers, and where they end. */
function textSamples(file: StillFile, start: number, header: NetpbmHeader): { data: Uint8Array; end: number } {
  const rowSamples = header.width * header.channels;
  const wordBytes = wordBytesFor(bitsOf(header));
  const data = new Uint8Array(Math.min(rowSamples * header.height, file.size - start) * wordBytes);
  const samples = wordsIn(data, wordBytes);
  let count = 0;
  let value = -1;
  let isComment = false;
  let at = start;
  while (count < samples.length && at < file.size) {
    const read = file.peek(at, TEXT_WINDOW);
    // Zeros are what a crash leaves in place of the rest.
    const window = read.includes(0) ? read.subarray(0, read.indexOf(0)) : read;
    if (window.length === 0) break;
    for (let index = 0; index < window.length && count < samples.length; index++) {
      const byte = window[index];
      at++;
      const isDigit: boolean = !isComment && byte >= ZERO && byte <= ZERO + 9;
      isComment = byte === HASH || (isComment && byte !== LINE_FEED && byte !== RETURN);
      if (isDigit) value = 10 * Math.max(0, value) + byte - ZERO;
      if ((!isDigit && !isComment && byte > SPACE) || value >= 256 ** wordBytes)
        throw broken(file, `what stands at byte ${grouped(at - 1)} is not a sample from 0 to ${header.maxval}`);
      // A bitmap's digits need nothing between them.
      if (value < 0 || (isDigit && !header.isBitmap)) continue;
      samples[count++] = value;
      value = -1;
    }
  }
  if (value >= 0) samples[count++] = value;
  return { data: data.subarray(0, (count - (count % rowSamples)) * wordBytes), end: at };
}

export function netpbmEnd(file: StillFile, at: number): number {
  const header = headerAt(file, at);
  const start = at + header.length;
  return header.encoding === 'text' ? textSamples(file, start, header).end : start + binaryBytes(header);
}

/** Past the white space that may follow a picture. Undefined where no other follows. */
export function startAfterSpace(file: StillFile, end: number): number | undefined {
  const following = file.peek(end, LONGEST_GAP);
  const gap = following.findIndex((byte) => byte > SPACE);
  return gap < 0 || following[gap] === HASH ? undefined : end + gap;
}

/** The starts of the pictures that follow the one at `first` with no gap, and with the very same header. */
function* likePictures(file: StillFile, first: number, header: NetpbmHeader): Generator<number> {
  const step = header.length + binaryBytes(header);
  const model = Uint8Array.from(file.peek(first, header.length));
  const isLike = (bytes: Uint8Array, at: number): boolean => model.every((byte, index) => bytes[at + index] === byte);
  for (let start = first + step, count = 1; ; count *= 2) {
    const span = step * Math.min(count - 1, Math.floor(TEXT_WINDOW / step));
    const window = file.peek(start, span + model.length);
    for (let at = 0; at <= span; at += step) {
      if (!isLike(window, at)) return;
      yield start + at;
    }
    start += span + step;
  }
}

function* pictureStarts(file: StillFile): Generator<number> {
  let at: number | undefined = 0;
  while (at !== undefined) {
    const header = headerAt(file, at);
    let last: number = at;
    yield at;
    // Parsing each header would take seconds in a long stack of small pictures.
    const alike = header.encoding === 'text' ? [] : likePictures(file, at, header);
    for (const start of alike) {
      yield start;
      last = start;
    }
    at = startAfterSpace(file, netpbmEnd(file, last));
  }
}

/** Programs that write their samples straight from memory put the low byte first, against the format's rule. */
function excessFindings(data: Uint8Array, { maxval, encoding }: NetpbmHeader, wordBytes: number): Finding[] {
  const words = wordsIn(data, wordBytes);
  const { highest } = rangeOf(words);
  if (highest <= maxval) return [];
  const fitsSwapped = (word: number): boolean => (((word & 0xff) << 8) | (word >> 8)) <= maxval;
  const isSwapped = encoding === 'binary' && wordBytes === 2 && words.every(fitsSwapped);
  return [excessFinding(highest, maxval, isSwapped)];
}

/** Its rows run from the bottom up. */
function floatPicture(file: StillFile, start: number, header: NetpbmHeader): Still {
  const { width, height, channels, maxval } = header;
  const layout = { bits: 32, count: width * channels, isBigEndian: maxval > 0, isBottomUp: true };
  const data = unpackRows(file.peek(start, binaryBytes(header)), layout, height);
  const rows = data.length / (4 * layout.count);
  checkRows(file, header, rows);
  const still = stillOf(file, { width, height: rows, channels, type: 'float', wordBytes: 4, data });
  const findings = rows < height ? [cutPictureFinding(rows, height, 'bottom')] : [];
  const scale = Math.abs(maxval);
  if (scale > 0 && scale !== 1)
    findings.push(pictureNote(`The PFM's scale of ${scale} is not applied. Some programs divide the samples by it.`));
  return amended(still, {}, findings);
}

/** The channels that each of PAM's tuple types names. A deeper picture's others mean nothing. */
const TUPLE_CHANNELS = new Map([
  ['BLACKANDWHITE', 1],
  ['GRAYSCALE', 1],
  ['RGB', 3],
  ['BLACKANDWHITE_ALPHA', 2],
  ['GRAYSCALE_ALPHA', 2],
  ['RGB_ALPHA', 4],
]);

/** For a tuple type that is missing, unknown, or deeper than the picture. */
function untypedPicture(file: StillFile, all: Samples): Still {
  const channels = all.channels > 4 ? 1 : all.channels;
  const still = withExtras(file, stillOf(file, firstChannels(all, channels)), all, channels);
  if (channels === 1) return still;
  const taken =
    channels === 2 ? 'The first shows as grey' : 'The first three show as R, G and B, though OpenCV writes B, G and R';
  return amended(still, {}, [
    pictureNote(`The PAM's tuple type does not say what its ${channels} samples are. ${taken}.`),
  ]);
}

function tuplePicture(file: StillFile, all: Samples, tupleType: string): Still {
  const named = TUPLE_CHANNELS.get(tupleType);
  if (!named || named > all.channels) return untypedPicture(file, all);
  const still = amended(stillOf(file, firstChannels(all, named)), alphaOf(named));
  return withExtras(file, still, all, named);
}

function readPicture(file: StillFile, at: number): Still {
  const header = headerAt(file, at);
  const { width, height, channels, maxval, encoding } = header;
  const start = at + header.length;
  if (encoding === 'float') return floatPicture(file, start, header);
  const bits = bitsOf(header);
  const data =
    encoding === 'text'
      ? textSamples(file, start, header).data
      : unpackRows(file.peek(start, binaryBytes(header)), { bits, count: width * channels, isBigEndian: true }, height);
  if (header.isBitmap) return indexedStill(file, { width, height, data }, fadingPalette(1));
  const samples: Samples = { width, height, channels, type: 'unsigned', wordBytes: bits / 8, data, white: maxval };
  const still = header.tupleType === undefined ? stillOf(file, samples) : tuplePicture(file, samples, header.tupleType);
  return amended(still, {}, excessFindings(data, header, bits / 8));
}

export const readNetpbm = (file: StillFile): Album =>
  chainedAlbum(pictureStarts(file), file.size, (at) => readPicture(file, at));
