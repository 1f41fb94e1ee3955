/** Transfer functions. Linear 1 is 100 cd/m², so PQ reaches 100. Negative values mirror positive ones, for xvYCC. */
import { Xfer } from './colorimetry';

/** A straight line of `slope` up to linear `knee`, then a power curve lifted by `lift`. */
export interface Segments {
  readonly slope: number;
  readonly knee: number;
  readonly lift: number;
  readonly power: number;
}

export interface Transfer {
  /** Absent for a curve of another form. */
  readonly segments?: Segments;
  readonly toLinear: (encoded: number) => number;
  readonly fromLinear: (linear: number) => number;
}

const mirrored =
  (curve: (value: number) => number) =>
  (value: number): number =>
    value < 0 ? -curve(-value) : curve(value);

const segmented = (slope: number, knee: number, lift: number, power: number): Transfer => ({
  segments: { slope, knee, lift, power },
  toLinear: mirrored((v) => (v < slope * knee ? v / slope : ((v + lift) / (1 + lift)) ** (1 / power))),
  fromLinear: mirrored((v) => (v < knee ? slope * v : (1 + lift) * v ** power - lift)),
});

export const powerLaw = (gamma: number): Transfer => segmented(1, 0, 0, 1 / gamma);

const M1 = 2610 / 16384;
const M2 = 2523 / 32;
const C1 = 3424 / 4096;
const C2 = 2413 / 128;
const C3 = 2392 / 128;

const PQ: Transfer = {
  toLinear: mirrored((encoded) => {
    const root = Math.min(encoded, 1) ** (1 / M2);
    return 100 * (Math.max(root - C1, 0) / (C2 - C3 * root)) ** (1 / M1);
  }),
  fromLinear: mirrored((linear) => {
    const power = (linear / 100) ** M1;
    return ((C1 + C2 * power) / (1 + C3 * power)) ** M2;
  }),
};

export const REC709 = segmented(4.5, 0.018, 0.099, 0.45);
export const SRGB = segmented(12.92, 0.0031308, 0.055, 1 / 2.4);

const TRANSFERS: Partial<Record<number, Transfer>> = {
  [Xfer.srgb]: SRGB,
  [Xfer.oprgb]: powerLaw(2.19921875),
  [Xfer.smpte240m]: segmented(4, 0.0228, 0.1115, 0.45),
  [Xfer.none]: powerLaw(1),
  [Xfer.dciP3]: powerLaw(2.6),
  [Xfer.pq]: PQ,
};

export const transferOf = (xferFunc: number): Transfer => TRANSFERS[xferFunc] ?? REC709;

const A = 87.6;
const A_SCALE = 1 + Math.log(A);

/** G.711's continuous A-law. */
export const A_LAW: Transfer = {
  toLinear: (v) => (v < 1 / A_SCALE ? v * A_SCALE : Math.exp(v * A_SCALE - 1)) / A,
  fromLinear: (v) => (v < 1 / A ? A * v : 1 + Math.log(A * v)) / A_SCALE,
};
