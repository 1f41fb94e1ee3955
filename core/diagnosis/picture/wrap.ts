/** Finds how far into its buffer a frame starts. It goes by bytes, since the distance need not be whole pixels. */
import { sum, times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { Field } from '../../model/v4l2-names';
import { isInRows } from './crop';
import { planeCost } from './first-plane';
import { joinsOf, runsOn, sharpestSeam, type Ring } from './seams';

export interface Wrap {
  /** From the start of the buffer to that of the frame. */
  readonly bytes: number;
  /** `bytes` as whole rows and the rest. */
  readonly row: number;
  readonly column: number;
  /** `rows`: each row wraps by itself. `header`: the bytes before the frame are just the spare ones. */
  readonly kind: 'buffer' | 'rows' | 'header';
  /** Each row runs on into the next, or the byte count agrees. No scene does that. */
  readonly isProven: boolean;
}

interface Sheet {
  readonly data: Uint8Array;
  readonly stride: number;
  readonly rowBytes: number;
  /** Of the first plane, and of the whole frame. */
  readonly lines: number;
  readonly rows: number;
  /** The bytes and the rows from one sample to the next of its kind. */
  readonly lag: number;
  readonly reach: number;
  /** A byte may be the low part of a sample, where 255 is next to 0. */
  readonly isDeep: boolean;
}

const LEAST_SIDE = 32;
const LONGEST_LAG = 16;
const STRETCHES = 64;
/** Samples in a stretch. Their differences are summed, which lowers the noise. */
const STRETCH = 4;
const SLIDES = [0.13, 0.37];

/** Compares `count` bytes, `step` apart from `start`, with those `back` before them and slid along by a share. */
function gapAlong(
  { data, isDeep }: Sheet,
  { start, step, count }: { start: number; step: number; count: number },
  back: number,
  slide = 0,
  stretch = STRETCH,
): number {
  const room = count - stretch;
  const wrapped = (at: number): number => data[(at + data.length) % data.length];
  let total = 0;
  for (let index = 0; index < STRETCHES; index++) {
    const here = start + step * Math.floor((index / STRETCHES) * room);
    const there = start - back + step * Math.floor(((index / STRETCHES + slide) % 1) * room);
    let difference = 0;
    for (let along = 0; along < stretch * step; along += step) {
      const apart = wrapped(here + along) - wrapped(there + along);
      difference += isDeep ? (apart << 24) >> 24 : apart;
    }
    // By roots, so that an edge along a part of the cut counts for little.
    total += Math.sqrt(Math.abs(difference) / stretch);
  }
  return (total / STRETCHES) ** 2;
}

/** With `withinRows`, a row's start follows its own end, and not that of the row above. */
function ringAcross(sheet: Sheet, withinRows: boolean, stretch = STRETCH): Ring {
  const { stride, rowBytes, lines, lag, reach } = sheet;
  const gap = (place: number, slide = 0): number => {
    const cut = { start: stride + place, step: reach * stride, count: Math.floor((lines - 2) / reach) };
    return gapAlong(sheet, cut, withinRows && place < lag ? lag - stride : lag, slide, stretch);
  };
  const slidGap = (place: number): number => Math.min(...SLIDES.map((slide) => gap(place, slide)));
  return { length: stride, used: rowBytes, lag, gap, slidGap };
}

/** Of rows that start at `column`, by the byte of each group that shows the scene best. */
function ringDown(sheet: Sheet, column: number): Ring {
  const { stride, rowBytes, lines, rows, lag, reach } = sheet;
  const gap = (lane: number, row: number, slide = 0): number => {
    const cut = { start: row * stride + column + lane, step: lag, count: Math.floor(rowBytes / lag) };
    return gapAlong(sheet, cut, reach * stride, slide);
  };
  const probes = times(4, (index) => Math.floor(((index + 0.5) * lines) / 4));
  const detail = times(lag, (lane) => sum(probes.map((row) => gap(lane, row, SLIDES[1]) / (0.25 + gap(lane, row)))));
  const lane = detail.indexOf(Math.max(...detail));
  const slidGap = (row: number): number => Math.min(...SLIDES.map((slide) => gap(lane, row, slide)));
  return { length: rows, used: lines, lag: reach, gap: (row) => gap(lane, row), slidGap };
}

function sheetOf(raster: Raster): Sheet | undefined {
  const { layout, picture, reading, format, bayerOrder } = raster;
  const [{ start, stride, rowBytes, lines, plane }] = layout.planes;
  const reach = bayerOrder ? 2 : 1;
  const lag = plane.across % reach === 0 ? plane.bytes : reach * plane.bytes;
  const isOneBuffer = !reading.offsets && picture.planeSizes.length === 1;
  const rows = isOneBuffer ? Math.floor(layout.bytes / stride) : lines;
  const data = picture.data.subarray(start, start + rows * stride);
  const isSmall = Math.min(reading.width, lines) < LEAST_SIDE || lag > LONGEST_LAG;
  if (!isInRows(raster) || isSmall || data.length < rows * stride) return undefined;
  const isDeep = format.components[0].bits !== 8;
  return { data, stride, rowBytes, lines, rows, lag, reach, isDeep };
}

/** Of places that fit the seam equally, the one at which the samples make most sense. */
function likeliest({ layout }: Raster, { data, stride, rowBytes }: Sheet, places: readonly number[]): number {
  if (places.length === 1) return places[0];
  const [{ plane }] = layout.planes;
  const costs = places.map((place) => planeCost(data.subarray(place, place - stride), plane, stride, rowBytes));
  const cheap = places.filter((_, index) => costs[index] < 1.03 * Math.min(...costs));
  return cheap.find((place) => place % plane.bytes === 0) ?? cheap[0];
}

/** Where the picture starts, if it runs on across its stated edge and has one seam elsewhere. */
function startIn(ring: Ring, choose: (places: readonly number[]) => number): number | undefined {
  const joins = joinsOf(ring);
  // Most sound pictures get no further, so this can be asked of every frame.
  if (!joins.flat().some(({ join }) => join === 'runs on')) return undefined;
  const seam = sharpestSeam(ring);
  const start = seam?.isAlone ? choose(seam.places) : 0;
  return start > 0 && runsOn(ring, joins, start) ? start : undefined;
}

function sidewaysWrap(raster: Raster, sheet: Sheet): Wrap | undefined {
  const { stride, rowBytes, lag } = sheet;
  const choose = (places: readonly number[]): number => likeliest(raster, sheet, places);
  const [intoNext, intoOwn] = [false, true].map((withinRows) => {
    const ring = ringAcross(sheet, withinRows, 1);
    return sum(times(lag, (lane) => ring.gap(lane)));
  });
  const withinRows = stride === rowBytes && intoOwn < 0.8 * intoNext;
  const column = startIn(ringAcross(sheet, withinRows), choose);
  if (column === undefined) return undefined;
  if (withinRows) return { bytes: column, row: 0, column, kind: 'rows', isProven: false };
  const down = ringDown(sheet, column);
  const seam = sharpestSeam(down);
  const breaksAtTop = joinsOf(down).every((lanes) => lanes.every(({ join }) => join === 'breaks'));
  const row =
    seam && !breaksAtTop && (seam.isAlone || runsOn(down, joinsOf(down), seam.places[0])) ? seam.places[0] : 0;
  return { bytes: row * stride + column, row, column, kind: 'buffer', isProven: intoNext < 0.85 * intoOwn };
}

function headerWrap(sheet: Sheet, spare: number): Wrap | undefined {
  const column = spare % sheet.stride;
  const places = column > 0 ? (sharpestSeam(ringAcross(sheet, false))?.places ?? []) : [];
  // If the picture may as well start where it is said to, the spare bytes are a trailer.
  if (!places.includes(column) || places.includes(0)) return undefined;
  return { bytes: spare, row: Math.floor(spare / sheet.stride), column, kind: 'header', isProven: true };
}

/** `spare` is a number of bytes that no frame accounts for, which may be a header's. */
export function wrapOf(raster: Raster, spare = 0): Wrap | undefined {
  const sheet = sheetOf(raster);
  if (!sheet) return undefined;
  const found = headerWrap(sheet, spare) ?? sidewaysWrap(raster, sheet);
  const { field } = raster.reading;
  if (found || field === Field.seqTb || field === Field.seqBt) return found;
  const row = startIn(ringDown(sheet, 0), ([best]) => best);
  if (row === undefined) return undefined;
  const bytes = row * sheet.stride;
  return { bytes, row, column: 0, kind: bytes === spare ? 'header' : 'buffer', isProven: bytes === spare };
}
