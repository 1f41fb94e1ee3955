/** Picks the quickest way to a reading's colours that is right to 16 bits. */
import { Encoding, isExtendedGamut } from '../color/colorimetry';
import { diagonal } from '../color/matrix';
import { gamutToSrgb } from '../color/primaries';
import { SRGB, transferOf, type Segments } from '../color/transfer';
import { recent } from '../common/memo';
import { colorFeeds, matrixTerms, type Feed } from './feed';
import { BlockSteps, blockFiller } from './floating-point';
import { packRecord } from './kernel-record';
import { Block, DeepGains, PowerCurve } from './kernels/records';
import { floatMosaicFiller, isExactIn16Bits, mosaicFeeds } from './mosaic-rows';
import { singleRows } from './painters';
import { convertsToSrgb, sampleColorizer } from './plain';
import type { Raster } from './raster';
import type { Job, RowPainter } from './rows';
import { isWide } from './sample-types';
import type { Pointer } from './scratch';
import { developmentOf, isDemosaiced } from './sensor';

const WHITE = 65535;
const knownTables = recent<Uint16Array>(4);

const isSingle = (raster: Raster): boolean => raster.colors.length === 1 && !isDemosaiced(raster);

/** False for what only the plain decoder gets right: samples past 16 bits, PQ, and grey with alpha. */
export function hasDeepPainter(raster: Raster): boolean {
  const { format, color } = raster;
  if (isWide(format) || format.components.some(({ bits }) => bits > 16)) return false;
  if (isSingle(raster)) return !raster.alpha;
  return !convertsToSrgb(raster) || transferOf(color.xferFunc).segments !== undefined;
}

function tablePainter(job: Job): RowPainter {
  const { scratch, raster } = job;
  const values = 2 ** raster.colors[0].bits;
  const make = (): Uint16Array => {
    const colorize = sampleColorizer(raster);
    const table = new Uint16Array(4 * values);
    for (let stored = 0; stored < values; stored++) {
      const { rgb, alpha } = colorize(stored);
      for (let index = 0; index < 3; index++) table[4 * stored + index] = Math.round(WHITE * rgb[index]);
      table[4 * stored + 3] = Math.round(WHITE * alpha);
    }
    return table;
  };
  const table = scratch.put(knownTables(JSON.stringify(raster.reading), make));
  const rows = singleRows(job);
  return (y, out) => {
    const row = rows(y);
    if (row) scratch.kernels.deepFromTable(row, table, out, raster.width);
    return row !== 0;
  };
}

function matrixPainter({ scratch, raster }: Job, feeds: Feed[]): RowPainter {
  const gains = scratch.put(
    packRecord(
      DeepGains,
      matrixTerms(raster, feeds, (value) => Float32Array.of(WHITE * value)),
    ),
  );
  const convert = raster.format.model === 'ycbcr' ? scratch.kernels.deepYcbcr : scratch.kernels.deepRgb;
  const [firstRows, secondRows, thirdRows] = feeds.map((feed) => feed.rows());
  return (y, out) => {
    const first = firstRows(y);
    const second = secondRows(y);
    const third = thirdRows(y);
    if (!first || !second || !third) return false;
    convert(first, second, third, gains, out, raster.width);
    return true;
  };
}

function powerCurve({ slope, knee, lift, power }: Segments, isToLinear: boolean): Uint8Array {
  const terms = isToLinear
    ? [slope * knee, 1 / slope, 1 / (1 + lift), lift / (1 + lift), 1 / power, 1, 0]
    : [knee, slope, 1, 0, power, 1 + lift, -lift];
  const [end, gain, gainBefore, liftBefore, exponent, gainAfter, liftAfter] = terms.map((term) =>
    Float32Array.of(term),
  );
  return packRecord(PowerCurve, {
    knee: end,
    slope: gain,
    gainBefore,
    liftBefore,
    power: exponent,
    gainAfter,
    liftAfter,
  });
}

/** The plain decoder's steps, with curves that are worked out and not looked up. */
function exactSteps(job: Job, blocks: Pointer): BlockSteps {
  const { scratch, raster } = job;
  const { format, color } = raster;
  const steps = new BlockSteps(job, blocks);
  const bend = (segments: Segments | undefined, isToLinear: boolean): void => {
    const curve = scratch.put(powerCurve(segments!, isToLinear));
    for (const channel of [Block.first, Block.second, Block.third])
      steps.add(() => scratch.kernels.applyPower(blocks + channel, raster.width, curve));
  };
  steps.toRgb(({ segments }, isToLinear) => bend(segments, isToLinear));
  const development = developmentOf(raster);
  if (development) {
    steps.multiply(diagonal(development.gains));
    steps.correct(development.matrix);
    bend(development.transfer.segments, false);
  } else if (convertsToSrgb(raster)) {
    if (format.model !== 'ycbcr' || !isExtendedGamut(color)) steps.clamp();
    bend(transferOf(color.xferFunc).segments, true);
    steps.multiply(gamutToSrgb(color.colorspace));
    bend(SRGB.segments, false);
  }
  return steps;
}

/** For a raster that `hasDeepPainter`. Its rows have eight bytes a pixel. */
export function deepPainter(job: Job): RowPainter {
  const { scratch, raster } = job;
  const { format, color, reading, bayerOrder, width } = raster;
  if (isSingle(raster)) return tablePainter(job);
  const isCurved = convertsToSrgb(raster) || !!(bayerOrder && reading.develop);
  const isLinear = format.model === 'ycbcr' ? color.ycbcrEnc !== Encoding.constantLuminance : format.model !== 'hsv';
  if (isLinear && !isCurved && !raster.alpha) {
    if (!bayerOrder) return matrixPainter(job, colorFeeds(job));
    if (isExactIn16Bits(job)) return matrixPainter(job, mosaicFeeds(job, bayerOrder));
  }
  const blocks = scratch.take(16 * width);
  const steps = exactSteps(job, blocks);
  const fill = bayerOrder ? floatMosaicFiller(job, bayerOrder, blocks) : blockFiller(job, colorFeeds(job), blocks);
  return (y, out) => {
    if (!fill(y)) return false;
    steps.run();
    scratch.kernels.packDeep(blocks, out, width);
    return true;
  };
}
