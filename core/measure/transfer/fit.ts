/** Gain, read noise and capacity from a photon transfer curve, by the formulas of EMVA 1288's reference program. */
import { sum } from '../../common/numbers';
import {
  bentCurve,
  NOT_SATURATED,
  READ_NOISE_HIDDEN,
  tooFewLevels,
  UNEVEN_LIGHT,
} from '../../diagnosis/measuring/transfer';
import type { Measured } from '../measurement';
import { slopeThroughZero } from '../planes/line-fit';
import type { Transfer } from './result';

/** Of saturation: the part of the curve that is fitted. */
export const LINEAR_PART = 0.7;
export const FEWEST_LEVELS = 4;
/** Below this variance, in squared steps, rounding hides the noise. */
const LEAST_DARK_VARIANCE = 0.24;
const ROUNDING_VARIANCE = 1 / 12;
/** The deviation of the points from the line, as a share of their own size. */
const MOST_BEND = 0.12;
const MOST_UNEVENNESS = 0.15;
/** Of white. A curve that ends above this has saturated, even if its variance has not yet fallen. */
const NEARLY_FULL = 0.97;

/** `signal` and `variance` are what the light adds to the dark. */
export interface CurvePoint {
  readonly signal: number;
  readonly variance: number;
  readonly unevenness: number;
  /** For each pixel, where the light is calibrated. */
  readonly photons?: number;
}

export interface Curve {
  readonly channel: string;
  readonly points: readonly CurvePoint[];
  readonly black: number;
  readonly white: number;
  /** With no exposure. */
  readonly darkVariance: number;
  /** The least that two samples can differ by. */
  readonly step: number;
}

export function peakOf<Point extends { readonly variance: number }>(points: readonly Point[]): Point {
  return points.reduce((best, point) => (point.variance > best.variance ? point : best));
}

function checkedGain(linear: readonly CurvePoint[]): number {
  const gain = slopeThroughZero(
    linear.map(({ signal }) => signal),
    linear.map(({ variance }) => variance),
  );
  const misses = sum(linear.map(({ signal, variance }) => (variance - gain * signal) ** 2));
  const bend = Math.sqrt(misses / sum(linear.map(({ variance }) => variance ** 2)));
  if (gain > 0 && bend < MOST_BEND) return gain;
  throw bentCurve();
}

export function fitTransfer(curve: Curve): Measured<Transfer> {
  const { channel, black, white, step } = curve;
  const points = curve.points.toSorted((a, b) => a.signal - b.signal);
  if (points.length <= FEWEST_LEVELS) throw tooFewLevels(points.length, FEWEST_LEVELS + 1);
  const peak = peakOf(points);
  const linear = points.filter(({ signal }) => signal <= LINEAR_PART * peak.signal);
  if (linear.length < FEWEST_LEVELS)
    throw peak === points.at(-1) ? tooFewLevels(linear.length, FEWEST_LEVELS) : bentCurve();
  const gain = checkedGain(linear);
  const darkVariance = Math.max(curve.darkVariance, LEAST_DARK_VARIANCE * step ** 2);
  const darkNoise = Math.sqrt(darkVariance);

  const photons = linear.flatMap((point) => point.photons ?? []);
  const signals = linear.map(({ signal }) => signal);
  const efficiency =
    photons.length === linear.length && peak.photons ? slopeThroughZero(photons, signals) / gain : null;
  const hasFallen = points.some(({ signal, variance }) => signal >= peak.signal && variance < 0.9 * peak.variance);
  const isSaturated = hasFallen || black + peak.signal > NEARLY_FULL * white;
  const electrons = efficiency && peak.photons ? efficiency * peak.photons : peak.signal / gain;
  const capacity = isSaturated ? electrons : null;
  const doubts = [
    !isSaturated && NOT_SATURATED,
    curve.darkVariance < darkVariance && READ_NOISE_HIDDEN,
    isSaturated && peak.unevenness > MOST_UNEVENNESS * peak.signal && UNEVEN_LIGHT,
  ];
  return {
    result: {
      gain,
      readNoise: Math.sqrt(darkVariance - ROUNDING_VARIANCE * step ** 2) / gain,
      capacity,
      dynamicRange: capacity && 20 * Math.log10(capacity / (darkNoise / gain + 0.5)),
      bestSnr: capacity && 10 * Math.log10(capacity),
      darkNoise,
      blackLevel: black,
      quantumEfficiency: efficiency,
      channel,
      curve: points.map(({ signal, variance }) => ({ signal, variance })),
    },
    findings: doubts.filter((doubt) => !!doubt),
  };
}
