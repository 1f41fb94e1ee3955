import { Failure } from '../failure';
import { componentsOf } from './define';
import type { RawFormat } from './format';
import { rangesIn } from './packing';

/** The width of the words that hold one sample each; undefined if samples share words. */
export function wordBitsOf(format: RawFormat): number | undefined {
  const words = format.planes.flatMap((plane) => plane.samples.map((sample) => sample.word));
  return words.every((word) => word !== undefined) ? 8 * words[0].bytes : undefined;
}

const shifted = new WeakMap<RawFormat, RawFormat[]>();

/** The format with its samples `shift` bits above the bottom of their words. Bits that no longer fit are dropped. */
export function withShift(format: RawFormat, shift: number | undefined): RawFormat {
  if (shift === undefined) return format;
  const wordBits = wordBitsOf(format);
  if (wordBits === undefined) {
    if (shift === 0) return format;
    const cause = `${format.id} packs its samples together, so they cannot be shifted`;
    throw new Failure('impossible-reading', cause, 'leave out the shift, or choose an unpacked format');
  }
  if (shift >= wordBits) {
    const cause = `A shift of ${shift} leaves nothing of ${format.id}'s ${wordBits}-bit words`;
    throw new Failure('impossible-reading', cause, `give 0 to ${wordBits - 1}`);
  }
  const known = shifted.get(format) ?? [];
  shifted.set(format, known);
  if (!known[shift]) {
    const planes = format.planes.map((plane) => ({
      ...plane,
      samples: plane.samples.map((sample) => {
        const bits = Math.min(sample.bits, wordBits - shift);
        return { ...sample, bits, ranges: sample.word ? rangesIn(sample.word, shift, bits) : sample.ranges };
      }),
    }));
    known[shift] = { ...format, planes, components: componentsOf(planes) };
  }
  return known[shift];
}
