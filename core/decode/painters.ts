/** Picks the quickest way to a reading's colours. */
import { Encoding } from '../color/colorimetry';
import { packColor } from '../color/pack';
import { recent } from '../common/memo';
import type { SampleRange } from '../model/reading';
import { chromaTablePainter } from './chroma-table';
import { colorFeeds, type Feed } from './feed';
import { fixedPointPainter } from './fixed-point';
import { floatingPointPainter } from './floating-point';
import { gamutPainter } from './gamut';
import { bilinearPainter, mosaicFeeds } from './mosaic-rows';
import { packedPainter } from './packed';
import { cellPlace, convertsToSrgb, sampleColorizer } from './plain';
import { plainPainter, type MarkingPainter } from './plain-painter';
import { rowSource, type Job, type RowPainter, type RowSource } from './rows';
import { isWide } from './sample-types';
import { developmentOf, isDemosaiced, soleChannel, type Development } from './sensor';
import { isGrey, isMapped, stretchOf } from './stretch';
import { greyLevelPainter, wideColorPainter } from './wide-painters';

const knownTables = recent<Uint32Array>(12);

/** Paints each sample by a table. Samples past 16 bits are told apart by their top 16, which `rows` must give. */
export function tablePainter(
  { scratch }: Job,
  rows: RowSource,
  { width, bits, key }: { width: number; bits: number; key: unknown },
  colorizer: () => (stored: number) => number,
): RowPainter {
  const dropped = Math.max(0, bits - 16);
  const make = (): Uint32Array => {
    const colorOf = colorizer();
    return new Uint32Array(2 ** (bits - dropped)).map((_, index) => colorOf(index * 2 ** dropped));
  };
  const table = scratch.put(knownTables(JSON.stringify([bits, key]), make));
  return (y, out) => {
    const row = rows(y);
    if (row) scratch.kernels.paintFromTable(row, table, out, width);
    return row !== 0;
  };
}

/** Most of a stretch's table is its two end colours, which are worked out once. Zero may have a colour of its own. */
function flatOutside([low, high]: SampleRange, colorOf: (stored: number) => number): (stored: number) => number {
  const below = colorOf(low);
  const above = colorOf(high);
  return (stored) => {
    if (stored > high) return above;
    return stored < low && stored > 0 ? below : colorOf(stored);
  };
}

/** The sample that each pixel shows, in a picture that has one sample a pixel. */
export function singleRows(job: Job): RowSource {
  const { raster, scratch } = job;
  const { width, height } = raster.reading;
  const [component] = raster.colors;
  const sole = soleChannel(raster);
  const cells = sole ? { repeat: 2, step: 2, phase: Math.min(sole.left, width - 1) } : { repeat: 1, step: 1, phase: 0 };
  const stored = rowSource(job, component, { ...cells, lift: Math.min(0, 16 - component.bits) }, width);
  const ofCells: RowSource = (y) => {
    const row = stored(cellPlace(y, sole?.top ?? 0, height));
    const last = row + 2 * (width - 1);
    if (row && cellPlace(width - 1, cells.phase, width) < width - 1) scratch.bytes.copyWithin(last, last - 2, last);
    return row;
  };
  return sole ? ofCells : stored;
}

function singlePainter(job: Job): RowPainter {
  const { raster } = job;
  const { width, colors, reading } = raster;
  return tablePainter(job, singleRows(job), { width, bits: colors[0].bits, key: reading }, () => {
    const colorize = sampleColorizer(raster);
    const packed = (value: number): number => {
      const { rgb, alpha } = colorize(value);
      return packColor(rgb, alpha);
    };
    const stretch = stretchOf(raster);
    return stretch ? flatOutside(stretch, packed) : packed;
  });
}

function widePainter(job: Job): MarkingPainter {
  const { model, components } = job.raster.format;
  if (model === 'grey') return greyLevelPainter(job);
  const isFullSize = components.every(({ across, down }) => across === 1 && down === 1);
  return model === 'rgb' && isFullSize ? wideColorPainter(job) : plainPainter(job);
}

export function colorPainter(job: Job): MarkingPainter {
  const { raster } = job;
  const { format, reading, bayerOrder } = raster;
  if (isWide(format)) return widePainter(job);
  const development = developmentOf(raster);
  const isCurved = development !== undefined || convertsToSrgb(raster) || isMapped(raster);
  if (isGrey(raster) && raster.alpha && isCurved) return greyLevelPainter(job);
  const demosaics = bayerOrder !== undefined && isDemosaiced(raster);
  if (raster.colors.length === 1 && !demosaics && (format.model !== 'grey' || isCurved)) return singlePainter(job);

  if (demosaics && !isCurved && reading.bayerView !== 'malvar' && reading.alpha !== 'premultiplied')
    return bilinearPainter(job, bayerOrder);

  const packed = !isCurved && reading.alpha !== 'premultiplied' ? packedPainter(job) : undefined;
  if (packed) return packed;
  const feeds = demosaics ? mosaicFeeds(job, bayerOrder) : colorFeeds(job);
  const byChroma = convertsToSrgb(raster) ? chromaTablePainter(job, feeds, feedPainter) : undefined;
  return byChroma ?? feedPainter(job, feeds, development);
}

/** From a row of samples for each colour, all the way to RGBA. */
export function feedPainter(job: Job, feeds: Feed[], development?: Development): RowPainter {
  const { raster } = job;
  const { format, color } = raster;
  const isLinear = format.model === 'ycbcr' ? color.ycbcrEnc !== Encoding.constantLuminance : format.model !== 'hsv';
  const isCurved = convertsToSrgb(raster) || isMapped(raster);
  const hasQuickAlpha = !raster.alpha || (!isCurved && raster.reading.alpha === 'straight');
  const quickPainter = isCurved ? gamutPainter : fixedPointPainter;
  const fast = isLinear && !development && hasQuickAlpha ? quickPainter(job, feeds) : undefined;
  return fast ?? floatingPointPainter(job, feeds, development);
}
