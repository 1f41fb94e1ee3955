/** Hot, dead and stuck pixels. */
import { isSensorData } from '../../decode/raster';
import {
  DEFECTS_IN_SCENE,
  hiddenDefectFindings,
  notFinite,
  tooMuchDetail,
  type Clipped,
} from '../../diagnosis/measuring/sensor';
import type { Rect } from '../../formats/byte-map';
import type { Circumstances, Measured, Measurement, Meter } from '../measurement';
import { planesOf, stepOf, type Plane } from '../planes/plane';
import { clippedIn, meanOf, Moments } from '../planes/stack';
import { outliersIn, type Outlier } from './outliers';
import type { Defect, DefectLine, Defects } from './result';
import { showDefects } from './show';

const LEAST_SIDE = 8;
/** In the least steps of the samples. Rounding alone can make two. */
const LEAST_EXCESS = 2.5;
/** With this share at the floor, the noise is cut in half and looks smaller than it is. */
const CUT_NOISE = 0.05;
/** The expected number of sound pixels that stand still by chance, and the share that may before it means nothing. */
const STILL_BY_CHANCE = 0.001;
const MOST_STILL = 0.001;
/** With more outliers than these in edges and textures, the picture is a scene. */
const MOST_DETAILS = { count: 8, share: 2e-5 };
const NEARLY_BLACK = 0.02;

interface Stack {
  readonly plane: Plane;
  readonly moments: Moments;
  readonly step: number;
}

interface Found {
  readonly pixels: Defect[];
  readonly lines: DefectLine[];
  readonly isScene: boolean;
  readonly threshold: number;
  readonly clipped: Clipped;
}

/** The places that never changed, where noise would have moved any sound pixel. */
function stillPlaces({ moments, step }: Stack, variances: Float32Array): Set<number> {
  const deviation = Math.sqrt(meanOf(variances)) / step;
  // Half the deviation allows for darker parts, and for values that a digital gain skips.
  const chance = Math.min(1, 2 / (deviation * Math.sqrt(2 * Math.PI))) ** (moments.count - 1);
  const places = new Set<number>();
  if (chance * variances.length > STILL_BY_CHANCE) return places;
  for (let at = 0; at < variances.length; at++) {
    if (variances[at] > 0) continue;
    places.add(at);
    if (places.size > MOST_STILL * variances.length + 16) return new Set();
  }
  return places;
}

function kindOf({ ceiling, black = 0, white }: Plane, value: number, excess: number, isStill: boolean): Defect['kind'] {
  const isAtAnEnd = value >= ceiling || (excess < 0 && value <= black + NEARLY_BLACK * white);
  if (isStill && !isAtAnEnd) return 'stuck';
  return excess > 0 ? 'hot' : 'dead';
}

function defectsIn(stack: Stack, isProcessed: boolean): Found {
  const { plane, moments, step } = stack;
  const { width, name } = plane;
  const means = moments.means();
  if (!Number.isFinite(meanOf(means))) throw notFinite();
  const variances = moments.variances();
  const clipped = clippedIn(plane, means);
  const caution = clipped.low > CUT_NOISE || isProcessed ? 2 : 1;
  const outliers = outliersIn(means, width, LEAST_EXCESS * step, caution);
  const { lines, details, threshold } = outliers;
  if (details === Infinity) throw tooMuchDetail();
  const isScene = details > Math.max(MOST_DETAILS.count, MOST_DETAILS.share * means.length);
  const points = isScene ? outliers.gross : outliers.points;
  const isNoisy = moments.count > 2 && meanOf(variances) > step ** 2;
  const defect = ({ column, row, excess }: Outlier): Defect => {
    const at = row * width + column;
    const kind = kindOf(plane, means[at], excess, isNoisy && variances[at] === 0);
    return { ...plane.pixelAt(column, row), kind, channel: name, value: means[at], excess };
  };
  const still = isProcessed ? new Set<number>() : stillPlaces(stack, variances);
  for (const { column, row } of points) still.delete(row * width + column);
  const hidden = [...still]
    .filter((at) => means[at] > plane.floor && means[at] < plane.ceiling)
    .map((at) => ({ column: at % width, row: Math.floor(at / width), excess: 0 }))
    .filter((point) => !lines.some(({ axis, place }) => point[axis] === place));
  return {
    pixels: [...points, ...hidden].map(defect),
    lines: lines.map(({ axis, place }) => ({
      axis,
      at: axis === 'column' ? plane.pixelAt(place, 0).x : plane.pixelAt(0, place).y,
    })),
    isScene,
    threshold,
    clipped,
  };
}

const distinct = <T>(items: readonly T[], keyOf: (item: T) => string): T[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];

function judged(stacks: readonly Stack[], area: Rect, isProcessed: boolean): Measured<Defects> {
  const found = stacks.map((stack) => defectsIn(stack, isProcessed));
  const pixels = distinct(
    found.flatMap((each) => each.pixels),
    ({ x, y }) => `${x},${y}`,
  );
  const lines = distinct(
    found.flatMap((each) => each.lines),
    ({ axis, at }) => axis + at,
  );
  const threshold = Math.max(...found.map((each) => each.threshold));
  return {
    result: { pixels: pixels.sort((a, b) => a.y - b.y || a.x - b.x), lines, threshold, area },
    findings: [
      ...(found.some(({ isScene }) => isScene) ? [DEFECTS_IN_SCENE] : []),
      ...hiddenDefectFindings(found.map(({ clipped }) => clipped)),
    ],
  };
}

function start({ region, isCompressed }: Circumstances): Meter<Defects> {
  let stacks: Stack[] | undefined;
  let area: Rect;
  let isProcessed: boolean;
  return {
    add({ raster }) {
      area = region ?? { x: 0, y: 0, width: raster.width, height: raster.height };
      isProcessed = !!isCompressed || !isSensorData(raster.format);
      stacks ??= planesOf(raster, region, LEAST_SIDE)
        .filter(({ isChroma }) => !isChroma)
        .map((plane) => ({
          plane,
          moments: new Moments(plane.width * plane.height),
          step: stepOf(raster, plane, plane.read(raster)),
        }));
      for (const { plane, moments } of stacks) moments.add(plane.read(raster));
    },
    read: () => judged(stacks ?? [], area, isProcessed),
  };
}

export const measurement: Measurement<Defects> = {
  frames: { fewest: 1, usual: 16 },
  fixed: ['exposure'],
  wantsRaw: true,
  start,
  show: showDefects,
};
