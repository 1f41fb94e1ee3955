/** Stored samples as a NumPy array of their own type. */
import { alignUp, bytesOf } from '../common/numbers';
import type { Raster } from '../decode/raster';
import { halfWord } from '../decode/sample-types';
import { resampled } from './arrays';
import { ascii } from './images';

/** By NumPy's name for the type. JavaScript has no array of halves, so theirs holds their bits. */
const ARRAYS = {
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
};
const KINDS = { unsigned: 'u', signed: 'i', float: 'f' };

/** Height × width for one sample a pixel; else height × width × components, with subsampled ones repeated. */
export function npyFile(raster: Raster): Uint8Array[] {
  const { format, width, height } = raster;
  const components = format.parts ? raster.colors : format.components;
  const count = components.length;
  const bytes = [1, 2, 4].find((size) => components.every(({ bits }) => bits <= 8 * size)) ?? 8;
  const type = `${KINDS[format.sampleType ?? 'unsigned']}${bytes}` as keyof typeof ARRAYS;
  const samples = new ARRAYS[type](width * height * count);
  const isHalf = type === 'f2';
  for (const [index, component] of components.entries()) {
    const values = resampled(raster, component);
    for (let at = 0; at < values.length; at++) samples[at * count + index] = isHalf ? halfWord(values[at]) : values[at];
  }
  const shape = [height, width, ...(count > 1 ? [count] : [])].join(', ');
  const fields = `{'descr': '${bytes === 1 ? '|' : '<'}${type}', 'fortran_order': False, 'shape': (${shape}), }`;
  const header = `${fields.padEnd(alignUp(fields.length + 11, 64) - 11)}\n`;
  return [ascii(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`), bytesOf(samples)];
}
