/** Lossless JPEG (ITU-T T.81, annex H), in which DNG keeps its samples. */
import { undecodable } from '../../../codecs/codec';
import { isRestart, Marker, segmentsOf } from '../../../codecs/jpeg/segments';
import { times } from '../../../common/numbers';

export const LOSSLESS_FRAME = 0xc3;

const LONGEST_CODE = 16;
const UNSAMPLED = 0x11;

/** For each 16 bits that may come next: the length of their code, times 256, plus the bits of the difference. */
type CodeTable = Uint16Array;

/** How a writer departs from T.81. It shows only where samples of 16 bits differ by half their range or more. */
export interface Dialect {
  /** A difference of size 16 is followed by its bits, as smaller ones are. In T.81 it has none, and is 32768. */
  readonly spellsLargest: boolean;
  /** A prediction of this or more has this taken from it. */
  readonly modulus: number;
}

export interface LosslessPicture {
  /** Of the whole rows, in the order coded. DNG's writers fold a tile into any width and components. */
  readonly samples: Uint16Array;
  /** Whether a difference of size 16 was met. */
  readonly hasLargest: boolean;
  /** Whether the last sample ended in the last byte. */
  readonly isExact: boolean;
}

interface Frame {
  readonly precision: number;
  readonly height: number;
  readonly width: number;
  readonly ids: readonly number[];
  /** Component after component for each pixel. */
  readonly samples: Uint16Array;
}

interface Scan {
  readonly components: readonly number[];
  readonly tables: readonly CodeTable[];
  readonly predictor: number;
  /** The low bits that were dropped. */
  readonly shift: number;
}

function readTables(body: Uint8Array, tables: Map<number, CodeTable>): void {
  for (let at = 0; at + LONGEST_CODE < body.length;) {
    const table = new Uint16Array(2 ** LONGEST_CODE);
    tables.set(body[at] & 15, table);
    const counts = body.subarray(at + 1, at + 1 + LONGEST_CODE);
    at += 1 + LONGEST_CODE;
    let filled = 0;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      for (let code = 0; code < counts[length - 1]; code++) {
        const span = 2 ** (LONGEST_CODE - length);
        const bits = body[at++];
        if (bits <= LONGEST_CODE) table.fill(256 * length + bits, filled, filled + span);
        filled += span;
      }
    }
  }
}

function readFrame(body: Uint8Array, mostSamples: number): Frame {
  const [precision] = body;
  const height = (body[1] << 8) | body[2];
  const width = (body[3] << 8) | body[4];
  const ids = times(body[5] ?? 0, (index) => body[6 + 3 * index]);
  const count = width * height * ids.length;
  if (!(precision >= 2 && precision <= 16) || count === 0 || count > mostSamples)
    throw undecodable('its lossless JPEG does not have the size that its tags give');
  if (ids.length > 1 && ids.some((_, index) => body[7 + 3 * index] !== UNSAMPLED))
    throw undecodable('its lossless JPEG is subsampled');
  return { precision, height, width, ids, samples: new Uint16Array(count) };
}

function readScan(body: Uint8Array, frame: Frame, known: ReadonlyMap<number, CodeTable>): Scan {
  const [count] = body;
  // Some cameras give every component the same id.
  const isWhole = count === frame.ids.length;
  const components = times(count, (index) => (isWhole ? index : frame.ids.indexOf(body[1 + 2 * index])));
  const tables = components.flatMap((_, index) => known.get(body[2 + 2 * index] >> 4) ?? []);
  const predictor = body[1 + 2 * count];
  const shift = body[3 + 2 * count] & 15;
  if (!count || tables.length < count || components.includes(-1) || !(predictor >= 1 && predictor <= 7))
    throw undecodable("its lossless JPEG's scan header cannot be right");
  return { components, tables, predictor, shift };
}

/** Reads the differences of a scan, leaving out the 00 that follows each FF. */
class Differences {
  private held = 0;
  private heldBits = 0;
  private at = 0;
  /** The zeros that were made up, past a marker or the end. */
  private spareBits = 0;
  private hasBadCode = false;
  hasLargest = false;

  constructor(
    private readonly data: Uint8Array,
    readonly dialect: Dialect,
  ) {}

  get isSpoilt(): boolean {
    return this.hasBadCode || this.spareBits > this.heldBits;
  }

  get isAtEnd(): boolean {
    return this.at >= this.data.length && this.heldBits - this.spareBits < 8;
  }

  next(table: CodeTable): number {
    this.fill();
    const entry = table[(this.held >>> (this.heldBits - LONGEST_CODE)) & 0xffff];
    const bits = entry & 0xff;
    this.heldBits -= entry >> 8;
    if (entry === 0) this.hasBadCode = true;
    if (bits === 0) return 0;
    if (bits === 16) {
      this.hasLargest = true;
      if (!this.dialect.spellsLargest) return 32768;
    }
    if (this.heldBits < bits) this.fill();
    this.heldBits -= bits;
    const value = (this.held >>> this.heldBits) & ((1 << bits) - 1);
    return value >> (bits - 1) ? value : value - (1 << bits) + 1;
  }

  restart(): void {
    const { data } = this;
    while (this.at < data.length && !(data[this.at] === 0xff && isRestart(data[this.at + 1]))) this.at++;
    this.at += 2;
    this.heldBits = 0;
    this.spareBits = 0;
  }

  private fill(): void {
    const { data } = this;
    for (; this.heldBits < LONGEST_CODE; this.heldBits += 8) {
      this.held <<= 8;
      const byte = this.at < data.length ? data[this.at] : -1;
      if (byte < 0 || (byte === 0xff && data[this.at + 1] !== 0)) {
        this.spareBits += 8;
      } else {
        this.held |= byte;
        this.at += byte === 0xff ? 2 : 1;
      }
    }
  }
}

function predict(predictor: number, left: number, above: number, corner: number): number {
  if (predictor === 2) return above;
  if (predictor === 3) return corner;
  if (predictor === 4) return left + above - corner;
  if (predictor === 5) return left + ((above - corner) >> 1);
  return predictor === 6 ? above + ((left - corner) >> 1) : (left + above) >> 1;
}

const wrapped = (prediction: number, modulus: number): number =>
  prediction < modulus ? prediction : prediction - modulus;

function decodeRow(differences: Differences, frame: Frame, scan: Scan, y: number, isFirst: boolean): void {
  const { samples } = frame;
  const { components, tables } = scan;
  const { modulus } = differences.dialect;
  const across = frame.ids.length;
  const down = frame.width * across;
  const predictor = isFirst ? 1 : scan.predictor;
  components.forEach((component, index) => {
    const at = y * down + component;
    const expected = isFirst ? 2 ** (frame.precision - scan.shift - 1) : samples[at - down];
    samples[at] = wrapped(expected, modulus) + differences.next(tables[index]);
  });
  for (let pixel = y * down + across; pixel < (y + 1) * down; pixel += across) {
    for (let index = 0; index < components.length; index++) {
      const at = pixel + components[index];
      const left = samples[at - across];
      const expected =
        predictor === 1 ? left : predict(predictor, left, samples[at - down], samples[at - down - across]);
      samples[at] = wrapped(expected, modulus) + differences.next(tables[index]);
    }
  }
}

/** Gives how many rows are whole. */
function decodeScan(differences: Differences, frame: Frame, scan: Scan, restartPixels: number): number {
  if (restartPixels % frame.width !== 0) throw undecodable('its lossless JPEG restarts inside a row');
  const restartRows = restartPixels / frame.width || frame.height;
  let rows = 0;
  for (; rows < frame.height; rows++) {
    const isFirst = rows % restartRows === 0;
    if (isFirst && rows > 0) differences.restart();
    decodeRow(differences, frame, scan, rows, isFirst);
    if (differences.isSpoilt) break;
  }
  for (const component of scan.shift ? scan.components : []) {
    for (let at = component; at < frame.samples.length; at += frame.ids.length) frame.samples[at] <<= scan.shift;
  }
  return rows;
}

export function decodeLosslessJpeg(data: Uint8Array, mostSamples: number, dialect: Dialect): LosslessPicture {
  const tables = new Map<number, CodeTable>();
  const wholeRows = new Map<number, number>();
  let frame: Frame | undefined;
  let restartPixels = 0;
  let hasLargest = false;
  let isExact = true;
  for (const { marker, body, end, dataEnd } of segmentsOf(data)) {
    if (marker === Marker.dht) readTables(body, tables);
    if (marker === Marker.dri) restartPixels = (body[0] << 8) | body[1];
    if (marker === LOSSLESS_FRAME) frame ??= readFrame(body, mostSamples);
    if (marker !== Marker.sos || !frame) continue;
    const scan = readScan(body, frame, tables);
    const differences = new Differences(data.subarray(end, dataEnd), dialect);
    const rows = decodeScan(differences, frame, scan, restartPixels);
    hasLargest ||= differences.hasLargest;
    isExact &&= rows === frame.height && differences.isAtEnd;
    for (const component of scan.components) wholeRows.set(component, rows);
    if (wholeRows.size < frame.ids.length) continue;
    const count = Math.min(...wholeRows.values()) * frame.width * frame.ids.length;
    return { samples: frame.samples.subarray(0, count), hasLargest, isExact };
  }
  return { samples: new Uint16Array(0), hasLargest, isExact: false };
}
