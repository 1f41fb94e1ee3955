/** Samples from anywhere in a picture, for checks that want tens of thousands of them and not whole rows. */
import { times } from '../../common/numbers';
import { channelsOf, hasRow, type Channel, type Raster } from '../../decode/raster';
import type { Component } from '../../formats/format';
import { offsetIn, type PlaneLayout } from '../../formats/layout';
import { scatter } from '../../guess/strides';

export type QuickReader = (x: number, y: number) => number;

const BRIGHTNESS_NAMES = ['Y', 'G', 'Gr', 'Z', 'Ir', 'Left'];

/** Floats, signed and 32-bit samples have no bits to be stuck or packed, and no natural white. */
export const hasSmallIntegers = ({ format }: Raster): boolean =>
  !format.sampleType && format.components.every(({ bits }) => bits <= 16);

export function hasAllRows(raster: Raster): boolean {
  return raster.format.planes.every((_, plane) => hasRow(raster, plane, raster.reading.height - 1));
}

/** Luma, green or grey. Undefined where there is none, as in an indexed format. */
export function brightnessChannel(raster: Raster): Channel | undefined {
  return channelsOf(raster).find(({ name }) => BRIGHTNESS_NAMES.includes(name));
}

/** Takes stored pixels. Unlike `sampleReader` it allocates nothing, and gives 0 for what the frame lacks. */
export function quickReader(raster: Raster, component: Component): QuickReader {
  const read = storedReader(raster, component);
  return raster.format.signed ? (x, y) => read(x, y) ^ 0x80 : read;
}

function storedReader({ layout, picture: { data } }: Raster, component: Component): QuickReader {
  const where = layout.planes[component.plane];
  const { across, down, bytes, lines, arrangement } = where.plane;
  if (!arrangement && down === 1 && lines === 1) return rowReader(data, where, component);
  return (x, y) => {
    const row = component.grid[Math.floor((y % down) / component.down)];
    const { ranges } = row[Math.floor((x % across) / component.across)];
    const column = Math.floor(x / across) * bytes;
    const firstLine = Math.floor(y / down) * lines;
    let value = 0;
    for (const { byte, line, bit, bits, to } of ranges) {
      value |= ((data[offsetIn(where, column + byte, firstLine + line)] >> bit) & ((1 << bits) - 1)) << to;
    }
    return value;
  };
}

/** The usual case, several times faster: each row of pixels is one line of bytes. */
function rowReader(data: Uint8Array, { start, stride, plane }: PlaneLayout, component: Component): QuickReader {
  const { across, bytes } = plane;
  const places = times(across, (x) => component.grid[0][Math.floor(x / component.across)].ranges);
  return (x, y) => {
    const group = (x / across) | 0;
    const at = start + y * stride + group * bytes;
    const ranges = places[x - group * across];
    let value = 0;
    for (let index = 0; index < ranges.length; index++) {
      const range = ranges[index];
      value |= ((data[at + range.byte] >> range.bit) & ((1 << range.bits) - 1)) << range.to;
    }
    return value;
  };
}

/** The mean of something at places spread over the picture, which keep `margin` from its right and bottom edges. */
export function meanOver({ reading }: Raster, places: number, margin: number, valueAt: QuickReader): number {
  let total = 0;
  for (let place = 0; place < places; place++) {
    const x = Math.floor(scatter(place) * Math.max(0, reading.width - margin));
    const y = Math.floor((place / places) * Math.max(0, reading.height - margin));
    total += valueAt(x, y);
  }
  return total / places;
}
