/** From the edges' spreads to the result, and what to say of it. */
import { times } from '../../common/numbers';
import * as words from '../../diagnosis/measuring/sharpness';
import type { LightScale } from '../light/rows';
import type { Measured } from '../measurement';
import type { Point } from '../sheet';
import { SOFT_RISE, type Edge } from './edge';
import { HIGHEST, responseOf, type Response } from './mtf';
import type { EdgeResult, SharpnessResult } from './result';
import { excessesOf, pointsOf, riseOf, type SpreadPoint } from './spread';
import { columnAt, middleOf, slantOf, type Course } from './view';

interface Reckoned {
  readonly edge: Edge;
  readonly points: readonly SpreadPoint[];
  readonly response: Response;
  readonly result: EdgeResult;
}

const CURVE_STEPS = 100;
/** Standard errors, as shares of MTF50: one that is worth a warning, and one that leaves no figure. */
const NOISY = 0.02;
const TOO_NOISY = 0.12;
const LEAST_HALO = 0.04;
const MOST_DISAGREEMENT = 1.5;

function pointOn({ region, height }: LightScale, course: Course, row: number, aside = 0): Point {
  const column = columnAt(course, row) + aside;
  const [x, y] = course.direction === 'vertical' ? [column, row] : [row, column];
  // A field may be shown with each row twice.
  return { x: Math.round(region.x + x), y: Math.round(region.y + (y * region.height) / height) };
}

function reckon(scale: LightScale, edge: Edge): Reckoned[] {
  const { course, reach } = edge.band;
  const { bins, noise, dark, bright } = edge.spread;
  const points = pointsOf(bins);
  const response = responseOf(points);
  const mtf50 = response.fallsTo(0.5);
  if (mtf50 === undefined) return [];
  const steepness = (response.at(0.7 * mtf50) - response.at(1.3 * mtf50)) / (0.6 * mtf50);
  const chance = (2 * noise) / Math.sqrt(points[points.length >> 1].count);
  const last = course.end - 1;
  const corners = [
    [course.first, -reach],
    [course.first, reach],
    [last, reach],
    [last, -reach],
  ];
  const result = {
    ...pointOn(scale, course, middleOf(course)),
    direction: course.direction,
    mtf50,
    error: response.errorAt(mtf50, noise) / Math.abs(steepness),
    angle: slantOf(course),
    rise: riseOf(points),
    modulation: (bright - dark) / (Math.abs(bright) + Math.abs(dark)),
    overshoot: Math.max(0, ...excessesOf(points).map(({ excess }) => excess - chance)),
    outline: corners.map(([row, aside]) => pointOn(scale, course, row, aside)),
  };
  return [{ edge, points, response, result }];
}

const doubtOf = ({ result }: Reckoned): number => result.error / result.mtf50;

/** The noisy edges count only where there are no others. */
function steadiest(all: readonly Reckoned[]): Reckoned[] {
  const chosen = [NOISY, TOO_NOISY]
    .map((most) => all.filter((each) => doubtOf(each) <= most))
    .find(({ length }) => length > 0);
  if (!chosen) throw words.tooNoisy();
  return chosen;
}

export function judge(scale: LightScale, edges: readonly Edge[]): Measured<SharpnessResult> {
  const chosen = steadiest(edges.flatMap((edge) => reckon(scale, edge)));
  const ranked = chosen.toSorted((a, b) => a.result.mtf50 - b.result.mtf50);
  const middle = ranked[ranked.length >> 1];
  const { response, points } = middle;
  const { mtf50, error, angle, rise, overshoot } = middle.result;
  const curve = times(CURVE_STEPS + 1, (step) => {
    const frequency = (HIGHEST * step) / CURVE_STEPS;
    return { frequency, mtf: response.at(frequency) };
  });
  const peak = Math.max(...curve.filter(({ frequency }) => frequency <= mtf50).map(({ mtf }) => mtf));
  const softest = ranked[0].result.mtf50;
  const sharpest = ranked[ranked.length - 1].result.mtf50;
  const mayBeSharpened = scale.greenParity === undefined && rise <= SOFT_RISE;
  const isSharpened = mayBeSharpened && Math.max(overshoot, peak - 1 - doubtOf(middle)) > LEAST_HALO;
  const findings = [
    ...words.flawFindings(middle.edge.flaws),
    ...(doubtOf(middle) > NOISY ? [words.noisyFinding(doubtOf(middle))] : []),
    ...(isSharpened ? [words.sharpenedFinding(overshoot, peak)] : []),
    ...(sharpest > MOST_DISAGREEMENT * softest ? [words.unlikeEdgesFinding(softest, sharpest)] : []),
  ];
  const result = {
    mtf50,
    angle,
    error,
    mtf10: response.fallsTo(0.1) ?? null,
    nyquist: response.at(0.5),
    peak,
    rise,
    overshoot,
    xferFunc: scale.xferFunc,
    curve,
    spread: points.map(({ distance, level }) => ({ distance, level })),
    edges: chosen.map((each) => each.result).sort((a, b) => a.y - b.y || a.x - b.x),
  };
  return { result, findings };
}
