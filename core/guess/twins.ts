/** Guesses of one layout, which differ only in which colour is which or in how many bits of a word are used. */
import { rawFormatOf } from '../decode/raster';
import { layoutKey, type Reading } from '../model/reading';
import type { Guess } from './guess';

const placesOf = ({ width, height, strides, paddedHeight, skip, frameBytes }: Reading, format: string): string =>
  layoutKey({ format, width, height, strides, paddedHeight, skip, frameBytes });

const isTwinOf = (twin: Guess, { reading }: Guess): boolean =>
  twin.twinOf !== undefined && placesOf(twin.reading, twin.twinOf) === placesOf(reading, reading.format);

/** Each distinct guess, followed by its twins. */
export function twinGroups<T extends Guess>(guesses: readonly T[]): T[][] {
  const distinct = guesses.filter(({ twinOf }) => twinOf === undefined);
  return distinct.map((guess) => [guess, ...guesses.filter((other) => isTwinOf(other, guess))]);
}

/** Undefined for a guess that has no twin. */
export function twinText(group: readonly Guess[]): string | undefined {
  if (group.length < 2) return undefined;
  const formats = group.map(({ reading }) => rawFormatOf(reading));
  const [{ model }] = formats;
  if (model === 'ycbcr') return 'The bytes cannot tell Cb from Cr: pick by colour.';
  const hasOneDepth = new Set(formats.map(({ components }) => components[0].bits)).size === 1;
  const hasOneOrder = model !== 'rgb' && new Set(formats.map(({ bayerOrder }) => bayerOrder)).size === 1;
  if (hasOneOrder) return 'The bytes cannot tell the depth: pick by brightness.';
  return `The bytes cannot tell red from blue${hasOneDepth ? '' : ', or the depth'}: pick by colour.`;
}
