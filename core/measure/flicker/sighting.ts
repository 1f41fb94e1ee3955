/** Looks for each way in which flicker shows, the surest first. */
import { PROFILE_ROWS } from '../../analysis/row-profile';
import { rollingWave } from '../../analysis/rolling-wave';
import { fittingMains, hasStillScene, isClear, isOnlyChange, liesOverScene } from '../../diagnosis/run/banding';
import type { Beat } from '../../diagnosis/run/beat';
import { levelBands } from '../../diagnosis/run/level-bands';
import { MAINS, type Mains } from '../../diagnosis/run/mains';
import { MOST_MAPS } from '../../diagnosis/run/subject';
import { sinc } from '../light/sinc';
import type { Changes } from './changes';
import { pulseOf } from './pulse';

export interface Sighting {
  readonly kind: 'rolling' | 'pulsing' | 'standing';
  /** How many fit the height. */
  readonly bands: number;
  readonly depth: number;
  /** In cycles a frame. */
  readonly step: number;
  readonly fitting: readonly Mains[];
}

/** With fewer bands than this in the height, their spacing is a guess. */
const FEWEST_BANDS = 0.6;
const FAINTEST_IN_MOTION = 0.02;
const FAINTEST_STANDING = 0.03;
const FEWEST_STANDING = 2;

/** The mains whose light moves too little in the whole run to be told from the scene. */
export function hiddenMains({ numbers, period }: Beat): Mains[] {
  if (!period) return [];
  return MAINS.filter(({ hertz }) => {
    const pulses = 2 * hertz * period.value;
    return Math.abs(pulses - Math.round(pulses)) * (numbers[numbers.length - 1] + 1) < 1;
  });
}

function rolling({ profiles }: Changes, beat: Beat): Sighting | undefined {
  const wave = rollingWave(profiles, beat.numbers);
  if (!wave || !isClear(wave, beat.numbers[profiles.length - 1] + 1)) return undefined;
  const fitting = fittingMains(wave, beat);
  if (!isOnlyChange(wave) && !(fitting.length === 1 && hasStillScene(wave))) return undefined;
  const { bands, step } = wave;
  return { kind: 'rolling', bands, step, depth: wave.depth / sinc(bands / PROFILE_ROWS), fitting };
}

function pulsing(changes: Changes, beat: Beat): Sighting | undefined {
  const pulse = pulseOf(changes, beat.numbers);
  const wave = pulse && { ...pulse, bands: 0 };
  return wave && { kind: 'pulsing', ...wave, fitting: fittingMains(wave, beat) };
}

/** By their shape, for bands that are fine or lie over a moving scene. */
function rollingOverMotion({ maps }: Changes, beat: Beat): Sighting | undefined {
  const newest = maps.slice(-MOST_MAPS);
  const found = levelBands(newest, beat.numbers.slice(-MOST_MAPS), true);
  const { bands, depth, step } = found;
  if (!liesOverScene(found) || depth < FAINTEST_IN_MOTION || Math.abs(step) * newest.length < 1) return undefined;
  // Their pace is known only as well as these frames tell it.
  const fitting = fittingMains(found, { ...beat, numbers: beat.numbers.slice(0, MOST_MAPS) });
  return { kind: 'rolling', bands, depth, step, fitting };
}

function standing({ maps }: Changes, beat: Beat): Sighting | undefined {
  const fitting = beat.period ? hiddenMains(beat) : MAINS;
  if (fitting.length === 0) return undefined;
  const found = levelBands(maps.slice(-1), [0], false);
  const { bands, depth } = found;
  // A bare wall is the best thing to aim at, so no texture is asked for.
  const isBanded = liesOverScene({ ...found, texture: 1 }) && depth >= FAINTEST_STANDING && bands >= FEWEST_STANDING;
  return isBanded ? { kind: 'standing', bands, depth, step: 0, fitting } : undefined;
}

export function sightingOf(changes: Changes, beat: Beat): Sighting | undefined {
  const bands = rolling(changes, beat);
  if (bands && bands.bands >= FEWEST_BANDS) return bands;
  return pulsing(changes, beat) ?? bands ?? rollingOverMotion(changes, beat) ?? standing(changes, beat);
}
