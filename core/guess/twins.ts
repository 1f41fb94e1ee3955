/** Guesses that differ only in which colour is which. */
import type { Guess } from './guess';
import { modelOf } from '../model/describe';
import { layoutKey } from '../model/reading';

const isTwinOf = (twin: Guess, { reading }: Guess): boolean =>
  twin.twinOf !== undefined && layoutKey({ ...twin.reading, format: twin.twinOf }) === layoutKey(reading);

/** Each distinct guess, followed by its twins. */
export function twinGroups<T extends Guess>(guesses: readonly T[]): T[][] {
  const distinct = guesses.filter(({ twinOf }) => twinOf === undefined);
  return distinct.map((guess) => [guess, ...guesses.filter((other) => isTwinOf(other, guess))]);
}

/** Undefined for a guess that has no twin. */
export function twinText([first, twin]: readonly Guess[]): string | undefined {
  if (!twin) return undefined;
  const colors = modelOf(first.reading) === 'ycbcr' ? 'Cb from Cr' : 'red from blue';
  return `The bytes cannot tell ${colors}: pick by colour.`;
}
