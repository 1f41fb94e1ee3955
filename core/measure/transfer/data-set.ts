/** Reads the list of an EMVA 1288 data set: `b NANOSECONDS PHOTONS` or `d NANOSECONDS`, each before its `i PATH` lines. */
import { grouped, sum } from '../../common/numbers';
import { checkText } from '../../files/saved-text';
import { tidyText } from '../../files/text';
import { Failure } from '../../model/failure';

export interface Exposure {
  readonly nanoseconds: number;
  /** Absent in the dark. */
  readonly photons?: number;
  /** From the list's own folder. Two make a point of the curve, and more are for the fixed pattern. */
  readonly images: string[];
}

export interface DataSet {
  readonly bits?: number;
  readonly exposures: readonly Exposure[];
}

/** The standard asks for 50 steps of four pictures, and two stacks of up to 400. */
export const MOST_PICTURES = 20_000;

export const isDataSet = (text: string): boolean => /^[ \t]*[bd]\s+\d.*\n\s*i\s+\S/m.test(tidyText(text));

export function parseDataSet(text: string, name: string): DataSet {
  checkText(text, name);
  const exposures: Exposure[] = [];
  let bits: number | undefined;
  for (const [index, line] of tidyText(text).split('\n').entries()) {
    const [, letter, rest = ''] = /^([bdin])\s+(.*)$/.exec(line.trim()) ?? [];
    // Some cameras' software writes a decimal comma.
    const numbers = rest.split(/\s+/).map((word) => Number(word.replace(',', '.')));
    const images = exposures.at(-1)?.images;
    const isSound = { b: numbers[0] >= 0 && numbers[1] >= 0, d: numbers[0] >= 0, i: !!images }[letter] ?? true;
    if (!isSound) {
      const remedy = 'write "b NANOSECONDS PHOTONS" or "d NANOSECONDS", and then "i PATH" for each picture';
      throw new Failure('file-damaged', `Line ${index + 1} of ${name} cannot be read`, remedy);
    }
    if (letter === 'n') bits = numbers[0] || undefined;
    if (letter === 'i') images?.push(rest.replaceAll('\\', '/'));
    if (letter === 'b') exposures.push({ nanoseconds: numbers[0], photons: numbers[1], images: [] });
    if (letter === 'd') exposures.push({ nanoseconds: numbers[0], images: [] });
  }
  if (sum(exposures.map(({ images }) => images.length)) > MOST_PICTURES) {
    const cause = `${name} lists over ${grouped(MOST_PICTURES)} pictures, which is the limit`;
    throw new Failure('too-large', cause, 'keep fewer steps of exposure');
  }
  return { bits, exposures: exposures.filter(({ images }) => images.length >= 2) };
}
