/** How brightness and colour fall off towards the corners. */
import { mean } from '../../analysis/statistics';
import { levelsOf } from '../../color/colorimetry';
import { ycbcrToRgb } from '../../color/models';
import { sum, times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import {
  clippedField,
  darkField,
  LOPSIDED,
  notFinite,
  SHADING_BLACK_UNKNOWN,
  unevenField,
} from '../../diagnosis/measuring/sensor';
import type { Rect } from '../../formats/byte-map';
import type { Circumstances, Measured, Measurement, Meter } from '../measurement';
import { planesOf, type Plane } from '../planes/plane';
import { cellMeans, clippedIn, Moments } from '../planes/stack';
import type { Point } from '../sheet';
import type { ChannelShading, Shading } from './result';
import { showShading } from './show';

const COLUMNS = 32;
const ROWS = 24;
const CORNERS = [0, COLUMNS - 1, (ROWS - 1) * COLUMNS, ROWS * COLUMNS - 1];
const CENTRE = [-COLUMNS - 1, -COLUMNS, -1, 0].map((step) => (ROWS / 2) * COLUMNS + COLUMNS / 2 + step);
/** As shares of white. With no black level, a pedestal alone could pass for light. */
const DARKEST = { known: 0.02, unknown: 0.08 };
/** How far a cell may lie from the mean of its neighbours, as shares of the centre: at worst, and as a deviation. */
const ROUGHEST = { worst: 0.08, usual: 0.012 };
const MOST_CLIPPED = 0.01;
const MOST_LOPSIDED = 0.2;
const NEAR_PEAK = 0.97;

/** Cells as shares of the way from black to white. */
interface Field {
  readonly name: string;
  readonly cells: readonly number[];
}

const centreOf = (cells: readonly number[]): number => mean(CENTRE.map((cell) => cells[cell]));

/** Chroma has no ratio, so Y'CbCr gives its luma and then R'G'B'. */
function fieldsOf(
  { color, format, colors }: Raster,
  planes: readonly Plane[],
  means: readonly Float32Array[],
): Field[] {
  const stored = planes.map(({ name, black = 0, white, isChroma }, index) => {
    const { zero, span } = isChroma
      ? levelsOf(color, format.model, name, colors[index].bits)
      : { zero: black, span: white - black };
    return { name, cells: Array.from(means[index], (value) => (value - zero) / span) };
  });
  if (!planes.some(({ isChroma }) => isChroma)) return stored;
  const [y, u, v] = ['Y', 'U', 'V'].map((wanted) => stored.find(({ name }) => name === wanted)?.cells ?? []);
  const toRgb = ycbcrToRgb(color.ycbcrEnc);
  const rgb = y.map((luma, cell) => toRgb([luma, u[cell], v[cell]]));
  const colours = ['R', 'G', 'B'].map((name, place) => ({ name, cells: rgb.map((each) => each[place]) }));
  return [{ name: 'Y', cells: y }, ...colours];
}

function channelOf({ name, cells }: Field): ChannelShading {
  const centre = centreOf(cells);
  const map = cells.map((value) => value / centre);
  const corners = CORNERS.map((cell) => map[cell]);
  const cornerRatio = mean(corners);
  return { name, cornerRatio, stops: Math.log2(cornerRatio), corners, map };
}

function isSmooth(map: readonly number[]): boolean {
  const inner = times((ROWS - 2) * (COLUMNS - 2), (place) => {
    const cell = (1 + Math.floor(place / (COLUMNS - 2))) * COLUMNS + 1 + (place % (COLUMNS - 2));
    return Math.abs(map[cell] - mean([-COLUMNS, -1, 1, COLUMNS].map((step) => map[cell + step])));
  });
  return Math.max(...inner) < ROUGHEST.worst && Math.sqrt(mean(inner.map((value) => value ** 2))) < ROUGHEST.usual;
}

function peakOf(map: readonly number[], area: Rect): Point {
  const limit = NEAR_PEAK * Math.max(...map);
  const weights = map.map((value) => Math.max(0, value - limit));
  const middle = (placeOf: (cell: number) => number): number =>
    sum(weights.map((weight, cell) => weight * (placeOf(cell) + 0.5))) / sum(weights);
  return {
    x: area.x + (middle((cell) => cell % COLUMNS) * area.width) / COLUMNS,
    y: area.y + (middle((cell) => Math.floor(cell / COLUMNS)) * area.height) / ROWS,
  };
}

function colourOf(channels: readonly ChannelShading[]): Shading['colour'] {
  const greens = channels.filter(({ name }) => name[0] === 'G');
  const [red, blue] = ['R', 'B'].map((wanted) => {
    const map = channels.find(({ name }) => name === wanted)?.map ?? [];
    const ratios = map.map((value, cell) => value / mean(greens.map((green) => green.map[cell])));
    return Math.max(...ratios) / Math.min(...ratios) - 1;
  });
  return greens.length > 0 && red >= 0 && blue >= 0 ? { red, blue } : null;
}

function judged(fields: readonly Field[], area: Rect, isBlackKnown: boolean): Measured<Shading> {
  if (!fields.every(({ cells }) => Number.isFinite(sum(cells)))) throw notFinite();
  const main = fields.find(({ name }) => /^[GY]/.test(name)) ?? fields[0];
  const level = centreOf(main.cells);
  if (level < (isBlackKnown ? DARKEST.known : DARKEST.unknown)) throw darkField(level, isBlackKnown);
  const channels = fields.filter(({ cells }) => centreOf(cells) > DARKEST.known / 2).map(channelOf);
  const { map, corners } = channelOf(main);
  if (!isSmooth(map)) throw unevenField();
  const isLopsided =
    Math.max(...corners) - Math.min(...corners) > MOST_LOPSIDED || Math.max(...map) > 1 + MOST_LOPSIDED;
  return {
    result: { channels, main: main.name, colour: colourOf(channels), peak: peakOf(map, area), columns: COLUMNS, area },
    findings: [...(isBlackKnown ? [] : [SHADING_BLACK_UNKNOWN]), ...(isLopsided ? [LOPSIDED] : [])],
  };
}

function start({ region }: Circumstances): Meter<Shading> {
  let last: Raster;
  let planes: Plane[] = [];
  let cells: Moments[] = [];
  let clipped = 0;
  return {
    add({ raster }) {
      last = raster;
      if (planes.length === 0) {
        planes = planesOf(raster, region, COLUMNS);
        cells = planes.map(() => new Moments(COLUMNS * ROWS));
      }
      planes.forEach((plane, index) => {
        const values = plane.read(raster);
        cells[index].add(cellMeans(values, plane.width, COLUMNS, ROWS));
        if (!plane.isChroma) clipped = Math.max(clipped, clippedIn(plane, values).high);
      });
    },
    read() {
      if (clipped > MOST_CLIPPED) throw clippedField(clipped);
      const fields = fieldsOf(
        last,
        planes,
        cells.map((each) => each.means()),
      );
      const area = region ?? { x: 0, y: 0, width: last.width, height: last.height };
      return judged(
        fields,
        area,
        planes.some(({ black }) => black !== undefined),
      );
    },
  };
}

export const measurement: Measurement<Shading> = {
  frames: { fewest: 1, usual: 8 },
  fixed: [],
  wantsRaw: true,
  start,
  show: showShading,
};
