/** Frames whose brightness goes up and down in a fixed rhythm. */
import { mean } from '../../analysis/statistics';
import { sum, times } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import { beatOf } from './beat';
import type { RunSubject, TimedProfile } from './subject';

const MOST_FRAMES = 60;
const LONGEST_PERIOD = 16;
/** In log brightness, from the darkest frame to the brightest. */
const FAINTEST_SWING = 0.03;
/** Keeps the noise of black cells from counting as a change. */
const DARKNESS = 0.01;
const LEAST_EXPLAINED = 0.85;

interface Change {
  /** The number of the frame that it leads to. */
  readonly number: number;
  readonly step: number;
  /** The share of the picture that goes with it, less that which goes against it. */
  readonly spread: number;
}

function changeOf(before: TimedProfile, after: TimedProfile, number: number): Change {
  const steps = Array.from(after.profile, (cell, index) => {
    return Math.log((Math.max(0, cell) + DARKNESS) / (Math.max(0, before.profile[index]) + DARKNESS));
  });
  const step = mean(steps);
  const votes = steps.map((own) => (Math.abs(own) > Math.abs(step) / 4 ? Math.sign(own * step) : 0));
  return { number, step, spread: mean(votes) };
}

/** The share of the changes that repeats after so many frames, allowing for what any such fit explains by chance. */
function repeating(changes: readonly Change[], period: number): number {
  const phases = times(period, (phase) => changes.filter(({ number }) => number % period === phase));
  if (phases.some(({ length }) => length < 2)) return 0;
  const usual = phases.map((own) => mean(own.map(({ step }) => step)));
  const left = sum(changes.map(({ number, step }) => (step - usual[number % period]) ** 2));
  // A fade has the same step every frame, and is no rhythm.
  const all = sum(changes.map(({ step }) => (step - mean(usual)) ** 2));
  return 1 - left / (changes.length - period) / (all / (changes.length - 1));
}

/** A beat need not take whole frames. Each step of a sine is a fixed multiple of the mean of its neighbours. */
function beatPeriod(changes: readonly Change[]): number | undefined {
  const triples = changes.slice(2).flatMap((after, index) => {
    const [before, middle] = changes.slice(index);
    return after.number - before.number === 2 ? { middle: middle.step, beside: (before.step + after.step) / 2 } : [];
  });
  const energy = sum(triples.map(({ middle }) => middle ** 2));
  const cosine = sum(triples.map(({ middle, beside }) => middle * beside)) / energy;
  const left = sum(triples.map(({ middle, beside }) => (beside - cosine * middle) ** 2));
  const period = (2 * Math.PI) / Math.acos(Math.max(-1, cosine));
  return triples.length >= Math.max(8, 2 * period) && left < 0.03 * energy ? period : undefined;
}

function rhythmOf(changes: readonly Change[]): number | undefined {
  const periods = times(LONGEST_PERIOD - 1, (index) => index + 2);
  return periods.find((period) => repeating(changes, period) > LEAST_EXPLAINED) ?? beatPeriod(changes);
}

function swingOf(changes: readonly Change[], period: number): number {
  const drift = mean(changes.map(({ step }) => step));
  const travel = mean(changes.map(({ step }) => Math.abs(step - drift))) * period;
  return travel / 2;
}

export function alternationFindings({ profiles, fps }: RunSubject): Finding[] {
  const frames = profiles.slice(-MOST_FRAMES);
  if (frames.length < 5) return [];
  const { numbers } = beatOf(frames, fps);
  const changes = frames.slice(1).flatMap((frame, index) => {
    const number = numbers[index + 1];
    return number === numbers[index] + 1 ? changeOf(frames[index], frame, number) : [];
  });
  const period = rhythmOf(changes);
  if (!period) return [];
  const swing = swingOf(changes, period);
  const weight = sum(changes.map(({ step }) => Math.abs(step)));
  const spread = sum(changes.map((change) => change.spread * Math.abs(change.step))) / weight;
  // A blinking lamp in the scene changes only a small part of it.
  if (swing < FAINTEST_SWING || spread < 0.25) return [];

  const rhythm = period === 2 ? 'every other one is' : `every ${Number(period.toFixed(1))} frames, the brightest is`;
  const seen = `The frames alternate in brightness: ${rhythm} about ${Math.round(100 * Math.expm1(swing))}% brighter${period === 2 ? '' : ' than the darkest'}.`;
  const why =
    'The camera may take turns between exposures (HDR) or switch an infrared emitter, or a flickering light beats with the frame rate.';
  return [
    finding('warning', 'alternating-brightness', `${seen} ${why}`, {
      confidence: changes.length >= 4 * period ? 'likely' : 'possible',
      suspects: ['exposure', 'camera'],
      remedies: [
        { text: 'try daylight or another frame rate: if the rhythm changes, it is the light' },
        { text: 'for a light, set power_line_frequency, or expose for a multiple of 10 ms (8.33 ms at 60 Hz)' },
        { text: "otherwise turn off the camera's HDR or emitter, or use only the frames of one kind" },
      ],
    }),
  ];
}

export const alternationCheck: Check<RunSubject> = {
  codes: {
    'alternating-brightness':
      'Whole frames are brighter and darker by turns, from alternating exposures (HDR), an infrared emitter, or flickering light that beats with the frame rate.',
  },
  run: alternationFindings,
};
