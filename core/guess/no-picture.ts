/** Says what bytes seem to be when they are plainly no picture. */
import { hex } from '../common/numbers';
import { isText } from '../files/text';
import { periodOf, RANDOM, unlikeScattered } from './search/differences';
import { isSound } from './sound';

const FEWEST_BYTES = 256;
const PLACES = 20_000;

/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: readonly (readonly [sign: RegExp, what: string])[] = [
  [/^\x7fELF[\x01\x02][\x01\x02]\x01|^MZ[^]*PE\0\0|^[\xce\xcf]\xfa\xed\xfe|^\0asm\x01\0\0\0/, 'a program or a library'],
  [/^RIFF[^]{4}WAVE|^FORM[^]{4}AIF|^fLaC\x00|^OggS\0|^ID3[\x02-\x04]\0|^\.snd\0/, 'a sound file'],
  [/^%PDF-\d/, 'a PDF document'],
  [/^SQLite format 3\0/, 'a database'],
  [/^[^]{257}ustar[\0 ]|^!<arch>\n|^7z\xbc\xaf\x27\x1c|^Rar!\x1a\x07/, 'an archive'],
];
/* eslint-enable no-control-regex */

/** Base64 or hex on one line. A picture that had so many of these values would have those between them too. */
function isSpeltOut(head: string): boolean {
  const distinct = new Set(head).size;
  return (/^[A-Za-z\d+/]+$/.test(head) && distinct > 56) || (/^[\da-f]+$/i.test(head) && distinct === 16);
}

const isRandom = (data: Uint8Array): boolean =>
  unlikeScattered(data, data.length - 32, periodOf(data), PLACES) > 0.95 * RANDOM;

/** Undefined for bytes that may be a picture. The words follow "it is". */
export function plainlyNoPicture(data: Uint8Array): string | undefined {
  const head = String.fromCharCode(...data.subarray(0, 512));
  const signed = SIGNATURES.find(([sign]) => sign.test(head));
  if (signed) return signed[1];
  if (isText(data) || isSpeltOut(head)) return 'text';
  if (data.length < FEWEST_BYTES) return 'too short to show rows';
  if (data.every((byte) => byte === data[0]))
    return `the byte ${hex(data[0], 2)} throughout, as a buffer that was never filled is`;
  if (data.every((byte, at) => byte === data[at % 12]))
    return 'the same few bytes throughout, as a frame of one flat colour is';
  if (isRandom(data)) return 'compressed, encrypted or random data';
  return isSound(data) ? 'most like sound' : undefined;
}
