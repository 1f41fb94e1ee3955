/** The chart's published colours, and how far a colour is from one. */
import {
  convertLabToXyz50,
  convertXyz50ToLab,
  convertXyz50ToXyz65,
  convertXyz65ToXyz50,
  differenceCiede2000,
  modeLab65,
  useMode,
} from 'culori/fn';
import { apply, IDENTITY, invert, product, transpose, type Vector } from '../../color/matrix';
import { SRGB_TO_XYZ } from '../../color/primaries';

export const COLUMNS = 6;
export const ROWS = 4;

/** L*, a* and b* under D50, as X-Rite published them for charts made after November 2014. */
const PUBLISHED: readonly (readonly [name: string, lab: Vector])[] = [
  ['dark skin', [37.54, 14.37, 14.92]],
  ['light skin', [64.66, 19.27, 17.5]],
  ['blue sky', [49.32, -3.82, -22.54]],
  ['foliage', [43.46, -12.74, 22.72]],
  ['blue flower', [54.94, 9.61, -24.79]],
  ['bluish green', [70.48, -32.26, -0.37]],
  ['orange', [62.73, 35.83, 56.5]],
  ['purplish blue', [39.43, 10.75, -45.17]],
  ['moderate red', [50.57, 48.64, 16.67]],
  ['purple', [30.1, 22.54, -20.87]],
  ['yellow green', [71.77, -24.13, 58.19]],
  ['orange yellow', [71.51, 18.24, 67.37]],
  ['blue', [28.37, 15.42, -49.8]],
  ['green', [54.38, -39.72, 32.27]],
  ['red', [42.43, 51.05, 28.62]],
  ['yellow', [81.8, 2.67, 80.41]],
  ['magenta', [50.63, 51.28, -14.12]],
  ['cyan', [49.57, -29.71, -28.32]],
  ['white', [95.19, -1.03, 2.93]],
  ['neutral 8', [81.29, -0.57, 0.44]],
  ['neutral 6.5', [66.89, -0.75, -0.06]],
  ['neutral 5', [50.76, -0.13, 0.14]],
  ['neutral 3.5', [35.63, -0.46, -0.48]],
  ['black', [20.64, 0.07, -0.46]],
];

/** It lies outside sRGB, so its red is below zero. */
export const CYAN = 17;
export const WHITE = 18;
export const BLACK = 23;
export const GREYS = [WHITE, 19, 20, 21, 22, BLACK];

function underD50([x, y, z]: Vector): Vector {
  const adapted = convertXyz65ToXyz50({ x, y, z });
  return [adapted.x, adapted.y, adapted.z];
}

const D65_TO_D50 = transpose([underD50(IDENTITY[0]), underD50(IDENTITY[1]), underD50(IDENTITY[2])]);
const SRGB_TO_D50 = product(D65_TO_D50, SRGB_TO_XYZ);

/** From linear sRGB. */
export function labOf(rgb: Vector): Vector {
  const [x, y, z] = apply(SRGB_TO_D50, rgb);
  const { l, a, b } = convertXyz50ToLab({ x, y, z });
  return [l, a, b];
}

function rgbOf([l, a, b]: Vector): Vector {
  const { x, y, z } = convertXyz50ToXyz65(convertLabToXyz50({ l, a, b }));
  return apply(invert(SRGB_TO_XYZ), [x, y, z]);
}

/** Row by row from dark skin. `rgb` is linear sRGB. */
export const REFERENCE = PUBLISHED.map(([name, lab]) => ({ name, lab, rgb: rgbOf(lab) }));

useMode(modeLab65);
const ciede2000 = differenceCiede2000();

/** culori would convert any other mode to `lab65` first, and so change the numbers that the formula is given. */
const asGiven = ([l, a, b]: Vector) => ({ mode: 'lab65', l, a, b }) as const;

export const deltaE2000 = (first: Vector, second: Vector): number => ciede2000(asGiven(first), asGiven(second));
