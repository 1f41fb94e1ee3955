/**
 * Curves cost ten times what a matrix does, but a stream of 8-bit Y'CbCr uses few of its 65,536 chromas. So the colours
 * of each are worked out when it is first met, by the usual painter, and kept from frame to frame.
 */
import { times } from '../common/numbers';
import type { Feed } from './feed';
import { isWholeByte, tapOf, type Tap } from './fixed-point';
import { packRecord } from './kernel-record';
import { CHROMA_BYTES, LookUpPlan } from './kernels/records';
import type { Job, RowPainter } from './rows';
import type { Pointer, Scratch } from './scratch';
import { NO_BYTE } from './unpack-program';

const CHROMAS = 65536;
const LUMAS = 256;
/** A smaller picture would not repay the filling. */
const FEWEST_PIXELS = 2 ** 18;
/** With more, as in random bytes, the table fits no cache and is slower than arithmetic. It then rests. */
const MOST_CHROMAS = 24_000;
const RESTING_FRAMES = 60;

/** Only the pages that are used take memory: about 1 kB for each chroma. */
class ChromaTable {
  private start: Pointer = 0;
  /** The colorimetry of the last picture, and that of the entries. */
  private asked = '';
  private held = '';
  private filled: Pointer[] = [];
  private rest = 0;

  constructor(private readonly scratch: Scratch) {}

  get middle(): Pointer {
    return this.start + (CHROMAS / 2) * CHROMA_BYTES;
  }

  get isFull(): boolean {
    return this.filled.length >= MOST_CHROMAS;
  }

  /** Whether to use it for a picture. Not for the first of a colorimetry, which may be the only one. */
  serves(colorimetry: string): boolean {
    const isRepeat = this.asked === colorimetry || this.held === colorimetry;
    this.asked = colorimetry;
    if (this.isFull) {
      this.clear();
      this.rest = RESTING_FRAMES;
    }
    this.rest = Math.max(0, this.rest - 1);
    if (!isRepeat || this.rest > 0) return false;
    this.start ||= this.scratch.keepZeros(CHROMAS * CHROMA_BYTES);
    if (this.held !== colorimetry) this.clear();
    this.held = colorimetry;
    return this.start !== 0;
  }

  /** Fills in the chroma that an entry belongs to, unless that is done. */
  learn(entry: Pointer, paintRamp: RampPainter): void {
    const chroma = Math.floor((entry - this.middle) / CHROMA_BYTES);
    const ramp = this.middle + chroma * CHROMA_BYTES;
    if (this.scratch.bytes[ramp + 3]) return;
    paintRamp(chroma & 255, (chroma >> 8) & 255, ramp);
    this.filled.push(ramp);
  }

  private clear(): void {
    for (const ramp of this.filled) this.scratch.u32(ramp, LUMAS).fill(0);
    this.filled = [];
  }
}

const tables = new WeakMap<Scratch, ChromaTable>();

type PainterOf = (job: Job, feeds: Feed[]) => RowPainter;

/** Paints every luma with one chroma. */
type RampPainter = (cb: number, cr: number, out: Pointer) => void;

function rampPainter(job: Job, feeds: Feed[], painterOf: PainterOf): RampPainter {
  const { scratch, raster } = job;
  const lumas = scratch.put(Uint16Array.from(times(LUMAS, (luma) => luma << 8)));
  const rows = [lumas, scratch.take(2 * LUMAS), scratch.take(2 * LUMAS)];
  const ramps = feeds.map(({ gain, offset }, index) => ({ gain, offset, rows: () => () => rows[index] }));
  const paint = painterOf({ ...job, raster: { ...raster, width: LUMAS } }, ramps);
  return (cb, cr, out) => {
    scratch.u16(rows[1], LUMAS).fill(cb << 8);
    scratch.u16(rows[2], LUMAS).fill(cr << 8);
    paint(0, out);
  };
}

/** A tap's eight bytes, in the low or the high half of each 16-bit lane. */
const pickOf = ({ vectors }: Tap, half: number): Uint8Array =>
  Uint8Array.from(times(16, (byte) => ((byte & 1) === half ? vectors[byte | 1] : NO_BYTE)));

/** For a reading that goes to sRGB. It gives exactly what `painterOf` would. */
export function chromaTablePainter(job: Job, feeds: Feed[], painterOf: PainterOf): RowPainter | undefined {
  const { scratch, raster } = job;
  const { format, colors, width, height } = raster;
  if (format.model !== 'ycbcr' || colors.length < 3 || raster.alpha || width * height < FEWEST_PIXELS) return undefined;
  const [luma, cb, cr] = feeds.map((feed) => tapOf(job, feed));
  if (![luma, cb, cr].every(isWholeByte) || cb.step !== cr.step) return undefined;
  const table = tables.get(scratch) ?? new ChromaTable(scratch);
  tables.set(scratch, table);
  if (!table.serves(JSON.stringify(raster.color))) return undefined;

  const plan = scratch.put(
    packRecord(LookUpPlan, {
      lumaPick: pickOf(luma, 0),
      cbPick: pickOf(cb, 0),
      crPick: pickOf(cr, 1),
      lumaStep: Int32Array.of(luma.step),
      chromaStep: Int32Array.of(cb.step),
    }),
  );
  const addresses = scratch.take(4 * width);
  const paintRamp = rampPainter(job, feeds, painterOf);
  const paintWithout = painterOf(job, feeds);
  const { tableAddresses, followTable } = scratch.kernels;
  return (y, out) => {
    const lumaRow = luma.rows(y);
    const cbRow = cb.rows(y);
    const crRow = cr.rows(y);
    if (!lumaRow || !cbRow || !crRow || table.isFull) return paintWithout(y, out);
    tableAddresses(lumaRow + luma.offset, cbRow + cb.offset, crRow + cr.offset, plan, table.middle, addresses, width);
    for (let x = followTable(addresses, out, 0, width); x < width; x = followTable(addresses, out, x, width)) {
      for (const entry of scratch.u32(addresses + 4 * x, 8)) table.learn(entry, paintRamp);
    }
    return true;
  };
}
