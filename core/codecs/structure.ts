/** Names the parts of a compressed frame, for the hex view. */
import { formatOf } from '../formats/table';
import type { Frame } from '../model/frame';
import type { Reading } from '../model/reading';
import { FWHT_HEADER_BYTES } from './fwht';
import { Marker, segmentName, segmentsOf, startsJpeg } from './jpeg/segments';
import { PWC_HEADER_BYTES } from './vendor/pwc';
import { s5cParts, TABLE_POINTER } from './vendor/s5c';
import { SYNTAXES } from './video/syntax';

export interface Span {
  readonly offset: number;
  readonly length: number;
  readonly label: string;
}

const span = (offset: number, end: number, label: string): Span => ({ offset, length: end - offset, label });

function jpegSpans(data: Uint8Array): Span[] {
  const spans = [...segmentsOf(data)].flatMap((segment) => [
    span(segment.offset, Math.min(segment.end, data.length), segmentName(segment)),
    ...(segment.marker === Marker.sos ? [span(segment.end, segment.dataEnd, 'Scan data')] : []),
  ]);
  const last = spans.at(-1);
  return last ? [...spans, span(last.offset + last.length, data.length, 'After the end')] : [];
}

function s5cSpans(frame: Frame, reading: Reading): Span[] {
  const { picture, table, rows } = s5cParts(frame, reading);
  const pointer = picture.length + TABLE_POINTER;
  return [
    ...rows.map((start, y) => span(start, start + 2 * reading.width, `UYVY row ${y}`)),
    span(table, table + 4 * rows.length, 'Pointer array'),
    span(pointer, pointer + 8, 'Offset and size of the pointer array'),
  ];
}

const HEADER_BYTES: Partial<Record<string, number>> = {
  cpia: 64,
  sn9c2028: 12,
  mr97310a: 12,
  sq905c: 80,
  jl2005bcd: 16,
  spca561: 20,
  pwc: PWC_HEADER_BYTES,
  fwht: FWHT_HEADER_BYTES,
};

function spansOf(frame: Frame, reading: Reading, codec: string): Span[] {
  const { data } = frame;
  if (codec === 's5c') return s5cSpans(frame, reading);
  if (codec === 'jpeg' || startsJpeg(data)) return jpegSpans(data);
  if (!(codec in SYNTAXES)) return [span(0, HEADER_BYTES[codec] ?? 0, 'Header')];
  return Array.from(SYNTAXES[codec].units(data), (unit) =>
    span(unit.offset, unit.end, SYNTAXES[codec].meaning(data, unit).name),
  );
}

/** In order of offset. Empty for a frame whose structure is unknown or too damaged to follow. */
export function structureOf(frame: Frame, reading: Reading): Span[] {
  const format = formatOf(reading.format);
  try {
    const spans = format.kind === 'coded' ? spansOf(frame, reading, format.codec) : [];
    return spans
      .filter(({ offset, length }) => length > 0 && offset < frame.data.length)
      .sort((a, b) => a.offset - b.offset);
  } catch {
    return [];
  }
}
