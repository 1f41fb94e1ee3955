/** Reads one JPEG's segments and scans, to paint its samples or only to see whether it is whole. */
import { SLACK } from '../../decode/scratch';
import { Failure } from '../../model/failure';
import { counted, sum, viewOf } from '../../common/numbers';
import { undecodable } from '../codec';
import { putQuantizers, type JpegScratch } from './blocks';
import { imageOf, type JpegImage, type Shrink } from './image';
import { decodeScan, type Break, type ScanContext } from './scan';
import { isFrameHeader, Marker, segmentsOf } from './segments';
import { STANDARD_HUFFMAN, ZIGZAG } from './tables';

export interface ReadJpeg {
  readonly image: JpegImage;
  readonly breaks: readonly Break[];
  /** Filler before restart markers and the end marker. */
  readonly spareBytes: number;
  readonly usesStandardTables: boolean;
  readonly hasEndMarker: boolean;
  readonly isRgb: boolean;
  /** The offset after its last byte. */
  readonly end: number;
}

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

/** Without a `shrink`, the codes are only followed. */
export function readJpeg(scratch: JpegScratch, data: Uint8Array, start: number, shrink?: Shrink): ReadJpeg {
  const huffman = new Map<number, Uint8Array>();
  const quantizers = new Map<number, number[]>();
  const breaks: Break[] = [];
  let usesStandardTables = false;
  const context: ScanContext = {
    scratch,
    data,
    source: scratch.put(data),
    bitsEnd: scratch.take(data.length + SLACK + 16) + (((data.length + SLACK) | 7) + 1),
    restartInterval: 0,
    spareBytes: 0,
    huffman(id) {
      if (!huffman.has(id)) usesStandardTables = true;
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
  let scans = 0;
  let end = start;
  let hasEndMarker = false;
  let adobeTransform = -1;
  for (const segment of segmentsOf(data, start)) {
    const { marker, body } = segment;
    end = segment.dataEnd;
    hasEndMarker = marker === Marker.eoi;
    if (marker === Marker.dht) readHuffman(body, huffman);
    else if (marker === Marker.dqt) readQuantizers(body, quantizers);
    else if (marker === Marker.dri) context.restartInterval = (body[0] << 8) | body[1];
    else if (marker === Marker.adobe && body[0] === 0x41) adobeTransform = body[11];
    else if (isFrameHeader(marker)) image ??= imageOf(scratch, segment, data.length, shrink);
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
  image.blank.downTo(Infinity);
  if (scans === 0) breaks.push({ why: 'truncated', byte: end, mcu: 0, x: 0, y: 0 });
  else if (image.isProgressive && image.paints) transformAll(context, image);
  const isRgb = adobeTransform === 0 || String.fromCharCode(...image.components.map(({ id }) => id)) === 'RGB';
  return { image, breaks, spareBytes: context.spareBytes, usesStandardTables, hasEndMarker, isRgb, end };
}
