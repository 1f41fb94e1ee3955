/**
 * Rolling bands from mains light. Lamps pulse 100 or 120 times a second, and a rolling shutter exposes each row at
 * another moment. So the bands move by (pulses a second ÷ fps) cycles each frame, which no scene has a reason to do.
 */
import { rollingWave, type RollingWave } from '../../analysis/rolling-wave';
import { finding, type Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import type { Check } from '../check';
import { beatOf, type Beat } from './beat';
import { levelBands, type LevelBands } from './level-bands';
import { MAINS, mainsRemedies, type Mains } from './mains';
import { MOST_MAPS, MOST_PROFILES, type RunSubject, type TimedProfile } from './subject';

const FEWEST_FRAMES = 8;
const FAINTEST = 0.01;
/** How far the mains may be from its nominal frequency, as a share. */
const MAINS_DRIFT = 0.004;
/** Under this many cycles a frame, a scene's own movement could keep the same pace. */
const SLOW_STEP = 0.08;
export const DAYLIGHT = { text: 'use daylight, or a lamp that does not flicker' };

type Wave = Pick<RollingWave, 'bands' | 'depth' | 'step'>;

export function isClear({ depth, share, evenness, steadiness, step }: RollingWave, frames: number): boolean {
  // Less than half a cycle cannot be told from any other slow change.
  const travel = Math.abs(step) * frames;
  return depth >= FAINTEST && share >= 0.6 && evenness >= 0.7 && steadiness >= 0.8 && travel >= 0.5;
}

/** A moving scene changes in other ways too, and leaves no detail in the mean frame. */
export const isOnlyChange = ({ wholeShare }: RollingWave): boolean => wholeShare >= 0.85;
export const hasStillScene = ({ stillDetail }: RollingWave): boolean => stillDetail >= 0.03;

function fitsMains(
  { hertz }: Mains,
  wave: Wave,
  { value, error }: NonNullable<Beat['period']>,
  frames: number,
): boolean {
  const pulses = 2 * hertz * value;
  const tolerance = MAINS_DRIFT * pulses + 3 * (2 * hertz * error) + 0.1 / frames;
  // A sensor may be read from either end.
  const miss = Math.abs(Math.abs(pulses - Math.round(pulses)) - Math.abs(wave.step));
  // It is read within a frame's time, which limits the bands. The margin is for a rate that was stated wrongly.
  return miss <= tolerance && wave.bands <= 2 * pulses;
}

function seenText({ bands, depth }: Wave, height: number | undefined): string {
  const apart = height ? `${Math.round(height / bands)} rows apart, ` : '';
  return `${apart}${bands.toFixed(1)} to its height, ${Math.round(100 * depth)}% deep.`;
}

function mainsFinding(
  seen: string,
  fitting: readonly Mains[],
  beat: Beat,
  isLikely: boolean,
  evidence?: Evidence,
): Finding {
  const isSure = fitting.length === 1;
  const { hertz } = fitting[0];
  const why = isSure
    ? `They keep time with lamps on ${hertz} Hz mains, which flicker ${2 * hertz} times a second.`
    : `The likely cause is flickering light, from lamps on the mains, but ${beat.period ? 'this frame rate' : 'a file with no times'} cannot tell 50 Hz from 60.`;
  return finding('warning', 'mains-flicker', `Bands roll through the picture. These moving bands are ${seen} ${why}`, {
    cause: 'exposure',
    confidence: isLikely ? 'likely' : 'possible',
    remedies: [...fitting.flatMap((mains) => mainsRemedies(mains, evidence, isSure)), DAYLIGHT],
  });
}

function flickerFinding(message: string, evidence?: Evidence): Finding {
  const remedies = [DAYLIGHT, ...MAINS.flatMap((mains) => mainsRemedies(mains, evidence, false))];
  return finding('warning', 'flicker-bands', message, { cause: 'exposure', confidence: 'possible', remedies });
}

export function fittingMains(wave: Wave, { numbers, period }: Beat): Mains[] {
  const span = numbers[numbers.length - 1] + 1;
  return MAINS.filter((mains) => !period || fitsMains(mains, wave, period, span));
}

/** In a scene that keeps fairly still, where the pace of the mains is itself evidence. */
function rollingFindings(frames: readonly TimedProfile[], evidence?: Evidence, fps?: number): Finding[] {
  if (frames.length < FEWEST_FRAMES) return [];
  const beat = beatOf(frames, fps);
  const profiles = frames.map(({ profile }) => profile);
  const wave = rollingWave(profiles, beat.numbers);
  if (!wave || !isClear(wave, beat.numbers[frames.length - 1] + 1)) return [];

  const fitting = fittingMains(wave, beat);
  const isSlow = Math.abs(wave.step) < SLOW_STEP;
  const paceTells = fitting.length === 1 && !isSlow;
  // Where the pace proves little, it takes both other signs.
  const isLight = paceTells ? isOnlyChange(wave) || hasStillScene(wave) : isOnlyChange(wave) && hasStillScene(wave);
  if (fitting.length === 0 || !isLight) return [];
  return [mainsFinding(seenText(wave, frames[0].height), fitting, beat, paceTells, evidence)];
}

export const liesOverScene = ({ prominence, evenness, texture }: LevelBands): boolean =>
  prominence >= 2.5 && evenness >= 0.7 && texture >= 0.05;

/** By the shape of the bands alone, whatever their pace. */
function levelFindings(frames: readonly TimedProfile[], evidence?: Evidence, fps?: number): Finding[] {
  const maps = frames.flatMap(({ map }) => map ?? []);
  if (maps.length === 0 || maps.length < frames.length || maps.some(({ rows }) => rows !== maps[0].rows)) return [];
  const [{ height }] = frames;
  const beat = beatOf(frames, fps);
  const moving = maps.length >= 3 ? levelBands(maps, beat.numbers, true) : undefined;
  if (moving && liesOverScene(moving) && moving.depth >= FAINTEST && Math.abs(moving.step) * maps.length >= 0.5) {
    const seen = seenText(moving, height);
    const fitting = fittingMains(moving, beat);
    if (fitting.length > 0) return [mainsFinding(seen, fitting, beat, maps.length >= FEWEST_FRAMES, evidence)];
    const why =
      "They do not keep time with the mains at this frame rate: an LED's dimmer flickers, or the rate is misstated.";
    return [flickerFinding(`Bands roll through the picture. These moving bands are ${seen} ${why}`, evidence)];
  }
  const standing = levelBands(maps.slice(-1), [0], false);
  if (!liesOverScene(standing) || standing.depth < 3 * FAINTEST || standing.bands < 2.5) return [];
  const why =
    'Flickering light does that, and its bands stand still where the frame rate divides its own. Blinds may look the same: tilt the camera, and see whether the bands stay.';
  return [flickerFinding(`Even bands lie across the picture: ${seenText(standing, height)} ${why}`, evidence)];
}

/** `frames` are whole pictures in the order that they were taken. `fps` stands in where they have no times. */
export function bandingFindings(frames: readonly TimedProfile[], evidence?: Evidence, fps?: number): Finding[] {
  const rolling = rollingFindings(frames.slice(-MOST_PROFILES), evidence, fps);
  return rolling.length > 0 ? rolling : levelFindings(frames.slice(-MOST_MAPS), evidence, fps);
}

export const bandingCheck: Check<RunSubject> = {
  codes: {
    'mains-flicker':
      'Dark bands roll through the picture in time with lamps on 50 or 60 Hz mains. Set `power_line_frequency`, or expose for whole pulses of the light.',
    'flicker-bands':
      'Level, evenly spaced bands lie over the scene, and stand still or move out of step with the mains. A single frame can show them, but blinds may look the same.',
  },
  run: ({ profiles, evidence, fps }) => bandingFindings(profiles, evidence, fps),
  // Bands that do not fit the height a whole number of times make the frames' brightness swing too.
  endsSearch: () => true,
};
