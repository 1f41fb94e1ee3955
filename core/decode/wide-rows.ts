/** Rows of float, signed and 32-bit samples, as numbers. */
import { viewOf } from '../common/numbers';
import { offsetIn } from '../formats/layout';
import { hasRow, type Channel, type Raster } from './raster';
import { wordReader } from './sample-types';
import { sampleReader } from './samples';

/** Takes the channel's own row numbers. Undefined unless the frame has the whole row, which lasts until the next call. */
export type WideRows = (row: number) => Float64Array | undefined;

type RowFiller = (y: number, values: Float64Array) => void;

/** For samples that fill their words and are evenly spaced, as in every named format. */
function wordFiller({ format, layout, picture }: Raster, { component, across }: Channel): RowFiller | undefined {
  const where = layout.planes[component.plane];
  const { plane } = where;
  const [[{ word }]] = component.grid;
  const read = wordReader(format, component.bits);
  const isEven = across === plane.across && plane.lines === 1 && !plane.arrangement;
  if (!read || !word || 8 * word.bytes !== component.bits || !isEven) return undefined;
  const view = viewOf(picture.data);
  const isLittleEndian = !word.bigEndian;
  const step = plane.bytes;
  return (y, values) => {
    const start = offsetIn(where, word.byte, Math.floor(y / plane.down));
    for (let x = 0; x < values.length; x++) values[x] = read(view, start + x * step, isLittleEndian);
  };
}

function plainFiller(raster: Raster, { component, left, across }: Channel): RowFiller {
  const read = sampleReader(raster);
  return (y, values) => {
    for (let x = 0; x < values.length; x++) values[x] = read(component, left + x * across, y) ?? NaN;
  };
}

export function wideRows(raster: Raster, channel: Channel): WideRows {
  const fill = wordFiller(raster, channel) ?? plainFiller(raster, channel);
  const values = new Float64Array(channel.width);
  return (row) => {
    const y = channel.top + row * channel.down;
    if (!hasRow(raster, channel.component.plane, y)) return undefined;
    fill(y, values);
    return values;
  };
}
