/** The samples in the middle of each patch. */
import { deviation, mean } from '../../analysis/statistics';
import { A_LAW } from '../../color/transfer';
import { times } from '../../common/numbers';
import { plainDecoder } from '../../decode/plain';
import { whiteLevel, type Raster } from '../../decode/raster';
import { isFloat } from '../../decode/sample-types';
import { sampleReader } from '../../decode/samples';
import type { Point } from '../sheet';
import { pitchAt, placeOf, type Projection } from './homography';
import { REFERENCE } from './reference';

export interface Patch {
  /** A mosaic's mean stored values at the four places of its cell. Otherwise the mean R', G' and B', unclipped. */
  readonly levels: readonly number[];
  /** How far each of them may be off through noise. */
  readonly errors: readonly number[];
  /** How far apart the means of its four quarters are, beyond what noise explains. */
  readonly unevenness: readonly number[];
  /** Of a mosaic: the shares of its cells with a sample at the white level, and with one at zero. */
  readonly atTop: number;
  readonly atBottom: number;
}

/** Of the pitch, each way from a patch's centre. Its edge is at about 0.43. */
const REACH = 0.25;
const MOST_SPOTS_ACROSS = 20;
/** With fewer spots, a patch's quarters cannot tell noise from an edge. */
const FEWEST_TO_PART = 36;
/** Many sensors stop a few values short of their format's highest. */
const NEARLY_WHITE = 0.99;

type SpotReader = (x: number, y: number) => readonly number[] | undefined;

function cellReader(raster: Raster): SpotReader {
  const read = sampleReader(raster);
  const [mosaic] = raster.colors;
  const expand = raster.format.curve ? (stored: number) => A_LAW.toLinear(stored / 255) * 1023 : Number;
  return (x, y) => {
    const left = Math.min(x, raster.width - 2) & ~1;
    const top = Math.min(y, raster.reading.height - 2) & ~1;
    return [0, 1, 2, 3].map((place) => expand(read(mosaic, left + (place & 1), top + (place >> 1)) ?? NaN));
  };
}

function pixelReader(raster: Raster): SpotReader {
  const decode = plainDecoder(raster);
  return (x, y) => {
    const steps = decode(x, y);
    return steps?.isNoData ? undefined : steps?.encoded;
  };
}

function patchOf(quarters: readonly (readonly number[])[][], raster: Raster): Patch {
  const spots = quarters.flat();
  const channels = spots[0].map((_, channel) => quarters.map((quarter) => quarter.map((spot) => spot[channel])));
  const noiseOf = (parts: number[][]): number =>
    spots.length < FEWEST_TO_PART ? deviation(parts.flat()) : mean(parts.map(deviation));
  const errors = channels.map((parts) => noiseOf(parts) / Math.sqrt(spots.length));
  const unevenness = channels.map((parts, channel) => {
    const means = parts.map(mean);
    return Math.max(0, Math.max(...means) - Math.min(...means) - 8 * errors[channel]);
  });
  const canClip = raster.bayerOrder !== undefined && !isFloat(raster.format);
  const top = NEARLY_WHITE * whiteLevel(raster);
  const share = (test: (value: number) => boolean): number =>
    canClip ? spots.filter((spot) => spot.some(test)).length / spots.length : 0;
  return {
    levels: channels.map((parts) => mean(parts.flat())),
    errors,
    unevenness,
    atTop: share((value) => value >= top),
    atBottom: share((value) => value === 0),
  };
}

/** Undefined where a part of the chart is not in the frame. */
export function patchesOf(raster: Raster, project: Projection): Patch[] | undefined {
  const read = raster.bayerOrder ? cellReader(raster) : pixelReader(raster);
  const pixelsToSpot = raster.bayerOrder ? 2 : 1;
  const patches: Patch[] = [];
  for (const patch of REFERENCE.keys()) {
    const [column, row] = placeOf(patch);
    const room = Math.floor((REACH * pitchAt(project, column, row)) / pixelsToSpot);
    const half = Math.max(1, Math.min(MOST_SPOTS_ACROSS / 2, room));
    const offset = (step: number): number => (REACH * (step + 0.5 - half)) / half;
    const quarters = times(4, (): (readonly number[])[] => []);
    for (let down = 0; down < 2 * half; down++) {
      for (let across = 0; across < 2 * half; across++) {
        const { x, y } = project(column + offset(across), row + offset(down));
        const isInside = x >= 0 && y >= 0 && x < raster.width && y < raster.height;
        const spot = isInside ? read(Math.floor(x), Math.floor(y)) : undefined;
        if (spot?.every(Number.isFinite)) quarters[2 * Number(down >= half) + Number(across >= half)].push(spot);
      }
    }
    if (quarters.some((quarter) => quarter.length === 0)) return undefined;
    patches.push(patchOf(quarters, raster));
  }
  return patches;
}

export function outlineOf(project: Projection, patch: number): Point[] {
  const [column, row] = placeOf(patch);
  return [
    project(column - REACH, row - REACH),
    project(column + REACH, row - REACH),
    project(column + REACH, row + REACH),
    project(column - REACH, row + REACH),
  ];
}

/** From the darkest patch to the brightest, in each channel. */
export const rangesOf = (patches: readonly Patch[]): number[] =>
  patches[0].levels.map((_, channel) => {
    const levels = patches.map((patch) => patch.levels[channel]);
    return Math.max(...levels) - Math.min(...levels);
  });

/** Of the chart's range. */
const MOST_DRIFT = 0.02;

/** Whether the chart has stayed in its place, under the same light and exposure. */
export function areSame(before: readonly Patch[], now: readonly Patch[]): boolean {
  const ranges = rangesOf(before);
  return before.every(({ levels, errors }, patch) =>
    levels.every(
      (level, channel) =>
        Math.abs(now[patch].levels[channel] - level) <= MOST_DRIFT * ranges[channel] + 6 * errors[channel],
    ),
  );
}

/** The mean of `count` frames, of which `now` is the last. Its errors stay those of one frame. */
export function withFrame(before: readonly Patch[], now: readonly Patch[], count: number): Patch[] {
  const blend = (old: number, added: number): number => old + (added - old) / count;
  return before.map((old, patch) => {
    const added = now[patch];
    return {
      levels: old.levels.map((level, channel) => blend(level, added.levels[channel])),
      errors: old.errors,
      unevenness: old.unevenness.map((step, channel) => blend(step, added.unevenness[channel])),
      atTop: blend(old.atTop, added.atTop),
      atBottom: blend(old.atBottom, added.atBottom),
    };
  });
}
