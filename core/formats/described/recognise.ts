/** From a format back to a description of it. */
import { times } from '../../common/numbers';
import { Failure } from '../../model/failure';
import type { Plane, RawFormat } from '../format';
import { describedFormat, needsSubsampling } from './build';
import {
  isDescription,
  PACKINGS,
  parseDescription,
  SUBSAMPLING_NAMES,
  SUBSAMPLINGS,
  type Description,
  type Packing,
} from './description';

/** Equal for formats that put the same samples in the same bits. */
export function signatureOf(format: RawFormat): string {
  const { bayerOrder, sampleType, signed, curve, woven } = format;
  const planes = format.planes.map(({ across, down, bytes, lines, continuous, usualAlignment, arrangement }) => [
    [across, down, bytes, lines],
    [continuous, usualAlignment, arrangement?.name],
  ]);
  const places = format.components.map(({ name, plane, grid }) => [
    name,
    plane,
    grid.flat().map(({ ranges }) => ranges.map(({ line, byte, bit, bits, to }) => [line, byte, bit, bits, to])),
  ]);
  return JSON.stringify([planes, places, bayerOrder, sampleType, signed, curve, woven]);
}

function lettersOf({ samples, bytes }: Plane): string {
  const wordBytes = samples[0].word?.bytes;
  if (wordBytes) {
    const at = (index: number): string | undefined =>
      samples.find(({ word }) => word?.byte === index * wordBytes)?.component;
    return times(Math.floor(bytes / wordBytes), (index) => at(index) ?? 'X').join('');
  }
  const letters = samples.map(({ component }) => component).join('');
  return /^(.+?)\1*$/.exec(letters)![1];
}

/** The plane as words of `wordBytes`, each with its fields from the top bit down. */
function fieldsOf({ samples, bytes }: Plane, wordBytes: number, bigEndian: boolean): string {
  const words = times(Math.ceil(bytes / wordBytes), (index) => {
    const fields = samples
      .filter(({ ranges }) => Math.floor(ranges[0].byte / wordBytes) === index)
      .map(({ component, bits, ranges: [lowest] }) => {
        const byte = lowest.byte % wordBytes;
        return { component, bits, from: 8 * (bigEndian ? wordBytes - 1 - byte : byte) + lowest.bit };
      })
      .sort((a, b) => b.from - a.from);
    let top = 8 * wordBytes;
    let text = '';
    for (const { component, bits, from } of fields) {
      if (top > from + bits) text += `X${top - from - bits}`;
      text += `${component}${bits}`;
      top = from;
    }
    return top > 0 ? `${text}X${top}` : text;
  });
  return words.join('.');
}

function sharedOptions(format: RawFormat, planes: readonly string[]): Partial<Description> {
  const [first] = format.planes;
  const chroma = format.components.find(({ name }) => name === 'U');
  const subsampling = SUBSAMPLING_NAMES.find(
    (name) => SUBSAMPLINGS[name].join() === [chroma?.across, chroma?.down].join(),
  );
  return {
    subsampling: needsSubsampling(planes) ? subsampling : undefined,
    tile: first.arrangement && [first.arrangement.strideUnit, first.arrangement.lineUnit],
    alignment: first.usualAlignment,
  };
}

function asLetters(format: RawFormat): Description[] {
  const planes = format.bayerOrder ? [format.bayerOrder] : format.planes.map(lettersOf);
  const { sampleType, components } = format;
  const shared = { ...sharedOptions(format, planes), planes, bits: components[0].bits, sampleType };
  return (Object.keys(PACKINGS) as Packing[]).flatMap((packing) =>
    [false, true].map((bigEndian) => ({ ...shared, packing, bigEndian })),
  );
}

/** As one word for each group, or as words of 32 bits. */
function asFields(format: RawFormat): Description[] {
  return [undefined, 4].flatMap((wordBytes) =>
    [false, true].map((bigEndian) => {
      const planes = format.planes.map((plane) => fieldsOf(plane, wordBytes ?? plane.bytes, bigEndian));
      return { ...sharedOptions(format, planes), planes, bigEndian };
    }),
  );
}

/** The most natural first: a colour pixel in one word is best told by its fields. */
function candidates(format: RawFormat): Description[] {
  const [{ across, bytes, samples }] = format.planes;
  const isOneWord = across === 1 && bytes <= 4 && samples.length >= 3 && samples[0].bits !== 8;
  return isOneWord ? asFields(format) : [...asLetters(format), ...asFields(format)];
}

/** Undefined for the few that no description fits, such as those with a palette or with woven planes. */
export function descriptionOf(format: RawFormat): Description | undefined {
  if (isDescription(format.id)) return parseDescription(format.id);
  const wanted = signatureOf(format);
  for (const description of candidates(format)) {
    try {
      if (signatureOf(describedFormat(description)) === wanted) return description;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  return undefined;
}
