/** The fast path: range and matrix in 16-bit arithmetic. */
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { joinBytes, times } from '../common/numbers';
import { alphaRows } from './alpha-rows';
import type { Feed } from './feed';
import { packRecord } from './kernel-record';
import { FixedGains, TapRecord } from './kernels/records';
import { perPixel, programsFor, type Job, type RowPainter, type RowSource } from './rows';
import { NO_BYTE, opVectors } from './unpack-program';
import { greyBytePainter, ONE, usualYcbcrPainter } from './usual-ycbcr';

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

const isWholeByte = ({ bits, vectors }: Tap): boolean => bits === 8 && vectors[0] === NO_BYTE;

/** Undefined when a gain is too large for 16 bits, as after a high black level. */
export function fixedPointPainter(job: Job, feeds: Feed[]): RowPainter | undefined {
  const { scratch, raster } = job;
  const isYcbcr = raster.format.model === 'ycbcr';
  const usual = isYcbcr ? usualYcbcrPainter(job, feeds) : undefined;
  const grey = raster.format.model === 'grey' ? greyBytePainter(job, feeds[0]) : undefined;
  if (usual ?? grey) return usual ?? grey;
  const matrix = isYcbcr ? ycbcrMatrix(raster.color.ycbcrEnc) : IDENTITY;
  const gain = (row: number, column: number): number =>
    Math.round(matrix[row][column] * feeds[column].gain * 65536 * ONE);
  const gains = [gain(0, 0), gain(1, 1), gain(2, isYcbcr ? 1 : 2), gain(0, 2), gain(1, 2)];
  if (gains.some((value) => Math.abs(value) > 32767)) return undefined;
  const bases = apply(matrix, [feeds[0].offset, feeds[1].offset, feeds[2].offset]).map(
    (base) => Math.round(base * ONE) + 16,
  );
  const [first, secondToGreen, toBlue, crToRed, crToGreen] = gains.map((value) => Int16Array.of(value));
  const [redBase, greenBase, blueBase] = bases.map((value) => Int16Array.of(value));
  const constants = scratch.put(
    packRecord(FixedGains, { first, secondToGreen, toBlue, crToRed, crToGreen, redBase, greenBase, blueBase }),
  );

  const taps = feeds.map((feed) => tapOf(job, feed));
  const block = joinBytes(
    taps.map(({ vectors, bits, step }) =>
      packRecord(TapRecord, {
        pick: vectors.subarray(0, 16),
        lift: vectors.subarray(16),
        mask: new Uint16Array(8).fill(0xffff << (16 - bits)),
        row: Uint32Array.of(0),
        step: Int32Array.of(step),
      }),
    ),
  );
  const table = scratch.put(block);
  const wholeBytes = taps.every((tap) => tap.bits === 16 || isWholeByte(tap));
  const alphas = alphaRows(job);
  let words: Uint32Array | undefined;
  return (y, out) => {
    words ??= scratch.u32(table, block.length / 4);
    for (let index = 0; index < 3; index++) {
      const row = taps[index].rows(y);
      if (!row) return false;
      words[(index * TapRecord.size + TapRecord.row) >> 2] = row + taps[index].offset;
    }
    scratch.kernels.fixedPoint(table, constants, alphas(y), out, raster.width, Number(isYcbcr), Number(wholeBytes));
    return true;
  };
}
