/** How many bits some bytes would take to send, if a plane's layout were used to predict them. The true layout needs fewest. */
import { componentsOf } from '../formats/define';
import { MOSAIC, type Plane, type Sample } from '../formats/format';
import { gcd, times } from '../common/numbers';

export const WINDOW_BYTES = 480;

/** Bits a sample, charged for colour that no camera would send. */
const ODDNESS = 1.5;

interface Model {
  readonly components: readonly { readonly name: string; readonly bits: number; readonly samples: readonly Sample[] }[];
  /** For each byte of a group, the bits that belong to no sample. */
  readonly spare: readonly number[];
}

const models = new WeakMap<Plane, Model>();

function modelOf(plane: Plane): Model {
  const spare = times(plane.bytes, () => 255);
  for (const { byte, bit, bits } of plane.samples.flatMap(({ ranges }) => ranges))
    spare[byte] &= ~(((1 << bits) - 1) << bit);
  const model = {
    components: componentsOf([plane]).map(({ name, bits, grid }) => ({ name, bits, samples: grid[0] })),
    spare,
  };
  models.set(plane, model);
  return model;
}

const row = new Int32Array(WINDOW_BYTES + 8);
const above = new Int32Array(WINDOW_BYTES + 8);

function unpack(
  data: Uint8Array,
  start: number,
  groups: number,
  groupBytes: number,
  samples: readonly Sample[],
  out: Int32Array,
): void {
  out.fill(0);
  samples.forEach(({ ranges }, index) => {
    for (const { byte, bit, bits, to } of ranges) {
      const mask = (1 << bits) - 1;
      for (let group = 0; group < groups; group++)
        out[group * samples.length + index] |= ((data[start + group * groupBytes + byte] >> bit) & mask) << to;
    }
  });
}

const byTopBits = new Int32Array(256);

/** Deep samples made from shallower ones move in steps, and the bits below those cost nothing. */
function stepOf(values: Int32Array, bits: number): number {
  const spare = bits - 8;
  let unit = 0;
  let isWidened = true;
  byTopBits.fill(-1);
  for (let x = 0; x < values.length && (isWidened || unit !== 1); x++) {
    const known = byTopBits[values[x] >> spare];
    isWidened &&= known < 0 || known === values[x];
    byTopBits[values[x] >> spare] = values[x];
    unit = gcd(unit, values[x]);
  }
  return isWidened ? 2 ** spare : Math.min(unit, 2 ** spare) || 1;
}

const bitCount = (value: number): number => (value ? (value & 1) + bitCount(value >> 1) : 0);

/** Bits a byte for the window at `start`, which is a group's first byte and has two rows above it. */
export function codeLength(data: Uint8Array, plane: Plane, stride: number, start: number, bytes: number): number {
  const { components, spare } = models.get(plane) ?? modelOf(plane);
  const groups = Math.floor(bytes / plane.bytes);
  let total = 0;
  for (const { name, bits, samples } of components) {
    const reach = name === MOSAIC ? 2 : 1;
    const count = groups * samples.length;
    unpack(data, start, groups, plane.bytes, samples, row);
    unpack(data, start - reach * stride, groups, plane.bytes, samples, above);
    let errors = 0;
    let level = 0;
    for (let x = reach; x < count; x++) {
      // Each neighbour is judged alone: a cleverer predictor would hide a wrong one behind a right one.
      errors += (Math.abs(row[x] - row[x - reach]) + Math.abs(row[x] - above[x])) / 2;
      level += row[x];
    }
    const step = bits > 8 && errors > 0 ? stepOf(row.subarray(0, count), bits) : 1;
    const mean = level / Math.max(1, count - reach) / 2 ** bits;
    const isOdd = name === 'U' || name === 'V' ? Math.abs(mean - 0.5) > 0.36 : 'RGB'.includes(name) && level === 0;
    total += count * (Math.log2(1 + (2 * Math.E * errors) / step / Math.max(1, count - reach)) + (isOdd ? ODDNESS : 0));
  }
  spare.forEach((mask, byte) => {
    let varying = 0;
    for (let group = 1; mask && group < groups; group++)
      varying |= (data[start + group * plane.bytes + byte] ^ data[start + byte]) & mask;
    // Padding is all zeros or all ones.
    const isFiller = !varying && [0, mask].includes(data[start + byte] & mask);
    total += groups * (isFiller ? 0 : 1.25 * bitCount(varying || mask) + 0.5);
  });
  return total / Math.max(1, groups * plane.bytes);
}
