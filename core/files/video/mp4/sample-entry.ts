/** A video's sample description: 86 bytes, perhaps a palette, and then boxes. */
import { Quantization } from '../../../color/colorimetry';
import { times } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import type { Colorimetry } from '../../../model/reading';
import { peekInto } from '../../containers';
import { isMarkedBottomUp } from '../bitmap-header';
import { bigAt, tagAt } from '../bytes';
import { colorFromCodes, FIELD_ORDERS } from '../colour';
import { badHeader, type Coding } from '../track';
import { boxesIn } from './boxes';

const FIXED_BYTES = 86;
/** Depths over 32 are grey, with white first. */
const GREY_8 = 40;
const SETUP_BOXES = ['avcC', 'hvcC', 'av1C', 'glbl'];

/** These boxes tell the codec, under whichever of its many tags. */
function codecByBox(boxes: Map<string, Uint8Array>, tag: string): Partial<Coding> | undefined {
  if (tag === 'encv')
    throw new Failure('unsupported', 'The video is encrypted', 'decrypt it with the tool that wrote it');
  const vvc = boxes.get('vvcC');
  // Matroska, in which ffmpeg gets it, has the same record without the box's version and flags.
  if (vvc) return { tag: 'V_MPEGI/ISO/VVC', setup: vvc.subarray(4), record: undefined };
  if (boxes.has('hvcC')) return { tag: 'hvc1' };
  return boxes.has('avcC') ? { tag: 'avc1' } : undefined;
}

/** MPEG-4's object types, under which `mp4v` carries other codecs. */
function tagOfObjectType(type: number): string {
  if (type >= 0x60 && type <= 0x65) return 'mpg2';
  return { 0x6a: 'mpg1', 0x6c: 'jpeg', 0x6d: 'MPNG', 0x6e: 'mjp2' }[type] ?? 'mp4v';
}

/** Three descriptors, each inside the last: the stream's, the decoder's, and the decoder's own bytes. */
function readDescriptors(esds: Uint8Array): { tag: string; setup: Uint8Array } {
  let at = 4;
  function enter(): number {
    let length = 0;
    at++;
    do length = 128 * length + (esds[at] & 127);
    while (esds[at++] & 128);
    return length;
  }
  enter();
  const flags = esds[at + 2];
  at += 3;
  if (flags & 0x80) at += 2;
  if (flags & 0x40) at += 1 + esds[at];
  if (flags & 0x20) at += 2;
  enter();
  const tag = tagOfObjectType(esds[at]);
  at += 13;
  const length = esds[at] === 5 ? enter() : 0;
  return { tag, setup: esds.subarray(at, at + length) };
}

function colorIn(colr: Uint8Array = new Uint8Array(0)): Colorimetry | undefined {
  const type = tagAt(colr, 0);
  if (type !== 'nclx' && type !== 'nclc') return undefined;
  const range = colr[10] & 0x80 ? Quantization.full : Quantization.limited;
  return colorFromCodes(bigAt(colr, 4, 2), bigAt(colr, 6, 2), bigAt(colr, 8, 2), type === 'nclx' ? range : undefined);
}

/** After 8 bytes that end with the last index, each entry is an index, red, green and blue, of 16 bits each. */
function paletteIn(table: Uint8Array): number[] {
  return times(Math.min(256, bigAt(table, 6, 2) + 1), (index) => {
    const [red, green, blue] = [2, 4, 6].map((at) => bigAt(table, 8 + 8 * index + at, 1));
    return 0xff000000 + (red << 16) + (green << 8) + blue;
  });
}

export function readSampleEntry(record: Uint8Array): Coding {
  if (record.length < FIXED_BYTES) throw badHeader("The video's sample description is cut short");
  const depth = bigAt(record, 82, 2);
  const hasTable = [1, 2, 4, 8].includes(depth % 32) && bigAt(record, 84, 2) === 0;
  const table = hasTable ? paletteIn(record.subarray(FIXED_BYTES)) : undefined;
  const start = FIXED_BYTES + (table ? 8 + 8 * table.length : 0);
  const children = [...boxesIn(peekInto(record), { start, end: record.length })];
  const boxes = new Map(children.map((box) => [box.type, record.subarray(box.start, box.end)]));
  const esds = boxes.get('esds');
  const fields = boxes.get('fiel');
  return {
    tag: tagAt(record, 4),
    dialect: 'quicktime',
    width: bigAt(record, 32, 2),
    height: bigAt(record, 34, 2),
    depth,
    isBottomUp: isMarkedBottomUp(boxes.get('glbl')),
    setup: SETUP_BOXES.map((type) => boxes.get(type)).find(Boolean),
    // ffmpeg looks into these boxes only when it reads the file itself.
    record: esds || boxes.has('glbl') ? undefined : record,
    palette: table ?? (depth === GREY_8 ? times(256, (index) => 0xffffffff - 0x010101 * index) : undefined),
    color: colorIn(boxes.get('colr')),
    field: fields?.[0] === 2 ? FIELD_ORDERS[fields[1]] : undefined,
    ...codecByBox(boxes, tagAt(record, 4)),
    ...(esds && readDescriptors(esds)),
  };
}
