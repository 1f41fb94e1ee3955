/** Where one compressed frame ends in a file that holds them back to back, as `v4l2-ctl --stream-to` writes them. */
import { viewOf } from '../common/numbers';
import type { Reading } from '../model/reading';
import { FWHT_HEADER_BYTES, isFwht } from './fwht';
import { isFrameHeader, Marker, nextJpeg, nextMarker, segmentsOf, startsJpeg } from './jpeg/segments';
import { cpiaLength } from './vendor/cpia';
import { PWC_HEADER_BYTES } from './vendor/pwc';
import { ubwcLength } from './vendor/ubwc';
import { SYNTAXES, type Syntax } from './video/syntax';
import { lengthPrefixedUnits, obus } from './video/units';

/**
 * The length of the frame at the start of `data`: all of the data or more, if its end is not in sight. An earlier call
 * has found no end in the first `searched` bytes.
 */
export type Framing = (data: Uint8Array, reading: Reading, searched?: number) => number;

/** A camera's headers fit in this. */
const USUAL_HEADER_BYTES = 4096;

/** Padding and junk stay with the frame before them. */
function jpegLength(data: Uint8Array, _?: Reading, searched = 0): number {
  const start = nextMarker(data, 0, (marker) => marker === Marker.soi);
  const headers = [...segmentsOf(data.subarray(0, start + USUAL_HEADER_BYTES), start)];
  const scan = headers.find(({ marker }) => marker === Marker.sos);
  // Past a baseline picture's headers, nothing can hold a start marker, so the search need not begin again.
  if (scan && headers.some(({ marker }) => marker === Marker.sof0))
    return nextJpeg(data, Math.max(scan.end, searched - 2));
  let end = 0;
  for (const { dataEnd } of segmentsOf(data, start)) end = dataEnd;
  return nextJpeg(data, end);
}

/** By its header, or 0 if that is not in the data. */
export function jpegPixels(data: Uint8Array): number {
  for (const { marker, body } of segmentsOf(data))
    if (isFrameHeader(marker)) return ((body[1] << 8) | body[2]) * ((body[3] << 8) | body[4]);
  return 0;
}

/** A unit's meaning shows within this many bytes. */
const LOOK_AHEAD = 8;

const byUnits =
  (syntax: Syntax, unitsOf = syntax.units): Framing =>
  (data) => {
    let hasPicture = false;
    for (const unit of unitsOf(data)) {
      const { opens, picture } = syntax.meaning(data, unit);
      if (opens && hasPicture && (unit.start + LOOK_AHEAD <= data.length || unit.end > unit.start + 1))
        return unit.offset;
      hasPicture ||= picture ?? false;
    }
    return Infinity;
  };

const TS_PACKET = 188;

/** A transport stream is cut before each video packet that starts a picture, a program stream at each picture. */
function multiplexLength(data: Uint8Array, reading: Reading): number {
  if (data[0] !== 0x47 || data[TS_PACKET] !== 0x47) return byUnits(SYNTAXES.mpeg2)(data, reading);
  let pictures = 0;
  for (let at = 0; at + TS_PACKET <= data.length; at += TS_PACKET) {
    const payload = at + 4 + (data[at + 3] & 0x20 ? 1 + data[at + 4] : 0);
    const startsVideo =
      data[at + 1] & 0x40 && data[payload + 1] === 0 && data[payload + 2] === 1 && data[payload + 3] >> 4 === 0xe;
    if (startsVideo && pictures++ > 0) return at;
  }
  return Infinity;
}

const RCV_HEADER_BYTES = 36;

function rcvLength(data: Uint8Array): number {
  const start = data[3] === 0xc5 && data[4] === 4 ? RCV_HEADER_BYTES : 0;
  return data.length < start + 8 ? Infinity : start + 8 + (viewOf(data).getUint32(start, true) & 0xffffff);
}

function av1Length(data: Uint8Array): number {
  for (const { offset, type } of obus(data)) if (type === 2 && offset > 0) return offset;
  return Infinity;
}

/** A codec that is not here gives no sign of its frames' ends: its file is one frame, unless the reading says more. */
export const FRAMINGS: Readonly<Partial<Record<string, Framing>>> = {
  ...Object.fromEntries(
    ['h264', 'hevc', 'mpeg2', 'mpeg4', 'vc1', 'h263', 'spark'].map((codec) => [codec, byUnits(SYNTAXES[codec])]),
  ),
  avc1: byUnits(SYNTAXES.avc1, lengthPrefixedUnits),
  mpeg: multiplexLength,
  rcv: rcvLength,
  av1: av1Length,
  dv: (data) => (data[3] & 0x80 ? 144000 : 120000),
  jpeg: jpegLength,
  pixart: jpegLength,
  aspeed: (data) => (startsJpeg(data) ? jpegLength(data) : Infinity),
  cpia: cpiaLength,
  fwht: (data) => (isFwht(data) ? FWHT_HEADER_BYTES + viewOf(data).getUint32(40) : Infinity),
  pwc: (data, { width, height }) => (data[2] | data[3] ? Infinity : PWC_HEADER_BYTES + 1.5 * width * height),
  ubwc: (_, { width, height }) => ubwcLength(width, height),
};
