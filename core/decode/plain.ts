/** The plain decoder: a pixel's colour in double precision, one step at a time. */
import { isExtendedGamut, levelsOf, Xfer, type Levels } from '../color/colorimetry';
import { colormapOf, noDataColor } from '../color/colormaps';
import { apply, IDENTITY, mapVector, type Vector } from '../color/matrix';
import { hsvToRgb, ycbcrToRgb } from '../color/models';
import { gamutToSrgb } from '../color/primaries';
import { SRGB, transferOf } from '../color/transfer';
import type { Component } from '../formats/format';
import { clamp } from '../common/numbers';
import type { Raster } from './raster';
import { sampleReader, type SampleReader } from './samples';
import { demosaic, developmentOf, isDemosaiced, linearLevel, mirror, soleChannel } from './sensor';
import { isDepth, isMapped, stretchOf, withStretchFitted } from './stretch';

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
  /** A depth of zero, which was not measured. */
  readonly isNoData?: boolean;
  readonly rgb: Vector;
  readonly alpha: number;
}

const unit = (value: number): number => clamp(value, 0, 1);

export function levelsFor(raster: Raster, { name, bits }: Component): Levels {
  const { color, format, reading } = raster;
  const stretch = stretchOf(raster);
  if (stretch) return { zero: stretch[0], span: stretch[1] - stretch[0] };
  const levels = levelsOf(color, format.model, name, bits);
  if (format.model !== 'grey' || !reading.blackLevel) return levels;
  return { zero: reading.blackLevel, span: 2 ** bits - 1 - reading.blackLevel };
}

export function convertsToSrgb({ reading, color }: Raster): boolean {
  return !!reading.toSrgb && (color.xferFunc !== Xfer.srgb || gamutToSrgb(color.colorspace) !== IDENTITY);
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
    if (development) linear = mapVector(encoded, (value, index) => value * development.gains[index]);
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

/** The colour of each value of a picture that has one sample a pixel: grey, a palette's index, or a bare mosaic. */
export function sampleColorizer(raster: Raster): (stored: number) => Steps {
  const { format, reading, colors } = raster;
  const colorize = colorizer(raster);
  if (format.model === 'indexed') {
    const palette = reading.palette ?? format.palette ?? [];
    return (stored) => {
      const part = (shift: number): number => (((palette[stored] ?? 0xff000000) >>> shift) & 255) / 255;
      return colorize([part(16), part(8), part(0)], reading.alpha && reading.alpha !== 'ignore' ? part(24) : 1);
    };
  }
  const { zero, span } = levelsFor(raster, colors[0]);
  const levelOf = format.model === 'bayer' ? linearLevel(raster) : (stored: number) => (stored - zero) / span;
  const asGrey = (stored: number): Steps => {
    const level = levelOf(stored);
    return colorize([level, level, level], 1);
  };
  return isMapped(raster) ? throughColormap(raster, asGrey) : asGrey;
}

function throughColormap(raster: Raster, asGrey: (stored: number) => Steps): (stored: number) => Steps {
  const { colormap = 'grey' } = raster.reading;
  const colorAt = colormapOf(colormap);
  const hasHoles = isDepth(raster);
  return (stored) => {
    const steps = asGrey(stored);
    if (hasHoles && stored === 0) return { ...steps, isNoData: true, rgb: noDataColor(colormap) };
    if (colormap === 'grey') return steps;
    const { levels, encoded, linear, rgb, alpha } = steps;
    return { levels, encoded, linear, unmapped: rgb, rgb: colorAt(rgb[0]), alpha };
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
      const column = mirror(x + dx, reading.width);
      const sample = (row: number): number | undefined => read(colors[0], column, mirror(row, reading.height));
      // The end of a short frame is mirrored like the end of a whole one.
      return level(sample(y + dy) ?? sample(y - dy) ?? sample(y) ?? 0);
    };
    return colorize(demosaic(bayerOrder, reading.bayerView === 'malvar', x, y, at), 1);
  };
}

/** The place in a cell's channel that serves a row or column; an odd last one borrows from the cell before. */
export function cellPlace(index: number, phase: number, count: number): number {
  const place = (index & ~1) + phase;
  return place < count ? place : Math.max(0, place - 2);
}

function singleDecoder(raster: Raster, read: SampleReader): PixelDecoder {
  const colorize = sampleColorizer(raster);
  const sole = soleChannel(raster);
  const { width, height } = raster.reading;
  return (x, y) => {
    const [column, row] = sole ? [cellPlace(x, sole.left, width), cellPlace(y, sole.top, height)] : [x, y];
    const stored = read(raster.colors[0], column, row);
    return stored === undefined ? undefined : colorize(stored);
  };
}

function tripleDecoder(raster: Raster, read: SampleReader): PixelDecoder {
  const { colors, alpha, format } = raster;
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
    return colorize([levels[0], levels[1], levels[2]], alpha ? (read(alpha, x, y) ?? 0) / (2 ** alpha.bits - 1) : 1);
  };
}

/** Takes the coordinates of the picture as shown. */
export function plainDecoder(raster: Raster, read = sampleReader(raster)): PixelDecoder {
  const make = isDemosaiced(raster) ? mosaicDecoder : raster.colors.length === 1 ? singleDecoder : tripleDecoder;
  const decode = make(withStretchFitted(raster), read);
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
