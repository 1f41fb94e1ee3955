import { Colorspace } from './colorimetry';
import { apply, diagonal, IDENTITY, invert, mapVector, product, transpose, type Matrix, type Vector } from './matrix';

type Chromaticity = readonly [x: number, y: number];
type Primaries = readonly [red: Chromaticity, green: Chromaticity, blue: Chromaticity, white: Chromaticity];

const D65: Chromaticity = [0.3127, 0.329];
// prettier-ignore
const SRGB: Primaries = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65];
// prettier-ignore
const SMPTE_C: Primaries = [[0.63, 0.34], [0.31, 0.595], [0.155, 0.07], D65];

/** The others share sRGB's primaries or, like raw, have none. */
// prettier-ignore
const PRIMARIES: Partial<Record<number, Primaries>> = {
  [Colorspace.smpte170m]: SMPTE_C,
  [Colorspace.smpte240m]: SMPTE_C,
  [Colorspace.bt878]: SMPTE_C,
  [Colorspace.system470m]: [[0.67, 0.33], [0.21, 0.71], [0.14, 0.08], [0.31, 0.316]],
  [Colorspace.system470bg]: [[0.64, 0.33], [0.29, 0.6], [0.15, 0.06], D65],
  [Colorspace.oprgb]: [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65],
  [Colorspace.bt2020]: [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65],
  [Colorspace.dciP3]: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], [0.314, 0.351]],
};

const BRADFORD: Matrix = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

const xyzOf = ([x, y]: Chromaticity): Vector => [x / y, 1, (1 - x - y) / y];

function toXyz([red, green, blue, white]: Primaries): Matrix {
  const columns = transpose([xyzOf(red), xyzOf(green), xyzOf(blue)]);
  return product(columns, diagonal(apply(invert(columns), xyzOf(white))));
}

export const SRGB_TO_XYZ = toXyz(SRGB);

/** From a colourspace's linear RGB to linear sRGB, with Bradford adaptation of its white to D65. */
export function gamutToSrgb(colorspace: number): Matrix {
  const primaries = PRIMARIES[colorspace];
  if (!primaries) return IDENTITY;
  const from = apply(BRADFORD, xyzOf(primaries[3]));
  const to = apply(BRADFORD, xyzOf(D65));
  const scale = diagonal(mapVector(to, (cone, index) => cone / from[index]));
  return product(invert(SRGB_TO_XYZ), invert(BRADFORD), scale, BRADFORD, toXyz(primaries));
}
