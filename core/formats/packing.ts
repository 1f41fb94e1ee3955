/** The notation in which table rows describe their bits. */
import { recent } from '../common/memo';
import { sum, times } from '../common/numbers';
import type { BitRange, Plane, Sample, Word } from './format';

/** The bytes that hold bits `from` to `from + bits` of a word. */
export function rangesIn(word: Word, from: number, bits: number, to = 0): BitRange[] {
  const ranges: BitRange[] = [];
  for (let done = 0; done < bits;) {
    const index = (from + done) >> 3;
    const bit = (from + done) & 7;
    const taken = Math.min(8 - bit, bits - done);
    const byte = word.byte + (word.bigEndian ? word.bytes - 1 - index : index);
    ranges.push({ line: word.line, byte, bit, bits: taken, to: to + done });
    done += taken;
  }
  return ranges;
}

const PADDING = 'X';

function parseWord(text: string, line: number, byte: number): { word: Word; samples: Sample[] } {
  const bigEndian = text.startsWith('>');
  const fields = [...text.matchAll(/([A-Z][a-z]*)(\d*)/g)].map(([, component, bits]) => ({
    component,
    bits: Number(bits || 8),
  }));
  let top = sum(fields.map((field) => field.bits));
  const word = { line, byte, bytes: top / 8, bigEndian };
  const alone = fields.filter((field) => field.component !== PADDING).length === 1;
  const samples = fields
    .map(({ component, bits }) => {
      top -= bits;
      return { component, bits, ranges: rangesIn(word, top, bits), word: alone ? word : undefined };
    })
    .filter((sample) => sample.component !== PADDING);
  return { word, samples: bigEndian ? samples : samples.reverse() };
}

/**
 * A group written as its words in memory order: `Y U Y V`, `A1R5G5B5`, `X6Y10`. Within a word, fields run from the top
 * bit down and are 8 bits wide unless a number says otherwise; X is padding. Words are little-endian, or big-endian
 * after `>`. Samples of a component are in pixel order as they come in memory. `/` starts the group's next line.
 */
export const group = (notation: string, across = 1, down = 1): Plane => ({
  across,
  down,
  ...parsedGroups(notation, () => parseGroup(notation)),
});

/** Most notations come many times, and the table is built at every start. */
const parsedGroups = recent<ReturnType<typeof parseGroup>>(256);

function parseGroup(notation: string): Omit<Plane, 'across' | 'down'> {
  const lines = notation.split(' / ');
  const samples: Sample[] = [];
  let bytes = 0;
  lines.forEach((text, line) => {
    bytes = 0;
    for (const token of text.split(' ')) {
      const parsed = parseWord(token, line, bytes);
      samples.push(...parsed.samples);
      bytes += parsed.word.bytes;
    }
  });
  return { bytes, lines: lines.length, samples };
}

/** Samples that follow each other with no gap, as in NV15 and Y10B. */
export const bitStream = (notation: string, across: number, down = 1): Plane => ({
  ...group(notation, across, down),
  continuous: true,
});

/** A word of `bytes` bytes, filled with samples from bit 0 up, with any rest as padding at the top. */
export function filledWord(component: string, bits: number, bytes: number): Plane {
  const count = Math.floor((bytes * 8) / bits);
  const spare = bytes * 8 - count * bits;
  return group((spare ? `X${spare}` : '') + `${component}${bits}`.repeat(count), count);
}

/** MIPI CSI-2 RAW10, RAW12 and RAW14: the top bytes of some pixels, then their low bits together. */
export function mipiPacked(component: string, bits: 10 | 12 | 14): Plane {
  const count = bits === 12 ? 2 : 4;
  const low = bits - 8;
  const tail = { line: 0, byte: count, bytes: (count * low) / 8, bigEndian: false };
  const samples = times(count, (index) => ({
    component,
    bits,
    ranges: [...rangesIn(tail, index * low, low), { line: 0, byte: index, bit: 0, bits: 8, to: low }],
  }));
  return { across: count, down: 1, bytes: count + tail.bytes, lines: 1, samples };
}

/** GigE Vision's Mono10Packed and Mono12Packed: the top bytes of two pixels, with a byte of their low bits between. */
export function gigePacked(component: string, bits: 10 | 12): Plane {
  const low = bits - 8;
  const samples = times(2, (index) => ({
    component,
    bits,
    ranges: [
      { line: 0, byte: 1, bit: 4 * index, bits: low, to: 0 },
      { line: 0, byte: 2 * index, bit: 0, bits: 8, to: low },
    ],
  }));
  return { across: 2, down: 1, bytes: 3, lines: 1, samples };
}

/** MediaTek's 16 × 4 samples in 80 bytes: 16 bytes of low bits, by column or in raster order, then the top bytes. */
export function mediatekPacked(components: readonly string[], down: number, lowBits: 'tiled' | 'raster'): Plane {
  const at = (index: number): { line: number; byte: number } => ({ line: Math.floor(index / 20), byte: index % 20 });
  const samples = times(64, (index) => {
    const row = index >> 4;
    const column = index & 15;
    const [lowByte, lowPair] = lowBits === 'tiled' ? [column, row] : [index >> 2, column & 3];
    return {
      component: components[column % components.length],
      bits: 10,
      ranges: [
        { ...at(lowByte), bit: 2 * lowPair, bits: 2, to: 0 },
        { ...at(16 + index), bit: 0, bits: 8, to: 2 },
      ],
    };
  });
  return { across: 16, down: 4 * down, bytes: 20, lines: 4, samples };
}
