/** Settles which samples are red and which are blue. */
import { linearFit, weightedSum } from '../../analysis/linear-fit';
import { deviation, mean } from '../../analysis/statistics';
import { dot, mapVector, type Vector } from '../../color/matrix';
import { BT709_WEIGHTS, rgbToYcbcr, ycbcrToRgb } from '../../color/models';
import { SRGB } from '../../color/transfer';
import type { Raster } from '../../decode/raster';
import type { Disorder } from '../../diagnosis/measuring/chart';
import { BAYER_ORDERS, type BayerOrder } from '../../formats/format';
import type { Patch } from './patches';
import { GREYS, REFERENCE } from './reference';

export interface Ordered {
  /** In the true order: a mosaic's stored values, or else R'G'B'. */
  readonly colors: readonly Vector[];
  readonly disorder?: Disorder;
}

const WANTED = REFERENCE.map(({ rgb }) => mapVector(rgb, (level) => SRGB.fromLinear(Math.max(0, level))));

/** Red less blue and green less both, of each patch, with each channel scaled so that the greys have none. */
function opponentsOf(colors: readonly Vector[]): { redBlue: number[]; green: number[] } {
  const greys = [0, 1, 2].map((channel) => GREYS.map((patch) => colors[patch][channel]));
  const middles = greys.map(mean);
  const spreads = greys.map(deviation);
  const even = colors.map((color) => mapVector(color, (level, at) => (level - middles[at]) / spreads[at]));
  return {
    redBlue: even.map(([red, , blue]) => red - blue),
    green: even.map(([red, green, blue]) => green - (red + blue) / 2),
  };
}

const WANTED_OPPONENTS = opponentsOf(WANTED);

function correlation(a: readonly number[], b: readonly number[]): number {
  const together = mean(a.map((value, at) => value * b[at])) - mean(a) * mean(b);
  return together / (deviation(a) * deviation(b)) || 0;
}

/** Near 1 where the hues are the chart's. Sensors have 0.3 or more of its colourfulness, and grey pictures none. */
function hueAgreement(colors: readonly Vector[]): number {
  const { redBlue, green } = opponentsOf(colors);
  if (!(deviation(redBlue) > 0.05 * deviation(WANTED_OPPONENTS.redBlue))) return 0;
  return (2 * correlation(redBlue, WANTED_OPPONENTS.redBlue) + correlation(green, WANTED_OPPONENTS.green)) / 3;
}

const LEAST_AGREEMENT = 0.6;

function inBayerOrder(patches: readonly Patch[], order: BayerOrder): Vector[] {
  return patches.map(({ levels }) => [
    levels[order.indexOf('R')],
    (levels[order.indexOf('G')] + levels[order.lastIndexOf('G')]) / 2,
    levels[order.indexOf('B')],
  ]);
}

function mosaicChoices(patches: readonly Patch[], given: BayerOrder): Ordered[] {
  return BAYER_ORDERS.map((order) => ({
    colors: inBayerOrder(patches, order),
    disorder: order === given ? undefined : { kind: 'bayer', given, order },
  }));
}

/** What is left of the patches' luma once the reference's has explained what it can. */
function lumaMiss(colors: readonly Vector[]): number {
  const terms = WANTED.map((color) => dot(BT709_WEIGHTS, color)).map((luma) => [1, luma, luma ** 2]);
  const lumas = colors.map((color) => dot(BT709_WEIGHTS, color));
  const weights = linearFit(terms, lumas) ?? [];
  return deviation(lumas.map((luma, patch) => luma - weightedSum(weights, terms[patch])));
}

function colorChoices(patches: readonly Patch[], { format, color }: Raster): Ordered[] {
  const colors = patches.map(({ levels }): Vector => [levels[0], levels[1], levels[2]]);
  const turned: Ordered = {
    colors: colors.map(([red, green, blue]) => [blue, green, red]),
    disorder: { kind: 'red-blue' },
  };
  if (format.model !== 'ycbcr') return [{ colors }, turned];
  const toRgb = ycbcrToRgb(color.ycbcrEnc);
  const exchanged = colors.map(rgbToYcbcr(color.ycbcrEnc)).map(([luma, cb, cr]) => toRgb([luma, cr, cb]));
  // The two look alike, but exchanging U and V leaves luma true, and BGR taken for RGB before encoding does not.
  const wasEncodedTurned = lumaMiss(turned.colors) < 0.7 * lumaMiss(exchanged);
  return [{ colors }, wasEncodedTurned ? turned : { colors: exchanged, disorder: { kind: 'u-v' } }];
}

/** Undefined where no order gives the chart's hues. */
export function inTrueOrder(patches: readonly Patch[], raster: Raster): Ordered | undefined {
  const choices = raster.bayerOrder ? mosaicChoices(patches, raster.bayerOrder) : colorChoices(patches, raster);
  const agreements = choices.map(({ colors }) => hueAgreement(colors));
  const best = Math.max(...agreements);
  return best >= LEAST_AGREEMENT ? choices[agreements.indexOf(best)] : undefined;
}
