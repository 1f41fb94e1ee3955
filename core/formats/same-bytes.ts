/** One format for all that have the same bytes. */
import { describedFormat } from './described/build';
import { isDescription, parseDescription } from './described/description';
import { signatureOf } from './described/recognise';
import type { Format, RawFormat } from './format';
import { findFormat, FOREIGN_IDS, FORMATS } from './table';

/** NM12's planes in a file are NV12's. */
const SAME_BYTES: Readonly<Record<string, string>> = {
  NM12: 'NV12',
  NM21: 'NV21',
  NM16: 'NV16',
  NM61: 'NV61',
  PM12: 'P012',
  YM12: 'YU12',
  YM21: 'YV12',
  YM16: '422P',
  YM24: 'yuv444p',
  RGB4: 'BA24',
  BGR4: 'AR24',
  RGBO: 'XR15',
  RGBQ: 'XR15-BE',
  R444: 'XR12',
  YUV4: 'AYUV',
  'Z16 ': 'Y16 ',
};

export const commonId = (id: string): string => (Object.hasOwn(SAME_BYTES, id) ? SAME_BYTES[id] : id);

/** xyz12 has the bytes of an RGB layout, but other colours. */
export const isMoreThanItsBytes = ({ id }: Format): boolean => id.startsWith('xyz');

/** A quick test, to spare most signatures. */
const areAlike = (a: RawFormat, b: RawFormat): boolean =>
  a.model === b.model &&
  a.bayerOrder === b.bayerOrder &&
  a.planes.length === b.planes.length &&
  a.planes[0].bytes === b.planes[0].bytes &&
  a.components[0].bits === b.components[0].bits;

/** V4L2's come first, so that the other rows are built only if none of them fits. */
function* namedFormats(): Generator<RawFormat> {
  for (const format of FORMATS) if (format.kind === 'raw' && commonId(format.id) === format.id) yield format;
  for (const id of FOREIGN_IDS) {
    const format = findFormat(id);
    if (format?.kind === 'raw' && !isMoreThanItsBytes(format)) yield format;
  }
}

/** The named format with the same bytes, or else the one given. */
export function namedTwin(format: RawFormat): RawFormat {
  const signature = signatureOf(format);
  for (const other of namedFormats()) if (areAlike(other, format) && signatureOf(other) === signature) return other;
  return format;
}

/** Throws where the text describes no format. */
export const formatDescribed = (text: string): RawFormat => namedTwin(describedFormat(parseDescription(text)));

const meant = new Map<string, Format>();

/** What an ecosystem's entry means. */
export function formatMeant(means: string): Format {
  if (!meant.has(means)) meant.set(means, isDescription(means) ? formatDescribed(means) : findFormat(means)!);
  return meant.get(means)!;
}
