/** Rows at a picture's edge that hold registers or telemetry. */
import { mean } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import { bitLength } from './values';

type Row = readonly number[];
/** The samples of a row, counted inwards from the edge. */
export type RowAt = (index: number) => Row;

/** Sensors send 1 to 4. More would let a line of text pass. */
const MOST_ROWS = 8;
const PIECE = 16;
const TIMES_ROUGHER = 5;
/** As a share of the range in use. */
const LEAST_JUMP = 1 / 50;
/** A dashed border has fewer. */
const LEAST_VALUES = 5;
const MOST_OF_ROW = 0.6;

/** What the rows further in are like. */
interface Inside {
  readonly row: Row;
  /** The greatest roughness of each piece. */
  readonly usual: readonly number[];
  /** From one sample to the next of its colour. */
  readonly reach: number;
  readonly leastJump: number;
  readonly isDeep: boolean;
}

const highest = (row: Row): number => row.reduce((a, b) => Math.max(a, b));

/** For each piece of a row, the mean step from one sample to the next of its colour. */
function roughnessOf(row: Row, reach: number): number[] {
  return times(Math.floor((row.length - reach) / PIECE), (piece) => {
    let total = 0;
    for (let x = piece * PIECE; x < (piece + 1) * PIECE; x++) total += Math.abs(row[x + reach] - row[x]);
    return total / PIECE;
  });
}

/** Samples that stand out from both of their neighbours. The edges in a scene make none. */
function spikesIn(row: Row, piece: number, { reach, leastJump }: Inside): number {
  let spikes = 0;
  for (let x = Math.max(reach, piece * PIECE); x < (piece + 1) * PIECE; x++) {
    const before = row[x] - row[x - reach];
    const after = row[x] - row[x + reach];
    if (before * after > 0 && Math.min(Math.abs(before), Math.abs(after)) > leastJump) spikes++;
  }
  return spikes;
}

/** Telemetry is zeros and a few numbers, none of them like the temperatures beside it. */
function isSparseData(row: Row, inside: Inside): boolean {
  const { leastJump, usual, isDeep } = inside;
  const near = Math.max(leastJump, TIMES_ROUGHER * mean(usual));
  const zeros = row.filter((value) => value === 0).length / row.length;
  const alike = row.filter((value, x) => Math.abs(value - inside.row[x]) < near).length / row.length;
  return isDeep && zeros > 0.3 && alike < 0.1 && highest(row) > 4 * leastJump && new Set(row).size >= LEAST_VALUES;
}

function kindOf(row: Row, inside: Inside): 'data' | 'blank' | 'picture' {
  if (isSparseData(row, inside)) return 'data';
  const { usual, reach, leastJump } = inside;
  const pieces = roughnessOf(row, reach);
  const spikes = pieces.map((own, piece) => {
    return own > Math.max(TIMES_ROUGHER * usual[piece], leastJump) ? spikesIn(row, piece, inside) : 0;
  });
  const wild = spikes.filter((count) => count > 0).length;
  // Where the picture is flat at the same value, as in a clipped sky, it is no filler.
  const filler = pieces.filter((own, piece) => own === 0 && row[piece * PIECE] !== inside.row[piece * PIECE]).length;
  const fillsRow = wild + filler > MOST_OF_ROW * pieces.length;
  if (wild === 0 || new Set(row).size < LEAST_VALUES) return fillsRow ? 'blank' : 'picture';
  const leadsRow = Math.min(spikes[0], spikes[1]) >= 2 && spikes[0] + spikes[1] + spikes[2] >= 10;
  return fillsRow || leadsRow ? 'data' : 'picture';
}

/** The strokes of text run on from row to row. */
function looksDrawn(rows: readonly Row[]): boolean {
  if (rows.length < 4) return false;
  const downwards = mean(rows.slice(1).map((row, y) => mean(row.map((value, x) => Math.abs(value - rows[y][x])))));
  return new Set(rows.flat()).size < 32 || downwards < 0.7 * mean(rows.flatMap((row) => roughnessOf(row, 1)));
}

function insideOf(rowAt: RowAt, reach: number): Inside {
  const rows = times(MOST_ROWS, (index) => rowAt(MOST_ROWS + index));
  const roughness = rows.map((row) => roughnessOf(row, reach));
  const usual = roughness[0].map((_, piece) => Math.max(...roughness.map((row) => row[piece])));
  const bits = Math.max(8, bitLength(highest(rows[0])));
  return { row: rows[0], usual, reach, leastJump: LEAST_JUMP * 2 ** bits, isDeep: bits > 8 };
}

/** How many rows at the edge are data, or the blank rows that go with it. */
export function dataRows(rowAt: RowAt, reach: number): number {
  const inside = insideOf(rowAt, reach);
  const rows = times(MOST_ROWS + 1, rowAt);
  const kinds = rows.map((row) => kindOf(row, inside));
  const count = Math.max(0, kinds.indexOf('picture'));
  const data = rows.filter((_, index) => index < count && kinds[index] === 'data');
  return data.length > 0 && !looksDrawn(data) ? count : 0;
}
