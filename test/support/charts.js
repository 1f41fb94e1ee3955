/** Pictures of the 24-patch chart, through a known camera. The colours' arithmetic is culori's. */
import { converter } from 'culori';
import { apply, IDENTITY, invert } from '../../core/color/matrix';
import { SRGB } from '../../core/color/transfer';
import { REFERENCE } from '../../core/measure/chart/reference';
import { noise } from './pixels';
import { rasterFrom } from './samples';
import { drawn } from './scenes';

const toLinear = converter('lrgb');

export const CHART_COLORS = REFERENCE.map(({ lab: [l, a, b] }) => {
  const color = toLinear({ mode: 'lab', l, a, b });
  return [color.r, color.g, color.b];
});

export const SENSOR = {
  matrix: [
    [1.7, -0.5, -0.2],
    [-0.35, 1.6, -0.25],
    [0.05, -0.65, 1.6],
  ],
  gains: [1.9, 1, 1.5],
};

/** A homography. `tilt` is how much farther away each column and each row is than the last. */
export function pose({
  x = 160,
  y = 120,
  pitch = 26,
  degrees = 0,
  tilt = [0, 0],
  squash = 1,
  isMirrored = false,
} = {}) {
  const cos = Math.cos((degrees * Math.PI) / 180) * pitch;
  const sin = Math.sin((degrees * Math.PI) / 180) * pitch;
  const flip = isMirrored ? -1 : 1;
  const forward = [
    [flip * cos + x * tilt[0], -sin * squash + x * tilt[1], x],
    [flip * sin + y * tilt[0], cos * squash + y * tilt[1], y],
    [tilt[0], tilt[1], 1],
  ];
  const backward = invert(forward);
  return {
    pixelOf(column, row) {
      const [across, down, depth] = apply(forward, [column - 2.5, row - 1.5, 1]);
      return { x: across / depth, y: down / depth };
    },
    placeOf(across, down) {
      const [column, row, depth] = apply(backward, [across, down, 1]);
      return [column / depth + 2.5, row / depth + 1.5];
    },
  };
}

const GRAIN = noise(65521, 7);
const TILES = noise(4099, 3);

/** Coloured tiles of about a patch's size: a grid that is no chart. */
function clutter(x, y) {
  const tile = 3 * ((Math.floor(x / 23) * 37 + Math.floor(y / 23)) % 1300);
  if (x % 23 < 3 || y % 23 < 3) return [0.05, 0.05, 0.05];
  return [0.1 + TILES[tile] / 500, 0.1 + TILES[tile + 1] / 500, 0.1 + TILES[tile + 2] / 500];
}

/** Linear sRGB at a point. `light` takes a column and a row. */
export function chartScene({ placeOf } = pose(), { colors = CHART_COLORS, light = () => 1 } = {}) {
  return (x, y) => {
    const [column, row] = placeOf(x, y);
    if (Math.abs(column - 2.5) > 3.2 || Math.abs(row - 1.5) > 2.2) return clutter(x, y);
    const patchColumn = Math.max(0, Math.min(5, Math.round(column)));
    const patchRow = Math.max(0, Math.min(3, Math.round(row)));
    const isPatch = Math.abs(column - patchColumn) < 0.43 && Math.abs(row - patchRow) < 0.43;
    const color = isPatch ? colors[6 * patchRow + patchColumn] : [0.025, 0.025, 0.025];
    return color.map((level) => level * light(column, row));
  };
}

/** Nearly Gaussian, with a deviation of 1. */
function grainAt(index) {
  const at = (3 * index) % 65519;
  return (GRAIN[at] + GRAIN[at + 1] + GRAIN[at + 2] - 382.5) / 128;
}

/** A 12-bit mosaic. `black` and `grain` are in stored values. */
export function mosaicOf(scene, options = {}) {
  const { width = 320, height = 240, exposure = 0.8, black = 0, grain = 0, white = 4095, order = 'RGGB' } = options;
  const { matrix = IDENTITY, gains } = options.sensor ?? SENSOR;
  const toSensor = invert(matrix);
  const samples = new Uint16Array(width * height).map((_, at) => {
    const x = at % width;
    const y = Math.floor(at / width);
    const channel = 'RGB'.indexOf(order[2 * (y & 1) + (x & 1)]);
    const level = (exposure * apply(toSensor, scene(x + 0.5, y + 0.5))[channel]) / gains[channel];
    return Math.max(0, Math.min(white, Math.round(black + (4095 - black) * level + grain * grainAt(at))));
  });
  return rasterFrom(new Uint8Array(samples.buffer), { format: 'RG12', width, height, ...options.reading });
}

/** As a true sRGB camera would deliver it, unless it has another `curve`. */
export function processedOf(scene, format, { width = 320, height = 240, curve = SRGB.fromLinear } = {}) {
  const reading = { format, width, height };
  const colorAt = (x, y) => scene(x + 0.5, y + 0.5).map((level) => curve(Math.max(0, Math.min(1, 0.9 * level))));
  return rasterFrom(drawn(reading, colorAt), reading);
}
