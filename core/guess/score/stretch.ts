/** What a short stretch of a row looks like when its bytes are taken for a plane's samples. */
import { times } from '../../common/numbers';
import { componentsOf } from '../../formats/define';
import { MOSAIC, type Plane, type Sample } from '../../formats/format';

export const STRETCH_BYTES = 240;

export interface Stretch {
  /** Bits a byte that it would take to send the samples, as changes from those to the left and from those above. */
  across: number;
  down: number;
  /** Near 1 where brightness alternates like a chessboard, or from column to column, and near 0 where it does not. */
  chessboard: number;
  stripes: number;
  /** How far apart the four means of a 2x2 pattern are, as a share of the highest; and the closer diagonal's two, as a share of that. */
  patternDepth: number;
  greensApart: number;
  /** Each component's mean and its mean change from the left, as shares of its range. */
  readonly levels: Partial<Record<string, number>>;
  readonly roughness: Partial<Record<string, number>>;
  /** From -1 to 1: how far red and blue rise and fall with green. */
  agreement: number;
  /** The share of groups whose spare bits are neither all 0 nor all 1. */
  strayBits: number;
  /** The low bits of a sample that hold nothing. */
  unusedBits: number;
  /** The share of samples that as floats are of no usual size. */
  wildFloats: number;
}

interface Part {
  readonly name: string;
  readonly bits: number;
  readonly range: number;
  readonly samples: readonly Sample[];
}

export interface PlaneModel {
  /** Equal for planes whose bytes mean the same. */
  readonly id: number;
  readonly bytes: number;
  /** Green first, since red and blue are predicted from it. */
  readonly parts: readonly Part[];
  /** For each byte of a group, the bits that hold no colour. */
  readonly spare: readonly number[];
}

const ids = new Map<string, number>();
const models = new WeakMap<Plane, PlaneModel>();

export function modelOf(plane: Plane): PlaneModel {
  const known = models.get(plane);
  if (known) return known;
  const parts = componentsOf([plane])
    .filter(({ name }) => name !== 'A')
    .map(({ name, bits, grid }) => ({ name, bits, range: 2 ** bits, samples: grid[0] }))
    .sort((a, b) => Number(b.name === 'G') - Number(a.name === 'G'));
  const spare = times(plane.bytes, () => 255);
  for (const { byte, bit, bits } of parts.flatMap(({ samples }) => samples.flatMap(({ ranges }) => ranges)))
    spare[byte] &= ~(((1 << bits) - 1) << bit);
  const key = JSON.stringify([plane.bytes, parts]);
  const id = ids.get(key) ?? ids.size;
  ids.set(key, id);
  const model = { id, bytes: plane.bytes, parts, spare };
  models.set(plane, model);
  return model;
}

const scratch = (): Int32Array => new Int32Array(STRETCH_BYTES);
const row = scratch();
const above = scratch();
const changes = scratch();
const greenChanges = scratch();
const lengths = new Int32Array(34);
const N_LOG_N = Float64Array.from({ length: STRETCH_BYTES + 1 }, (_, count) => count * Math.log2(count || 1));

function unpack(
  data: Uint8Array,
  start: number,
  groups: number,
  groupBytes: number,
  { samples }: Part,
  out: Int32Array,
): void {
  const each = samples.length;
  out.fill(0, 0, groups * each);
  for (let index = 0; index < each; index++) {
    for (const { byte, bit, bits, to } of samples[index].ranges) {
      const mask = (1 << bits) - 1;
      let at = start + byte;
      for (let place = index; place < groups * each; place += each) {
        out[place] |= ((data[at] >> bit) & mask) << to;
        at += groupBytes;
      }
    }
  }
}

/** The bits that `a[x] - b[x - lag]` take, when each is sent as its length in a code of its own, and then its digits. */
function bitsFor(a: Int32Array, b: Int32Array, lag: number, from: number, to: number, unused: number): number {
  let all = 0;
  for (let x = from; x < to; x++) {
    const change = (a[x] - b[x - lag]) | 0;
    const size = ((change ^ (change >> 31)) - (change >> 31)) >> unused;
    lengths[32 - Math.clz32(size)]++;
    all |= size;
  }
  let total = N_LOG_N[to - from] - 1;
  for (let length = 32 - Math.clz32(all); length >= 0; length--) {
    if (lengths[length] > 0) total += lengths[length] * length - N_LOG_N[lengths[length]] + 1;
    lengths[length] = 0;
  }
  return total / (to - from);
}

/** Deep samples made from shallower ones have low bits that are zero or a copy of the high ones, and those cost nothing. */
function unusedBits(count: number, bits: number): number {
  if (bits <= 8) return 0;
  const extra = Math.min(bits - 8, 8);
  let used = 0;
  // Scaling gives the same as copying bits, give or take one.
  const rounding = Number(bits < 16);
  let isWidened = bits <= 16;
  for (let x = 0; x < count; x++) {
    used |= row[x];
    isWidened &&= Math.abs((row[x] & ((1 << extra) - 1)) - (row[x] >> (bits - extra))) <= rounding;
  }
  if (isWidened) return extra;
  return used === 0 ? 0 : Math.min(bits - 8, 31 - Math.clz32(used & -used));
}

/** Whether a pattern that alternates from sample to sample keeps its sign some samples on. `above` is the row before. */
function measurePattern(stretch: Stretch, count: number): void {
  let chessboard = 0;
  let stripes = 0;
  let lastCross = 0;
  let lastBend = 0;
  for (let x = 0; x + 2 < count; x += 4) {
    const upper = above[x] - 2 * above[x + 1] + above[x + 2];
    const lower = row[x] - 2 * row[x + 1] + row[x + 2];
    const cross = Math.sign(upper - lower);
    const bend = Math.sign(upper + lower);
    chessboard += cross * lastCross;
    stripes += bend * lastBend;
    lastCross = cross;
    lastBend = bend;
  }
  stretch.chessboard = (4 * chessboard) / count;
  stretch.stripes = (4 * stripes) / count;
}

function measureCells(stretch: Stretch, count: number): void {
  const totals = [0, 0, 0, 0];
  for (let x = 0; x < count - (count % 2); x++) {
    totals[x & 1] += above[x];
    totals[2 + (x & 1)] += row[x];
  }
  const [a, b, c, d] = totals;
  const spread = Math.max(a, b, c, d) - Math.min(a, b, c, d);
  stretch.patternDepth = spread / (Math.abs(Math.max(a, b, c, d)) + 2 * count);
  stretch.greensApart = Math.min(Math.abs(a - d), Math.abs(b - c)) / (spread + 1);
}

function measureSpareBits(
  stretch: Stretch,
  data: Uint8Array,
  { spare, bytes }: PlaneModel,
  start: number,
  groups: number,
): void {
  spare.forEach((mask, byte) => {
    if (mask === 0) return;
    let stray = 0;
    for (let group = 0; group < groups; group++) {
      row[group] = data[start + group * bytes + byte] & mask;
      stray += Number(row[group] !== 0 && row[group] !== mask);
    }
    const cost = bitsFor(row, row, 1, 1, groups, 31 - Math.clz32(mask & -mask)) / bytes;
    stretch.across += cost;
    stretch.down += cost;
    stretch.strayBits = Math.max(stretch.strayBits, stray / groups);
  });
}

/** The cost of red or blue as what green's changes leave over. Fills in how well the two agree. */
function bitsBesideGreen(stretch: Stretch, count: number, extraBits: number, unused: number): number {
  const scale = 2 ** -extraBits;
  let agreeing = 0;
  let moving = 1;
  for (let x = 1; x < count; x++) {
    const change = row[x] - row[x - 1];
    agreeing += Math.sign(change * greenChanges[x]);
    moving += Number(change !== 0 && greenChanges[x] !== 0);
    changes[x] = change - Math.trunc(greenChanges[x] * scale);
  }
  stretch.agreement += agreeing / moving / 2;
  return bitsFor(changes, ZEROS, 0, 1, count, unused);
}

const ZEROS = scratch();

function wildFloats(count: number): number {
  let wild = 0;
  for (let x = 0; x < count; x++) {
    const exponent = (row[x] >>> 23) & 255;
    wild += Number(row[x] !== 0 && exponent !== 255 && Math.abs(exponent - 127) > 20);
  }
  return wild / count;
}

/** `start` is a group's first byte, with two rows above it. */
export function measureStretch(
  data: Uint8Array,
  model: PlaneModel,
  stride: number,
  start: number,
  bytes: number,
): Stretch {
  const stretch: Stretch = {
    across: 0,
    down: 0,
    chessboard: 0,
    stripes: 0,
    patternDepth: 0,
    greensApart: 0,
    levels: {},
    roughness: {},
    agreement: 0,
    strayBits: 0,
    unusedBits: 0,
    wildFloats: 0,
  };
  const groups = Math.floor(bytes / model.bytes);
  for (const part of model.parts) {
    const { name, bits } = part;
    const reach = name === MOSAIC ? 2 : 1;
    const count = groups * part.samples.length;
    const perByte = part.samples.length / model.bytes;
    unpack(data, start, groups, model.bytes, part, row);
    unpack(data, start - stride, groups, model.bytes, part, above);
    if (name === MOSAIC || name === 'Y') {
      measurePattern(stretch, count);
      measureCells(stretch, count);
    }
    if (name === MOSAIC) unpack(data, start - 2 * stride, groups, model.bytes, part, above);
    if (bits === 32) stretch.wildFloats = wildFloats(count);
    const unused = unusedBits(count, bits);
    stretch.unusedBits = unused;
    let across = bitsFor(row, row, reach, reach, count, unused);
    if (name === 'G') for (let x = 1; x < count; x++) greenChanges[x] = row[x] - row[x - 1];
    else if (model.parts[0].name === 'G')
      across = Math.min(across, bitsBesideGreen(stretch, count, model.parts[0].bits - bits, unused));
    stretch.across += perByte * Math.min(bits, across);
    stretch.down += perByte * Math.min(bits, bitsFor(row, above, 0, 0, count, unused));
    let level = 0;
    let change = 0;
    for (let x = reach; x < count; x++) {
      level += row[x];
      change += Math.abs(row[x] - row[x - reach]);
    }
    stretch.levels[name] = level / (count - reach) / part.range;
    stretch.roughness[name] = change / (count - reach) / part.range;
  }
  measureSpareBits(stretch, data, model, start, groups);
  return stretch;
}
