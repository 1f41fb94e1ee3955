/** Explains a number of bytes that a reading does not account for. */
import { alignUp } from '../common/numbers';
import { rawFormatOf } from '../decode/raster';
import type { RawFormat } from '../formats/format';
import { layoutOf, type Layout } from '../formats/layout';
import type { Reading, ReadingChanges } from '../model/reading';

export interface Explanation {
  readonly text: string;
  readonly mend: ReadingChanges;
  /** The padding is what rounding up to 16 or more would give. */
  readonly isLikely: boolean;
}

/** Undefined for a reading that cannot be. */
export function layoutFor(reading: Reading, buffers?: readonly number[]): Layout | undefined {
  try {
    return layoutOf(rawFormatOf(reading), reading, buffers);
  } catch {
    return undefined;
  }
}

export const bytesFor = (reading: Reading): number | undefined => layoutFor(reading)?.bytes;

/** The widest picture whose rows fit in these bytes, or with `cover`, the narrowest that takes them all. */
export function widthFor(format: RawFormat, bytes: number, cover = false): number {
  const [{ across, bytes: groupBytes }] = format.planes;
  return (cover ? Math.ceil : Math.floor)(bytes / groupBytes) * across;
}

/** The largest power of two in a number, up to 64: hardware pads to round numbers. */
const roundness = (value: number): number => Math.min(64, value & -value);

const ROW_ALIGNMENTS = [4, 8, 16, 32, 64];

/** GStreamer, ffmpeg and Android round up the rows of each plane by itself, which V4L2's rule does not give. */
function stridesOfEachPlane(reading: Reading, layout: Layout): number[][] {
  if (layout.planes.length < 2) return [];
  const aligned = ROW_ALIGNMENTS.map((unit) => layout.planes.map(({ rowBytes }) => alignUp(rowBytes, unit)));
  return aligned.filter(
    (strides) => bytesFor({ ...reading, strides }) !== bytesFor({ ...reading, strides: [strides[0]] }),
  );
}

/** Strides and padded heights under which a frame takes exactly this many bytes, the likeliest first. */
export function explainBytes(reading: Reading, bytes: number): Explanation[] {
  const format = rawFormatOf(reading);
  const layout = layoutOf(format, reading);
  const [{ stride, rowBytes }] = layout.planes;
  const rows = reading.paddedHeight ?? reading.height;
  const near = (value: number): number[] => [...new Set([0, -1, 1, -2, 2].map((step) => Math.round(value) + step))];
  const fits = (mend: ReadingChanges): boolean => bytesFor({ ...reading, ...mend }) === bytes;
  const found: (Omit<Explanation, 'isLikely'> & { score: number })[] = [];
  for (const wider of near((stride * bytes) / layout.bytes).filter(
    (value) => value !== stride && fits({ strides: [value] }),
  )) {
    const isAlignment = wider - rowBytes < (wider & -wider);
    found.push({
      text: `a stride of ${wider} fits exactly`,
      mend: { strides: [wider] },
      score: roundness(wider) * (isAlignment ? 1 : 1 / 16),
    });
  }
  const strides = stridesOfEachPlane(reading, layout).find((each) => fits({ strides: each }));
  if (strides) found.push({ text: `strides of ${strides.join()} fit exactly`, mend: { strides }, score: 16 });
  for (const taller of near((rows * bytes) / layout.bytes).filter(
    (value) => value > rows && fits({ paddedHeight: value }),
  )) {
    const isAlignment = taller - reading.height < (taller & -taller);
    found.push({
      text: `a padded height of ${taller} fits exactly`,
      mend: { paddedHeight: taller },
      score: 2 * roundness(taller) * (isAlignment ? 1 : 1 / 64),
    });
  }
  return found
    .sort((a, b) => b.score - a.score)
    .map(({ text, mend, score }) => ({ text, mend, isLikely: score >= 16 }));
}
