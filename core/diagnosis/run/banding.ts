/**
 * Rolling bands from mains light. Lamps pulse 100 or 120 times a second, and a rolling shutter exposes each row at
 * another moment. So the bands move by (pulses a second ÷ fps) cycles each frame, which no scene has a reason to do.
 */
import { centred, rollingWave, type RollingWave } from '../../analysis/rolling-wave';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { ControlId, ExposureMode } from '../../model/standard-controls';
import { sum } from '../../common/numbers';
import type { Check } from '../check';
import { controlOf } from '../stream/clues';
import { setControls } from '../stream/remedies';
import { MOST_PROFILES, type RunSubject, type TimedProfile } from './subject';

const FEWEST_FRAMES = 8;
const FAINTEST = 0.01;
const MAINS = [
  { hertz: 50, setting: 1 },
  { hertz: 60, setting: 2 },
] as const;
/** How far the mains may be from its nominal frequency, as a share. */
const MAINS_DRIFT = 0.004;
/** Under this many cycles a frame, a scene's own movement could keep the same pace. */
const SLOW_STEP = 0.08;
const EXPOSURE_UNITS_PER_SECOND = 10_000;

type Mains = (typeof MAINS)[number];

interface Beat {
  /** Counted from the first, with room for those that are missing. */
  readonly numbers: readonly number[];
  /** In seconds, with its uncertainty. */
  readonly period?: { readonly value: number; readonly error: number };
}

/** A webcam's timestamps can be half a pulse off, so the period comes from a line through them all. */
function beatOf(frames: readonly TimedProfile[], fps: number | undefined): Beat {
  const seconds = frames.map(({ timestamp }) => timestamp / 1e6);
  const intervals = seconds.slice(1).map((time, index) => time - seconds[index]);
  if (!intervals.every((interval) => interval > 0))
    return { numbers: [...frames.keys()], period: fps ? { value: 1 / fps, error: 0 } : undefined };
  // Frames may have been left out, so the usual interval is one of the shortest.
  const usual = [...intervals].sort((a, b) => a - b)[Math.floor(intervals.length / 8)];
  const numbers = [0];
  for (const interval of intervals)
    numbers.push(numbers[numbers.length - 1] + Math.max(1, Math.round(interval / usual)));
  const xs = centred(numbers);
  const ys = centred(seconds);
  const spread = sum(xs.map((x) => x * x));
  const value = sum(xs.map((x, index) => x * ys[index])) / spread;
  const scatter = sum(xs.map((x, index) => (ys[index] - value * x) ** 2)) / (xs.length - 2);
  return { numbers, period: { value, error: Math.sqrt(scatter / spread) } };
}

function isClear({ depth, share, evenness, steadiness, step }: RollingWave, frames: number): boolean {
  // Less than half a cycle cannot be told from any other slow change.
  const travel = Math.abs(step) * frames;
  return depth >= FAINTEST && share >= 0.6 && evenness >= 0.7 && steadiness >= 0.8 && travel >= 0.5;
}

/** A moving scene changes in other ways too, and leaves no detail in the mean frame. */
const isOnlyChange = ({ wholeShare }: RollingWave): boolean => wholeShare >= 0.85;
const hasStillScene = ({ stillDetail }: RollingWave): boolean => stillDetail >= 0.03;

function fitsMains(
  { hertz }: Mains,
  wave: RollingWave,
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

function mainsRemedies({ hertz, setting }: Mains, evidence: Evidence | undefined, isSure: boolean): Remedy[] {
  const where = isSure ? `for ${hertz} Hz mains` : `if the mains is ${hertz} Hz`;
  const pulse = 1 / (2 * hertz);
  const pulseText = `${Number((1000 * pulse).toFixed(2))} ms`;
  const byHand = { text: `make the exposure a multiple of ${pulseText}, ${where}` };
  if (!evidence?.controls) return [{ text: `set the camera's power_line_frequency to ${hertz} Hz, or ${byHand.text}` }];

  const [filter, mode, time] = [ControlId.powerLineFrequency, ControlId.autoExposure, ControlId.exposureTime]
    .map((id) => controlOf(evidence, id))
    .map((control) => (control?.problem ? undefined : control));
  const isManual = mode?.value === ExposureMode.manual || mode?.value === ExposureMode.shutterPriority;
  const units = pulse * EXPOSURE_UNITS_PER_SECOND;
  const pulses = isManual ? Math.max(1, Math.floor((time?.value ?? 0) / units)) : 1;
  const exposure = time && {
    ...(mode && !isManual && { [mode.name]: ExposureMode.manual }),
    [time.name]: Math.round(pulses * units),
  };
  const byExposure = exposure ? setControls(evidence, exposure, `to expose for whole pulses of ${pulseText}`) : byHand;
  if (!filter || filter.value === setting) return [byExposure];
  const byFilter = setControls(evidence, { [filter.name]: setting }, where);
  // The filter works through the automatic exposure.
  if (isManual) return [byExposure, byFilter];
  return isSure ? [byFilter, byExposure] : [byFilter];
}

/** `frames` are whole pictures in the order that they were taken. `fps` stands in where they have no times. */
export function bandingFindings(frames: readonly TimedProfile[], evidence?: Evidence, fps?: number): Finding[] {
  const newest = frames.slice(-MOST_PROFILES);
  if (newest.length < FEWEST_FRAMES) return [];
  const { numbers, period } = beatOf(newest, fps);
  const span = numbers[numbers.length - 1] + 1;
  const profiles = newest.map(({ profile }) => profile);
  const wave = rollingWave(profiles, numbers);
  if (!wave || !isClear(wave, span)) return [];

  const fitting = MAINS.filter((mains) => !period || fitsMains(mains, wave, period, span));
  const isSlow = Math.abs(wave.step) < SLOW_STEP;
  const paceTells = fitting.length === 1 && !isSlow;
  // Where the pace proves little, it takes both other signs.
  const isLight = paceTells ? isOnlyChange(wave) || hasStillScene(wave) : isOnlyChange(wave) && hasStillScene(wave);
  if (fitting.length === 0 || !isLight) return [];

  const isSure = fitting.length === 1;
  const { hertz } = fitting[0];
  const seen = `Bands roll through the picture: ${wave.bands.toFixed(1)} to its height, ${Math.round(100 * wave.depth)}% deep.`;
  const why = isSure
    ? `They keep time with lamps on ${hertz} Hz mains, which pulse ${2 * hertz} times a second.`
    : `Lamps on the mains do that, but ${period ? 'this frame rate' : 'a file with no times'} cannot tell 50 Hz from 60.`;
  return [
    finding('warning', 'mains-flicker', `${seen} ${why}`, {
      cause: 'exposure',
      confidence: paceTells ? 'likely' : 'possible',
      remedies: [
        ...fitting.flatMap((mains) => mainsRemedies(mains, evidence, isSure)),
        { text: 'use daylight, or a lamp that does not flicker' },
      ],
    }),
  ];
}

export const bandingCheck: Check<RunSubject> = {
  codes: {
    'mains-flicker':
      'Dark bands roll through the picture in time with lamps on 50 or 60 Hz mains. Set `power_line_frequency`, or expose for whole pulses of the light.',
  },
  run: ({ profiles, evidence, fps }) => bandingFindings(profiles, evidence, fps),
};
