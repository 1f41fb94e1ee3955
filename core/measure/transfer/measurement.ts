/** Photon transfer from any frames: each two in a row that have the same light make a point. */
import { mean } from '../../analysis/statistics';
import type { Circumstances, Measurement, Meter } from '../measurement';
import { stepOf, type Plane } from '../planes/plane';
import { levelOf, transferPlane, type Level } from './level';
import type { Transfer } from './result';
import { showTransfer } from './show';
import { fitLevels } from './undarkened';

/** Pairs of about the same brightness are joined, in this many bins from black to white. */
const BINS = 512;
const PAIRS_IN_A_BIN = 16;
/** Of the noise's deviation: a greater change of the mean is another exposure. */
const MOST_CHANGE = 0.3;
export const MOST_PATCHINESS = 0.3;

const isPair = ({ change, variance, patchiness }: Level): boolean =>
  Math.abs(change) <= MOST_CHANGE * Math.sqrt(variance) && patchiness < MOST_PATCHINESS;

const joined = (levels: readonly Level[]): Level => ({
  ...levels[0],
  mean: mean(levels.map((level) => level.mean)),
  variance: mean(levels.map((level) => level.variance)),
});

function start(circumstances: Circumstances): Meter<Transfer> {
  const bins = new Map<number, Level[]>();
  let plane: Plane;
  let step = Infinity;
  let previous: Float32Array | undefined;
  return {
    add({ raster }) {
      if (!previous) plane = transferPlane(raster, circumstances);
      const values = plane.read(raster);
      const level = previous && levelOf(plane, previous, values);
      if (level && isPair(level)) {
        const bin = Math.round((BINS * level.mean) / plane.white);
        bins.set(bin, [...(bins.get(bin) ?? []), level].slice(-PAIRS_IN_A_BIN));
        if (level.variance > 0) step = Math.min(step, stepOf(raster, plane, values));
      }
      previous ??= new Float32Array(values.length);
      previous.set(values);
    },
    read: () => fitLevels(plane, step, [...bins.values()].map(joined)),
  };
}

export const measurement: Measurement<Transfer> = {
  frames: { fewest: 10, usual: 1000 },
  fixed: [],
  start,
  show: showTransfer,
};
