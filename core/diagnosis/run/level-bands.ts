/**
 * Finds level bands of light, fine or coarse, in a scene that may move. Light multiplies a whole row, so the step in
 * log brightness from each row to the next has a part that is the same all across. A scene's own edges seldom are, and
 * the median across the width drops them. Bands are then one sharp line in the spectrum of those steps.
 */
import { deviation, mean, median } from '../../analysis/statistics';
import { clamp, times } from '../../common/numbers';
import { MAP_ZONES, type LightMap } from './light-map';

export interface LevelBands {
  /** How many fit the picture's height. */
  readonly bands: number;
  /** Their amplitude, as a share of the mean. */
  readonly depth: number;
  /** The cycles that they move each frame, from -0.5 to 0.5. */
  readonly step: number;
  /** How many times stronger they are than anything else of about their size. */
  readonly prominence: number;
  /** The share of the width in which they are level and equally deep. */
  readonly evenness: number;
  /** How much the scene varies across the width, in log brightness. Bare stripes do not. */
  readonly texture: number;
}

type Complex = readonly [real: number, imaginary: number];
/** By zone and row; 0 where a cell is too dark or bright to follow the light. */
type Steps = readonly Float32Array[];

const DARKEST = 0.015;
const BRIGHTEST = 0.98;
const FEWEST_BANDS = 1.5;
const BANDS_STEP = 0.25;
const TRIALS_PER_FRAME = 6;
const MOST_UNEVEN = 0.45;

const isLit = (cell: number): boolean => cell > DARKEST && cell < BRIGHTEST;
const size = ([real, imaginary]: Complex): number => Math.hypot(real, imaginary);

function stepsOf({ rows, cells }: LightMap): Steps {
  return times(MAP_ZONES, (zone) =>
    new Float32Array(rows - 1).map((_, row) => {
      const above = cells[row * MAP_ZONES + zone];
      const below = cells[(row + 1) * MAP_ZONES + zone];
      return isLit(above) && isLit(below) ? Math.log(below / above) : NaN;
    }),
  );
}

/** Large steps are edges of the scene, and are cut down to the size of the rest. */
function tamed(steps: readonly number[]): number[] {
  const limit = 3 * (median(steps.filter(Number.isFinite).map(Math.abs)) ?? 0);
  return steps.map((step) => (Number.isFinite(step) ? clamp(step, -limit, limit) : 0));
}

function commonSteps(zones: Steps): number[] {
  const litAt = (row: number): number[] => zones.map((steps) => steps[row]).filter(Number.isFinite);
  return tamed(times(zones[0].length, (row) => median(litAt(row)) ?? NaN));
}

/** Gives a series' part with so many cycles in `rows`, as the amplitude of the wave whose steps it is. */
function tunedTo(bands: number, rows: number): (steps: readonly number[]) => Complex {
  const turn = (2 * Math.PI * bands) / rows;
  const scale = 1 / ((rows - 1) * Math.sin(turn / 2));
  const cosines = times(rows - 1, (row) => scale * Math.cos(turn * row));
  const sines = times(rows - 1, (row) => scale * Math.sin(turn * row));
  return (steps) => {
    let real = 0;
    let imaginary = 0;
    for (let row = 0; row < steps.length; row++) {
      real += steps[row] * cosines[row];
      imaginary += steps[row] * sines[row];
    }
    return [real, imaginary];
  };
}

/** The mean of each frame's part, turned back by how far bands of this pace would have moved. */
function followed(parts: readonly Complex[], numbers: readonly number[], step: number): Complex {
  let real = 0;
  let imaginary = 0;
  for (const [frame, [x, y]] of parts.entries()) {
    const angle = 2 * Math.PI * step * numbers[frame];
    real += x * Math.cos(angle) + y * Math.sin(angle);
    imaginary += y * Math.cos(angle) - x * Math.sin(angle);
  }
  return [real / parts.length, imaginary / parts.length];
}

function textureOf({ rows, cells }: LightMap): number {
  const litIn = (row: number): number[] => [...cells.subarray(row * MAP_ZONES, (row + 1) * MAP_ZONES)].filter(isLit);
  return mean(times(rows, (row) => deviation(litIn(row).map(Math.log))));
}

function lessMean(series: readonly (readonly number[])[]): number[][] {
  const still = series[0].map((_, row) => mean(series.map((steps) => steps[row])));
  return series.map((steps) => steps.map((step, row) => step - still[row]));
}

/** `numbers` count the frames. Moving bands are sought in what changes from frame to frame, which is far cleaner. */
export function levelBands(maps: readonly LightMap[], numbers: readonly number[], areMoving: boolean): LevelBands {
  const [{ rows }] = maps;
  const changing = (series: number[][]): number[][] => (areMoving ? lessMean(series) : series);
  const zones = maps.map(stepsOf);
  const common = changing(zones.map(commonSteps));
  const trials = TRIALS_PER_FRAME * Math.min(numbers[numbers.length - 1] - numbers[0] + 1, 2 * maps.length);
  const paces = areMoving ? times(trials, (trial) => (trial + 1) / trials - 0.5) : [0];
  const lines = times(Math.floor(rows / 4 / BANDS_STEP), (trial) => {
    const bands = (trial + 2) * BANDS_STEP;
    const parts = common.map(tunedTo(bands, rows));
    const depths = paces.map((step) => size(followed(parts, numbers, step)));
    const depth = Math.max(...depths);
    // The steps of a scene are about equally strong at every size, so lines compare by their steps.
    return { bands, depth, step: paces[depths.indexOf(depth)], strength: depth * bands };
  });
  const best = lines.filter(({ bands }) => bands >= FEWEST_BANDS).reduce((a, b) => (b.strength > a.strength ? b : a));
  const beside = lines.filter(({ bands }) => Math.abs(Math.abs(bands - best.bands) - 4) <= 2.5);
  const prominence = best.strength / Math.max(1e-6, ...beside.map(({ strength }) => strength));

  const bands = times(21, (trial) => best.bands + (trial / 10 - 1) * BANDS_STEP)
    .map((each) => ({ each, depth: each * size(followed(common.map(tunedTo(each, rows)), numbers, best.step)) }))
    .reduce((a, b) => (b.depth > a.depth ? b : a)).each;
  const tuned = tunedTo(bands, rows);
  const whole = followed(common.map(tuned), numbers, best.step);
  const litZones = times(MAP_ZONES, (zone) => zones.map((frame) => [...frame[zone]])).filter(
    ([steps]) => steps.filter(Number.isFinite).length > rows / 2,
  );
  const even = litZones.filter((series) => {
    const [x, y] = followed(changing(series.map(tamed)).map(tuned), numbers, best.step);
    return size([x - whole[0], y - whole[1]]) < MOST_UNEVEN * size(whole);
  });
  const evenness = even.length / Math.max(MAP_ZONES / 2, litZones.length);
  return { bands, depth: size(whole), step: best.step, prominence, evenness, texture: textureOf(maps[0]) };
}
