/** The fast paths: range and matrix in 16-bit arithmetic, or a mere reordering of bytes. */
import { Quantization } from '../color/colorimetry';
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { times } from '../numbers';
import type { Feed } from './feed';
import { perPixel, programsFor, type Job, type RowSource } from './rows';
import type { Pointer } from './scratch';
import { NO_BYTE, opVectors } from './unpack-program';

/** Writes a stored row as RGBA, and a little past it; false if the frame lacks the row. */
export type RowPainter = (y: number, out: Pointer) => boolean;

/** Where the kernel finds each eight samples. */
interface Tap {
  readonly rows: RowSource;
  readonly offset: number;
  readonly step: number;
  readonly vectors: Uint8Array;
  readonly bits: number;
}

const UNPACKED = Uint8Array.from([...times(16, (byte) => byte), ...times(16, (byte) => 1 - (byte & 1))]);

function tapOf(job: Job, feed: Feed): Tap {
  const { component } = feed;
  const programs = component ? programsFor(job, component, perPixel(component)) : [];
  if (!component || programs.length > 1 || programs[0].ops.length > 1) {
    return { rows: feed.rows(), offset: 0, step: 16, vectors: UNPACKED, bits: 16 };
  }
  const [{ ops, bytes }] = programs;
  const rows = job.lines(component.plane).fetch;
  return { rows, offset: ops[0].offset, step: bytes, vectors: opVectors(ops[0]), bits: ops[0].pieces[0].bits };
}

/** The kernel counts in 1/32 of an 8-bit step. */
const ONE = 255 * 32;

/** Undefined when a gain is too large for 16 bits, as after a high black level. */
export function fixedPointPainter(job: Job, feeds: Feed[]): RowPainter | undefined {
  const { scratch, raster } = job;
  const isYcbcr = raster.format.model === 'ycbcr';
  const matrix = isYcbcr ? ycbcrMatrix(raster.color.ycbcrEnc) : IDENTITY;
  const gain = (row: number, column: number): number =>
    Math.round(matrix[row][column] * feeds[column].gain * 65536 * ONE);
  const gains = [gain(0, 0), gain(1, 1), gain(2, isYcbcr ? 1 : 2), gain(0, 2), gain(1, 2)];
  if (gains.some((value) => Math.abs(value) > 32767)) return undefined;
  const bases = apply(matrix, [feeds[0].offset, feeds[1].offset, feeds[2].offset]).map(
    (base) => Math.round(base * ONE) + 16,
  );
  const constants = scratch.put(Int16Array.from([...gains, ...bases]));

  const taps = feeds.map((feed) => tapOf(job, feed));
  const block = new Uint8Array(3 * 64);
  taps.forEach(({ vectors, bits, step }, index) => {
    block.set(vectors, 64 * index);
    new Uint16Array(block.buffer, 64 * index + 32, 8).fill(0xffff << (16 - bits));
    new Int32Array(block.buffer, 64 * index + 52, 1).fill(step);
  });
  const table = scratch.put(block);
  const wholeBytes = taps.every(({ bits, vectors }) => bits === 16 || (bits === 8 && vectors[0] === NO_BYTE));
  let words: Uint32Array | undefined;
  return (y, out) => {
    words ??= scratch.u32(table, block.length / 4);
    for (let index = 0; index < 3; index++) {
      const row = taps[index].rows(y);
      if (!row) return false;
      words[16 * index + 12] = row + taps[index].offset;
    }
    scratch.kernels.fixedPoint(table, constants, out, raster.width, Number(isYcbcr), Number(wholeBytes));
    return true;
  };
}

/** For full-range 8-bit RGB and grey. */
export function shufflePainter({ scratch, raster, lines }: Job): RowPainter | undefined {
  const { format, colors, alpha, color, reading } = raster;
  const [plane] = format.planes;
  const isPlain = color.quantization === Quantization.full && !reading.blackLevel;
  const isPacked = format.planes.length === 1 && plane.across === 1 && plane.lines === 1 && plane.bytes <= 4;
  const isBytes = plane.samples.every(({ bits, ranges }) => bits === 8 && ranges.length === 1);
  if (!isPlain || !isPacked || !isBytes || (format.model !== 'rgb' && format.model !== 'grey')) return undefined;
  const sources = [colors[0], colors[1] ?? colors[0], colors[2] ?? colors[0], alpha];
  const order = times(
    16,
    (byte) => (sources[byte & 3]?.grid[0][0].ranges[0].byte ?? NO_BYTE) + (byte >> 2) * plane.bytes,
  );
  const vectors = scratch.put(Uint8Array.from([...order, ...order.map((byte) => (byte < NO_BYTE ? 0 : 255))]));
  const source = lines(0);
  return (y, out) => {
    const line = source.fetch(y);
    if (line) scratch.kernels.shuffleRgba(line, 4 * plane.bytes, vectors, out, raster.width);
    return line !== 0;
  };
}
