/** From the patches' stored colours to light, with what the grey row says of the black level and the curve. */
import { linearFit } from '../../analysis/linear-fit';
import { Xfer } from '../../color/colorimetry';
import { apply, mapVector, type Vector } from '../../color/matrix';
import { gamutToSrgb } from '../../color/primaries';
import { transferOf } from '../../color/transfer';
import { clamp } from '../../common/numbers';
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
/** As shares of the slope: stray light alone gives less than the first, and seldom more than the second. */
const LEAST_PEDESTAL = 0.015;
const MOST_FLARE = 0.05;
/** Stored values from black to the white patch. With fewer, rounding shows in the dark patches. */
const FEWEST_STEPS = 24;

const patchesWhere = (test: (patch: number) => boolean): number[] => [...REFERENCE.keys()].filter(test);

/** The dark greys weigh most, since they say most of the offset and suffer least from uneven light. */
function rampOf(colors: readonly Vector[], channel: number, leftOut: readonly number[]): Ramp | undefined {
  const greys = GREYS.filter((patch) => !leftOut.includes(patch)).map((patch) => {
    const reflected = REFERENCE[patch].rgb[channel];
    return { reflected, level: colors[patch][channel], weight: 1 / (reflected + 0.1) };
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

/** A sensor may saturate below its format's highest value. Then white is little brighter than the next grey. */
function saturatedEarly(colors: readonly Vector[]): number[] {
  const ceilings = mapVector(colors[WHITE], (white, channel) => {
    const range = white - colors[BLACK][channel];
    return white - colors[WHITE + 1][channel] < 0.1 * range ? white - 0.01 * range : Infinity;
  });
  return patchesWhere((patch) => colors[patch].some((level, channel) => level >= ceilings[channel]));
}

function blackOf(raster: Raster, ramps: readonly Ramp[]): { blackLevel: number; findings: Finding[] } {
  const given = raster.reading.blackLevel;
  const unchanged = { blackLevel: given ?? 0, findings: [] };
  if (ramps.length < 3) return unchanged;
  const [, green] = ramps;
  if (green.bend > MOST_BEND) return { ...unchanged, findings: [words.bentRampFinding()] };
  // Stray light adds least to the weakest channel.
  const offset = Math.max(0, Math.min(...ramps.map((ramp) => ramp.offset)));
  const seen = isFloat(raster.format) ? offset : Math.round(offset);
  const excess = (seen - (given ?? 0)) / green.slope;
  if (given === undefined && excess > LEAST_PEDESTAL && !isFloat(raster.format))
    return { blackLevel: seen, findings: [words.pedestalFinding(seen)] };
  if (Math.abs(excess) < MOST_FLARE) return unchanged;
  return { ...unchanged, findings: [words.otherBlackFinding(given ?? 0, seen)] };
}

export function sensorLight(raster: Raster, stored: readonly Vector[], patches: readonly Patch[]): Light {
  const saturated = saturatedEarly(stored);
  const blown = patchesWhere((patch) => patches[patch].atTop > 0.05 || saturated.includes(patch));
  const crushed = patchesWhere((patch) => patches[patch].atBottom > 0.5);
  const ramps = [0, 1, 2].flatMap((channel) => rampOf(stored, channel, [...blown, ...crushed]) ?? []);
  const { blackLevel, findings } = blackOf(raster, ramps);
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
  const ramp = rampOf(encoded, 1, blown);
  const isLinear = ramp && ramp.bend < STRAIGHT && Math.abs(ramp.offset) < MOST_FLARE * ramp.slope;
  const findings = isLinear && xferFunc !== Xfer.none ? [words.straightRampFinding()] : [];
  const steps = 255 * encoded[WHITE][1];
  if (canClip && steps < 2 * FEWEST_STEPS) findings.push(words.darkFinding(steps));
  return { colors, blown, crushed, findings };
}
