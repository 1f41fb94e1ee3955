/** Walks a scan's MCUs and restart intervals, and picks up again after damage. */
import type { Pointer } from '../../decode/scratch';
import { undecodable } from '../codec';
import { BlockResult, putCoder, putHuffman, resetPredictor, type JpegScratch } from './blocks';
import type { JpegComponent, JpegImage } from './image';
import { ProgressiveScan } from './progressive';
import { isRestart, nextMarker, type Segment } from './segments';

export interface ScanContext {
  readonly scratch: JpegScratch;
  readonly data: Uint8Array;
  /** A copy of the data, and the end of the room for its unstuffed bits. */
  readonly source: Pointer;
  readonly bitsEnd: Pointer;
  readonly work: Pointer;
  restartInterval: number;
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

/** Cameras leave a few bytes before markers; many more mean that the decoder lost its place. */
const HARMLESS_SURPLUS = 24;

interface Walk {
  readonly columns: number;
  readonly total: number;
  readonly unitWidth: number;
  readonly unitHeight: number;
  restart(): void;
  decode(column: number, row: number, limit: number): number;
}

function walkOf(context: ScanContext, image: JpegImage, { body }: Segment): Walk {
  const { scratch, work } = context;
  const count = body[0];
  const [first, last, bits] = body.subarray(1 + 2 * count);
  const damaged = undecodable.bind(null, "The JPEG's scan header is damaged", 'look at its SOS segment');
  if (!(count >= 1 && count <= image.components.length) || bits === undefined || (image.isProgressive && last > 63))
    throw damaged();
  const tables = new Map<number, Pointer>();
  const table = (id: number): Pointer =>
    tables.get(id) ?? (tables.set(id, putHuffman(scratch, context.huffman(id))).get(id) as Pointer);
  const parts = Array.from({ length: count }, (_, index) => {
    const [id, choice] = body.subarray(1 + 2 * index);
    // Some cameras number all their components alike.
    const component: JpegComponent | undefined =
      count === 3 ? image.components[index] : image.components.find((known) => known.id === id);
    if (!component) throw damaged();
    const dc = !image.isProgressive || (first === 0 && bits < 16) ? table(choice >> 4) : 0;
    const ac = !image.isProgressive || first > 0 ? table(0x10 | (choice & 15)) : 0;
    const [across, down] = count === 1 ? [1, 1] : [component.across, component.down];
    return {
      ...component,
      index,
      dc,
      ac,
      unit: { across, down },
      coder: putCoder(scratch, dc, ac, context.quantizers(component.quantizers)),
    };
  });
  const [unitWidth, unitHeight] =
    count === 1
      ? [image.mcuWidth / parts[0].across, image.mcuHeight / parts[0].down]
      : [image.mcuWidth, image.mcuHeight];
  const columns = Math.ceil(image.width / unitWidth);
  const progressive = image.isProgressive
    ? new ProgressiveScan(scratch, { first, last, isRefinement: bits >= 16, bit: bits & 15 })
    : undefined;
  const { baselineBlock } = scratch.kernels;
  return {
    columns,
    total: columns * Math.ceil(image.height / unitHeight),
    unitWidth,
    unitHeight,
    restart() {
      progressive?.restart();
      for (const { coder } of parts) resetPredictor(scratch, coder);
    },
    decode(column, row, limit) {
      for (const { unit, stride, samples, coder, index, dc, ac, coefficients } of parts) {
        for (let y = row * unit.down; y < (row + 1) * unit.down; y++) {
          for (let x = column * unit.across; x < (column + 1) * unit.across; x++) {
            const result = progressive
              ? progressive.block(index, dc, ac, coefficients + 16 * (y * stride + 8 * x), limit)
              : baselineBlock(coder, work, samples + 8 * (y * stride + x), stride, limit);
            if (result !== BlockResult.ok) return result;
          }
        }
      }
      return BlockResult.ok;
    },
  };
}

/** The frame's offset of a byte of unstuffed data. */
function stuffedOffset(data: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let done = 0; done < count && at < data.length; done++) at += data[at] === 0xff ? 2 : 1;
  return Math.min(at, data.length);
}

export function decodeScan(context: ScanContext, image: JpegImage, segment: Segment): Break[] {
  const { scratch, data, source, bitsEnd } = context;
  const walk = walkOf(context, image, segment);
  const { columns, total, unitWidth, unitHeight } = walk;
  const interval = context.restartInterval || total;
  const { cells, columns: cellColumns } = image.coverage;
  const [cellsAcross, cellsDown] = [unitWidth / image.mcuWidth, unitHeight / image.mcuHeight];
  const breaks: Break[] = [];
  const report = (why: Break['why'], byte: number, mcu: number): number =>
    breaks.push({ why, byte, mcu, x: (mcu % columns) * unitWidth, y: Math.floor(mcu / columns) * unitHeight });

  for (let at = Math.min(segment.end, segment.dataEnd), number = 0; number * interval < total;) {
    scratch.kernels.unstuff(source + at, source + segment.dataEnd, bitsEnd);
    const [taken, length] = scratch.u32(bitsEnd, 2);
    const end = Math.min(total, (number + 1) * interval);
    let [mcu, result]: number[] = [number * interval, BlockResult.ok];
    walk.restart();
    for (; mcu < end; mcu++) {
      const column = mcu % columns;
      const row = (mcu - column) / columns;
      result = walk.decode(column, row, 8 * length);
      if (result !== BlockResult.ok) break;
      cells[Math.floor(row * cellsDown) * cellColumns + Math.floor(column * cellsAcross)] = 1;
    }
    const used = Math.min(length, Math.ceil(scratch.kernels.bitPosition() / 8));
    const isLast = at + taken + 1 >= segment.dataEnd;
    if (result !== BlockResult.ok)
      report(result === BlockResult.outOfData && isLast ? 'truncated' : 'bad-code', stuffedOffset(data, at, used), mcu);
    else if (
      length - used > HARMLESS_SURPLUS &&
      data[at + taken] === 0xff &&
      (end < total || data[at + taken + 1] === 0xd9)
    ) {
      if (scratch.bytes.subarray(bitsEnd - length, bitsEnd - used).some((byte) => byte !== 0))
        report('surplus', stuffedOffset(data, at, used), mcu - 1);
    }
    if (end === total) break;
    const marker = nextMarker(data.subarray(0, segment.dataEnd), at + taken, isRestart);
    if (marker >= segment.dataEnd) {
      if (result === BlockResult.ok) report('truncated', segment.dataEnd, end);
      break;
    }
    const lost = (data[marker + 1] - number) & 7;
    if (lost > 0) report('lost-restart', marker, end);
    [at, number] = [marker + 2, number + 1 + lost];
  }
  return breaks;
}
