/** Demosaiced rows, by the SIMD kernels. */
import { bayerColorAt, type BayerOrder } from '../formats/format';
import { recent } from '../memo';
import { times } from '../numbers';
import type { Feed } from './feed';
import { perPixel, unpacker, type Job, type RowSource } from './rows';
import { linearLevel, mirror } from './sensor';

const knownLevels = recent<Uint16Array>(4);
const ROWS_KEPT = 8;
const EDGE_BYTES = 16;

/** Rows from black at 0 to `white`, with mirrored ends. */
function linearRows(job: Job): { rows: RowSource; white: number } {
  const { scratch, raster } = job;
  const { width, blackLevel } = raster.reading;
  const [mosaic] = raster.colors;
  const dropped = Math.max(0, mosaic.bits - 16);
  const makeLevels = (): Uint16Array => {
    const level = linearLevel(raster);
    return new Uint16Array(2 ** (mosaic.bits - dropped)).map((_, index) => Math.round(65535 * level(index << dropped)));
  };
  const needsTable = blackLevel || raster.format.curve;
  const table = needsTable
    ? scratch.put(knownLevels([mosaic.bits, blackLevel, raster.format.curve].join(), makeLevels))
    : 0;
  const unpack = unpacker(job, mosaic, { ...perPixel(mosaic), ...(table && { lift: -dropped }) }, width);
  const slots = times(ROWS_KEPT, () => ({ y: -1, held: 0, buffer: scratch.take(2 * width + EDGE_BYTES) + EDGE_BYTES }));
  const edges = [-2, -1, width, width + 1].map((x) => [2 * x, 2 * mirror(x, width)]);
  const rows: RowSource = (y) => {
    const slot = slots[y % ROWS_KEPT];
    if (slot.y === y) return slot.held;
    const row = unpack(y, slot.buffer);
    [slot.y, slot.held] = [y, row];
    if (!row) return 0;
    if (table) scratch.kernels.lookUp(row, table, width);
    for (const [to, from] of edges) {
      scratch.bytes[row + to] = scratch.bytes[row + from];
      scratch.bytes[row + to + 1] = scratch.bytes[row + from + 1];
    }
    return row;
  };
  return { rows, white: table ? 65535 : Math.floor((2 ** mosaic.bits - 1) * 2 ** (16 - mosaic.bits)) };
}

export function mosaicFeeds(job: Job, order: BayerOrder): Feed[] {
  const { scratch, raster } = job;
  const { width, height, bayerView } = raster.reading;
  const { rows, white } = linearRows(job);
  const [red, green, blue] = times(3, () => scratch.take(2 * width));
  const demosaic: RowSource = (y) => {
    const row = rows(y);
    if (!row) return 0;
    const near = (dy: number): number => rows(mirror(y + dy, height)) || rows(mirror(y - dy, height)) || row;
    const parity = Number(bayerColorAt(order, 0, y) === 'G');
    const isRedRow = bayerColorAt(order, parity, y) === 'R';
    const [own, other] = isRedRow ? [red, blue] : [blue, red];
    if (bayerView === 'malvar')
      scratch.kernels.malvar(near(-2), near(-1), row, near(1), near(2), parity, own, green, other, width, white);
    else scratch.kernels.bilinear(near(-1), row, near(1), parity, own, green, other, width);
    return red;
  };
  // Feeds are read in order, so the first does the work for all three.
  return [demosaic, () => green, () => blue].map((source) => ({ rows: () => source, gain: 1 / white, offset: 0 }));
}
