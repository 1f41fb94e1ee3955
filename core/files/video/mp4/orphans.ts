/** A movie whose recorder was killed before it wrote the header. */
import { Marker, segmentsOf, startsJpeg } from '../../../codecs/jpeg/segments';
import type { Peek } from '../../containers';
import { search } from '../bytes';
import { findHeader } from './movie';

const JPEG_START = Uint8Array.of(0xff, Marker.soi, 0xff);
const HEADER_BYTES = 2 ** 17;
/** A camera may put a thumbnail or two among the frames of any codec. */
const LEAST_JPEGS = 3;

/** Other data has the start marker too, now and then, but no unbroken run of headers after it. */
function leadsToScan(data: Uint8Array): boolean {
  let expected = 0;
  for (const { marker, offset, end } of segmentsOf(data)) {
    if (offset !== expected) return false;
    if (marker === Marker.sos) return true;
    expected = end;
  }
  return false;
}

const jpegFrom = (peek: Peek, from: number): number | undefined =>
  search(peek, from, JPEG_START, (at) => leadsToScan(peek(at, HEADER_BYTES)));

/** Where its frames begin, if they are JPEG. Sound may come first. */
export function firstOrphanedJpeg(peek: Peek): number | undefined {
  const data = findHeader(peek, false);
  if (data?.type !== 'mdat') return undefined;
  if (startsJpeg(peek(data.start, 4))) return data.start;
  const first = jpegFrom(peek, data.start);
  let last = first;
  for (let count = 1; count < LEAST_JPEGS && last !== undefined; count++) last = jpegFrom(peek, last + 1);
  return last === undefined ? undefined : first;
}
