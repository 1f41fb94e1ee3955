/** Fractions as one pixel of RGBA bytes. */
export const packColor = (rgb: readonly number[], alpha = 1): number =>
  [...rgb, alpha].reduce((packed, value, index) => packed | (Math.round(255 * value) << (8 * index)), 0);
