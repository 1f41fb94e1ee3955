/** Thermal cameras such as InfiRay's send a grey YUYV picture and 16-bit temperatures as halves of one frame. */
import { times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import { cropMend, isInRows, NO_MARGINS } from './crop';
import { firstPlaneBytes } from './first-plane';
import type { PictureSubject } from './subject';

const LEAST_SIDE = 32;
const SAMPLES = 24;
/** Rows of telemetry may lie between the halves, or after them. */
const MOST_SPARE_ROWS = 8;
const NEUTRAL = 128;

/** The first and last of the rows that have a neutral byte beside every other. */
function greyRows(raster: Raster): { first: number; last: number } | undefined {
  const [{ stride, lines }] = raster.layout.planes;
  const data = firstPlaneBytes(raster);
  const columns = times(SAMPLES, (index) => 2 * Math.floor(((index + 0.5) * raster.reading.width) / SAMPLES));
  const isNeutral = (start: number): boolean => columns.every((column) => data[start + column] === NEUTRAL);
  const isGrey = times(lines, (row) => isNeutral(row * stride) || isNeutral(row * stride + 1));
  const first = isGrey.indexOf(true);
  const last = isGrey.lastIndexOf(true);
  return first >= 0 && isGrey.slice(first, last).every(Boolean) ? { first, last } : undefined;
}

/** Whether a row is smooth as little-endian words whose top bytes are far from neutral. Colour would vary more. */
function holdsWords(raster: Raster, row: number): boolean {
  const [{ stride }] = raster.layout.planes;
  const data = firstPlaneBytes(raster);
  const tops = times(raster.reading.width, (x) => data[row * stride + 2 * x + 1]);
  const close = tops.filter((top, x) => x > 0 && Math.abs(top - tops[x - 1]) <= 2 && top !== NEUTRAL);
  return close.length > 0.8 * tops.length && tops.some((top) => top > 0);
}

function stackedFindings({ raster, origin }: PictureSubject): Finding[] {
  const { format, reading } = raster;
  const [plane] = format.planes;
  const hasTwoBytes = format.planes.length === 1 && plane.bytes === 2 * plane.across;
  const isLikely = hasTwoBytes && ['ycbcr', 'grey'].includes(format.model) && isInRows(raster);
  if (!isLikely || Math.min(reading.width, reading.height) < LEAST_SIDE) return [];
  const grey = greyRows(raster);
  if (!grey) return [];
  const { height } = reading;
  const rows = grey.last - grey.first + 1;
  const isAbove = grey.first <= MOST_SPARE_ROWS;
  const isAtEdge = isAbove || grey.last >= height - 1 - MOST_SPARE_ROWS;
  if (!isAtEdge || Math.abs(height - 2 * rows) > MOST_SPARE_ROWS) return [];
  const probes = [0.25, 0.5, 0.75].map((share) => Math.floor(((isAbove ? 1 : 0) + share) * (height / 2)));
  if (!probes.every((row) => holdsWords(raster, row))) return [];
  const other = `the half ${isAbove ? 'below' : 'above'} looks like 16-bit samples`;
  const message = `The frame seems to hold two pictures, as thermal cameras send them: rows ${grey.first} to ${grey.last} are grey 4:2:2, and ${other}. The flags show those samples alone.`;
  const margins = isAbove ? { top: grey.last + 1 } : { bottom: height - grey.first };
  const mend = { ...cropMend(raster, origin, { ...NO_MARGINS, ...margins }), format: 'Y16 ' };
  return [finding('note', 'stacked-pictures', message, { mend, confidence: 'possible' })];
}

export const stackedCheck: Check<PictureSubject> = {
  codes: {
    'stacked-pictures':
      'The frame holds a grey YUYV picture and 16-bit temperatures, one above the other. No one format fits both, so it is not checked further. The flags show the temperatures.',
  },
  run: stackedFindings,
  endsSearch: () => true,
};
