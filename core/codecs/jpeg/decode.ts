/** JPEG and MJPEG to Y'CbCr planes, showing as much of a damaged frame as can be had. */
import { Quantization } from '../../color/colorimetry';
import type { Decoded } from '../../decode/picture';
import { SLACK } from '../../decode/scratch';
import { Failure } from '../../failure';
import { finding, type Finding } from '../../finding';
import { counted, grouped, sum, viewOf } from '../../numbers';
import type { Reading } from '../../reading';
import { Field } from '../../v4l2-names';
import { undecodable } from '../codec';
import { stackFields } from '../field-pairs';
import { freshJpegScratch, putQuantizers, workArea } from './blocks';
import { imageOf, planesOf, type JpegImage } from './image';
import { decodeScan, type Break, type ScanContext } from './scan';
import { isFrameHeader, Marker, nextMarker, segmentsOf, startsJpeg } from './segments';
import { STANDARD_HUFFMAN, ZIGZAG } from './tables';

/** Each scan costs a pass over the picture, and real files have about ten. */
const MOST_SCANS = 100;

function readHuffman(body: Uint8Array, tables: Map<number, Uint8Array>): void {
  for (let at = 0; at + 17 <= body.length;) {
    const end = at + 17 + sum([...body.subarray(at + 1, at + 17)]);
    if (end <= body.length) tables.set(body[at], body.subarray(at + 1, end));
    at = end;
  }
}

function readQuantizers(body: Uint8Array, tables: Map<number, number[]>): void {
  for (let at = 0; at < body.length;) {
    const size = body[at] >> 4 ? 2 : 1;
    if (at + 1 + 64 * size > body.length) return;
    const steps = new Array<number>(64);
    ZIGZAG.forEach(
      (place, index) => (steps[place] = size === 2 ? viewOf(body).getUint16(at + 1 + 2 * index) : body[at + 1 + index]),
    );
    tables.set(body[at] & 15, steps);
    at += 1 + 64 * size;
  }
}

const REASONS: Record<Break['why'], string> = {
  truncated: 'is cut short',
  'bad-code': 'is corrupt',
  'lost-restart': 'lacks a restart interval',
  surplus: 'has data left over, a sign of corruption before it,',
};

function breakFinding(breaks: Break[]): Finding {
  const { why, byte, mcu, x, y } = breaks.find((found) => found.why !== 'surplus') ?? breaks[0];
  const more = breaks.length > 1 ? ` It breaks in ${counted(breaks.length - 1, 'more place')}.` : '';
  const message = `The JPEG ${REASONS[why]} at byte ${grouped(byte)}, in block (MCU) ${grouped(mcu)} at pixel ${x},${y}.${more}`;
  return finding(
    why === 'surplus' ? 'warning' : 'error',
    why === 'truncated' ? 'jpeg-truncated' : 'jpeg-corrupt',
    message,
  );
}

function transformAll(context: ScanContext, { components }: JpegImage): void {
  for (const { coefficients, samples, stride, rows, quantizers } of components) {
    const steps = context.quantizers(quantizers);
    for (let y = 0; y < rows; y += 8) {
      for (let x = 0; x < stride; x += 8)
        context.scratch.kernels.inverseDct(
          coefficients + 2 * (y * stride + 8 * x),
          steps,
          samples + y * stride + x,
          stride,
        );
    }
  }
}

function decodeImage(data: Uint8Array, start: number): Decoded & { end: number } {
  const scratch = freshJpegScratch();
  const [huffman, quantizers, findings, breaks] = [
    new Map<number, Uint8Array>(),
    new Map<number, number[]>(),
    new Map<string, Finding>(),
    new Array<Break>(),
  ];
  const note = (code: string, message: string): unknown => findings.set(code, finding('note', code, message));
  const context: ScanContext = {
    scratch,
    data,
    source: scratch.put(data),
    bitsEnd: scratch.take(data.length + SLACK + 16) + (((data.length + SLACK) | 7) + 1),
    work: workArea(scratch),
    restartInterval: 0,
    huffman(id) {
      if (!huffman.has(id))
        note(
          'jpeg-standard-tables',
          'The frame has no Huffman tables, as is usual in MJPEG; the standard ones were assumed.',
        );
      const table = huffman.get(id) ?? STANDARD_HUFFMAN.get(id);
      if (!table)
        throw undecodable(
          `The JPEG uses Huffman table ${id & 15}, which it does not define`,
          'look at its DHT segments',
        );
      return table;
    },
    quantizers(id) {
      const steps = quantizers.get(id);
      if (!steps)
        throw undecodable(
          `The JPEG uses quantisation table ${id}, which it does not define`,
          'look at its DQT segments',
        );
      return putQuantizers(scratch, steps);
    },
  };
  let image: JpegImage | undefined;
  let [scans, end, isClosed, adobeTransform] = [0, start, false, -1];
  for (const segment of segmentsOf(data, start)) {
    const { marker, body } = segment;
    [end, isClosed] = [segment.dataEnd, marker === Marker.eoi];
    if (marker === Marker.dht) readHuffman(body, huffman);
    else if (marker === Marker.dqt) readQuantizers(body, quantizers);
    else if (marker === Marker.dri) context.restartInterval = (body[0] << 8) | body[1];
    else if (marker === Marker.adobe && body[0] === 0x41) adobeTransform = body[11];
    else if (isFrameHeader(marker)) image ??= imageOf(scratch, segment, data.length);
    else if (marker === Marker.sos && image && scans < MOST_SCANS) {
      try {
        for (const found of decodeScan(context, image, segment)) breaks.push(found);
      } catch (error) {
        if (scans === 0 || !(error instanceof Failure)) throw error;
        breaks.push({ why: 'bad-code', byte: segment.offset, mcu: 0, x: 0, y: 0 });
      }
      scans++;
    }
  }
  if (!image) throw undecodable(`The JPEG has no frame header in its ${counted(end - start, 'byte')}`);
  if (scans === 0) breaks.push({ why: 'truncated', byte: end, mcu: 0, x: 0, y: 0 });
  else if (image.isProgressive) transformAll(context, image);
  if (breaks.length > 0) findings.set('break', breakFinding(breaks));
  else if (!isClosed)
    note(
      'jpeg-no-end',
      `The JPEG lacks its end marker (FF D9)${image.isProgressive ? ', so later scans may be missing' : ', but the picture is whole'}.`,
    );
  const isRgb = adobeTransform === 0 || String.fromCharCode(...image.components.map(({ id }) => id)) === 'RGB';
  return {
    ...planesOf(scratch, image, isRgb),
    color: { quantization: Quantization.full },
    missing: image.coverage.missing(),
    findings: [...findings.values()],
    end,
  };
}

function findStart(data: Uint8Array, from: number): number {
  let at = from - 2;
  do at = nextMarker(data, at + 2, (marker) => marker === Marker.soi);
  while (at < data.length && !startsJpeg(data, at));
  return at;
}

/** The result's bytes last until the next JPEG is decoded. */
export function decodeJpeg(data: Uint8Array, { field }: Pick<Reading, 'field'> = {}): Decoded {
  const start = findStart(data, 0);
  if (start >= data.length)
    throw undecodable(`The frame's ${counted(data.length, 'byte')} have no JPEG start marker (FF D8)`);
  const { end, ...first } = decodeImage(data, start);
  const findings = [...(first.findings ?? [])];
  if (start > 0)
    findings.push(finding('warning', 'jpeg-late-start', `The JPEG starts only at byte ${grouped(start)}.`));
  const next = field === Field.seqTb || field === Field.seqBt ? findStart(data, end) : data.length;
  if (next < data.length && field) {
    // Zoran cards send a JPEG for each field.
    const kept = { ...first, data: first.data.slice() };
    const second = decodeImage(data, next);
    const below = (second.missing ?? []).map((rect) => ({ ...rect, y: rect.y + first.shape.height }));
    const isAlike = JSON.stringify(second.shape) === JSON.stringify(first.shape);
    if (!isAlike)
      throw undecodable(
        'The two JPEGs of the frame differ in size, so they are not its fields',
        'read it as progressive',
      );
    return {
      ...first,
      ...stackFields(kept, second, field),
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
