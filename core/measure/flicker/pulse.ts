/** Finds a steady pulse in the whole picture's brightness, which is all that a global shutter shows of flicker. */
import { linearFit, weightedSum } from '../../analysis/linear-fit';
import { centred } from '../../analysis/rolling-wave';
import { mean, median } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import { levelsOf, type Changes } from './changes';

type Series = readonly number[];

const FAINTEST = 0.005;
const TRIALS_PER_FRAME = 8;
const MOST_TRIALS = 400;
/** In cycles over the run. Fewer cannot be told from a change of exposure. */
const LEAST_TRAVEL = 1;
/** Near half a cycle a frame, the frames catch the wave at only two phases. */
const FASTEST = 0.46;
const LEAST_EVENNESS = 0.6;

const energyOf = (values: Series): number => weightedSum(values, values);

/** Fits a sine on top of a drift, or with no `step` the drift alone. */
function fitAt(numbers: Series, values: Series, step?: number): { depth: number; left: number } {
  const terms = numbers.map((number) => {
    const angle = 2 * Math.PI * (step ?? 0) * number;
    return step === undefined ? [1, number] : [1, number, Math.cos(angle), Math.sin(angle)];
  });
  const weights = linearFit(terms, values);
  if (!weights) return { depth: 0, left: Infinity };
  const left = energyOf(terms.map((row, frame) => values[frame] - weightedSum(weights, row)));
  const [, , cosine = 0, sine = 0] = weights;
  const swing = Math.max(...terms.map(([, , x = 0, y = 0]) => Math.abs(cosine * x + sine * y)));
  return { depth: (step ?? 0) > FASTEST ? swing : Math.hypot(cosine, sine), left };
}

/** The share of the picture that follows its median, as it does under a lamp and does not when things move. */
function evennessOf({ cells }: Changes, levels: Series): number {
  const swings = centred(levels);
  const shares = cells.map((values) => weightedSum(values, swings) / energyOf(swings));
  return mean(shares.map((share) => Number(Math.abs(share - 1) < 0.6)));
}

/** `numbers` count the frames from 0. `step` is in cycles a frame. */
export function pulseOf(changes: Changes, numbers: Series): { depth: number; step: number } | undefined {
  const levels = levelsOf(changes);
  const span = numbers[numbers.length - 1] + 1;
  const trials = Math.min(MOST_TRIALS, TRIALS_PER_FRAME * span);
  const { step, left } = times(trials, (trial) => (trial + 0.5) / trials / 2)
    .map((each) => ({ step: each, ...fitAt(numbers, levels, each) }))
    .reduce((best, each) => (each.left < best.left ? each : best));
  // Some sine fits any few frames well.
  const mostLeft = 0.3 * Math.min(1, (numbers.length - 4) / 12) ** 1.5;
  const isSteady = left < mostLeft * fitAt(numbers, levels).left && step * span >= LEAST_TRAVEL;
  if (!isSteady || !(evennessOf(changes, levels) >= LEAST_EVENNESS)) return undefined;
  // Row by row, since a fast rolling shutter has each at another phase.
  const depth = median(changes.rows.flatMap((values) => (values ? fitAt(numbers, values, step).depth : []))) ?? 0;
  return depth >= FAINTEST ? { depth, step } : undefined;
}
