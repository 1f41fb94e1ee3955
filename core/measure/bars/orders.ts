/** The same bytes, with their components in every order that a format has. */
import { recent } from '../../common/memo';
import { rasterOf, type Raster } from '../../decode/raster';
import { BAYER_ORDERS, type RawFormat } from '../../formats/format';
import { withSwapped } from '../../formats/other-order';
import { commonId } from '../../formats/same-bytes';
import { formatOf, FORMATS } from '../../formats/table';
import { amend } from '../../model/amend';
import { Failure } from '../../model/failure';
import type { ReadingChanges } from '../../model/reading';

export interface Order {
  /** Empty for the reading's own. */
  readonly changes: ReadingChanges;
  readonly raster: Raster;
}

const colorsIn = ({ components }: RawFormat): RawFormat['components'] => components.filter(({ name }) => name !== 'A');

/** Equal for YUYV and VYUY, for XRGB and BGRA, and for NV12 and YV12. */
function shapeOf(format: RawFormat): string {
  const [{ across, down, bytes, lines }] = format.planes;
  const sampling = colorsIn(format).map((color) => [color.bits, color.across, color.down]);
  return JSON.stringify([format.model, across, down, bytes, lines, sampling]);
}

/** Equal for formats that differ only in alpha, or in name. */
const placesOf = (format: RawFormat): string =>
  JSON.stringify(colorsIn(format).map(({ plane, grid }) => [plane, grid.flat().map(({ ranges }) => ranges)]));

const isPlain = ({ planes, woven, signed, sampleType, parts }: RawFormat): boolean =>
  !woven && !signed && !sampleType && !parts && planes.every(({ arrangement }) => !arrangement);

function otherFormats(own: RawFormat): string[] {
  const swapped = own.model === 'ycbcr' ? withSwapped(own, 'U', 'V') : withSwapped(own, 'R', 'B');
  const shape = shapeOf(own);
  const alike = FORMATS.filter((format) => format.kind === 'raw')
    .filter((format) => isPlain(own) && isPlain(format) && shapeOf(format) === shape)
    .filter(({ id, memoryPlanes }) => memoryPlanes === own.memoryPlanes && (memoryPlanes > 1 || commonId(id) === id));
  const named = alike.filter(({ components }) => components.length === own.components.length);
  const all = [own, ...named, ...(swapped ? [swapped] : []), ...alike];
  const places = all.map(placesOf);
  return all.filter((_, index) => index > 0 && places.indexOf(places[index]) === index).map(({ id }) => id);
}

const knownFormats = recent<string[]>(8);

function otherOrders({ bayerOrder, reading }: Raster): ReadingChanges[] {
  if (bayerOrder) return BAYER_ORDERS.filter((order) => order !== bayerOrder).map((order) => ({ bayerOrder: order }));
  const own = formatOf(reading.format);
  if (own.kind !== 'raw' || own.model === 'hsv') return [];
  return knownFormats(own.id, () => otherFormats(own)).map((format) => ({ format }));
}

/** The reading's own comes first. No flag can change the order of what a decoder made, but for a mosaic's. */
export function ordersOf(raster: Raster, isDecoded: boolean): Order[] {
  const others = isDecoded && !raster.bayerOrder ? [] : otherOrders(raster);
  const possible = others.flatMap((changes) => {
    try {
      return { changes, raster: rasterOf({ ...raster.picture, reading: amend(raster.reading, changes) }) };
    } catch (error) {
      if (error instanceof Failure) return [];
      throw error;
    }
  });
  return [{ changes: {}, raster }, ...possible];
}
