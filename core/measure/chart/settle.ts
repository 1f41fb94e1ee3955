/** Moves a roughly placed chart to where its patches are flattest. It serves where noise left few blobs to go by. */
import { sum, times } from '../../common/numbers';
import { placeOf, type Projection } from './homography';
import { colorIn, type Overview } from './overview';
import { COLUMNS, REFERENCE, ROWS } from './reference';

/** Of the pitch. The outer spots are just inside a patch's edge. */
const OFFSETS = [-0.36, -0.18, 0, 0.18, 0.36];
const STEPS = [0.2, 0.1, 0.1, 0.05];
const LEAST_GAIN = 0.01;

/** `moves` has two for each corner patch, across and down. The patches between move in proportion. */
const moved =
  (project: Projection, moves: readonly number[]): Projection =>
  (column, row) => {
    const right = column / (COLUMNS - 1);
    const low = row / (ROWS - 1);
    const along = (axis: number): number =>
      (1 - low) * ((1 - right) * moves[axis] + right * moves[2 + axis]) +
      low * ((1 - right) * moves[4 + axis] + right * moves[6 + axis]);
    return project(column + along(0), row + along(1));
  };

/** The sum of the patches' deviations in brightness. */
function roughnessOf(overview: Overview, project: Projection): number {
  const { origin, scale } = overview;
  const count = OFFSETS.length ** 2;
  let roughness = 0;
  for (const patch of REFERENCE.keys()) {
    const [column, row] = placeOf(patch);
    let total = 0;
    let squares = 0;
    for (let spot = 0; spot < count; spot++) {
      const { x, y } = project(
        column + OFFSETS[spot % OFFSETS.length],
        row + OFFSETS[Math.floor(spot / OFFSETS.length)],
      );
      const brightness = sum(colorIn(overview, { x: (x - origin.x) / scale, y: (y - origin.y) / scale }) ?? []);
      total += brightness;
      squares += brightness ** 2;
    }
    roughness += Math.sqrt(Math.max(0, squares / count - (total / count) ** 2));
  }
  return roughness;
}

export function settled(overview: Overview, project: Projection): Projection {
  let moves = times(8, () => 0);
  let least = roughnessOf(overview, project);
  for (const step of STEPS) {
    for (const which of moves.keys()) {
      for (const change of [step, -step]) {
        const tried = moves.map((move, at) => (at === which ? move + change : move));
        const roughness = roughnessOf(overview, moved(project, tried));
        if (roughness >= (1 - LEAST_GAIN) * least) continue;
        moves = tried;
        least = roughness;
      }
    }
  }
  return moved(project, moves);
}
