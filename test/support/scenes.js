import { rawFormatOf } from '../../core/decode/raster';
import { layoutOf } from '../../core/formats/layout';
import { encodeRows } from '../../core/patterns/canvas';
import { rasterFrom } from './samples';

/** Smooth, and unlike itself when flipped or with any two colours swapped. */
export const smoothColor = (x, y) => [
  0.5 + 0.4 * Math.sin(x / 41 + y / 67),
  0.5 + 0.35 * Math.cos(y / 29),
  0.45 + 0.3 * Math.sin(x / 53 - y / 37 + 2),
];

export function drawn(reading, colorAt = smoothColor, filler = 0) {
  const data = new Uint8Array(layoutOf(rawFormatOf(reading), reading).bytes).fill(filler);
  encodeRows(rasterFrom(data, reading), 0, reading.height, colorAt);
  return data;
}

export const bytes = (text) => Uint8Array.from(text.split(' '), (pair) => parseInt(pair, 16));
export const words = (values) => new Uint8Array(Uint16Array.from(values).buffer);
export const filled = (length, valueAt) => new Uint8Array(length).map((_, at) => valueAt(at));
