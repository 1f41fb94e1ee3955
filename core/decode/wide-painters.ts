/** The colours of float, signed and 32-bit samples, and of grey with alpha that goes through a curve. */
import { noDataColor } from '../color/colormaps';
import { packColor } from '../color/pack';
import { clamp } from '../common/numbers';
import type { Component } from '../formats/format';
import { blockFinisher } from './floating-point';
import { Block, VECTOR } from './kernels/records';
import { levelPainter, type LevelAlpha } from './level-painter';
import { greyColorizer, levelsFor, opacityOf } from './plain';
import { channelOf } from './raster';
import { exactRows, type Job, type RowPainter } from './rows';

function alphaRows(job: Job, component: Component): LevelAlpha['rows'] {
  const rows = exactRows(job, channelOf(job.raster, component));
  const opacity = opacityOf(job.raster, component);
  const alphas = new Float64Array(job.raster.width);
  return (y) => {
    const values = rows(Math.floor(y / component.down));
    for (let x = 0; x < alphas.length; x++) alphas[x] = opacity(values?.[Math.floor(x / component.across)]);
    return alphas;
  };
}

export function greyLevelPainter(job: Job): RowPainter {
  const { raster } = job;
  const { colors, reading } = raster;
  const colorize = greyColorizer(raster);
  const shades = {
    key: { ...reading, stretch: undefined },
    colorAt: (level: number) => packColor(colorize(level, 1).rgb),
    noData: packColor(noDataColor(reading.colormap ?? 'grey')),
  };
  const alpha = raster.alpha && {
    rows: alphaRows(job, raster.alpha),
    isPremultiplied: reading.alpha === 'premultiplied',
  };
  return levelPainter(job, channelOf(raster, colors[0]), levelsFor(raster, colors[0]), shades, alpha);
}

/** Far outside 0…1, and far inside what single precision holds. */
const FARTHEST_LEVEL = 1e6;
const LANES = VECTOR / Float32Array.BYTES_PER_ELEMENT;
const BLOCK_FLOATS = Block.size / Float32Array.BYTES_PER_ELEMENT;

/** Where a pixel's first channel is among the floats of a row of Blocks. */
const placeOf = (x: number): number => (x >> 2) * BLOCK_FLOATS + (x & 3);

/** Fills the general path's blocks without the kernels, which read only 16-bit samples. */
export function wideColorPainter(job: Job): RowPainter {
  const { scratch, raster } = job;
  const { width, colors } = raster;
  const blocks = scratch.take(16 * width);
  const finish = blockFinisher(job, blocks);
  const feeds = colors.map((component) => ({
    rows: exactRows(job, channelOf(raster, component)),
    ...levelsFor(raster, component),
  }));
  const alphaOf = raster.alpha && alphaRows(job, raster.alpha);
  const noData = packColor(noDataColor('grey'), 0);
  return (y, out) => {
    const floats = new Float32Array(scratch.bytes.buffer, blocks, BLOCK_FLOATS * Math.ceil(width / LANES));
    const holes: number[] = [];
    for (const [index, { rows, zero, span }] of feeds.entries()) {
      const values = rows(y);
      if (!values) return false;
      for (let x = 0; x < width; x++) {
        const isKnown = Number.isFinite(values[x]);
        const level = isKnown ? (values[x] - zero) / span : 0;
        floats[placeOf(x) + LANES * index] = clamp(level, -FARTHEST_LEVEL, FARTHEST_LEVEL);
        if (!isKnown) holes.push(x);
      }
    }
    const alphas = alphaOf?.(y);
    for (let x = 0; x < width; x++) floats[placeOf(x) + LANES * feeds.length] = alphas ? alphas[x] : 1;
    finish(out);
    const pixels = scratch.u32(out, width);
    for (const x of holes) pixels[x] = (pixels[x] & 0xff000000) | noData;
    return true;
  };
}
