/** Faults that show in the values of samples: misplaced and stuck bits, a wrong range, empty planes and clipping. */
import { percentile, statisticsOf, storedHistograms, type Histogram } from '../../analysis/histogram';
import { Quantization } from '../../color/colorimetry';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { Format, RawFormat } from '../../formats/format';
import { planeName } from '../../formats/layout';
import { shiftOf, wordBitsOf } from '../../formats/shift';
import { FORMATS } from '../../formats/table';
import { hex } from '../../common/numbers';
import { firstPlaneBytes } from './skew';
import { scatter } from '../../guess/strides';

const WORDS_SAMPLED = 20_000;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const bitLength = (value: number): number => 32 - Math.clz32(value);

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
export function wordFindings(raster: Raster): Finding[] {
  const { format, reading, layout } = raster;
  const [{ plane, stride, rowBytes }] = layout.planes;
  const [data, [sample]] = [firstPlaneBytes(raster), plane.samples];
  const rows = Math.floor(data.length / stride);
  const reach = plane.bytes * (raster.bayerOrder ? 2 : 1);
  if (wordBitsOf(format) !== 16 || plane.arrangement || rows === 0 || rowBytes <= reach || format.parts) return [];
  const wordAt = (at: number, isSwapped: boolean): number =>
    sample.word?.bigEndian === isSwapped ? data[at] | (data[at + 1] << 8) : (data[at] << 8) | data[at + 1];
  const [shift, { bits }] = [shiftOf(sample), sample];
  let [roughness, swappedRoughness, all, largest, above] = [0, 0, 0, 0, 0];
  for (let index = 0; index < WORDS_SAMPLED; index++) {
    const at =
      Math.floor((index / WORDS_SAMPLED) * rows) * stride + 2 * Math.floor((scatter(index) * (rowBytes - reach)) / 2);
    const word = wordAt(at, false);
    roughness += Math.abs(word - wordAt(at + reach, false));
    swappedRoughness += Math.abs(wordAt(at, true) - wordAt(at + reach, true));
    [all, largest, above] = [all | word, Math.max(largest, word), above + Number(word >> (shift + bits) > 0)];
  }
  // With an empty low byte, swapping only scales the picture.
  if (swappedRoughness < roughness / 3 && (all & 255) !== 0) {
    const message = `The two bytes of each sample are swapped: neighbours differ ${Math.round(roughness / (swappedRoughness || 1))} times less when they are read the other way round.`;
    const twin = { 'Y16 ': 'Y16 -BE', 'Y16 -BE': 'Y16 ' }[format.id];
    return [
      finding('error', 'swapped-samples', message, {
        mend: twin ? { format: twin } : { swapBytes: !reading.swapBytes },
        confidence: 'likely',
      }),
    ];
  }
  const [top, bottom] = [bitLength(largest), bitLength(all & -all) - 1];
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
  const shallower = shallowerTwin(format, top);
  return [
    finding(
      'note',
      'dark-samples',
      `The samples use only ${top} of their word's bits, so the picture is dark. The sensor may have fewer bits than the format, or the scene is dim.`,
      shallower ? { mend: { format: shallower.id }, confidence: 'possible' } : {},
    ),
  ];
}

const LEAST_DISTINCT_VALUES = 16;

function stuckBits({ counts }: Histogram): { bit: number; isSet: boolean; isLowest: boolean }[] {
  const used = Array.from(counts.keys()).filter((value) => counts[value] > 0);
  if (used.length < LEAST_DISTINCT_VALUES) return [];
  const [always, ever, span] = [
    used.reduce((a, b) => a & b),
    used.reduce((a, b) => a | b),
    used[used.length - 1] - used[0],
  ];
  const varying = always ^ ever;
  // A bit must flip somewhere in a run of values that is longer than its period.
  return Array.from({ length: Math.max(0, bitLength(span) - 1) }, (_, bit) => bit)
    .filter((bit) => !((varying >> bit) & 1))
    .map((bit) => ({ bit, isSet: ((always >> bit) & 1) === 1, isLowest: varying % (1 << bit) === 0 }));
}

function stuckBitFindings(histograms: Histogram[]): Finding[] {
  const stuck = histograms.flatMap((histogram) =>
    histogram.name === 'A' ? [] : stuckBits(histogram).map((found) => ({ ...found, name: histogram.name })),
  );
  const faulty = stuck.filter(({ isSet, isLowest }) => isSet || !isLowest);
  const [first] = faulty.length > 0 ? faulty : stuck;
  if (!first) return [];
  const names = stuck
    .filter(({ bit }) => bit === first.bit)
    .map(({ name }) => name)
    .join(', ');
  if (faulty.length > 0) {
    const message = `Bit ${first.bit} of ${names} is always ${Number(first.isSet)}, although the bits around it vary. A data line may be stuck or unconnected.`;
    return [finding(first.isLowest ? 'warning' : 'error', 'stuck-bit', message, { confidence: 'likely' })];
  }
  const count = 1 + Math.max(...stuck.map(({ bit }) => bit));
  const message = `The lowest ${count === 1 ? 'bit' : `${count} bits`} of ${names} ${count === 1 ? 'is' : 'are'} always 0: the source has fewer bits than the format, or a data line is stuck.`;
  return [finding(count === 1 ? 'warning' : 'note', 'stuck-bit', message, { confidence: 'possible' })];
}

function rangeFindings({ color }: Raster, luma: Histogram): Finding[] {
  const { counts } = luma;
  const unit = counts.length / 256;
  const outside = statisticsOf({ ...luma, legal: [13 * unit, 239 * unit] });
  const [low, high] = [percentile(luma, 0.001) / unit, percentile(luma, 0.999) / unit];
  if (color.quantization === Quantization.limited) {
    // Rows of padding are zero, and say nothing of the range.
    const isPadding = counts.subarray(1, 13 * unit).every((count) => count === 0);
    const share = outside.illegal - (isPadding ? outside.atBottom : 0);
    const message = `${percent(share)} of the luma is well outside the limited range, from ${outside.min} to ${outside.max}: the data seems to be full range, and shadows and highlights are cut off.`;
    return share > 0.002
      ? [
          finding('warning', 'range-mismatch', message, {
            mend: { quantization: Quantization.full },
            confidence: share > 0.02 ? 'likely' : 'possible',
          }),
        ]
      : [];
  }
  if (outside.illegal > 0.0002 || (low > 30 && high < 222) || high - low < 100) return [];
  const message = `The luma keeps within ${outside.min} to ${outside.max}, although it is read as full range: the data seems to be limited range, which looks washed out.`;
  return [
    finding('warning', 'range-mismatch', message, {
      mend: { quantization: Quantization.limited },
      confidence: low < 20 && high > 230 ? 'likely' : 'possible',
    }),
  ];
}

function emptyPlaneFindings({ format, bayerOrder }: Raster, histograms: Histogram[]): Finding[] {
  return format.planes.flatMap((plane, index) => {
    const own = histograms
      .filter(({ name }) => name !== 'A' && (bayerOrder || plane.samples.some(({ component }) => component === name)))
      .map(statisticsOf);
    const isFlat = own.every(({ count, min, max }) => count > 0 && min === max && min === own[0].min);
    if (!isFlat || (own[0].atBottom === 0 && own[0].atTop === 0)) return [];
    // A picture of one colour can be all black or all white, but no colour has its chroma at the very ends.
    const isImpossible =
      format.model === 'ycbcr' && plane.samples.some(({ component }) => component === 'U' || component === 'V');
    return finding(
      isImpossible ? 'error' : 'warning',
      'empty-plane',
      `Plane ${index} (${planeName(plane)}) is empty: every sample is ${own[0].min}. It may never have been written.`,
    );
  });
}

const CLIPPED_SHARE = 0.02;

function clippingFindings({ color, format }: Raster, histograms: Histogram[]): Finding[] {
  const shares = histograms
    .filter(({ name }) => !['A', 'U', 'V', 'H', 'I'].includes(name) && format.model !== 'hsv')
    .map((histogram) => {
      const white =
        color.quantization === Quantization.limited && histogram.legal
          ? histogram.legal[1]
          : histogram.counts.length - 1;
      return { name: histogram.name, share: statisticsOf({ ...histogram, legal: [0, white - 1] }).illegal };
    });
  const [worst] = shares.sort((a, b) => b.share - a.share);
  if (!worst || worst.share < CLIPPED_SHARE) return [];
  return [
    finding(
      'note',
      'clipping',
      `${percent(worst.share)} of ${worst.name} is at or above white, so detail there is clipped. In a real scene, lower the exposure or gain.`,
    ),
  ];
}

export function levelFindings(raster: Raster): Finding[] {
  const histograms = storedHistograms(raster);
  const empty = emptyPlaneFindings(raster, histograms);
  if (empty.length > 0) return empty;
  const hasLuma = raster.format.model === 'ycbcr' && histograms[0].name === 'Y' && histograms[0].counts.length >= 256;
  return [
    ...stuckBitFindings(histograms),
    ...(hasLuma ? rangeFindings(raster, histograms[0]) : []),
    ...clippingFindings(raster, histograms),
  ];
}
