/** Which of a channel's samples a histogram counts. */
import { clamp } from '../common/numbers';
import { cutRow } from '../decode/cut-rows';
import type { Channel, Raster } from '../decode/raster';
import { exactRows, startJob, type Samples } from '../decode/rows';
import type { Rect } from '../formats/byte-map';

/** The samples of a channel that serve any pixel of a region, as columns and stored rows of the channel. */
export function samplesWithin(
  raster: Raster,
  channel: Channel,
  region?: Rect,
): { from: number; to: number; rows: number[] } {
  const { left, top, across, down, width, height } = channel;
  if (!region) return { from: 0, to: width, rows: Array.from({ length: height }, (_, row) => row) };
  const isCell = across !== channel.component.across;
  const rows = new Set<number>();
  for (let y = region.y; y < region.y + region.height; y++) {
    const stored = raster.rows.storedRow(y);
    if (!isCell || stored % 2 === top) rows.add(Math.floor(stored / down));
  }
  const first = (isCell ? Math.ceil : Math.floor)((region.x - left) / across);
  return {
    from: clamp(first, 0, width),
    to: clamp(Math.ceil((region.x + region.width - left) / across), 0, width),
    rows: [...rows],
  };
}

/** The parts of a row that a decoder did recover. */
export function recovered(
  { picture }: Raster,
  { across, down }: Channel,
  row: number,
  from: number,
  to: number,
): number[][] {
  let spans = [[from, to]];
  for (const { x, y, width, height } of picture.missing ?? []) {
    if (row * down < y || row * down >= y + height) continue;
    const start = Math.floor(x / across);
    const end = Math.ceil((x + width) / across);
    spans = spans
      .flatMap(([a, b]) => [
        [a, Math.min(b, start)],
        [Math.max(a, end), b],
      ])
      .filter(([a, b]) => a < b);
  }
  return spans;
}

/** Those samples that the frame has of a row that it ends inside. */
export const cutSpan = (raster: Raster, channel: Channel, row: number, from: number, to: number): number[] =>
  cutRow(raster, channel, row)
    .slice(from, to)
    .filter((value) => value !== undefined);

/** Calls `visit` with runs of samples that together are all that the frame has within a region. */
export function eachSpan(
  raster: Raster,
  channel: Channel,
  region: Rect | undefined,
  visit: (values: Samples) => void,
): void {
  const { from, to, rows } = samplesWithin(raster, channel, region);
  const read = exactRows(startJob(raster), channel);
  for (const row of rows)
    visit(read(row)?.subarray(from, to) ?? Float64Array.from(cutSpan(raster, channel, row, from, to)));
}
