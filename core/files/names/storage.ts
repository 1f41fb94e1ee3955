/** A name like `raw10` gives a depth, but not the packing, the byte order or the place in a word. The bytes do. */
import { sum } from '../../common/numbers';
import { deeperThanNamedFinding, storageFinding } from '../../diagnosis/reports/file-names';
import type { RawFormat } from '../../formats/format';
import { formatDescribed } from '../../formats/same-bytes';
import { shiftOf } from '../../formats/shift';
import { formatOf } from '../../formats/table';
import type { Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';
import { samplesAs, type ByteShape } from './byte-shape';

/** Another way must be this much smoother than the usual one. */
const SMOOTHER = 0.6;
const WORD_BITS = 16;

export interface Refined {
  readonly claim: Reading;
  readonly findings: Finding[];
}

/** From each sample to the next but one, which has the same colour in a mosaic. */
const roughnessAs = (shape: ByteShape, format: RawFormat): number =>
  sum(samplesAs(shape, format).map((row) => sum(row.slice(2).map((value, at) => Math.abs(value - row[at])))));

function withPacking(claim: Reading, format: RawFormat, shape: ByteShape): Refined {
  const [{ bits }] = format.components;
  const packings = ['lsb-first', 'msb-first', ...(bits === 12 ? ['gige'] : [])];
  const [best] = packings
    .map((packing) => formatDescribed(`${format.bayerOrder ?? 'Y'},${bits}bit,${packing}`))
    .map((other) => ({ id: other.id, roughness: roughnessAs(shape, other) }))
    .sort((a, b) => a.roughness - b.roughness);
  if (best.roughness >= SMOOTHER * roughnessAs(shape, format)) return { claim, findings: [] };
  return { claim: { ...claim, format: best.id }, findings: [storageFinding("are not packed in MIPI's way")] };
}

function withWordsSettled(claim: Reading, format: RawFormat, shape: ByteShape): Refined {
  const [{ bits, grid }] = format.components;
  const isNamedBig = grid[0][0].word!.bigEndian || claim.swapBytes === true;
  const [little, big] = ['Y16 ', 'Y16 -BE'].map((id) => formatOf(id) as RawFormat);
  const swaps = !isNamedBig && shape.isBigEndian && roughnessAs(shape, big) < SMOOTHER * roughnessAs(shape, little);
  const findings = swaps ? [storageFinding('are big-endian')] : [];
  const ordered = swaps ? { ...claim, swapBytes: true } : claim;
  const words = samplesAs(shape, swaps || isNamedBig ? big : little).flat();
  const spare = WORD_BITS - bits;
  const tooLarge = words.filter((word) => word >> bits > 0);
  const isLowAligned = shiftOf(grid[0][0]) === 0;
  // A header or a row of embedded data may hold a few large words.
  if (!isLowAligned || tooLarge.length < words.length / 10) return { claim: ordered, findings };
  // Some receivers fill the spare bits with a copy of the top ones.
  const isPadded = (word: number): boolean => [0, word >> bits].includes(word % 2 ** spare);
  if (tooLarge.filter(isPadded).length < 0.9 * tooLarge.length)
    return { claim: ordered, findings: [...findings, deeperThanNamedFinding(bits)] };
  return {
    claim: { ...ordered, shift: spare },
    findings: [...findings, storageFinding('are at the top of their words')],
  };
}

export function withStorageSettled(claim: Reading, shape: ByteShape | undefined): Refined {
  const format = formatOf(claim.format);
  if (!shape || format.kind !== 'raw' || format.sampleType) return { claim, findings: [] };
  const [{ bits, grid }] = format.components;
  const isSensorData = format.model === 'grey' || format.model === 'bayer';
  const { word } = grid[0][0];
  if (word?.bytes === 2 && bits > 8) return withWordsSettled(claim, format, shape);
  const isPacked =
    !word && [10, 12, 14].includes(bits) && format.planes[0].bytes * 8 === bits * format.planes[0].across;
  return isSensorData && isPacked ? withPacking(claim, format, shape) : { claim, findings: [] };
}
