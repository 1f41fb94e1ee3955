/** Tells test patterns, text and other drawn pictures, whose few hard edges mislead a code length. */
import type { Raster } from '../decode/raster';
import { sampleReader } from '../decode/samples';
import type { Component } from '../formats/format';
import { times } from '../common/numbers';
import { scatter } from './strides';

const PLACES = 500;

/** True when nearly every sample is like its neighbours or at an end, or nearly every RGB pixel is grey. */
export function looksOrderly(raster: Raster): boolean {
  const { colors, format, reading } = raster;
  const read = sampleReader(raster);
  const level = (component: Component, x: number, y: number): number =>
    (read(component, x, y) ?? 0) / (2 ** component.bits - 1);
  const step = ({ bits }: Component): number => 1.01 / (2 ** Math.min(8, bits) - 1);
  const shareThat = (holds: (x: number, y: number) => boolean): number =>
    times(PLACES, (place) =>
      holds(Math.floor(scatter(place) * (reading.width - 4)), Math.floor((place / PLACES) * (reading.height - 4))),
    ).filter(Boolean).length / PLACES;

  const reach = raster.bayerOrder ? 2 : 1;
  const isCalm = (color: Component, x: number, y: number): boolean => {
    const here = level(color, x, y);
    const near = [level(color, x + reach * color.across, y), level(color, x, y + reach * color.down)];
    return here === 0 || here === 1 || near.every((other) => Math.abs(other - here) <= step(color));
  };
  const isGrey = (x: number, y: number): boolean =>
    colors.every((color) => Math.abs(level(color, x, y) - level(colors[0], x, y)) <= 1.5 * step(colors[0]));
  return (
    colors.every((color) => shareThat((x, y) => isCalm(color, x, y)) > 0.8) ||
    (format.model === 'rgb' && shareThat(isGrey) > 0.95)
  );
}
