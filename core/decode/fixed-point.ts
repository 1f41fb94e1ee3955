/** The fast path: range and matrix in 16-bit arithmetic. */
import { joinBytes, times } from '../common/numbers';
import { alphaRows } from './alpha-rows';
import { matrixTerms, type Feed } from './feed';
import { packRecord } from './kernel-record';
import { FixedGains, TapRecord } from './kernels/records';
import { perPixel, programsFor, type Job, type RowPainter, type RowSource } from './rows';
import { NO_BYTE, opVectors } from './unpack-program';
import { greyBytePainter, ONE, usualYcbcrPainter } from './usual-ycbcr';

/** Where the kernel finds each eight samples. */
export interface Tap {
  readonly rows: RowSource;
  readonly offset: number;
  readonly step: number;
  readonly vectors: Uint8Array;
  readonly bits: number;
}

const UNPACKED = Uint8Array.from([...times(16, (byte) => byte), ...times(16, (byte) => 1 - (byte & 1))]);

export function tapOf(job: Job, feed: Feed): Tap {
  const { component } = feed;
  const programs = component ? programsFor(job, component, perPixel(component)) : [];
  if (!component || programs.length > 1 || programs[0].ops.length > 1) {
    return { rows: feed.rows(), offset: 0, step: 16, vectors: UNPACKED, bits: 16 };
  }
  const [{ ops, bytes }] = programs;
  const rows = job.lines(component.plane).fetch;
  return { rows, offset: ops[0].offset, step: bytes, vectors: opVectors(ops[0]), bits: ops[0].pieces[0].bits };
}

export const isWholeByte = ({ bits, vectors }: Tap): boolean => bits === 8 && vectors[0] === NO_BYTE;

/** Undefined when a gain is too large for 16 bits, as after a high black level. */
export function fixedPointPainter(job: Job, feeds: Feed[]): RowPainter | undefined {
  const { scratch, raster } = job;
  const isYcbcr = raster.format.model === 'ycbcr';
  const usual = isYcbcr ? usualYcbcrPainter(job, feeds) : undefined;
  const grey = raster.format.model === 'grey' ? greyBytePainter(job, feeds[0]) : undefined;
  if (usual ?? grey) return usual ?? grey;
  const gainOf = (gain: number): number => Math.round(gain * 65536 * ONE);
  if (Object.values(matrixTerms(raster, feeds, gainOf, () => 0)).some((gain) => Math.abs(gain) > 32767))
    return undefined;
  const gainField = (gain: number): Int16Array => Int16Array.of(gainOf(gain));
  const baseField = (base: number): Int16Array => Int16Array.of(Math.round(base * ONE) + 16);
  const constants = scratch.put(packRecord(FixedGains, matrixTerms(raster, feeds, gainField, baseField)));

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
