/** The 24-patch chart in its maker's nominal sRGB, for tests and benchmarks that run without the TypeScript sources. */
const PATCHES = `
  735244 c29682 627a9d 576c43 8580b1 67bdaa
  d67e2c 505ba6 c15a63 5e3c6c 9dbc40 e0a32e
  383d96 469449 af363c e7c71f bb5695 0885a1
  f3f3f2 c8c8c8 a0a0a0 7a7a79 555555 343434`
  .trim()
  .split(/\s+/)
  .map((digits) => [...Buffer.from(digits, 'hex')]);

const WALL = [120, 120, 120];
const CARD = [25, 25, 25];
const GAP = 0.08;

/** Gives 8-bit sRGB at a pixel. The chart is 6 by 4 times `pitch`. */
export const printedChart = (left, top, pitch) => (x, y) => {
  const column = (x - left) / pitch;
  const row = (y - top) / pitch;
  if (column < -GAP || column >= 6 + GAP || row < -GAP || row >= 4 + GAP) return WALL;
  const isInGap = [column, row].some((place) => Math.abs(place - Math.round(place)) <= GAP);
  return isInGap ? CARD : PATCHES[6 * Math.floor(row) + Math.floor(column)];
};
