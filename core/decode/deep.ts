/** From a raster to RGBA of 16 bits a channel, within a count of the plain decoder. */
import { deepPainter, hasDeepPainter } from './deep-painters';
import { markingPainter, type Marker } from './marking';
import { missingShade, storedDecoder, type Steps } from './plain';
import { withCutRows, type MarkingPainter } from './plain-painter';
import { channelOf, type Raster } from './raster';
import type { Rgba } from './render';
import { sampleGrid, startJob, type Job } from './rows';
import { sampleReader, type SampleReader } from './samples';
import { withStretchFitted } from './stretch';

const WHITE = 65535;

function putPixel(pixels: Uint16Array, x: number, y: number, steps?: Steps): void {
  for (let index = 0; index < 3; index++)
    pixels[4 * x + index] = steps ? Math.round(WHITE * steps.rgb[index]) : 257 * missingShade(x, y);
  pixels[4 * x + 3] = Math.round(WHITE * (steps?.alpha ?? 1));
}

function plainDeepPainter({ scratch, raster }: Job, read?: SampleReader): MarkingPainter {
  const decode = storedDecoder(raster, read);
  return (stored, out, shown) => {
    const pixels = scratch.u16(out, 4 * raster.width);
    for (let x = 0; x < raster.width; x++) putPixel(pixels, x, shown, decode(x, stored));
    return true;
  };
}

/** Unpacks every sample at once, in jobs of its own, which is quicker than finding each. */
function gridReader(raster: Raster): SampleReader {
  const grids = new Map(
    raster.format.components.map((component) => [component, sampleGrid(raster, channelOf(raster, component))]),
  );
  const read = sampleReader(raster);
  return (component, x, y) => {
    const grid = grids.get(component);
    const row = Math.floor(y / component.down);
    return grid?.present[row]
      ? grid.samples[row * grid.width + Math.floor(x / component.across)]
      : read(component, x, y);
  };
}

/** The result is in scratch memory: copy it to keep it past the next decoding. */
export function renderDeep(given: Raster): Rgba<Uint16Array> {
  const raster = withStretchFitted(given);
  const { width, height } = raster;
  const read = hasDeepPainter(raster) ? undefined : gridReader(raster);
  const job = startJob(raster, raster.format.model === 'ycbcr');
  const { scratch } = job;
  const paint = read ? plainDeepPainter(job, read) : withCutRows(job, deepPainter(job), plainDeepPainter);
  const mark: Marker = (out, y, from, to) => {
    const pixels = scratch.u16(out, 4 * width);
    for (let x = from; x < to; x++) putPixel(pixels, x, y);
  };
  const paintRow = markingPainter(raster, paint, mark);
  const out = scratch.take(8 * width * height);
  for (let y = 0; y < height; y++) paintRow(y, out + 8 * width * y);
  return { width, height, data: scratch.u16(out, 4 * width * height) };
}
