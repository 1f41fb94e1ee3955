/** Demosaiced rows, by the SIMD kernels. */
import { bayerColorAt, type BayerOrder } from '../formats/format';
import { recent } from '../common/memo';
import { times } from '../common/numbers';
import type { Feed } from './feed';
import { makeOpaque, type BlockFiller } from './floating-point';
import { packRecord } from './kernel-record';
import { Block, MosaicMasks } from './kernels/records';
import { perPixel, unpacker, type Job, type RowPainter, type RowSource } from './rows';
import type { Pointer } from './scratch';
import { linearLevel, mirror } from './sensor';

/** Writes a row's samples, and is false if the frame lacks it. */
type RowWriter = (y: number, to: Pointer) => boolean;

const knownLevels = recent<Uint16Array>(4);
const knownFloatLevels = recent<Float32Array>(4);
const ROWS_KEPT = 8;
const EDGE_BYTES = 16;

const needsTable = ({ raster: { reading, format, colors } }: Job): boolean =>
  !!(reading.blackLevel || reading.whiteLevel || format.curve) || colors[0].bits < 8;

/** Samples from black at 0 to white, at the top of 16 bits, and how many of those bits they use. */
function linearWriter(job: Job): { write: RowWriter; bits: number } {
  const { scratch, raster } = job;
  const { width, blackLevel, whiteLevel } = raster.reading;
  const [mosaic] = raster.colors;
  const dropped = Math.max(0, mosaic.bits - 16);
  const makeLevels = (): Uint16Array => {
    const level = linearLevel(raster);
    return new Uint16Array(2 ** (mosaic.bits - dropped)).map((_, index) =>
      Math.round(65535 * level(index * 2 ** dropped)),
    );
  };
  const table = needsTable(job)
    ? scratch.put(knownLevels([mosaic.bits, blackLevel, whiteLevel, raster.format.curve].join(), makeLevels))
    : 0;
  const unpack = unpacker(job, mosaic, { ...perPixel(mosaic), ...(table && { lift: -dropped }) }, width);
  const write: RowWriter = (y, to) => {
    if (!unpack(y, to)) return false;
    if (table) scratch.kernels.lookUp(to, table, width);
    return true;
  };
  return { write, bits: table ? 16 : mosaic.bits - dropped };
}

function byteWriter(job: Job): RowWriter {
  const { scratch, raster } = job;
  const { width } = raster.reading;
  const [{ bytes, across, lines }] = raster.format.planes;
  if (raster.colors[0].bits === 8 && bytes === across && lines === 1 && !needsTable(job)) {
    const { fetch } = job.lines(0);
    return (y, to) => {
      const line = fetch(y);
      if (line) scratch.bytes.copyWithin(to, line, line + width);
      return line !== 0;
    };
  }
  const { write, bits } = linearWriter(job);
  const deep = scratch.take(2 * width);
  return (y, to) => {
    if (!write(y, deep)) return false;
    scratch.kernels.roundToBytes(deep, to, width, 1, bits);
    return true;
  };
}

/** Gives the row `dy` from row `y`, with mirrored ends; 0 if the frame lacks row `y`. */
function neighbours(
  { scratch, raster }: Job,
  write: RowWriter,
  sampleBytes: number,
): (y: number, dy: number) => Pointer {
  const { width, height } = raster.reading;
  const slots = times(ROWS_KEPT, () => ({
    y: -1,
    isThere: false,
    row: scratch.take(sampleBytes * width + EDGE_BYTES) + EDGE_BYTES,
  }));
  const edges = [-2, -1, width, width + 1].flatMap((x) =>
    times(sampleBytes, (byte) => ({ to: sampleBytes * x + byte, from: sampleBytes * mirror(x, width) + byte })),
  );
  const rows: RowSource = (y) => {
    const slot = slots[y % ROWS_KEPT];
    if (slot.y !== y) {
      slot.y = y;
      slot.isThere = write(y, slot.row);
      for (const { to, from } of edges) scratch.bytes[slot.row + to] = scratch.bytes[slot.row + from];
    }
    return slot.isThere ? slot.row : 0;
  };
  return (y, dy) => rows(mirror(y + dy, height)) || rows(mirror(y - dy, height)) || rows(y);
}

/** For even and odd rows: where the colour other than green is, and whether it is red. */
const phasesOf = (order: BayerOrder): { parity: number; isRedRow: boolean }[] =>
  times(2, (y) => {
    const parity = Number(bayerColorAt(order, 0, y) === 'G');
    return { parity, isRedRow: bayerColorAt(order, parity, y) === 'R' };
  });

/** For a bilinear picture that no curve follows, where samples rounded to the screen's depth are enough. */
export function bilinearPainter(job: Job, order: BayerOrder): RowPainter {
  const { scratch, raster } = job;
  const near = neighbours(job, byteWriter(job), 1);
  const phases = phasesOf(order).map(({ parity, isRedRow }) => ({
    isRedRow: Number(isRedRow),
    masks: scratch.put(
      packRecord(MosaicMasks, {
        sites: new Uint8Array(16).map((_, x) => ((x & 1) === parity ? 255 : 0)),
        ones: new Uint8Array(16).fill(1),
        opaque: new Uint8Array(16).fill(255),
      }),
    ),
  }));
  return (y, out) => {
    const row = near(y, 0);
    const { masks, isRedRow } = phases[y & 1];
    if (row) scratch.kernels.bilinearRgba(near(y, -1), row, near(y, 1), masks, isRedRow, out, raster.width);
    return row !== 0;
  };
}

export function mosaicFeeds(job: Job, order: BayerOrder): Feed[] {
  const { scratch, raster } = job;
  const { width, bayerView } = raster.reading;
  const { write, bits } = linearWriter(job);
  const near = neighbours(job, write, 2);
  const phases = phasesOf(order);
  const white = 65536 - 2 ** (16 - bits);
  const [red, green, blue] = times(3, () => scratch.take(2 * width));
  const demosaic: RowSource = (y) => {
    const row = near(y, 0);
    if (!row) return 0;
    const { parity, isRedRow } = phases[y & 1];
    const [own, other] = isRedRow ? [red, blue] : [blue, red];
    if (bayerView === 'malvar')
      scratch.kernels.malvar(
        near(y, -2),
        near(y, -1),
        row,
        near(y, 1),
        near(y, 2),
        parity,
        own,
        green,
        other,
        width,
        white,
      );
    else scratch.kernels.bilinear(near(y, -1), row, near(y, 1), parity, own, green, other, width);
    return red;
  };
  // Feeds are read in order, so the first does the work for all three.
  return [demosaic, () => green, () => blue].map((source) => ({ rows: () => source, gain: 1 / white, offset: 0 }));
}

/** Whether `mosaicFeeds` rounds nothing: a mean of four samples needs two bits to spare. */
export const isExactIn16Bits = (job: Job): boolean =>
  job.raster.reading.bayerView !== 'malvar' && job.raster.colors[0].bits <= 14 && !needsTable(job);

/** Demosaics samples of up to 16 bits in single precision. */
export function floatMosaicFiller(job: Job, order: BayerOrder, blocks: Pointer): BlockFiller {
  const { scratch, raster } = job;
  const { kernels } = scratch;
  const { width, bayerView, blackLevel, whiteLevel } = raster.reading;
  const [mosaic] = raster.colors;
  const makeLevels = (): Float32Array => Float32Array.from(times(2 ** mosaic.bits, linearLevel(raster)));
  const levels = scratch.put(
    knownFloatLevels([mosaic.bits, blackLevel, whiteLevel, raster.format.curve].join(), makeLevels),
  );
  const unpack = unpacker(job, mosaic, { ...perPixel(mosaic), lift: 0 }, width);
  const stored = scratch.take(2 * width);
  const write: RowWriter = (y, to) => {
    if (!unpack(y, stored)) return false;
    kernels.lookUpFloats(stored, levels, to, width);
    return true;
  };
  const near = neighbours(job, write, 4);
  const phases = phasesOf(order);
  const [red, green, blue] = [Block.first, Block.second, Block.third].map((channel) => blocks + channel);
  makeOpaque(job, blocks);
  return (y) => {
    const row = near(y, 0);
    if (!row) return false;
    const { parity, isRedRow } = phases[y & 1];
    const [own, other] = isRedRow ? [red, blue] : [blue, red];
    const above = near(y, -1);
    const below = near(y, 1);
    if (bayerView === 'malvar')
      kernels.malvarFloats(near(y, -2), above, row, below, near(y, 2), parity, own, green, other, width);
    else kernels.bilinearFloats(above, row, below, parity, own, green, other, width);
    return true;
  };
}
