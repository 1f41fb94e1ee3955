/** The marker segments of a JPEG. They are skipped by their lengths, since any bytes may stand inside them. */
import { hex, joinBytes, viewOf } from '../../common/numbers';
import { STANDARD_HUFFMAN } from './tables';

export const Marker = {
  sof0: 0xc0,
  sof2: 0xc2,
  dht: 0xc4,
  rst0: 0xd0,
  soi: 0xd8,
  eoi: 0xd9,
  sos: 0xda,
  dqt: 0xdb,
  dri: 0xdd,
  adobe: 0xee,
} as const;

export interface Segment {
  readonly marker: number;
  readonly offset: number;
  /** After the segment; after a scan's header, `dataEnd` is the end of its data too. */
  readonly end: number;
  readonly dataEnd: number;
  readonly body: Uint8Array;
}

export const startsJpeg = (data: Uint8Array, at = 0): boolean =>
  data[at] === 0xff && data[at + 1] === Marker.soi && data[at + 2] === 0xff;

/** The offset of the next picture's start marker, or the data's length. */
export function nextJpeg(data: Uint8Array, from: number): number {
  let at = data.indexOf(Marker.soi, from + 1);
  while (at >= 0 && !startsJpeg(data, at - 1)) at = data.indexOf(Marker.soi, at + 1);
  return at < 0 ? data.length : at - 1;
}

/** The length of the data without the zeros that pad it. */
export function unpaddedLength(data: Uint8Array): number {
  let length = data.length;
  while (length > 0 && data[length - 1] === 0) length--;
  return length;
}

export function endsJpeg(data: Uint8Array): boolean {
  const end = unpaddedLength(data);
  return data[end - 2] === 0xff && data[end - 1] === Marker.eoi;
}

export const isRestart = (marker: number): boolean => (marker & 0xf8) === Marker.rst0;
export const isFrameHeader = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** The offset of the next marker's FF, or the data's length. */
export function nextMarker(
  data: Uint8Array,
  from: number,
  wanted = (marker: number): boolean => marker >= 0xc0,
): number {
  let at = data[from] === 0xff ? from : data.indexOf(0xff, from);
  while (at >= 0 && (data[at + 1] === 0xff || !wanted(data[at + 1] ?? 0))) at = data.indexOf(0xff, at + 1);
  return at < 0 ? data.length : at;
}

/** The top bit of each byte that is FF: only in those do the low seven bits carry into a top bit that is set. */
const placesOfFf = (word: number): number => ((word & 0x7f7f7f7f) + 0x01010101) & word & 0x80808080;

const mayEndScan = (marker: number): boolean => marker >= 0xc0 && marker < 0xff && !isRestart(marker);

/** `nextMarker` for the long stretch of a scan, passing restart markers. It takes a third of the time of `indexOf`. */
function markerAfterScan(data: Uint8Array, from: number): number {
  const view = viewOf(data);
  const lastWords = data.length - 8;
  let at = from;
  while (at < lastWords) {
    const first = placesOfFf(view.getInt32(at));
    const second = placesOfFf(view.getInt32(at + 4));
    if ((first | second) === 0) at += 8;
    else {
      at += (first ? Math.clz32(first) : 32 + Math.clz32(second)) >> 3;
      if (mayEndScan(data[at + 1])) return at;
      at++;
    }
  }
  return nextMarker(data, at, mayEndScan);
}

/** Damage inside a scan can look like any marker, so only those that may follow one end it. */
function scanEnd(data: Uint8Array, from: number): number {
  for (let at = from; ; at += 2) {
    at = markerAfterScan(data, at);
    const marker = data[at + 1];
    const length = (data[at + 2] << 8) | data[at + 3];
    if (at >= data.length || marker === Marker.eoi || startsJpeg(data, at)) return Math.min(at, data.length);
    if (
      marker === Marker.sos
        ? length === 6 + 2 * data[at + 4]
        : length >= 2 && length < 2048 && data[at + 2 + length] === 0xff
    )
      return at;
  }
}

/** From `start` to the end marker, the next picture or the end of the data. */
export function* segmentsOf(data: Uint8Array, start = 0): Generator<Segment> {
  for (let offset = nextMarker(data, start); offset < data.length;) {
    const marker = data[offset + 1];
    if (marker === Marker.soi && offset > start) return;
    const isBare = marker >= Marker.rst0 && marker <= Marker.eoi;
    const end = offset + 2 + (isBare ? 0 : Math.max(2, (data[offset + 2] << 8) | data[offset + 3]));
    const dataEnd = marker === Marker.sos ? scanEnd(data, end) : Math.min(end, data.length);
    yield { marker, offset, end, dataEnd, body: data.subarray(offset + 4, end) };
    if (marker === Marker.eoi) return;
    offset = nextMarker(data, dataEnd);
  }
}

const NAMES: Partial<Record<number, string>> = {
  [Marker.soi]: 'SOI, start of image',
  [Marker.eoi]: 'EOI, end of image',
  [Marker.dht]: 'DHT, Huffman tables',
  [Marker.dqt]: 'DQT, quantisation tables',
  [Marker.dri]: 'DRI, restart interval',
  [Marker.sos]: 'SOS, scan header',
  0xfe: 'COM, comment',
};

export function segmentName({ marker, body }: Segment): string {
  if (isFrameHeader(marker)) return `SOF${marker & 15}, ${(body[3] << 8) | body[4]}x${(body[1] << 8) | body[2]}`;
  if (marker >> 4 !== 0xe) return NAMES[marker] ?? `Marker FF ${hex(marker, 2)}`;
  return `APP${marker & 15} ${/^[A-Za-z][\w ]{2,}/.exec(String.fromCharCode(...body.subarray(0, 12)))?.[0] ?? ''}`.trim();
}

/** A frame as a file that any program opens: with its Huffman tables and end marker, and nothing after. */
export function jpegFile(data: Uint8Array): Uint8Array {
  const segments = [...segmentsOf(data)];
  const scan = segments.find(({ marker }) => marker === Marker.sos)?.offset ?? 0;
  const hasTables = segments.some(({ marker, offset }) => marker === Marker.dht && offset < scan);
  const tables = [...STANDARD_HUFFMAN].map(([id, table]) =>
    Uint8Array.of(0xff, Marker.dht, 0, table.length + 3, id, ...table),
  );
  const end = segments.findLast(({ marker }) => marker !== Marker.eoi)?.dataEnd;
  return joinBytes([
    data.subarray(0, scan),
    ...(hasTables ? [] : tables),
    data.subarray(scan, end),
    Uint8Array.of(0xff, Marker.eoi),
  ]);
}
