/** From the patches' stored colours to light, with what the grey row says of the black level and the curve. */
import { linearFit } from '../../analysis/linear-fit';
import { Xfer } from '../../color/colorimetry';
import { apply, mapVector, type Vector } from '../../color/matrix';
import { gamutToSrgb } from '../../color/primaries';
import { transferOf } from '../../color/transfer';
import { clamp, sum } from '../../common/numbers';
import { whiteLevel, type Raster } from '../../decode/raster';
import { isFloat } from '../../decode/sample-types';
import * as words from '../../diagnosis/measuring/chart';
import type { Finding } from '../../model/finding';
import type { Patch } from './patches';
import { BLACK, CYAN, GREYS, REFERENCE, WHITE } from './reference';

export interface Light {
  /** Linear, with 1 for white: a sensor's own colours, or else sRGB. */
  readonly colors: readonly Vector[];
  /** The patches with a channel at the top of its range, and those with one at the bottom. */
  readonly blown: readonly number[];
  readonly crushed: readonly number[];
  /** Of a mosaic: the one that was subtracted. */
  readonly blackLevel?: number;
  readonly findings: readonly Finding[];
}

interface Ramp {
  /** The level that a patch would have if it gave back no light, and what giving back all would add. */
  readonly offset: number;
  readonly slope: number;
  /** The farthest that a grey is from that line, as a share of the slope. */
  readonly bend: number;
}

/** sRGB's curve bends the row by 0.2, and light that falls by a third along it by 0.06. */
const MOST_BEND = 0.12;
const STRAIGHT = 0.04;
/** As shares of the slope: a pedestal worth taking out, a black level worth doubting, and what stray light may add. */
const LEAST_PEDESTAL = 0.01;
const MOST_BLACK_MISS = 0.025;
const MOST_FLARE = 0.05;
/** How far red's or blue's response must be from green's, as a share of it, to tell the black level by. */
const LEAST_GAP = 0.25;
/** Stored values from black to the white patch. With fewer, rounding shows in the dark patches. */
const FEWEST_STEPS = 24;

const patchesWhere = (test: (patch: number) => boolean): number[] => [...REFERENCE.keys()].filter(test);

/** Of green. The dark greys weigh most, since they say most of the offset and suffer least from uneven light. */
function rampOf(colors: readonly Vector[], leftOut: readonly number[]): Ramp | undefined {
  const greys = GREYS.filter((patch) => !leftOut.includes(patch)).map((patch) => {
    const reflected = REFERENCE[patch].rgb[1];
    return { reflected, level: colors[patch][1], weight: 1 / (reflected + 0.1) };
  });
  const line = linearFit(
    greys.map(({ reflected, weight }) => [weight, weight * reflected]),
    greys.map(({ level, weight }) => weight * level),
  );
  if (!line || greys.length < 3) return undefined;
  const [offset, slope] = line;
  const misses = greys.map(({ reflected, level }) => Math.abs(level - offset - slope * reflected));
  return { offset, slope, bend: Math.max(...misses) / slope };
}

/** A sensor may saturate below its format's highest value. Then white has lost its noise, or equals the next grey. */
function saturatedEarly(patches: readonly Patch[]): number[] {
  const white = patches[WHITE];
  const ceilings = white.levels.map((level, channel) => {
    const margin = 0.005 * (level - patches[BLACK].levels[channel]);
    const isQuiet =
      white.errors[channel] < 0.2 * Math.min(...GREYS.slice(-3).map((grey) => patches[grey].errors[channel]));
    const isLevel = Math.abs(level - patches[WHITE + 1].levels[channel]) < margin;
    return isQuiet || isLevel ? level - margin : Infinity;
  });
  return patchesWhere((patch) => patches[patch].levels.some((level, channel) => level >= ceilings[channel]));
}

/**
 * The level from which the greys all have one colour. Neither uneven light nor stray light moves it, but it takes a
 * channel that is much weaker or stronger than green, as sensors have.
 */
function neutralBlack(stored: readonly Vector[], leftOut: readonly number[]): number | undefined {
  const greys = GREYS.filter((patch) => patch !== WHITE && !leftOut.includes(patch));
  const weights = greys.map((patch) => 1 / (REFERENCE[patch].rgb[1] + 0.1));
  const rows = greys.map((patch, at) => [weights[at], weights[at] * stored[patch][1]]);
  const lines = [0, 2].map((channel) => {
    const levels = greys.map((patch, at) => weights[at] * stored[patch][channel]);
    const [offset, ratio] = linearFit(rows, levels) ?? [0, 1];
    return { offset, gap: 1 - ratio };
  });
  // Each line meets green's at offset ÷ gap.
  const certainty = sum(lines.map(({ gap }) => gap ** 2));
  return certainty > LEAST_GAP ** 2 ? sum(lines.map(({ offset, gap }) => offset * gap)) / certainty : undefined;
}

function blackOf(
  raster: Raster,
  stored: readonly Vector[],
  leftOut: readonly number[],
): { blackLevel: number; findings: Finding[] } {
  const given = raster.reading.blackLevel;
  const unchanged = { blackLevel: given ?? 0, findings: [] };
  const ramp = rampOf(stored, leftOut);
  if (!ramp) return unchanged;
  const neutral = neutralBlack(stored, leftOut);
  const isBent = ramp.bend > MOST_BEND;
  const curve = isBent ? [words.bentRampFinding()] : [];
  // Stray light can only add to the ramp's offset.
  const offset = Math.max(0, Math.min(neutral ?? (isBent ? (given ?? 0) : Infinity), ramp.offset));
  const seen = isFloat(raster.format) ? offset : Math.round(offset);
  const excess = (seen - (given ?? 0)) / ramp.slope;
  if (given === undefined && excess > LEAST_PEDESTAL && !isFloat(raster.format))
    return { blackLevel: seen, findings: [...curve, words.pedestalFinding(seen)] };
  const isOff = Math.abs(excess) > (neutral === undefined ? MOST_FLARE : MOST_BLACK_MISS);
  return { ...unchanged, findings: isOff ? [...curve, words.otherBlackFinding(given ?? 0, seen)] : curve };
}

export function sensorLight(raster: Raster, stored: readonly Vector[], patches: readonly Patch[]): Light {
  const saturated = saturatedEarly(patches);
  const blown = patchesWhere((patch) => patches[patch].atTop > 0.05 || saturated.includes(patch));
  const crushed = patchesWhere((patch) => patches[patch].atBottom > 0.5);
  const { blackLevel, findings } = blackOf(raster, stored, [...blown, ...crushed]);
  const steps = stored[WHITE][1] - blackLevel;
  if (steps < FEWEST_STEPS && !isFloat(raster.format)) findings.push(words.darkFinding(steps));
  const span = whiteLevel(raster) - blackLevel;
  const colors = stored.map((color) => mapVector(color, (level) => (level - blackLevel) / span));
  return { colors, blown, crushed, blackLevel, findings };
}

export function processedLight(raster: Raster, encoded: readonly Vector[]): Light {
  const { xferFunc, colorspace } = raster.color;
  const canClip = !isFloat(raster.format);
  const blown = patchesWhere((patch) => canClip && Math.max(...encoded[patch]) > 0.99);
  const crushed = patchesWhere((patch) => (canClip || patch === CYAN) && Math.min(...encoded[patch]) < 0.004);
  const { toLinear } = transferOf(xferFunc);
  const decode = (level: number): number => toLinear(canClip ? clamp(level, 0, 1) : level);
  const colors = encoded.map((color) => apply(gamutToSrgb(colorspace), mapVector(color, decode)));
  const ramp = rampOf(encoded, blown);
  const isLinear = ramp && ramp.bend < STRAIGHT && Math.abs(ramp.offset) < MOST_FLARE * ramp.slope;
  const findings = isLinear && xferFunc !== Xfer.none ? [words.straightRampFinding()] : [];
  const steps = 255 * encoded[WHITE][1];
  if (canClip && steps < 2 * FEWEST_STEPS) findings.push(words.darkFinding(steps));
  return { colors, blown, crushed, findings };
}
