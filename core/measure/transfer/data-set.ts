/** Reads the list of an EMVA 1288 data set: `b NANOSECONDS PHOTONS` or `d NANOSECONDS`, each before its `i PATH` lines. */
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

export const isDataSet = (text: string): boolean => /^\s*[bd]\s+\d.*\n\s*i\s+\S/m.test(tidyText(text));

export function parseDataSet(text: string, name: string): DataSet {
  const exposures: Exposure[] = [];
  let bits: number | undefined;
  for (const [index, line] of tidyText(text).split('\n').entries()) {
    const [, letter, rest = ''] = /^\s*([bdin])\s+(.*?)\s*$/.exec(line) ?? [];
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
  return { bits, exposures: exposures.filter(({ images }) => images.length >= 2) };
}
