/** The plain decoder: a pixel's colour in double precision, one step at a time. */
import { isExtendedGamut, levelsOf, Xfer, type Levels } from '../color/colorimetry';
import { colormapOf, noDataColor } from '../color/colormaps';
import { apply, IDENTITY, mapVector, type Vector } from '../color/matrix';
import { hsvToRgb, ycbcrToRgb } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { SRGB, transferOf } from '../color/transfer';
import type { Component } from '../formats/format';
import { clamp } from '../common/numbers';
import type { Colormap } from '../model/reading';
import { takesLevels, whiteLevel, type Raster } from './raster';
import { fullScale } from './sample-types';
import { sampleReader, type SampleReader } from './samples';
import { demosaic, developmentOf, isDemosaiced, linearLevel, mirror, soleChannel, type Development } from './sensor';
import { isDepth, isGrey, isMapped, stretchOf, withStretchFitted } from './stretch';

/** A pixel on its way to the screen, all as fractions. */
export interface Steps {
  /** The samples with their range taken out; for a mosaic, its demosaiced colour. */
  readonly levels: Vector;
  /** R'G'B' before clipping. */
  readonly encoded: Vector;
  /** Linear light: in sRGB's primaries, or after white balance. Present when the reading converts or develops. */
  readonly linear?: Vector;
  /** The grey that a colour map was given. */
  readonly unmapped?: Vector;
  /** A depth of zero, a NaN or an infinity: nothing was measured. */
  readonly isNoData?: boolean;
  readonly rgb: Vector;
  readonly alpha: number;
}

const unit = (value: number): number => clamp(value, 0, 1);

function formatLevels({ color, format }: Raster, component: Component): Levels {
  if (!format.sampleType) return levelsOf(color, format.model, component.name, component.bits);
  const [low, high] = fullScale(format, component);
  return { zero: low, span: high - low };
}

export function levelsFor(raster: Raster, component: Component): Levels {
  const { format, reading } = raster;
  const levels = formatLevels(raster, component);
  if (component.name === 'A') return levels;
  const stretch = stretchOf(raster);
  if (stretch) return { zero: stretch[0], span: stretch[1] - stretch[0] };
  if (format.model === 'bayer' || !takesLevels(format) || !(reading.blackLevel || reading.whiteLevel)) return levels;
  const zero = reading.blackLevel ?? 0;
  return { zero, span: whiteLevel(raster) - zero };
}

/** From a stored alpha to a fraction. One that is lost or is not a number hides nothing. */
export function opacityOf(raster: Raster, alpha: Component): (stored: number | undefined) => number {
  const { zero, span } = formatLevels(raster, alpha);
  return (stored) => (stored === undefined || Number.isNaN(stored) ? 1 : unit((stored - zero) / span));
}

export function convertsToSrgb({ reading, color }: Raster): boolean {
  return !!reading.toSrgb && (color.xferFunc !== Xfer.srgb || gamutToSrgb(color.colorspace) !== IDENTITY);
}

function developed(levels: Vector, { gains, matrix }: Development): Vector {
  const balanced = mapVector(levels, (value, index) => value * gains[index]);
  return matrix ? apply(matrix, mapVector(balanced, unit)) : balanced;
}

/** From levels and alpha to the colour shown. */
export function colorizer(raster: Raster): (levels: Vector, alpha: number) => Steps {
  const { format, color, reading } = raster;
  const toRgb = format.model === 'ycbcr' ? ycbcrToRgb(color.ycbcrEnc) : format.model === 'hsv' ? hsvToRgb : undefined;
  const development = developmentOf(raster);
  const converts = convertsToSrgb(raster);
  const transfer = transferOf(color.xferFunc);
  const gamut = gamutToSrgb(color.colorspace);
  // Only xvYCC gives a meaning to R'G'B' outside 0…1.
  const limit = format.model === 'ycbcr' && isExtendedGamut(color) ? Number : unit;
  return (levels, alpha) => {
    let encoded = toRgb?.(levels) ?? levels;
    if (reading.alpha === 'premultiplied') encoded = mapVector(encoded, (value) => (alpha > 0 ? value / alpha : 0));
    let linear: Vector | undefined;
    if (development) linear = developed(encoded, development);
    else if (converts)
      linear = apply(
        gamut,
        mapVector(encoded, (value) => transfer.toLinear(limit(value))),
      );
    const { fromLinear } = development?.transfer ?? SRGB;
    const rgb = linear ? mapVector(linear, (value) => fromLinear(unit(value))) : mapVector(encoded, unit);
    return { levels, encoded, linear, rgb, alpha };
  };
}

/** From a grey level to the colour shown, through the colour map if there is one. */
export function greyColorizer(raster: Raster): (level: number, alpha: number) => Steps {
  const colorize = colorizer(raster);
  const { colormap = 'grey' } = raster.reading;
  const colorAt = isGrey(raster) && colormap !== 'grey' ? colormapOf(colormap) : undefined;
  return (level, alpha) => {
    const steps = colorize([level, level, level], alpha);
    if (!colorAt) return steps;
    const { levels, encoded, linear, rgb } = steps;
    return { levels, encoded, linear, unmapped: rgb, rgb: colorAt(rgb[0]), alpha };
  };
}

const withNoData = (steps: Steps, colormap: Colormap = 'grey'): Steps => ({
  ...steps,
  isNoData: true,
  rgb: noDataColor(colormap),
});

/** The colour of each value of a picture that has one sample a pixel: grey, a palette's index, or a bare mosaic. */
export function sampleColorizer(raster: Raster): (stored: number, alpha?: number) => Steps {
  const { format, reading, colors } = raster;
  if (format.model === 'indexed') {
    const colorize = colorizer(raster);
    const palette = reading.palette ?? format.palette ?? [];
    return (stored) => {
      const part = (shift: number): number => (((palette[stored] ?? 0xff000000) >>> shift) & 255) / 255;
      return colorize([part(16), part(8), part(0)], reading.alpha && reading.alpha !== 'ignore' ? part(24) : 1);
    };
  }
  const { zero, span } = levelsFor(raster, colors[0]);
  const levelOf = format.model === 'bayer' ? linearLevel(raster) : (stored: number) => (stored - zero) / span;
  const colorize = greyColorizer(raster);
  const hasHoles = isDepth(raster) && isMapped(raster);
  return (stored, alpha = 1) => {
    if (!Number.isFinite(stored)) return withNoData(colorize(0, alpha), reading.colormap);
    const steps = colorize(levelOf(stored), alpha);
    return hasHoles && stored === 0 ? withNoData(steps, reading.colormap) : steps;
  };
}

/** Takes stored coordinates. Undefined where the frame lacks the pixel. */
type PixelDecoder = (x: number, y: number) => Steps | undefined;

function mosaicDecoder(raster: Raster, read: SampleReader): PixelDecoder {
  const { reading, colors, bayerOrder = 'RGGB' } = raster;
  const colorize = colorizer(raster);
  const level = linearLevel(raster);
  return (x, y) => {
    if (read(colors[0], x, y) === undefined) return undefined;
    const at = (dx: number, dy: number): number => {
      const sample = (column: number, row: number): number | undefined =>
        read(colors[0], mirror(column, reading.width), mirror(row, reading.height));
      const inColumn = (column: number): number | undefined => sample(column, y + dy) ?? sample(column, y - dy);
      // The end of a short frame is mirrored like the end of a whole one.
      return level(inColumn(x + dx) ?? inColumn(x - dx) ?? sample(x + dx, y) ?? 0);
    };
    return colorize(demosaic(bayerOrder, reading.bayerView === 'malvar', x, y, at), 1);
  };
}

/** The place in a cell's channel that serves a row or column; an odd last one borrows from the cell before. */
export function cellPlace(index: number, phase: number, count: number): number {
  const place = (index & ~1) + phase;
  return place < count ? place : Math.max(0, place - 2);
}

function alphaReader(raster: Raster, read: SampleReader): (x: number, y: number) => number {
  const { alpha } = raster;
  if (!alpha) return () => 1;
  const opacity = opacityOf(raster, alpha);
  return (x, y) => opacity(read(alpha, x, y));
}

function singleDecoder(raster: Raster, read: SampleReader): PixelDecoder {
  const colorize = sampleColorizer(raster);
  const alphaAt = alphaReader(raster, read);
  const sole = soleChannel(raster);
  const { width, height } = raster.reading;
  return (x, y) => {
    const [column, row] = sole ? [cellPlace(x, sole.left, width), cellPlace(y, sole.top, height)] : [x, y];
    const stored = read(raster.colors[0], column, row);
    return stored === undefined ? undefined : colorize(stored, alphaAt(x, y));
  };
}

function tripleDecoder(raster: Raster, read: SampleReader): PixelDecoder {
  const { colors, format } = raster;
  const alphaAt = alphaReader(raster, read);
  const colorize = colorizer(raster);
  const ranges = colors.map((component) => levelsFor(raster, component));
  return (x, y) => {
    const levels = colors.length === 2 ? [0.5] : [];
    for (const [index, component] of colors.entries()) {
      const stored = read(component, x, y);
      // Luma without its chroma is still worth seeing.
      if (stored === undefined && (index === 0 || format.model !== 'ycbcr')) return undefined;
      levels.push(stored === undefined ? 0 : (stored - ranges[index].zero) / ranges[index].span);
    }
    if (!levels.every(Number.isFinite)) return withNoData(colorize([0, 0, 0], alphaAt(x, y)));
    return colorize([levels[0], levels[1], levels[2]], alphaAt(x, y));
  };
}

/** For a raster whose stretch is fitted. It starts no decoding job, so it can work within one. */
export function storedDecoder(raster: Raster, read = sampleReader(raster)): PixelDecoder {
  if (isDemosaiced(raster)) return mosaicDecoder(raster, read);
  return raster.colors.length === 1 ? singleDecoder(raster, read) : tripleDecoder(raster, read);
}

/** Takes the coordinates of the picture as shown. */
export function plainDecoder(raster: Raster, read = sampleReader(raster)): PixelDecoder {
  const decode = storedDecoder(withStretchFitted(raster), read);
  const { missing = [] } = raster.picture;
  return (x, shownRow) => {
    const y = raster.rows.storedRow(shownRow);
    const isLost = missing.some(
      (rect) => x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height,
    );
    return isLost ? undefined : decode(x, y);
  };
}

/** Grey stripes stand for pixels that never arrived: no camera's fault looks like them. */
export const missingShade = (x: number, y: number): number => ((x + y) & 8 ? 0x58 : 0x30);
export const missingColor = (x: number, y: number): number => 0xff000000 | (missingShade(x, y) * 0x010101);
