/** Many programs save a grey picture as three equal colours, or as indices into a palette of greys. */
import { pictureNote } from '../../diagnosis/reports/pictures';
import { greyColor } from './samples';
import type { Still } from './still';
import { copyRun, wordsIn } from './words';

/** Of the formats whose first three words are the colours: the words of a pixel, and the bytes of a word. */
const COLORED: Readonly<Partial<Record<string, readonly [words: number, wordBytes: number]>>> = {
  RGB3: [3, 1],
  BGR3: [3, 1],
  AB24: [4, 1],
  AR24: [4, 1],
  XR24: [4, 1],
  RGB6: [3, 2],
  rgba64le: [4, 2],
};

function asGrey({ claim: { width, height }, findings }: Still, format: string, data: Uint8Array, why: string): Still {
  return { claim: { format, width, height }, data, findings: [...findings, pictureNote(why)] };
}

function fromPalette(still: Still, palette: readonly number[]): Still | undefined {
  const isGrey = palette.every((color) => color === greyColor(color & 0xff));
  if (!isGrey || still.data.every((index) => (palette[index] & 0xff) === index)) return undefined;
  const levels = still.data.map((index) => palette[index] & 0xff);
  return asGrey(still, 'GREY', levels, "The palette's grey levels are taken as the samples, in place of its indices.");
}

/** Undefined for a picture that has colour, or that is plain grey already. */
export function greyIn(still: Still): Still | undefined {
  const { claim, data } = still;
  if (claim.palette) return fromPalette(still, claim.palette);
  const [step, wordBytes] = COLORED[claim.format] ?? [];
  if (!step || !wordBytes) return undefined;
  const words = wordsIn(data, wordBytes);
  for (let at = 0; at < words.length; at += step) {
    if (words[at] !== words[at + 1] || words[at] !== words[at + 2]) return undefined;
  }
  const grey = new Uint8Array(data.length / step);
  copyRun({ data, first: 0, step }, { data: grey, first: 0, step: 1 }, words.length / step, wordBytes);
  const format = wordBytes === 1 ? 'GREY' : 'Y16 ';
  return asGrey(still, format, grey, 'R, G and B are equal in every pixel, so one of them is taken as its sample.');
}
