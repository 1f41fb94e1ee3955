/** How a described plane's samples lie in its bytes. */
import { gcd, lcm, sum, times } from '../../common/numbers';
import type { Plane, Sample } from '../format';
import { filledWord, gigePacked, group, mipiPacked, rangesIn } from '../packing';
import { badLayout, type Packing } from './description';

/** A group whose samples are placed, but which does not yet know the pixels that it covers. */
export type Bytes = Omit<Plane, 'across' | 'down'>;

function ownWord(bits: number, packing: Packing, bigEndian: boolean): Plane {
  const smallest = [8, 16, 32, 64].find((size) => size >= bits)!;
  const wordBits = Number(/\d+/.exec(packing)?.[0] ?? smallest);
  if (wordBits < bits) throw badLayout(`${bits} bits do not fit in a ${wordBits}-bit word`, `leave out ${packing}`);
  const padding = wordBits > bits ? `X${wordBits - bits}` : '';
  const fields = packing.startsWith('high') ? `Y${bits}${padding}` : `${padding}Y${bits}`;
  return group(bigEndian ? `>${fields}` : fields);
}

function filled(bits: number, bytes: number, bigEndian: boolean): Plane {
  const plane = filledWord('Y', bits, bytes);
  const word = { line: 0, byte: 0, bytes, bigEndian };
  const samples = times(plane.across, (index) => ({
    component: 'Y',
    bits,
    ranges: rangesIn(word, index * bits, bits),
  }));
  return { ...plane, samples };
}

/** The fewest samples of a packing that take whole bytes. */
function unitOf(bits: number, packing: Packing, bigEndian: boolean): Plane {
  const refuse = (depths: string): Error =>
    badLayout(`The ${packing} packing holds ${depths} bits, not ${bits}`, 'change the depth or the packing');
  const stream = `Y${bits}`.repeat(8 / gcd(8, bits));
  switch (packing) {
    case 'mipi':
      if (bits !== 10 && bits !== 12 && bits !== 14) throw refuse('10, 12 or 14');
      return mipiPacked('Y', bits);
    case 'gige':
      if (bits !== 10 && bits !== 12) throw refuse('10 or 12');
      return gigePacked('Y', bits);
    case 'lsb-first':
      return group(stream);
    case 'msb-first':
      return group(`>${stream}`);
    case 'filled32':
      return filled(bits, 4, bigEndian);
    case 'filled64':
      return filled(bits, 8, bigEndian);
    default:
      return ownWord(bits, packing, bigEndian);
  }
}

const movedBy = (sample: Sample, bytes: number): Sample => ({
  ...sample,
  ranges: sample.ranges.map((range) => ({ ...range, byte: range.byte + bytes })),
  word: sample.word && { ...sample.word, byte: sample.word.byte + bytes },
});

/** The letters are repeated until they end where a unit does: 10-bit `RGB` in a stream takes four pixels. */
export function lettersIn(letters: string, bits: number, packing: Packing, bigEndian: boolean): Bytes {
  const unit = unitOf(bits, packing, bigEndian);
  const perUnit = unit.samples.length;
  const count = lcm(perUnit, letters.length);
  const samples = times(count, (index) => ({
    ...movedBy(unit.samples[index % perUnit], Math.floor(index / perUnit) * unit.bytes),
    component: letters[index % letters.length],
  }));
  const bytes = (count / perUnit) * unit.bytes;
  const plain = { bytes, lines: 1, samples: samples.filter(({ component }) => component !== 'X') };
  // A row may end early only between pixels that have all of their samples.
  const mayEndEarly = count > letters.length && new Set(letters).size === letters.length;
  if (mayEndEarly && packing.endsWith('first')) return { ...plain, continuous: true };
  if (mayEndEarly && packing.startsWith('filled') && count > perUnit && !bigEndian) {
    return { ...plain, continuous: true, usualAlignment: unit.bytes };
  }
  return plain;
}

/** Words with `.` between them, each with its fields from the top bit down. */
export function fieldsIn(text: string, bigEndian: boolean): Bytes {
  const words = text.split('.');
  for (const word of words) {
    const bits = sum(word.split(/\D/).map(Number));
    if (bits % 8 !== 0 || bits > 64) {
      const remedy = 'make it whole bytes, eight at most, with padding like X2 where there is some';
      throw badLayout(`The word ${word} has ${bits} bits`, remedy);
    }
  }
  const plane = group(words.map((word) => (bigEndian ? `>${word}` : word)).join(' '));
  for (const { component, bits } of plane.samples) {
    if (bits > 16) throw badLayout(`The field ${component}${bits} is too wide`, 'give it 16 bits at most');
    if (plane.samples.some((other) => other.component === component && other.bits !== bits)) {
      throw badLayout(`The fields of ${component} differ in width`, 'give them all the same number of bits');
    }
  }
  return plane;
}
