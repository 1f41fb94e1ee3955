/** The fast path: range and matrix in 16-bit arithmetic. */
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { joinBytes, times } from '../common/numbers';
import type { Feed } from './feed';
import { packRecord } from './kernel-record';
import { FixedGains, PairedPlan, TapRecord } from './kernels/records';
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

const isWholeByte = ({ bits, vectors }: Tap): boolean => bits === 8 && vectors[0] === NO_BYTE;

/** The usual camera formats, at half the work. Undefined for any other, and where luma's gain is not whole in 128ths. */
function pairedPainter({ scratch, raster }: Job, feeds: Feed[], taps: Tap[]): RowPainter | undefined {
  const [luma, u, v] = taps;
  const exactGain = feeds[0].gain * 256 * 255 * 128;
  const lumaGain = Math.round(exactGain);
  const isPaired = taps.every(isWholeByte) && (feeds[1].component?.across ?? 1) % 2 === 0 && u.step === v.step;
  if (!isPaired || Math.abs(lumaGain - exactGain) > 0.05) return undefined;

  const byteOf = ({ vectors }: Tap, pixel: number): number => vectors[2 * pixel + 1];
  const first = Math.min(u.offset, v.offset);
  const isTogether = u.rows === v.rows && [u, v].every((tap) => tap.offset - first + byteOf(tap, 7) < 16);
  const chromaBytes = (...held: Tap[]): number[] =>
    times(16, (byte) => {
      const tap = byte & 2 ? v : u;
      return byte & 1 && held.includes(tap)
        ? byteOf(tap, 2 * (byte >> 2)) + (isTogether ? tap.offset - first : 0)
        : NO_BYTE;
    });
  const [redGains, greenGains, blueGains] = ycbcrMatrix(raster.color.ycbcrEnc).map((row) =>
    Int16Array.from([1, 2], (column) => Math.round(row[column] * feeds[column].gain * 65536 * ONE)),
  );
  // Half a step to round, and one more for what the kernel's shifts drop.
  const base = Math.round(feeds[0].offset * ONE) + 17;
  const plan = scratch.put(
    packRecord(PairedPlan, {
      lumaPick: Uint8Array.from(times(16, (byte) => (byte & 1 ? NO_BYTE : byteOf(luma, byte >> 1)))),
      cbPick: Uint8Array.from(isTogether ? chromaBytes(u, v) : chromaBytes(u)),
      crPick: Uint8Array.from(chromaBytes(v)),
      lumaGain: Int16Array.of(lumaGain),
      base: Int16Array.of(base),
      redGains,
      greenGains,
      blueGains,
      signBit: Uint16Array.of(0x8000),
      opaque: Uint16Array.of(255),
      lumaStep: Uint16Array.of(luma.step),
      chromaStep: Uint16Array.of(u.step),
    }),
  );
  return (y, out) => {
    const lumaRow = luma.rows(y);
    const uRow = u.rows(y);
    const vRow = v.rows(y);
    if (!lumaRow || !uRow || !vRow) return false;
    scratch.kernels.pairedChroma(
      lumaRow + luma.offset,
      uRow + (isTogether ? first : u.offset),
      isTogether ? 0 : vRow + v.offset,
      plan,
      out,
      raster.width,
    );
    return true;
  };
}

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
  const [first, secondToGreen, toBlue, crToRed, crToGreen] = gains.map((value) => Int16Array.of(value));
  const [redBase, greenBase, blueBase] = bases.map((value) => Int16Array.of(value));
  const constants = scratch.put(
    packRecord(FixedGains, { first, secondToGreen, toBlue, crToRed, crToGreen, redBase, greenBase, blueBase }),
  );

  const taps = feeds.map((feed) => tapOf(job, feed));
  const paired = isYcbcr && pairedPainter(job, feeds, taps);
  if (paired) return paired;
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
  let words: Uint32Array | undefined;
  return (y, out) => {
    words ??= scratch.u32(table, block.length / 4);
    for (let index = 0; index < 3; index++) {
      const row = taps[index].rows(y);
      if (!row) return false;
      words[(index * TapRecord.size + TapRecord.row) >> 2] = row + taps[index].offset;
    }
    scratch.kernels.fixedPoint(table, constants, out, raster.width, Number(isYcbcr), Number(wholeBytes));
    return true;
  };
}
