/** Formats for dumps of bus samples: one sample in each little-endian word of 1, 2, 4 or 8 bytes, from bit 0. */
import { sum, times } from '../common/numbers';
import { coded, raw } from './define';
import { BAYER_ORDERS, type BitRange, type Format, type Plane, type Sample, type Word } from './format';
import { rangesIn } from './packing';
import { A_LAW, dpcm } from './rows/bayer';
import { BUS_ROWS } from './rows/bus-codes';
import { CODED_FORMATS } from './rows/coded';

export const BUS_PREFIX = 'MEDIA_BUS_FMT_';

export interface BusCode {
  readonly name: string;
  readonly code: number;
  readonly bits: string;
  readonly landsIn: readonly string[];
}

export const BUS_CODES: readonly BusCode[] = BUS_ROWS.map(([name, code, bits, landsIn]) => ({
  name,
  code,
  bits,
  landsIn: landsIn ? landsIn.split(' ') : [],
}));

const wordBytesFor = (busWidth: number): number => [1, 2, 4, 8].find((bytes) => bytes * 8 >= busWidth) ?? 8;

function parallelPlane(notation: string, busWidth: number): Plane {
  const wordBytes = wordBytesFor(busWidth);
  const lines = notation.split(' / ');
  const samples: Sample[] = [];
  let sent = 0;
  lines.forEach((text, line) => {
    sent = 0;
    for (const token of text.split(' ')) {
      const highFirst = token.startsWith('>');
      const fields = [...token.matchAll(/([A-Z])(\d*)/g)].map(([, name, bits]) => ({ name, bits: Number(bits || 8) }));
      let top = sum(fields.map((field) => field.bits));
      const first = sent;
      const count = top / busWidth;
      const wordAt = (part: number): Word => {
        const byte = (first + (highFirst ? count - 1 - part : part)) * wordBytes;
        return { line, byte, bytes: wordBytes, bigEndian: false };
      };
      for (const { name, bits } of fields) {
        top -= bits;
        const from = top;
        const ranges = times(count, (part) => {
          const low = Math.max(from, part * busWidth);
          const high = Math.min(from + bits, (part + 1) * busWidth);
          return rangesIn(wordAt(part), low - part * busWidth, high - low, low - from);
        }).flat();
        const word = fields.length === 1 ? wordAt(0) : undefined;
        if (name !== 'X') samples.push({ component: name, bits, ranges, word });
      }
      sent += count;
    }
  });
  const count = (name: string): number => samples.filter((sample) => sample.component === name).length / lines.length;
  // UV8 has no luma to count; like its pixel format, it takes a byte per pixel.
  const across = count('Y') || (count('U') ? 2 : 1);
  return { across, down: lines.length, bytes: sent * wordBytes, lines: lines.length, samples };
}

/** LVDS sends a pixel as 7 time slots on 3 to 5 lanes. A dump has a byte for each slot, with lane n at bit n. */
function lvdsPlane(mapping: string, lanes: number): Plane {
  const bits = 2 * lanes;
  const samples = ['R', 'G', 'B'].map((component, index): Sample => {
    const ranges = times(bits, (to): BitRange => {
      // SPWG puts the low six bits on the first three lanes, JEIDA the top six; each further lane adds two.
      const spare = bits - 6;
      const extra = mapping === 'spwg' ? to - 6 : to < spare ? spare - 2 - (to & ~1) + (to & 1) : -1;
      const basic = 6 * index + (mapping === 'spwg' ? to : to - spare);
      const place = extra < 0 ? basic : 21 + 7 * (extra >> 1) + 2 * index + (extra & 1);
      return { line: 0, byte: 6 - (place % 7), bit: Math.floor(place / 7), bits: 1, to };
    });
    return { component, bits, ranges };
  });
  return { across: 1, down: 1, bytes: 7, lines: 1, samples };
}

function noteFor(name: string): string | undefined {
  if (name.includes('1_5X8')) return "Read as the kernel's table has it, as 4:1:1: every line carries Cb and Cr.";
  if (name.includes('0_5X'))
    return 'Read as HDMI 4:2:0: Cb on even lines, Cr on odd ones, the left pixel in the higher bits.';
  if (name.includes('DELTA')) return 'Even lines are taken to be R G B, and odd lines G B R.';
  if (name.includes('1X7X')) return 'A dump is taken to hold a byte for each time slot, with lane n at bit n.';
  return undefined;
}

function define({ name, bits }: BusCode): Format {
  const id = BUS_PREFIX + name;
  if (!bits) return coded(id, name, 'none', 'bytes', { note: 'This code does not describe a picture.' });
  const compressed = CODED_FORMATS.find((format) => format.id === bits);
  if (compressed) return { ...compressed, id, name };
  const bayerOrder = BAYER_ORDERS.find((order) => name.startsWith(`S${order}`));
  if (bayerOrder && name.includes('DPCM8')) return dpcm(id, name, bayerOrder);
  const busWidth = Number(/X(\d+)(?:_|$)/.exec(name)?.[1]);
  const plane = name.includes('1X7X') ? lvdsPlane(bits, busWidth) : parallelPlane(bits, busWidth);
  return raw(id, name, plane, { bayerOrder, note: noteFor(name), ...(name.includes('ALAW8') && A_LAW) });
}

const defined = new Map<string, Format>();

export function busFormat(id: string): Format | undefined {
  const bus = defined.has(id) ? undefined : BUS_CODES.find(({ name }) => BUS_PREFIX + name === id);
  if (bus) defined.set(id, define(bus));
  return defined.get(id);
}
