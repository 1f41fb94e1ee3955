/** Whether a JPEG arrived whole, without the cost of making its picture. */
import { Failure } from '../../model/failure';
import { newJpegScratch, type JpegScratch } from './blocks';
import { isUsualKind } from './image';
import { readJpeg, type ReadJpeg } from './read';
import { endsJpeg, isFrameHeader, Marker, segmentsOf, startsJpeg } from './segments';

/**
 * - `no-start`: it does not begin with SOI, or its headers are gone.
 * - `no-end`: the data stops before the picture is whole, and there is no end marker.
 * - `inside`: it has both ends, but is corrupt, short or has picture data left over.
 */
export type JpegDamage = 'no-start' | 'no-end' | 'inside';

/**
 * What the two ends alone prove. A frame that is cut inside its scan passes: only the codes can tell it from a whole
 * picture that lacks its end marker.
 */
export function quickJpegDamage(data: Uint8Array): JpegDamage | undefined {
  if (!startsJpeg(data)) return 'no-start';
  let hasFrameHeader = false;
  let at = 2;
  while (at + 4 <= data.length) {
    const marker = data[at + 1];
    const hasLength = marker >= Marker.sof0 && marker < 0xff && (marker < Marker.rst0 || marker > Marker.eoi);
    // Decoders step over stray bytes between segments.
    if (data[at] !== 0xff || !hasLength) return undefined;
    hasFrameHeader ||= isFrameHeader(marker);
    at += 2 + Math.max(2, (data[at + 2] << 8) | data[at + 3]);
    if (marker === Marker.sos && at < data.length) return hasFrameHeader ? undefined : 'no-start';
  }
  return endsJpeg(data) ? 'no-start' : 'no-end';
}

/** What reading a picture has shown, where its two ends proved nothing. */
export function scanDamage({ breaks, hasEndMarker, image }: ReadJpeg): JpegDamage | undefined {
  if (breaks.length === 0) return undefined;
  const reachesLastBlock = image.coverage.cells.at(-1) === 1 && !image.isProgressive;
  return hasEndMarker || reachesLastBlock ? 'inside' : 'no-end';
}

/** A kind that Planescope does not decode, such as arithmetic coding, may well be whole. */
function isOtherKind(data: Uint8Array): boolean {
  for (const segment of segmentsOf(data)) {
    if (!isFrameHeader(segment.marker)) continue;
    const components = segment.body[5];
    return segment.body.length === 6 + 3 * components && !isUsualKind(segment);
  }
  return false;
}

/** Apart from the decoder's, so that a picture which that has given stays as it is. */
let scratch: JpegScratch | undefined;

/** Follows every code of the frame's first picture, and finds what `decodeJpeg` would. */
export function jpegDamage(data: Uint8Array): JpegDamage | undefined {
  const atEnds = quickJpegDamage(data);
  if (atEnds) return atEnds;
  scratch ??= newJpegScratch();
  try {
    return scanDamage(readJpeg(scratch.reset(), data, 0));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return isOtherKind(data) ? undefined : 'no-start';
  }
}
