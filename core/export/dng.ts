/** A mosaic as a DNG file: a TIFF with one strip of 16-bit samples. */
import { diagonal, IDENTITY, invert, product, type Matrix, type Vector } from '../color/matrix';
import { SRGB_TO_XYZ } from '../color/primaries';
import { A_LAW } from '../color/transfer';
import { whiteLevel, type Raster } from '../decode/raster';
import { measureGains } from '../decode/sensor';
import { Failure } from '../model/failure';
import { alignUp, bytesOf, joinBytes, sum, viewOf } from '../common/numbers';
import { resampled } from './arrays';
import { ascii } from './images';

interface Value {
  readonly type: number;
  readonly count: number;
  readonly bytes: Uint8Array;
}

const bytes = (...values: number[]): Value => ({ type: 1, count: values.length, bytes: Uint8Array.from(values) });
const text = (value: string): Value => ({ type: 2, count: value.length + 1, bytes: ascii(`${value}\0`) });
const shorts = (...values: number[]): Value => ({
  type: 3,
  count: values.length,
  bytes: bytesOf(Uint16Array.from(values)),
});
const long = (value: number): Value => ({ type: 4, count: 1, bytes: bytesOf(Uint32Array.of(value)) });
const fractions = (type: 5 | 10, values: readonly number[]): Value => ({
  type,
  count: values.length,
  bytes: bytesOf(Int32Array.from(values.flatMap((value) => [Math.round(value * 10000), 10000]))),
});

const HEADER_BYTES = 8;

/** The directory, then the values too long to stand in it, for a place `start` bytes into the file. */
function directory(tags: Record<number, Value>, start: number): Uint8Array {
  const entries = Object.entries(tags);
  const room = ({ bytes: { length } }: Value): number => (length > 4 ? alignUp(length, 2) : 0);
  let next = 2 + 12 * entries.length + 4;
  const out = new Uint8Array(next + sum(Object.values(tags).map(room)));
  const view = viewOf(out);
  view.setUint16(0, entries.length, true);
  entries.forEach(([tag, value], index) => {
    const at = 2 + 12 * index;
    view.setUint16(at, Number(tag), true);
    view.setUint16(at + 2, value.type, true);
    view.setUint32(at + 4, value.count, true);
    if (room(value)) view.setUint32(at + 8, start + next, true);
    out.set(value.bytes, room(value) ? next : at + 8);
    next += room(value);
  });
  return out;
}

/** The most that `fractions` can hold. */
const LARGEST_CELL = 200_000;

/** Develop's steps, backwards. With no matrix, the sensor's colours are declared to be sRGB's once balanced. */
function xyzToSensor(gains: Vector, matrix: Matrix = IDENTITY): number[] {
  const cells = invert(product(SRGB_TO_XYZ, matrix, diagonal(gains))).flat();
  if (cells.every((cell) => Math.abs(cell) < LARGEST_CELL)) return cells;
  const cause = 'DNG holds the inverse of the colour matrix and white balance, and these have none';
  throw new Failure('unsupported', cause, 'give another --color-matrix, or none');
}

export function dngFile(raster: Raster): Uint8Array[] {
  const { bayerOrder, width, height, colors, format, reading } = raster;
  if (!bayerOrder)
    throw new Failure(
      'unsupported',
      `DNG holds Bayer data, and ${format.id} is not that`,
      'export it as png, y4m or npy',
    );
  if (format.sampleType) {
    const cause = `Planescope writes DNG with unsigned samples, and ${format.id}'s are ${format.sampleType}`;
    throw new Failure('unsupported', cause, 'export it as npy');
  }
  const dropped = Math.max(0, colors[0].bits - 16);
  const linear = (value: number): number =>
    format.curve ? Math.round(1023 * A_LAW.toLinear(value / 255)) : value >>> dropped;
  const samples = bytesOf(Uint16Array.from(resampled(raster, colors[0]), linear));
  const [red, blue] = reading.whiteBalance ?? measureGains(raster);
  const tags = {
    254: long(0), // the main picture
    256: long(width),
    257: long(height),
    258: shorts(16), // bits per sample
    259: shorts(1), // no compression
    262: shorts(32803), // a colour filter array
    271: text('V4L2'),
    272: text(format.name),
    273: long(HEADER_BYTES), // where the strip is
    274: shorts(1), // upright
    277: shorts(1), // samples per pixel
    278: long(height),
    279: long(samples.length),
    284: shorts(1),
    305: text('Planescope'),
    33421: shorts(2, 2),
    33422: bytes(...[...bayerOrder].map((color) => 'RGB'.indexOf(color))),
    50706: bytes(1, 4, 0, 0), // DNG version
    50707: bytes(1, 1, 0, 0),
    50708: text(`V4L2 ${format.name}`),
    50714: long((reading.blackLevel ?? 0) >>> dropped),
    50717: long(whiteLevel(raster) >>> dropped),
    50721: fractions(10, xyzToSensor([red, 1, blue], reading.colorMatrix)),
    50728: fractions(5, [1 / red, 1, 1 / blue]), // neutral as shot
    50778: shorts(21), // D65
  };
  const start = HEADER_BYTES + samples.length;
  return [joinBytes([ascii('II*\0'), long(start).bytes]), samples, directory(tags, start)];
}
