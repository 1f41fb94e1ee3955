/** One point of a photon transfer curve, from two frames of the same light. */
import type { Raster } from '../../decode/raster';
import { isSensorData } from '../../decode/raster';
import { noElectrons } from '../../diagnosis/measuring/transfer';
import type { Circumstances } from '../measurement';
import { planesOf, type Plane } from '../planes/plane';
import { cellMeans, meanOf } from '../planes/stack';

const LEAST_SIDE = 16;
const BLOCK = 8;

export interface Level {
  readonly mean: number;
  /** Half that of the frames' difference, which holds no fixed pattern. */
  readonly variance: number;
  /** How far the second frame's mean is from the first's. */
  readonly change: number;
  /** The share of the variance that whole blocks have in common, as when the scene moves. */
  readonly patchiness: number;
  /** The deviation of the blocks' own means. */
  readonly unevenness: number;
}

/** The colours of a mosaic fill up at different exposures, so one green stands for it. */
export function transferPlane(raster: Raster, { region, isCompressed }: Circumstances): Plane {
  if (isCompressed || !isSensorData(raster.format)) throw noElectrons();
  const planes = planesOf(raster, region, LEAST_SIDE);
  return planes.find(({ name }) => name[0] === 'G') ?? planes[0];
}

function varianceOf(values: Float32Array | Float64Array): number {
  const middle = meanOf(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - middle) ** 2;
  return squares / values.length;
}

export function levelOf({ width, height }: Plane, first: Float32Array, second: Float32Array): Level {
  const difference = new Float32Array(first.length);
  for (let index = 0; index < first.length; index++) difference[index] = second[index] - first[index];
  const blocksOf = (values: Float32Array): Float64Array =>
    cellMeans(values, width, Math.floor(width / BLOCK), Math.floor(height / BLOCK));
  const change = meanOf(difference);
  const spread = varianceOf(difference);
  return {
    mean: meanOf(first) + change / 2,
    variance: spread / 2,
    change,
    patchiness: spread > 0 ? varianceOf(blocksOf(difference)) / spread : 0,
    unevenness: Math.sqrt(varianceOf(blocksOf(first))),
  };
}
