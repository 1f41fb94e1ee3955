/** Finds colour bars anywhere in a picture: upright or lying, mirrored or scrolled. */
import { mean, median } from '../../analysis/statistics';
import { mapVector, type Vector } from '../../color/matrix';
import { clamp, times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import type { Rect } from '../../formats/byte-map';
import { scatter } from '../../guess/strides';
import type { Point } from '../sheet';
import { BAR_NAMES } from './patterns';
import { roughRgb, storedReader } from './pixels';
import { crossingsOf, hueOf, type Crossing } from './scan';

/** How closely to look: the lines that are followed each way, and the samples on each. */
export interface Mesh {
  readonly lines: number;
  readonly samples: number;
}

/** Finds bars that take a fifth of the picture's width and a tenth of its height. */
export const COARSE: Mesh = { lines: 20, samples: 160 };
export const FINE: Mesh = { lines: 64, samples: 640 };

export interface Sighting {
  /** Pixels inside each bar, from one end of it to the other. */
  readonly places: readonly (readonly Point[])[];
  /** Its edges keep to a row or column, as a generator's do. */
  readonly isSquare: boolean;
  /** Some lines have the colours swapped and others not, as after bytes were lost in mid-frame. */
  readonly isMixed: boolean;
}

/** A line that crosses bars, in pixels. */
interface Cut extends Crossing {
  readonly line: number;
}

/** One of the two ways to cross a region. */
interface Course {
  readonly length: number;
  readonly breadth: number;
  pointAt(along: number, line: number): Point;
}

const NARROWEST_BAR = 6;
const PLACES = 300;

function coursesOf({ x, y, width, height }: Rect): Course[] {
  return [
    { length: width, breadth: height, pointAt: (along, line) => ({ x: x + along, y: y + line }) },
    { length: height, breadth: width, pointAt: (along, line) => ({ x: x + line, y: y + along }) },
  ];
}

type RgbReader = (at: Point) => Vector;

function cutsOf(course: Course, mesh: Mesh, rgbAt: RgbReader): Cut[] {
  const { length, breadth } = course;
  const hues = new Uint8Array(Math.min(mesh.samples, length >> 1));
  const step = length / hues.length;
  const lines = Math.min(mesh.lines, breadth);
  return times(lines, (index) => Math.floor(((index + 0.5) * breadth) / lines)).flatMap((line) => {
    for (let at = 0; at < hues.length; at++)
      hues[at] = hueOf(rgbAt(course.pointAt(Math.floor((at + 0.5) * step), line)));
    const cuts = crossingsOf(hues).map(({ middle, pitch, isSwapped }) => ({
      line,
      middle: middle * step,
      pitch: pitch * step,
      isSwapped,
    }));
    return cuts.filter(({ pitch }) => Math.abs(pitch) >= NARROWEST_BAR);
  });
}

/** `across` runs from 0 to 1 over the bar's middle, clear of the blur and ringing at its edges. */
function placeIn(course: Course, { middle, pitch, line }: Cut, bar: number, across: number, aside = 0): Point {
  const along = middle + (bar - 3.5 + 0.4 * (across - 0.5)) * pitch;
  const wrapped = Math.floor(along + course.length) % course.length;
  return course.pointAt(wrapped, clamp(line + aside, 0, course.breadth - 1));
}

export const medianColor = (colors: readonly Vector[]): Vector =>
  mapVector([0, 1, 2], (channel) => median(colors.map((color) => color[channel])) ?? 0);

/** Less than the step from 75% to 100% bars, which one picture may have above each other. */
const SAME_LEVEL = 0.1;

/** The most lines that cross the same bars. */
function largestGroup(course: Course, cuts: readonly Cut[], rgbAt: RgbReader): Cut[] {
  const levels = cuts.map((cut) => {
    const brightest = times(24, (index) => Math.max(...rgbAt(placeIn(course, cut, 1 + (index % 6), scatter(index)))));
    return mean(brightest);
  });
  const groups = cuts.map(({ middle, pitch }, index) => {
    const isNear = (cut: Cut): boolean =>
      Math.abs(cut.middle - middle) < Math.abs(pitch) / 2 && Math.abs(cut.pitch / pitch - 1) < 0.15;
    return cuts.filter((cut, other) => isNear(cut) && Math.abs(levels[other] - levels[index]) < SAME_LEVEL);
  });
  return groups.reduce((largest, group) => (group.length > largest.length ? group : largest), []);
}

function sightingOf(course: Course, cuts: readonly Cut[], group: readonly Cut[], mesh: Mesh): Sighting {
  const places = BAR_NAMES.map((_, bar) =>
    times(PLACES, (index) => {
      const cut = group[Math.floor((index * group.length) / PLACES)];
      return placeIn(course, cut, bar, scatter(index), 2 * ((index % 3) - 1));
    }),
  );
  const third = Math.ceil(group.length / 3);
  const [first, last] = [group.slice(0, third), group.slice(-third)].map(
    (end) => median(end.map(({ middle }) => middle)) ?? 0,
  );
  const step = Math.max(2, course.length / mesh.samples);
  const isMixed = cuts.some(({ isSwapped }) => isSwapped !== group[0].isSwapped);
  return { places, isSquare: Math.abs(first - last) <= 0.7 * step, isMixed };
}

/** Its cost does not depend on the picture's size. */
export function findBars(raster: Raster, mesh: Mesh, region?: Rect): Sighting | undefined {
  const read = storedReader(raster);
  const toRgb = roughRgb(raster);
  const rgbAt: RgbReader = ({ x, y }) => toRgb(read(x, y));
  for (const course of coursesOf(region ?? { x: 0, y: 0, width: raster.width & ~1, height: raster.height & ~1 })) {
    const cuts = cutsOf(course, mesh, rgbAt);
    const group = largestGroup(course, cuts, rgbAt);
    if (group.length >= 2) return sightingOf(course, cuts, group, mesh);
  }
  return undefined;
}
