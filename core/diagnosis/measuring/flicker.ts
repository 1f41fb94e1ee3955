/** What measuring flicker found, what it could not tell, and the experiment that would. */
import type { ControlFact } from '../../model/evidence';
import type { Failure } from '../../model/failure';
import { finding, type Finding, type Remedy } from '../../model/finding';
import { rateText } from '../../model/source';
import type { Codes } from '../check';
import { DAYLIGHT } from '../run/banding';
import { MAINS, mainsRemedies, type Mains } from '../run/mains';
import { cannotMeasure } from './conditions';

/** `mains-flicker` and `flicker-bands` are the banding check's. */
export const FLICKER_CODES: Codes = {
  'flicker-blind-spot': 'No flicker was found, but at this frame rate one of 100 and 120 Hz would stand still.',
  'flicker-restless-scene': 'No flicker was found, but the picture changes enough to hide some.',
};

interface Seen {
  readonly kind: 'rolling' | 'pulsing' | 'standing';
  readonly depth: number;
  readonly fps?: number;
  readonly controls?: readonly ControlFact[];
}

const GIVE_RATE = { text: 'give the frame rate with --fps' };
const BY_EXPOSURE = { text: 'expose for 10 ms, and then for 8.33 ms: the first cures 100 Hz, and the second 120 Hz' };

export const depthText = (depth: number): string => `${(100 * depth).toFixed(1)}%`;
export const pulseText = (hertz: number): string => `${Number((1000 / hertz).toFixed(2))} ms`;

function seenText({ kind, depth }: Seen): string {
  const what = {
    rolling: 'Bands roll through the picture',
    pulsing: 'The whole picture pulses',
    standing: 'Even bands stand still in the picture',
  };
  return `${what[kind]}, ${depthText(depth)} deep.`;
}

/** 100 Hz moves at 30 fps, and 120 Hz at 25. */
function otherRate(hertz: readonly number[]): Remedy {
  const rates = hertz.map((each) => `${each === 100 ? 30 : 25} fps, where ${each} Hz moves`);
  return { text: `measure again at ${rates.join(', and at ')}` };
}

const cures = (mains: Mains, { controls }: Seen, isSure: boolean): Remedy[] =>
  mainsRemedies(mains, { path: '', controls: controls && [...controls] }, isSure);

export const tooDark = (): Failure =>
  cannotMeasure(
    'The picture is too dark to show flicker.',
    'aim at a plain wall that the lamp lights, or raise the gain',
  );

export const tooBright = (): Failure =>
  cannotMeasure(
    'Most of the picture is clipped at white, where flicker cannot show.',
    'lower the exposure or the gain',
  );

export const mainsFinding = (seen: Seen, mains: Mains): Finding =>
  finding(
    'warning',
    'mains-flicker',
    `${seenText(seen)} That keeps time with lamps on ${mains.hertz} Hz mains, which flicker ${2 * mains.hertz} times a second.`,
    { cause: 'exposure', confidence: 'likely', remedies: [...cures(mains, seen, true), DAYLIGHT] },
  );

export function eitherMainsFinding(seen: Seen): Finding {
  const { fps } = seen;
  const why = fps
    ? `At ${rateText(fps)} fps, 100 and 120 Hz look alike.`
    : 'With no frame rate, 100 Hz cannot be told from 120.';
  const remedies = [
    fps ? otherRate([100, 120]) : GIVE_RATE,
    BY_EXPOSURE,
    ...MAINS.flatMap((mains) => cures(mains, seen, false)),
  ];
  return finding('warning', 'mains-flicker', `${seenText(seen)} ${why}`, {
    cause: 'exposure',
    confidence: 'possible',
    remedies,
  });
}

export const otherPaceFinding = (seen: Seen): Finding =>
  finding(
    'warning',
    'flicker-bands',
    `${seenText(seen)} At ${rateText(seen.fps ?? 0)} fps that does not match 100 or 120 Hz: a dimmer or a screen flickers, the camera alternates its exposure, or the rate is misstated.`,
    { confidence: 'possible', remedies: [{ text: 'check the frame rate, and lengthen the exposure' }, DAYLIGHT] },
  );

export function standingFinding(seen: Seen, fitting: readonly Mains[]): Finding {
  const hertz = fitting.map((mains) => 2 * mains.hertz);
  const when = seen.fps ? `at ${rateText(seen.fps)} fps` : 'at some frame rates';
  const message = `${seenText(seen)} Light of ${hertz.join(' or ')} Hz does that ${when}, but so do stripes in the scene.`;
  const remedies = [
    otherRate(hertz),
    { text: 'tilt the camera: bands of light keep their place in the picture' },
    ...fitting.flatMap((mains) => cures(mains, seen, false)),
  ];
  return finding('warning', 'flicker-bands', message, { confidence: 'possible', remedies });
}

export function blindSpotFinding(hidden: readonly number[], fps: number | null): Finding {
  const which = fps
    ? `At ${rateText(fps)} fps, light of ${hidden.join(' or ')} Hz`
    : 'The frame rate is not known. At some rates, flickering light';
  const message = `${which} is nearly the same in every frame, so faint or broad bands of it would pass for the scene.`;
  return finding('note', 'flicker-blind-spot', message, { remedies: [fps ? otherRate(hidden) : GIVE_RATE] });
}

export const restlessFinding = (bound: number): Finding =>
  finding(
    'warning',
    'flicker-restless-scene',
    `The picture changes, but not steadily and evenly as under flickering light. That could hide flicker up to ${depthText(bound)} deep.`,
    {
      remedies: [
        { text: 'hold the camera still, and aim at a plain wall that the lamp lights, or choose such a region' },
      ],
    },
  );
