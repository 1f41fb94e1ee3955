/** Between R'G'B' and the other colour models, all as fractions: Y' and H in 0…1, Cb and Cr in −0.5…0.5. */
import { Encoding } from './colorimetry';
import { apply, dot, invert, mapVector, type Matrix, type Vector } from './matrix';
import { REC709 } from './transfer';

export const BT709_WEIGHTS: Vector = [0.2126, 0.7152, 0.0722];
const BT2020_WEIGHTS: Vector = [0.2627, 0.678, 0.0593];

/** Linear green from linear R, Y and B. */
export const CONSTANT_LUMINANCE_GREEN = mapVector(
  [-BT2020_WEIGHTS[0], 1, -BT2020_WEIGHTS[2]],
  (weight) => weight / BT2020_WEIGHTS[1],
);

const LUMA_WEIGHTS: Partial<Record<number, Vector>> = {
  [Encoding.bt709]: BT709_WEIGHTS,
  [Encoding.xv709]: BT709_WEIGHTS,
  [Encoding.bt2020]: BT2020_WEIGHTS,
  [Encoding.smpte240m]: [0.2122, 0.7013, 0.0865],
};

export function ycbcrMatrix(encoding: number): Matrix {
  const [r, g, b] = LUMA_WEIGHTS[encoding] ?? [0.299, 0.587, 0.114];
  return [
    [1, 0, 2 * (1 - r)],
    [1, (-2 * b * (1 - b)) / g, (-2 * r * (1 - r)) / g],
    [1, 2 * (1 - b), 0],
  ];
}

export function ycbcrToRgb(encoding: number): (ycbcr: Vector) => Vector {
  if (encoding !== Encoding.constantLuminance) {
    const matrix = ycbcrMatrix(encoding);
    return (ycbcr) => apply(matrix, ycbcr);
  }
  return ([y, cb, cr]) => {
    const r = y + cr * (cr > 0 ? 0.9936 : 1.7184);
    const b = y + cb * (cb > 0 ? 1.5816 : 1.9404);
    return [r, REC709.fromLinear(dot(CONSTANT_LUMINANCE_GREEN, mapVector([r, y, b], REC709.toLinear))), b];
  };
}

export function rgbToYcbcr(encoding: number): (rgb: Vector) => Vector {
  if (encoding !== Encoding.constantLuminance) {
    const matrix = invert(ycbcrMatrix(encoding));
    return (rgb) => apply(matrix, rgb);
  }
  return (rgb) => {
    const y = REC709.fromLinear(dot(BT2020_WEIGHTS, mapVector(rgb, REC709.toLinear)));
    const r = rgb[0] - y;
    const b = rgb[2] - y;
    return [y, b / (b > 0 ? 1.5816 : 1.9404), r / (r > 0 ? 0.9936 : 1.7184)];
  };
}

export function hsvToRgb([hue, saturation, value]: Vector): Vector {
  return mapVector([5, 3, 1], (phase) => {
    const sector = (phase + 6 * hue) % 6;
    return value * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1)));
  });
}

export function rgbToHsv([r, g, b]: Vector): Vector {
  const value = Math.max(r, g, b);
  const chroma = value - Math.min(r, g, b);
  if (chroma === 0) return [0, 0, value];
  const sector = value === r ? (g - b) / chroma + 6 : value === g ? (b - r) / chroma + 2 : (r - g) / chroma + 4;
  return [(sector % 6) / 6, chroma / value, value];
}
