import type { Vector } from '../../core/color/matrix';

export const cssColor = (rgb: Vector): string => `rgb(${rgb.map((value) => Math.round(255 * value)).join(' ')})`;
