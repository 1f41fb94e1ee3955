/** Single pixels of any colour format. */
import { levelsOf, type Levels } from '../../color/colorimetry';
import { dot, mapVector, type Vector } from '../../color/matrix';
import { hsvToRgb, ycbcrMatrix } from '../../color/models';
import { whiteLevel, type Raster } from '../../decode/raster';
import { isWide } from '../../decode/sample-types';
import { sampleReader } from '../../decode/samples';
import { hasSmallIntegers, quickReader, type QuickReader } from '../../diagnosis/picture/quick-samples';
import type { Component } from '../../formats/format';

export const hasColor = ({ format, colors, bayerOrder }: Raster): boolean =>
  bayerOrder !== undefined || (colors.length === 3 && format.model !== 'grey');

export const readsQuickly = (raster: Raster): boolean => hasSmallIntegers(raster) && !raster.format.signed;

function componentReader(raster: Raster, component: Component): QuickReader {
  if (readsQuickly(raster)) return quickReader(raster, component);
  const read = sampleReader(raster);
  return (x, y) => read(component, x, y) || 0;
}

/**
 * A pixel's three stored values, or the red, green and blue of a mosaic's cell. It keeps to even columns, so that bars
 * stay flat when luma is mistaken for chroma.
 */
export function storedReader(raster: Raster): (x: number, y: number) => Vector {
  const { bayerOrder, colors, rows } = raster;
  const [first, second, third] = colors.map((color) => componentReader(raster, color));
  if (!bayerOrder) {
    return (x, y) => {
      const row = rows.storedRow(y);
      return [first(x & ~1, row), second(x & ~1, row), third(x & ~1, row)];
    };
  }
  const places: Vector = [bayerOrder.indexOf('R'), bayerOrder.indexOf('G'), bayerOrder.indexOf('B')];
  return (x, y) => mapVector(places, (place) => first((x & ~1) + (place & 1), (rows.storedRow(y) & ~1) + (place >> 1)));
}

/** Of each of the three stored values. */
export function levelsIn(raster: Raster): Levels[] {
  const { format, color, colors, reading, bayerOrder } = raster;
  if (!bayerOrder && !isWide(format)) return colors.map(({ name, bits }) => levelsOf(color, format.model, name, bits));
  const zero = reading.blackLevel ?? 0;
  const levels = { zero, span: whiteLevel(raster) - zero };
  return [levels, levels, levels];
}

/** From stored values to R'G'B', unclipped. Constant luminance is taken for BT.601, which keeps the hues. */
export function roughRgb(raster: Raster): (stored: Vector) => Vector {
  const [a, b, c] = levelsIn(raster);
  const { model } = raster.format;
  const [red, green, blue] = ycbcrMatrix(raster.color.ycbcrEnc);
  return (stored) => {
    const shares: Vector = [
      (stored[0] - a.zero) / a.span,
      (stored[1] - b.zero) / b.span,
      (stored[2] - c.zero) / c.span,
    ];
    if (model === 'ycbcr') return [dot(red, shares), dot(green, shares), dot(blue, shares)];
    return model === 'hsv' ? hsvToRgb(shares) : shares;
  };
}
