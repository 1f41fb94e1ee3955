/** JPEG and MJPEG to Y'CbCr planes, showing as much of a damaged frame as can be had. */
import { Quantization } from '../../color/colorimetry';
import type { Decoded } from '../../decode/picture';
import type { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import { counted, grouped } from '../../common/numbers';
import type { Reading } from '../../model/reading';
import { Field } from '../../model/v4l2-names';
import { undecodable } from '../codec';
import { stackFields } from '../field-pairs';
import { freshJpegScratch } from './blocks';
import { planesOf, type Shrink } from './image';
import { quickJpegDamage, scanDamage, type JpegDamage } from './integrity';
import { readJpeg, type ReadJpeg } from './read';
import type { Break } from './scan';
import { endsJpeg, nextJpeg } from './segments';

export interface DecodedJpeg extends Decoded {
  /** What the planes and `missing` were divided by. Findings speak of the full size. */
  readonly shrink: Shrink;
  readonly fullSize: { readonly width: number; readonly height: number };
  /** What `jpegDamage` says of the frame. */
  readonly damage: JpegDamage | undefined;
}

export interface JpegOptions {
  /** For the screen alone: its samples are not the frame's. Progressive pictures and fields keep their size. */
  readonly shrink?: Shrink;
}

const REASONS: Record<Break['why'], string> = {
  truncated: 'is cut short',
  'bad-code': 'is corrupt',
  'lost-restart': 'lacks a restart interval',
  surplus: 'has data left over, a sign of corruption before it,',
};

function breakFinding(breaks: readonly Break[]): Finding {
  const { why, byte, mcu, x, y } = breaks.find((found) => found.why !== 'surplus') ?? breaks[0];
  const more = breaks.length > 1 ? ` It breaks in ${counted(breaks.length - 1, 'more place')}.` : '';
  const message = `The JPEG ${REASONS[why]} at byte ${grouped(byte)}, in block (MCU) ${grouped(mcu)} at pixel ${x},${y}.${more}`;
  return finding(
    why === 'surplus' ? 'warning' : 'error',
    why === 'truncated' ? 'jpeg-truncated' : 'jpeg-corrupt',
    message,
  );
}

function findingsOf({ image, breaks, spareBytes, usesStandardTables, hasEndMarker }: ReadJpeg): Finding[] {
  const findings: Finding[] = [];
  if (usesStandardTables) {
    const message = 'The frame has no Huffman tables, as is usual in MJPEG; the standard ones were assumed.';
    findings.push(finding('note', 'jpeg-standard-tables', message));
  }
  if (breaks.length > 0) return [...findings, breakFinding(breaks)];
  if (spareBytes > 0) {
    const message =
      `The JPEG has ${counted(spareBytes, 'spare byte')} before its markers, which libjpeg reports as ` +
      '"extraneous bytes before marker". Some encoders, such as Logitech\'s, leave them. The picture is whole, so ignore it.';
    findings.push(finding('note', 'jpeg-extra-bytes', message));
  }
  if (!hasEndMarker) {
    const upshot = image.isProgressive ? 'so later scans may be missing' : 'but the picture is whole';
    findings.push(finding('note', 'jpeg-no-end', `The JPEG lacks its end marker (FF D9), ${upshot}.`));
  }
  return findings;
}

function decodeImage(data: Uint8Array, start: number, shrink: Shrink): DecodedJpeg & { end: number } {
  const scratch = freshJpegScratch();
  const read = readJpeg(scratch, data, start, shrink);
  return {
    ...planesOf(scratch, read.image, read.isRgb),
    shrink: read.image.shrink,
    fullSize: { width: read.image.width, height: read.image.height },
    damage: quickJpegDamage(data) ?? scanDamage(read),
    color: { quantization: Quantization.full },
    missing: read.image.coverage.missing(),
    findings: findingsOf(read),
    end: read.end,
  };
}

function noStart(data: Uint8Array): Failure {
  const fact = `The frame's ${counted(data.length, 'byte')} have no JPEG start marker (FF D8)`;
  if (endsJpeg(data))
    return undecodable(
      `${fact} but end as a JPEG does, so its beginning was lost`,
      'from a camera, that is a lost first packet: look at the link if it happens often',
    );
  return undecodable(fact, 'if other frames decode, this one lost its first packet; if none does, check the format');
}

/** The result's bytes last until the next JPEG is decoded. */
export function decodeJpeg(
  data: Uint8Array,
  { field }: Pick<Reading, 'field'> = {},
  { shrink = 1 }: JpegOptions = {},
): DecodedJpeg {
  const start = nextJpeg(data, 0);
  if (start >= data.length) throw noStart(data);
  const mayBePair = field === Field.seqTb || field === Field.seqBt;
  const { end, ...first } = decodeImage(data, start, mayBePair ? 1 : shrink);
  const findings = [...(first.findings ?? [])];
  if (start > 0)
    findings.push(finding('warning', 'jpeg-late-start', `The JPEG starts only at byte ${grouped(start)}.`));
  const next = mayBePair ? nextJpeg(data, end) : data.length;
  if (next < data.length && field) {
    // Zoran cards send a JPEG for each field.
    const kept = { ...first, data: first.data.slice() };
    const second = decodeImage(data, next, 1);
    const below = (second.missing ?? []).map((rect) => ({ ...rect, y: rect.y + first.shape.height }));
    const isAlike = JSON.stringify(second.shape) === JSON.stringify(first.shape);
    if (!isAlike)
      throw undecodable(
        'The two JPEGs of the frame differ in size, so they are not its fields',
        'read it as progressive',
      );
    const stacked = stackFields(kept, second, field);
    return {
      ...first,
      ...stacked,
      fullSize: { width: stacked.shape.width, height: stacked.shape.height },
      missing: [...(first.missing ?? []), ...below],
      findings: [...findings, ...(second.findings ?? [])],
    };
  }
  if (end < data.length)
    findings.push(
      finding('note', 'trailing-data', `${counted(data.length - end, 'byte')} follow the JPEG's end marker.`),
    );
  return { ...first, findings };
}
