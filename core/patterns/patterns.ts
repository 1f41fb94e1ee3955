/** The virtual camera's pictures, as horizontal bands whose colour depends only on the column. */
import type { Vector } from '../color/matrix';
import { hsvToRgb } from '../color/models';
import { times } from '../common/numbers';

export interface Band {
  /** Its share of the height, against the other bands. */
  readonly weight: number;
  readonly moves?: boolean;
  /** `x` runs from 0 to 1. */
  colorAt(x: number, frame: number): Vector;
}

const grey = (level: number): Vector => [level, level, level];
const BLACK = grey(0);
const WHITE = grey(1);
const SLATE = grey(0.12);

function bars(weight: number, level: number): Band {
  const colors = [7, 6, 3, 2, 5, 4, 1, 0].map((bits): Vector => [
    level * (bits >> 2),
    level * ((bits >> 1) & 1),
    level * (bits & 1),
  ]);
  return { weight, colorAt: (x) => colors[Math.floor(8 * x)] };
}

const ramp = (weight: number, tint: Vector): Band => ({
  weight,
  colorAt: (x) => [x * tint[0], x * tint[1], x * tint[2]],
});
const hues = (weight: number): Band => ({ weight, colorAt: (x) => hsvToRgb([x, 0.8, 0.9]) });
const squares = (phase: number): Band => ({
  weight: 8,
  colorAt: (x) => ((Math.floor(20 * x) + phase) % 2 ? WHITE : BLACK),
});

const FRAMES_ACROSS = 120;
const runner: Band = {
  weight: 7,
  moves: true,
  colorAt: (x, frame) => ((x + 1 - (frame % FRAMES_ACROSS) / FRAMES_ACROSS) % 1 < 0.05 ? WHITE : SLATE),
};

const LABEL = [
  '# # ### ##  ### # #  #  #  ',
  '# #  #  # #  #  # # # # #  ',
  '# #  #  ##   #  # # ### #  ',
  '# #  #  # #  #  # # # # #  ',
  ' #  ### # #  #  ### # # ###',
];
const label = ['', ...LABEL, ''].map((row): Band => ({
  weight: row ? 1.5 : 3,
  colorAt: (x) => (row[Math.floor(117 * x) - 45] === '#' ? WHITE : SLATE),
}));

export const PATTERNS: readonly { readonly name: string; readonly bands: readonly Band[] }[] = [
  { name: 'Colour bars', bands: [bars(56, 1), bars(8, 0.75), hues(8), ramp(8, WHITE), runner, ...label] },
  {
    name: 'Ramps',
    bands: [ramp(16, WHITE), ramp(16, [1, 0, 0]), ramp(16, [0, 1, 0]), ramp(16, [0, 0, 1]), hues(16), runner, ...label],
  },
  { name: 'Checkerboard', bands: [...times(10, squares), runner, ...label] },
];
