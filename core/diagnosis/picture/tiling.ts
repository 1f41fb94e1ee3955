/** Finds 8-bit 4:2:0 whose bytes are in tiles when they are said to be in rows, the reverse, or in other tiles. */
import { amend } from '../../model/amend';
import { layoutFor } from '../../guess/frame-sizes';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { Format } from '../../formats/format';
import { lineEnd, offsetIn, type PlaneLayout } from '../../formats/layout';
import { typedName } from '../../formats/names';
import { FORMATS } from '../../formats/table';
import { scatter } from '../../guess/strides';
import type { Check } from '../check';
import type { PictureSubject } from './subject';

const PLACES = 1500;
const LEAST_SIDE = 64;

const is420 = (format: Format): boolean =>
  format.kind === 'raw' &&
  !format.woven &&
  format.planes.length > 1 &&
  format.planes[0].bytes === format.planes[0].across &&
  format.planes[1].across === 2 &&
  format.planes[1].down === 2;

const ORDERS = FORMATS.filter(
  (format) => format.id === 'NV12' || (format.kind === 'raw' && is420(format) && format.planes[0].arrangement),
);

/** How much luma changes from the left and from above, at columns and rows that are multiples of these. */
function roughness(
  data: Uint8Array,
  luma: PlaneLayout,
  across = 1,
  down = 1,
  rowsApart = 1,
): { sideways: number; downwards: number } {
  const columns = Math.floor((luma.rowBytes - 1) / across);
  const rows = Math.floor((luma.lines - 1) / down);
  const at = (x: number, y: number): number => data[offsetIn(luma, x, y)];
  // The least that a picture is taken to change, so that flat ones compare as equal.
  let sideways = 0.3;
  let downwards = 0.3;
  for (let place = 0; place < PLACES && columns > 0 && rows > 0; place++) {
    const x = across * (1 + Math.floor(scatter(place) * columns));
    const y = down * (1 + Math.floor((place / PLACES) * rows));
    sideways += Math.abs(at(x, y) - at(x - 1, y)) / PLACES;
    downwards += Math.abs(at(x, y) - at(x, Math.max(0, y - rowsApart))) / PLACES;
  }
  return { sideways, downwards };
}

/** Any bytes are smooth inside small tiles, so the seams between tiles count as much as the rest. */
function unevenness(data: Uint8Array, luma: PlaneLayout): number {
  const all = roughness(data, luma);
  return all.sideways + all.downwards + roughness(data, luma, 32).sideways + roughness(data, luma, 1, 32).downwards;
}

function hasSeams(data: Uint8Array, luma: PlaneLayout): boolean {
  const { strideUnit = 1, lineUnit = 1 } = luma.plane.arrangement ?? {};
  const sideways = roughness(data, luma, strideUnit).sideways;
  const downwards = roughness(data, luma, 1, lineUnit).downwards;
  const all = roughness(data, luma);
  return sideways > 2.5 * all.sideways || downwards > 2.5 * all.downwards || downwards > 3 * sideways;
}

/** Dither and line patterns are rough from row to row, but alike in every other. Tiles that are read as rows do not. */
function repeatsDownwards(data: Uint8Array, luma: PlaneLayout): boolean {
  return roughness(data, luma, 1, 1, 2).downwards < 0.7 * roughness(data, luma).downwards;
}

export function tilingFindings({ format, reading, layout, picture: { data, planeSizes } }: Raster): Finding[] {
  const [own] = layout.planes;
  const isHeld = (luma: PlaneLayout): boolean =>
    (luma.plane.arrangement ? luma.start + luma.size : lineEnd(luma, luma.lines - 1)) <= data.length;
  if (!is420(format) || Math.min(reading.width, reading.height) < LEAST_SIDE || !isHeld(own)) return [];
  const best = ORDERS.flatMap(({ id }) => {
    const luma = layoutFor(amend(reading, { format: id }), planeSizes)?.planes[0];
    return luma && isHeld(luma) ? { id, luma, cost: unevenness(data, luma) } : [];
  })
    .sort((a, b) => a.cost - b.cost)
    .at(0);
  const times = best ? unevenness(data, own) / best.cost : 0;
  if (!best || times < 2 || hasSeams(data, best.luma)) return [];
  if (!own.plane.arrangement && repeatsDownwards(data, own)) return [];
  const order = ({ plane }: PlaneLayout): string => plane.arrangement?.name ?? 'plain rows';
  const evidence = `read as ${typedName(best.id)}, neighbouring pixels differ ${times.toFixed(1)} times less`;
  return [
    finding('error', 'wrong-tiling', `The bytes are in ${order(best.luma)}, not ${order(own)}: ${evidence}.`, {
      mend: { format: best.id },
      confidence: 'likely',
    }),
  ];
}

export const tilingCheck: Check<PictureSubject> = {
  codes: {
    'wrong-tiling':
      '8-bit 4:2:0 is stored in tiles but read as rows, or the reverse, or is in other tiles. The picture looks cut into blocks.',
  },
  run: ({ raster }) => tilingFindings(raster),
};
