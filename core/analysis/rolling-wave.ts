/** Finds a wave of brightness that rolls up or down a picture at a steady pace. */
import { sum, times } from '../common/numbers';
import { PROFILE_ROWS, PROFILE_ZONES, type RowProfile } from './row-profile';
import { mean, median } from './statistics';

export interface RollingWave {
  /** How many fit the picture's height. */
  readonly bands: number;
  /** Its amplitude, as a share of the mean. */
  readonly depth: number;
  /** The cycles that its phase moves each frame, from -0.5 to 0.5. */
  readonly step: number;
  /** The share of the change that is this wave: in most of the width, and in all of it. */
  readonly share: number;
  readonly wholeShare: number;
  /** The share of the width in which it is level and equally deep, as light is and a scene's own pattern seldom is. */
  readonly evenness: number;
  /** The share of the wave that keeps to the steady pace. */
  readonly steadiness: number;
  /** How much the rows differ apart from the wave, as a share of the mean. */
  readonly stillDetail: number;
}

/** Cells darker or brighter than this cannot follow the light. */
const DARKEST = 0.04;
const BRIGHTEST = 0.98;
const FEWEST_ZONES = 2;
const MOST_UNEVEN = 0.4;
const FEWEST_BANDS = 0.5;
const MOST_BANDS = PROFILE_ROWS / 4;
const BANDS_STEP = 0.05;
const TRIALS_PER_FRAME = 16;

type Series = readonly number[];

function inner(a: Series, b: Series): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

const energyOf = (values: Series): number => inner(values, values);

export function centred(values: Series): number[] {
  const middle = mean(values);
  return values.map((value) => value - middle);
}

/** A cosine and a sine at these places, each less its mean. */
function waveAt(places: Series, frequency: number): [number[], number[]] {
  const angles = places.map((place) => 2 * Math.PI * frequency * place);
  return [centred(angles.map(Math.cos)), centred(angles.map(Math.sin))];
}

interface Fit {
  readonly cosine: number;
  readonly sine: number;
  /** What it explains. */
  readonly energy: number;
}

/** Least squares, for a series whose mean is 0. */
function sineFitter(places: Series, frequency: number): (values: Series) => Fit {
  const [cosines, sines] = waveAt(places, frequency);
  const cosineEnergy = energyOf(cosines);
  const sineEnergy = energyOf(sines);
  const overlap = inner(cosines, sines);
  const determinant = cosineEnergy * sineEnergy - overlap ** 2;
  return (values) => {
    const withCosine = inner(values, cosines);
    const withSine = inner(values, sines);
    const cosine = (withCosine * sineEnergy - withSine * overlap) / determinant;
    const sine = (withSine * cosineEnergy - withCosine * overlap) / determinant;
    return { cosine, sine, energy: cosine * withCosine + sine * withSine };
  };
}

function bestOf<T extends { energy: number }>(candidates: readonly T[]): T {
  return candidates.reduce((best, each) => (each.energy > best.energy ? each : best));
}

/** Takes each frame's fit as a point, and finds the pace at which the points go round a circle. */
function paceOf(fits: readonly Fit[], numbers: Series): { step: number; depth: number; steadiness: number } {
  const xs = fits.map(({ cosine }) => cosine);
  const ys = fits.map(({ sine }) => sine);
  const trials = TRIALS_PER_FRAME * numbers.length;
  const { step, depth, energy } = bestOf(
    times(trials, (trial) => {
      const step = (trial + 0.5) / trials - 0.5;
      const [cosines, sines] = waveAt(numbers, step);
      const length = Math.hypot(inner(xs, cosines) + inner(ys, sines), inner(ys, cosines) - inner(xs, sines));
      const norm = energyOf(cosines) + energyOf(sines);
      return { step, depth: length / norm, energy: length ** 2 / norm };
    }),
  );
  return { step, depth, steadiness: energy / (energyOf(xs) + energyOf(ys)) };
}

/** `ratios` are by frame, row and cell; `changes` are what each frame's rows have in common. */
function evennessOf(cellsByRow: readonly Series[], ratios: readonly Series[][], changes: readonly Series[]): number {
  const shared = times(PROFILE_ZONES, () => 0);
  const whole = times(PROFILE_ZONES, () => 0);
  for (const [frame, change] of changes.entries()) {
    for (const [row, cells] of cellsByRow.entries()) {
      for (const [index, cell] of cells.entries()) {
        shared[cell % PROFILE_ZONES] += change[row] * (ratios[frame][row][index] - 1);
        whole[cell % PROFILE_ZONES] += change[row] ** 2;
      }
    }
  }
  const strengths = shared.flatMap((value, zone) => (whole[zone] > 0 ? value / whole[zone] : []));
  return strengths.filter((strength) => Math.abs(strength - 1) < MOST_UNEVEN).length / strengths.length;
}

/** `numbers` count the frames that the profiles are of. Undefined if nothing changes, or too little is lit. */
export function rollingWave(profiles: readonly RowProfile[], numbers: Series): RollingWave | undefined {
  const scene = times(PROFILE_ROWS * PROFILE_ZONES, (cell) => mean(profiles.map((profile) => profile[cell])));
  const isLit = (cell: number): boolean => scene[cell] > DARKEST && scene[cell] < BRIGHTEST;
  const rows = times(PROFILE_ROWS, (row) => ({
    place: row / PROFILE_ROWS,
    cells: times(PROFILE_ZONES, (zone) => row * PROFILE_ZONES + zone).filter(isLit),
  })).filter(({ cells }) => cells.length >= FEWEST_ZONES);
  if (rows.length < PROFILE_ROWS / 2) return undefined;
  const places = rows.map(({ place }) => place);

  // Dividing by the mean frame takes the scene out, and the median leaves out whatever moves in a part of the width.
  const ratios = profiles.map((profile) => rows.map(({ cells }) => cells.map((cell) => profile[cell] / scene[cell])));
  const changes = ratios.map((frame) => centred(frame.map((cells) => median(cells) ?? NaN)));
  const change = sum(changes.map(energyOf));
  if (change < 1e-9) return undefined;

  const { bands, fits, energy } = bestOf(
    times(Math.round((MOST_BANDS - FEWEST_BANDS) / BANDS_STEP), (trial) => {
      const bands = FEWEST_BANDS + trial * BANDS_STEP;
      const fits = changes.map(sineFitter(places, bands));
      return { bands, fits, energy: sum(fits.map((fit) => fit.energy)) };
    }),
  );
  const acrossRows = sum(ratios.flat().map((cells) => energyOf(centred(cells)) / cells.length));
  const still = centred(rows.map(({ cells }) => Math.log(mean(cells.map((cell) => scene[cell])))));
  const stillEnergy = Math.max(0, energyOf(still) - sineFitter(places, bands)(still).energy);
  return {
    bands,
    ...paceOf(fits, numbers),
    share: energy / change,
    wholeShare: energy / (change + acrossRows),
    evenness: evennessOf(
      rows.map(({ cells }) => cells),
      ratios,
      changes,
    ),
    stillDetail: Math.sqrt(stillEnergy / rows.length),
  };
}
