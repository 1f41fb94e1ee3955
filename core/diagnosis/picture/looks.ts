/** Marks that a picture bears only when it is read rightly, and that a code length overlooks. */
import { isSensorData, type Raster } from '../../decode/raster';
import type { Component } from '../../formats/format';
import { meanOver, quickReader } from './quick-samples';

const PLACES = 600;
/** Four levels of each colour. */
const MOST_DITHER_VALUES = 64;

/** Grey in a colour format, as from an infrared camera. Bytes of another format would not be neutral by chance. */
export function isColourless(raster: Raster): boolean {
  const { format, colors } = raster;
  if (format.model !== 'ycbcr' && format.model !== 'rgb') return false;
  const levels = colors.map((color) => {
    const read = quickReader(raster, color);
    return (x: number, y: number): number => read(x, y) / 2 ** color.bits;
  });
  const step = 1.5 / 2 ** Math.min(8, ...colors.map(({ bits }) => bits));
  const isNeutral = (x: number, y: number): boolean => {
    const neutral = format.model === 'rgb' ? levels[0](x, y) : 0.5;
    return levels.slice(1).every((level) => Math.abs(level(x, y) - neutral) <= step);
  };
  return meanOver(raster, PLACES, 0, (x, y) => Number(isNeutral(x, y))) > 0.97;
}

/** Screenshots, text and enlarged pictures repeat their samples exactly, both across and down. */
export function repeatsSamples(raster: Raster): boolean {
  const reach = raster.bayerOrder ? 2 : 1;
  const repeats = (color: Component, across: number, down: number): boolean => {
    const read = quickReader(raster, color);
    return meanOver(raster, PLACES, 4, (x, y) => Number(read(x, y) === read(x + across, y + down))) > 0.45;
  };
  return raster.colors.every((color) => repeats(color, reach, 0) && repeats(color, 0, reach));
}

/** Ordered dither repeats within 4 pixels, both across and down. So do mosaics and misread words, but by large steps among many values. */
export function isDithered(raster: Raster): boolean {
  if (isSensorData(raster.format)) return false;
  const read = quickReader(raster, raster.colors[0]);
  const stepTo = (across: number, down: number): number =>
    meanOver(raster, PLACES, 4, (x, y) => Math.abs(read(x, y) - read(x + across, y + down)));
  const isSlight = stepTo(1, 0) < Math.max(2, 2 ** raster.colors[0].bits / 16);
  const values = new Set<number>();
  meanOver(raster, PLACES, 0, (x, y) => values.add(read(x, y)).size);
  return (
    (isSlight || values.size <= MOST_DITHER_VALUES) &&
    stepTo(4, 0) < 0.8 * stepTo(1, 0) &&
    stepTo(0, 4) < 0.8 * stepTo(0, 1)
  );
}
