/** Rows and columns at a frame's edges that are not picture: embedded data, telemetry and optical black. */
import { times } from '../../common/numbers';
import { isSensorData, type Raster } from '../../decode/raster';
import { isDepth } from '../../decode/stretch';
import { finding, type Finding } from '../../model/finding';
import type { ReadingChanges } from '../../model/reading';
import type { Check } from '../check';
import { cropMend, headerMend, isInRows, NO_MARGINS, spareBytes, type Margins } from './crop';
import { dataRows, type RowAt } from './data-rows';
import { blackBand, darkBand, type BlackBand } from './optical-black';
import { brightnessChannel, hasAllRows, quickReader, type QuickReader } from './quick-samples';
import type { Origin, PictureSubject } from './subject';

type Edge = keyof Margins;
type Bands = Partial<Record<Edge, BlackBand>>;

const EDGES: readonly Edge[] = ['top', 'bottom', 'left', 'right'];
const LEAST_SIDE = 48;
const MOST_BLACK_SHARE = 1 / 8;

/** The rows or columns from an edge inwards, within some margins. */
function linesFrom({ reading }: Raster, read: QuickReader, edge: Edge, { top, bottom }: Margins): RowAt {
  const { width, height } = reading;
  const rows = height - top - bottom;
  return {
    top: (index: number) => times(width, (x) => read(x, top + index)),
    bottom: (index: number) => times(width, (x) => read(x, height - 1 - bottom - index)),
    left: (index: number) => times(rows, (y) => read(index, top + y)),
    right: (index: number) => times(rows, (y) => read(width - 1 - index, top + y)),
  }[edge];
}

function blackBands(raster: Raster, read: QuickReader, data: Margins, white: number): Bands {
  if (!isSensorData(raster.format) || isDepth(raster)) return {};
  const { width, height } = raster.reading;
  const [top, bottom, left, right] = EDGES.map((edge) => {
    const side = edge === 'top' || edge === 'bottom' ? height : width;
    const lineAt = linesFrom(raster, read, edge, data);
    const most = MOST_BLACK_SHARE * side;
    return blackBand(lineAt, most, white) ?? (data[edge] > 0 ? darkBand(lineAt, most, white) : undefined);
  });
  // Bars of one size on both sides of a finished picture are letterboxing, even with noise on them.
  const areBars = (one?: BlackBand, other?: BlackBand): boolean =>
    !raster.bayerOrder && !!one && !!other && Math.abs(one.count - other.count) <= 1;
  return { ...(!areBars(top, bottom) && { top, bottom }), ...(!areBars(left, right) && { left, right }) };
}

/** Like "rows 1 to 20". `skipped` lines lie between them and the edge. */
function spanText({ reading }: Raster, edge: Edge, count: number, skipped = 0): string {
  const noun = edge === 'top' || edge === 'bottom' ? 'row' : 'column';
  const starts = {
    top: skipped,
    left: skipped,
    bottom: reading.height - skipped - count,
    right: reading.width - count,
  };
  const first = starts[edge];
  return count === 1 ? `${noun} ${first}` : `${noun}s ${first} to ${first + count - 1}`;
}

function sentence(spans: readonly string[], rest: string): string[] {
  const subject = spans.join(' and ');
  return spans.length > 0 ? [`${subject[0].toUpperCase()}${subject.slice(1)} ${rest}.`] : [];
}

function mendFor(raster: Raster, origin: Origin, margins: Margins): ReadingChanges {
  const { top, bottom, left, right } = margins;
  const bytes = top * raster.layout.planes[0].stride;
  // The stated size was that of the picture alone, whose last rows lie beyond it.
  const isBeforePicture = bottom + left + right === 0 && bytes === spareBytes(raster, origin);
  return isBeforePicture ? headerMend(raster, origin, bytes) : cropMend(raster, origin, margins);
}

function marginFindings({ raster, origin }: PictureSubject): Finding[] {
  const { width, height } = raster.reading;
  const component = brightnessChannel(raster)?.component;
  if (!component || Math.min(width, height) < LEAST_SIDE || !isInRows(raster) || !hasAllRows(raster)) return [];
  const read = quickReader(raster, component);
  const white = 2 ** component.bits - 1;

  const dataAt = (edge: Edge): number => dataRows(linesFrom(raster, read, edge, NO_MARGINS), raster.bayerOrder ? 2 : 1);
  const data = { ...NO_MARGINS, top: dataAt('top'), bottom: dataAt('bottom') };
  const black = blackBands(raster, read, data, white);

  const dataSpans = EDGES.filter((edge) => data[edge] > 0).map((edge) => spanText(raster, edge, data[edge]));
  const bands = EDGES.flatMap((edge) => (black[edge] ? { edge, ...black[edge] } : []));
  if (dataSpans.length + bands.length === 0) return [];
  const blackSpans = bands.map(({ edge, count }) => spanText(raster, edge, count, data[edge]));
  const level = Math.round(Number(bands.at(0)?.level.toPrecision(3)));
  const verb = data.top + data.bottom === 1 ? 'is' : 'are';
  const [top, bottom, left, right] = EDGES.map((edge) => data[edge] + (black[edge]?.count ?? 0));
  const mend = mendFor(raster, origin, { top, bottom, left, right });
  const message = [
    ...sentence(
      dataSpans,
      `${verb} data and not picture, such as a sensor's embedded data or a thermal camera's telemetry`,
    ),
    ...sentence(blackSpans, `look like optical black, at about ${level}: covered pixels, which give the black level`),
    ...((mend.format ?? mend.bayerOrder)
      ? ['The picture starts on an odd row or column, which changes its Bayer order.']
      : []),
  ].join(' ');
  const hasData = dataSpans.length > 0;
  const more = { mend, confidence: hasData ? 'likely' : 'possible' } as const;
  return [finding('warning', hasData ? 'embedded-data' : 'optical-black', message, more)];
}

export const marginsCheck: Check<PictureSubject> = {
  codes: {
    'embedded-data':
      "Up to 8 rows at the top or bottom hold a sensor's registers or a thermal camera's telemetry. The suggested flags crop them, and any optical black.",
    'optical-black':
      'Rows or columns at an edge of raw sensor data are masked pixels, with only noise around the black level. The suggested flags crop them, and correct the Bayer order.',
  },
  run: marginFindings,
  endsSearch: () => true,
};
