/** Walks a scan's MCUs and restart intervals, and picks up again after damage. */
import type { Pointer } from '../../decode/scratch';
import { sum } from '../../common/numbers';
import { undecodable } from '../codec';
import { BaselineScan } from './baseline';
import { putHuffman, type JpegScratch } from './blocks';
import { BlockResult, Unstuffed } from './kernels/records';
import type { JpegComponent, JpegImage } from './image';
import type { McuReader, ScanPart } from './mcu-reader';
import { ProgressiveScan } from './progressive';
import { isRestart, Marker, nextMarker, unpaddedLength, type Segment } from './segments';
import { isChance, isPictureData, USUAL_SPARE_BYTES } from './spare-bytes';

export interface ScanContext {
  readonly scratch: JpegScratch;
  readonly data: Uint8Array;
  /** A copy of the data, and the end of the room for its unstuffed bits. */
  readonly source: Pointer;
  readonly bitsEnd: Pointer;
  restartInterval: number;
  /** Harmless filler met so far. */
  spareBytes: number;
  huffman(id: number): Uint8Array;
  quantizers(id: number): Pointer;
}

export interface Break {
  readonly why: 'truncated' | 'bad-code' | 'lost-restart' | 'surplus';
  readonly byte: number;
  readonly mcu: number;
  readonly x: number;
  readonly y: number;
}

interface Walk {
  readonly columns: number;
  readonly total: number;
  readonly unitWidth: number;
  readonly unitHeight: number;
  readonly reader: McuReader;
}

function walkOf(context: ScanContext, image: JpegImage, { body }: Segment): Walk {
  const { scratch } = context;
  const count = body[0];
  const [first, last, bits] = body.subarray(1 + 2 * count);
  const damaged = undecodable.bind(null, "The JPEG's scan header is damaged", 'look at its SOS segment');
  if (!(count >= 1 && count <= image.components.length) || bits === undefined || (image.isProgressive && last > 63))
    throw damaged();
  const tables = new Map<number, Pointer>();
  const table = (id: number): Pointer =>
    tables.get(id) ?? (tables.set(id, putHuffman(scratch, context.huffman(id))).get(id) as Pointer);
  const parts = Array.from({ length: count }, (_, index): ScanPart => {
    const [id, choice] = body.subarray(1 + 2 * index);
    // Some cameras number all their components alike.
    const component: JpegComponent | undefined =
      count === 3 ? image.components[index] : image.components.find((known) => known.id === id);
    if (!component) throw damaged();
    const dc = !image.isProgressive || (first === 0 && bits < 16) ? table(choice >> 4) : 0;
    const ac = !image.isProgressive || first > 0 ? table(0x10 | (choice & 15)) : 0;
    const [across, down] = count === 1 ? [1, 1] : [component.across, component.down];
    const { samples, stride, coefficients } = component;
    return {
      across,
      down,
      dc,
      ac,
      quantizers: context.quantizers(component.quantizers),
      samples,
      stride,
      coefficients,
    };
  });
  const alone = count === 1 ? image.components.find(({ id }) => id === body[1]) : undefined;
  const unitWidth = image.mcuWidth / (alone?.across ?? 1);
  const unitHeight = image.mcuHeight / (alone?.down ?? 1);
  const columns = Math.ceil(image.width / unitWidth);
  const reader = image.isProgressive
    ? new ProgressiveScan(scratch, parts, { first, last, isRefinement: bits >= 16, bit: bits & 15 })
    : new BaselineScan(scratch, parts, image.paints ? image.shrink : undefined);
  return { columns, total: columns * Math.ceil(image.height / unitHeight), unitWidth, unitHeight, reader };
}

/** Reads MCUs from `first` up to `end`, and gives the number of the one at which it stopped. */
function readMcus(image: JpegImage, walk: Walk, first: number, end: number, limit: number): number {
  const { columns, reader } = walk;
  const { cells, columns: cellColumns } = image.coverage;
  const cellsAcross = walk.unitWidth / image.mcuWidth;
  const cellsDown = walk.unitHeight / image.mcuHeight;
  let mcu = first;
  while (mcu < end) {
    const row = Math.floor(mcu / columns);
    const column = mcu - row * columns;
    const count = Math.min(end - mcu, columns - column);
    const cellRow = Math.floor(row * cellsDown);
    image.blank.downTo(cellRow + 1);
    const sound = reader.read(column, row, count, limit);
    const rowStart = cellRow * cellColumns;
    const lastCell = sound > 0 ? rowStart + Math.floor((column + sound - 1) * cellsAcross) : -1;
    for (let cell = rowStart + Math.floor(column * cellsAcross); cell <= lastCell; cell++) cells[cell] = 1;
    mcu += sound;
    if (sound < count) break;
  }
  return mcu;
}

/** The frame's offset of a byte of unstuffed data. */
function stuffedOffset(data: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let done = 0; done < count && at < data.length; done++) at += data[at] === 0xff ? 2 : 1;
  return Math.min(at, data.length);
}

/** Whether what follows an interval's last block is more of the picture. `length` counts its unstuffed bytes. */
function hasPictureLeft({ scratch, bitsEnd }: ScanContext, walk: Walk, length: number): boolean {
  const { bitPosition } = scratch.kernels;
  const limit = 8 * length;
  const isPaddedWith = (bit: number): boolean => {
    const position = bitPosition();
    const mask = (1 << (-position & 7)) - 1;
    return (scratch.bytes[bitsEnd - 1 - (position >> 3)] & mask) === bit * mask;
  };
  return isPictureData({
    bytes: scratch.bytes.subarray(bitsEnd - length, bitsEnd - Math.ceil(bitPosition() / 8)),
    isPadded: isPaddedWith(1) || isPaddedWith(0),
    decodesOn() {
      while (walk.reader.skip?.(limit)) {
        if (limit - bitPosition() < 8) return isPaddedWith(1);
      }
      return false;
    },
  });
}

/** Zeros decode as blocks, so a cut frame in a cleared buffer would seem whole if they were read. */
function codedEnd(data: Uint8Array, { dataEnd }: Segment): number {
  if (dataEnd < data.length) return dataEnd;
  return Math.min(dataEnd, unpaddedLength(data) + USUAL_SPARE_BYTES);
}

export function decodeScan(context: ScanContext, image: JpegImage, segment: Segment): Break[] {
  const { scratch, data, source, bitsEnd } = context;
  const { bitPosition, unstuff } = scratch.kernels;
  const walk = walkOf(context, image, segment);
  const { columns, total, unitWidth, unitHeight } = walk;
  const interval = context.restartInterval || total;
  const counts = scratch.u32(bitsEnd, 2);
  const dataEnd = codedEnd(data, segment);
  const coded = data.subarray(0, dataEnd);
  const isClosed = data[dataEnd + 1] === Marker.eoi;
  const breaks: Break[] = [];
  const fillers: number[] = [];
  const report = (why: Break['why'], byte: number, mcu: number): number =>
    breaks.push({ why, byte, mcu, x: (mcu % columns) * unitWidth, y: Math.floor(mcu / columns) * unitHeight });

  for (let at = Math.min(segment.end, dataEnd), number = 0; number * interval < total;) {
    unstuff(source + at, source + dataEnd, bitsEnd);
    const taken = counts[Unstuffed.bytesTaken / 4];
    const length = counts[Unstuffed.bytesKept / 4];
    const end = Math.min(total, (number + 1) * interval);
    walk.reader.restart();
    const mcu = readMcus(image, walk, number * interval, end, 8 * length);
    const { result } = walk.reader;
    const used = Math.min(length, Math.ceil(bitPosition() / 8));
    const isLast = at + taken + 1 >= dataEnd;
    if (result !== BlockResult.ok)
      report(result === BlockResult.outOfData && isLast ? 'truncated' : 'bad-code', stuffedOffset(data, at, used), mcu);
    else if (length > used && (end < total || isClosed)) {
      if (hasPictureLeft(context, walk, length)) report('surplus', stuffedOffset(data, at, used), mcu - 1);
      else fillers.push(length - used);
    }
    const marker = nextMarker(coded, at + taken, isRestart);
    if (end === total) {
      // Some cameras close the last interval with a restart marker too, but no more of the picture follows that.
      const isAdjacent = isClosed && marker === at + taken && length === used;
      const after = isAdjacent ? unpaddedLength(data.subarray(marker, dataEnd)) : 0;
      if (after > USUAL_SPARE_BYTES) report('surplus', marker, mcu - 1);
      break;
    }
    if (marker >= dataEnd) {
      if (result === BlockResult.ok) report('truncated', dataEnd, end);
      break;
    }
    const lost = (data[marker + 1] - number) & 7;
    if (lost > 0) report('lost-restart', marker, end);
    at = marker + 2;
    number += 1 + lost;
  }
  context.spareBytes += sum(fillers);
  const faults = breaks.filter(({ why }) => why !== 'surplus');
  return isChance(breaks.length - faults.length, fillers) ? faults : breaks;
}
