/** Splits one channel's variation into what changes and what stays, and that into rows, columns and pixels. */
import { mean, median } from '../../analysis/statistics';
import { sum } from '../../common/numbers';
import type { Clipped } from '../../diagnosis/measuring/sensor';
import { detrended } from '../planes/line-fit';
import type { Plane } from '../planes/plane';
import { cellMeans, clippedIn, meanOf, Moments } from '../planes/stack';

/** Small enough that shading is a plane within one. */
const BLOCK = 8;
/** Shading is taken out of the row and column means as a polynomial of this order, if there are enough of them. */
const SHADING_ORDER = 6;
const LINES_FOR_EACH_ORDER = 20;

/** All but `mean` and the profiles are variances. */
export interface Split {
  readonly mean: number;
  readonly temporal: number;
  /** Of the temporal, what whole rows share. */
  readonly temporalRow: number;
  /** Of the frames' means, beyond what noise gives. It is not part of the temporal. */
  readonly drift: number;
  readonly pixel: number;
  readonly row: number;
  readonly column: number;
  /** Of those three, the part that neighbours share, as they do in a scene. */
  readonly detail: number;
  /** The share of the temporal that whole blocks have in common. */
  readonly patchiness: number;
  /** The temporal, over that of the median block. */
  readonly concentration: number;
  readonly clipped: Clipped;
  readonly rowProfile: number[];
  readonly columnProfile: number[];
}

interface Profile {
  readonly values: number[];
  readonly variance: number;
  /** The part that differences between neighbours do not see. */
  readonly smooth: number;
}

function profileOf(means: Float64Array): Profile {
  const order = Math.min(SHADING_ORDER, Math.floor(means.length / LINES_FOR_EACH_ORDER));
  const values = detrended([...means], order);
  const variance = sum(values.map((value) => value ** 2)) / (values.length - order - 1);
  const rough = mean(values.slice(1).map((value, index) => (value - values[index]) ** 2)) / 2;
  return { values, variance, smooth: Math.max(0, variance - rough) };
}

/** The variance within blocks that comes of their slopes, which their neighbours give. */
function slopeVariance(blocks: Float64Array, across: number): number {
  const down = blocks.length / across;
  let squares = 0;
  for (let y = 1; y < down - 1; y++) {
    for (let at = y * across + 1; at < (y + 1) * across - 1; at++)
      squares += (blocks[at + 1] - blocks[at - 1]) ** 2 + (blocks[at + across] - blocks[at - across]) ** 2;
  }
  const slopes = squares / Math.max(1, (across - 2) * (down - 2)) / (2 * BLOCK) ** 2;
  return (slopes * (BLOCK ** 2 - 1)) / 12;
}

/** The variance within blocks once rows and columns are taken out, and the same from the nearest neighbours alone. */
function pixelVariances(
  means: Float32Array,
  width: number,
  rows: Float64Array,
  columns: Float64Array,
): { within: number; nearest: number } {
  const height = rows.length;
  const level = meanOf(rows);
  const rest = new Float32Array(means.length);
  let squares = 0;
  let crosses = 0;
  for (let y = 0; y < height; y++) {
    const offset = rows[y] - level;
    for (let x = 0; x < width; x++) {
      const at = y * width + x;
      const value = means[at] - offset - columns[x];
      rest[at] = value;
      squares += value * value;
      if (x > 0 && y > 0) crosses += (value - rest[at - 1] - rest[at - width] + rest[at - width - 1]) ** 2;
    }
  }
  const across = Math.floor(width / BLOCK);
  const down = Math.floor(height / BLOCK);
  const blocks = cellMeans(rest, width, across, down);
  const between = meanOf(blocks.map((value) => value * value));
  const freedom = (width - 1) * (height - 1) - (across - 1) * (down - 1);
  return {
    within: (squares - between * means.length) / freedom - slopeVariance(blocks, across),
    nearest: crosses / (4 * (width - 1) * (height - 1)),
  };
}

export class NoiseStack {
  private readonly samples: Moments;
  /** These two are taken about each frame's own mean. */
  private readonly rows: Moments;
  private readonly blocks: Moments;
  private readonly levels = new Moments(1);
  private readonly across: number;
  private readonly down: number;
  private clipped: Clipped = { low: 0, high: 0 };

  constructor(readonly plane: Plane) {
    const { width, height } = plane;
    this.across = Math.floor(width / BLOCK);
    this.down = Math.floor(height / BLOCK);
    this.samples = new Moments(width * height);
    this.rows = new Moments(height);
    this.blocks = new Moments(this.across * this.down);
  }

  add(values: Float32Array): void {
    const { width, height } = this.plane;
    const rows = cellMeans(values, width, 1, height);
    const level = meanOf(rows);
    if (this.samples.count === 0) this.clipped = clippedIn(this.plane, values);
    this.samples.add(values);
    this.rows.add(rows.map((value) => value - level));
    this.blocks.add(cellMeans(values, width, this.across, this.down).map((value) => value - level));
    this.levels.add(Float64Array.of(level));
  }

  split(): Split {
    const { width, height } = this.plane;
    const frames = this.samples.count;
    const means = this.samples.means();
    const blockNoise = cellMeans(this.samples.variances(), width, this.across, this.down);
    const [ofLevels] = this.levels.variances();
    const temporal = Math.max(0, meanOf(blockNoise) - ofLevels);
    const ofRows = meanOf(this.rows.variances());
    const temporalRow = Math.max(0, ofRows - temporal / width);
    const ofBlocks = meanOf(this.blocks.variances());

    const rowMeans = cellMeans(means, width, 1, height);
    const columnMeans = cellMeans(means, width, width, 1);
    const rows = profileOf(rowMeans);
    const columns = profileOf(columnMeans);
    const { within, nearest } = pixelVariances(means, width, rowMeans, columnMeans);
    // The mean of a few frames still holds some temporal noise.
    const leftOver = (temporal - temporalRow) / frames;
    const pixel = Math.max(0, within - leftOver);
    const usual = (median([...blockNoise]) ?? 0) - ofLevels;
    return {
      mean: meanOf(rowMeans),
      temporal,
      temporalRow,
      drift: Math.max(0, ofLevels - ofRows / height),
      pixel,
      row: Math.max(0, rows.variance - ofRows / frames - pixel / width),
      column: Math.max(0, columns.variance - (leftOver + pixel) / height),
      detail: Math.max(0, pixel - nearest) + rows.smooth + columns.smooth,
      patchiness: temporal > 0 ? (ofBlocks - temporalRow / BLOCK) / temporal : 0,
      concentration: temporal > 0 ? temporal / Math.max(usual, temporal / 1000) : 1,
      clipped: this.clipped,
      rowProfile: rows.values,
      columnProfile: columns.values,
    };
  }
}
