/** Deep samples that sit elsewhere in their 16-bit words than the format says. */
import type { Raster } from '../../decode/raster';
import { isDepth, isGrey, rangeInUse } from '../../decode/stretch';
import { finding, type Finding } from '../../model/finding';
import type { Format, RawFormat } from '../../formats/format';
import { shiftOf, wordBitsOf } from '../../formats/shift';
import { FORMATS } from '../../formats/table';
import { hex } from '../../common/numbers';
import { scatter } from '../../guess/strides';
import type { Check } from '../check';
import { firstPlaneBytes } from './first-plane';
import { fillsItsBits, narrowRangeFindings } from './narrow-range';
import type { PictureSubject } from './subject';
import { bitLength, percent } from './values';

const WORDS_SAMPLED = 20_000;
const FILLERS = [0, 0x7f, 0x80, 0xff];

/** The grey or Bayer format that is like this one, but has just these bits at the bottom of its words. */
function shallowerTwin({ model, bayerOrder, planes }: RawFormat, bits: number): Format | undefined {
  return FORMATS.find((other) => {
    if (other.kind !== 'raw' || other.model !== model || other.bayerOrder !== bayerOrder || planes.length > 1)
      return false;
    const [{ bytes, samples }] = other.planes;
    return bytes === 2 && samples.length === 1 && samples[0].bits === bits && shiftOf(samples[0]) === 0;
  });
}

/** For 16-bit words with one sample each. */
function wordFindings(raster: Raster): Finding[] {
  const { format, reading, layout } = raster;
  const [{ plane, stride, rowBytes }] = layout.planes;
  const data = firstPlaneBytes(raster);
  const [sample] = plane.samples;
  const rows = Math.floor(data.length / stride);
  const reach = plane.bytes * (raster.bayerOrder ? 2 : 1);
  if (wordBitsOf(format) !== 16 || plane.arrangement || rows === 0 || rowBytes <= reach || format.parts) return [];
  const wordAt = (at: number, isSwapped: boolean): number =>
    sample.word?.bigEndian === isSwapped ? data[at] | (data[at + 1] << 8) : (data[at] << 8) | data[at + 1];
  const shift = shiftOf(sample);
  const { bits } = sample;
  let roughness = 0;
  let swappedRoughness = 0;
  let all = 0;
  let always = 0xffff;
  let largest = 0;
  let above = 0;
  for (let index = 0; index < WORDS_SAMPLED; index++) {
    const at =
      Math.floor((index / WORDS_SAMPLED) * rows) * stride + 2 * Math.floor((scatter(index) * (rowBytes - reach)) / 2);
    const word = wordAt(at, false);
    roughness += Math.abs(word - wordAt(at + reach, false));
    swappedRoughness += Math.abs(wordAt(at, true) - wordAt(at + reach, true));
    all |= word;
    always &= word;
    largest = Math.max(largest, word);
    if (word >> (shift + bits) > 0) above++;
  }
  // With a low byte that is only filler, swapping only scales the picture.
  const isLowFixed = ((all ^ always) & 255) === 0;
  if (swappedRoughness < roughness / 3 && !(isLowFixed && FILLERS.includes(all & 255))) {
    const message = `The two bytes of each sample are swapped: neighbours differ ${Math.round(roughness / (swappedRoughness || 1))} times less when they are read the other way round.`;
    const twin = { 'Y16 ': 'Y16 -BE', 'Y16 -BE': 'Y16 ' }[format.id];
    return [
      finding('error', 'swapped-samples', message, {
        mend: twin ? { format: twin } : { swapBytes: !reading.swapBytes },
        confidence: 'likely',
      }),
    ];
  }
  const top = bitLength(largest);
  const bottom = bitLength(all & -all) - 1;
  if (above > WORDS_SAMPLED / 1000) {
    const suggested =
      top > 14 || bottom >= 16 - bits ? 16 - bits : Math.max(top - bits, Math.min(bottom, top - bits + 1));
    const message = `${percent(above / WORDS_SAMPLED)} of the samples exceed ${bits} bits, up to 0x${hex(largest, 4)}: they seem to sit ${suggested} bits up in their words.`;
    return [finding('warning', 'shifted-samples', message, { mend: { shift: suggested }, confidence: 'likely' })];
  }
  if (shift > 0 && largest > 0 && top <= bits && bottom < shift) {
    return [
      finding(
        'warning',
        'shifted-samples',
        `The words never exceed 0x${hex(largest, 4)} and use their lowest bits: the samples seem to sit at bit 0, not ${shift}.`,
        { mend: { shift: 0 }, confidence: 'likely' },
      ),
    ];
  }
  if (largest === 0 || shift + bits - top < 4) return [];
  // Small depths are near things, and a stretched picture is not dark.
  if (isDepth(raster) || (isGrey(raster) && (reading.stretch ?? 'off') !== 'off')) return [];
  const shallower = shallowerTwin(format, top);
  // The mend ends the search, but values that keep to a band may as well be thermal.
  const isBand = shallower && isGrey(raster) && !fillsItsBits(rangeInUse(raster));
  return [
    finding(
      'note',
      'dark-samples',
      `The samples use only ${top} of their word's bits, so the picture is dark. The sensor may have fewer bits than the format, or the scene is dim.`,
      shallower ? { mend: { format: shallower.id }, confidence: 'possible' } : {},
    ),
    ...(isBand ? narrowRangeFindings(raster) : []),
  ];
}

export const sampleWordsCheck: Check<PictureSubject> = {
  codes: {
    'swapped-samples': 'The two bytes of each 16-bit sample are the other way round, so the picture looks like noise.',
    'shifted-samples':
      'The samples sit at the other end of their 16-bit words, as when a receiver left-aligns 10-bit data.',
    'dark-samples':
      'The top four or more bits are never used. The sensor has fewer bits than the format, or the scene is dim.',
  },
  run: ({ raster }) => wordFindings(raster),
};
