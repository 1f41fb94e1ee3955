/** Formats whose samples sit elsewhere in their words than they should. */
import { Failure } from '../model/failure';
import { recent } from '../common/memo';
import type { Reading } from '../model/reading';
import { componentsOf } from './define';
import type { RawFormat, Sample } from './format';
import { rangesIn } from './packing';

/** The width of the words that hold one sample each; undefined if samples share words. */
export function wordBitsOf(format: RawFormat): number | undefined {
  const words = format.planes.flatMap((plane) => plane.samples.map((sample) => sample.word));
  return words.every((word) => word !== undefined) ? 8 * words[0].bytes : undefined;
}

/** How far above the bottom of its word a sample sits. */
export function shiftOf({ word, ranges: [lowest] }: Sample): number {
  const index = lowest.byte - (word?.byte ?? 0);
  return 8 * (word?.bigEndian ? word.bytes - 1 - index : index) + lowest.bit;
}

function moved(sample: Sample, shift = shiftOf(sample), swapsBytes = false): Sample {
  if (!sample.word) return sample;
  const word = { ...sample.word, bigEndian: sample.word.bigEndian !== swapsBytes };
  const bits = Math.min(sample.bits, 8 * word.bytes - shift);
  return { ...sample, word, bits, ranges: rangesIn(word, shift, bits) };
}

const known = recent<RawFormat>(32);

/** Bits that no longer fit after the shift are dropped. */
export function withWords(format: RawFormat, { shift, swapBytes }: Pick<Reading, 'shift' | 'swapBytes'>): RawFormat {
  if (shift === undefined && !swapBytes) return format;
  const wordBits = wordBitsOf(format);
  if (wordBits === undefined) {
    if (!shift && !swapBytes) return format;
    const cause = `${format.id} packs its samples together, so they cannot be ${shift ? 'shifted' : 'byte-swapped'}`;
    throw new Failure('impossible-reading', cause, 'leave that out, or choose another format');
  }
  if ((shift ?? 0) >= wordBits) {
    const cause = `A shift of ${shift} leaves nothing of ${format.id}'s ${wordBits}-bit words`;
    throw new Failure('impossible-reading', cause, `give 0 to ${wordBits - 1}`);
  }
  return known([format.id, shift, swapBytes].join(), () => {
    const planes = format.planes.map((plane) => ({
      ...plane,
      samples: plane.samples.map((sample) => moved(sample, shift, swapBytes)),
    }));
    return { ...format, planes, components: componentsOf(planes) };
  });
}
