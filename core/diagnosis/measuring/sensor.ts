/** How far the measurements of noise, defects and shading can be trusted. */
import type { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const SENSOR_CODES: Codes = {
  'clipped-samples': 'Some samples are at black or white, where they have no noise and hide defects.',
  'unsteady-scene': 'The scene or the light changes between frames, or the frames do not change at all.',
  'uneven-scene': 'The picture has detail, or uneven light, that would pass for a property of the sensor or lens.',
  'black-level-unknown': 'Raw data has a pedestal, which must be given or measured for ratios to be right.',
};

/** The shares of a channel's samples that are at its floor and at its ceiling. */
export interface Clipped {
  readonly low: number;
  readonly high: number;
}

const SOME_CLIPPED = 0.005;
const MOSTLY_CLIPPED = 0.2;
const EVEN_FIELD = 'aim at an even, defocused field or cap the lens, or choose an even part with --region';
const GIVE_BLACK = { text: 'measure noise with the lens capped, and give its black level with --black-level' };

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
const worstOf = (all: readonly Clipped[]): Clipped => ({
  low: Math.max(...all.map(({ low }) => low)),
  high: Math.max(...all.map(({ high }) => high)),
});

export const tooFewSamples = (least: number): Failure =>
  cannotMeasure(`Each channel needs ${least}x${least} samples at least.`, 'choose a larger region or size');

export const notFinite = (): Failure =>
  cannotMeasure('Some samples are not finite numbers.', 'choose a region that has none of them');

export const movingScene = (): Failure =>
  cannotMeasure(
    'The picture changes in patches, as when the scene or the camera moves, so its changes are not noise.',
    'hold both still under steady light, or choose a still part with --region',
  );

export const clippedField = (share: number): Failure =>
  cannotMeasure(`${percent(share)} of a channel's samples are clipped at white.`, 'lower the exposure or the gain');

/** For noise. It throws where most is clipped. */
export function clippedFindings(channels: readonly Clipped[]): Finding[] {
  const { low, high } = worstOf(channels);
  if (high > MOSTLY_CLIPPED) throw clippedField(high);
  const [share, end, text] =
    high > low
      ? [high, 'white', 'lower the exposure or the gain']
      : [low, 'black', "raise the sensor's black level, or add light"];
  const message = `${percent(share)} of a channel's samples are clipped at ${end}, so the noise reads low.`;
  return share > SOME_CLIPPED ? [finding('warning', 'clipped-samples', message, { remedies: [{ text }] })] : [];
}

export const SAME_FRAMES = finding(
  'warning',
  'unsteady-scene',
  'The frames are all the same, as those of a test pattern or a frozen camera are. No sensor is free of noise.',
);

export const SOME_MOTION = finding(
  'warning',
  'unsteady-scene',
  'Some parts of the picture change much more than others, or in patches. Motion, uneven light, denoising or compression does that, and the temporal noise then reads wrong.',
  { remedies: [{ text: 'hold the scene still, or choose a still and even part with --region' }] },
);

export const driftFinding = (deviation: number): Finding =>
  finding(
    'warning',
    'unsteady-scene',
    `The brightness changes between frames, by a deviation of ${Number(deviation.toPrecision(3))} DN. That was left out of the noise, but it may not be even.`,
    { remedies: [{ text: 'fix the exposure and gain, and use light that does not flicker' }] },
  );

export const TEMPORAL_BANDS = finding(
  'warning',
  'unsteady-scene',
  'Most of the temporal noise is shared by whole rows. Flickering light does that, and so does a noisy supply.',
  { remedies: [{ text: 'cap the lens to tell them apart, or run "planescope measure flicker"' }] },
);

export const SCENE_DETAIL = finding(
  'warning',
  'uneven-scene',
  'The picture has detail, which cannot be told from a fixed pattern. So only the temporal noise is given.',
  { remedies: [{ text: EVEN_FIELD }] },
);

export const BLACK_UNKNOWN = finding(
  'note',
  'black-level-unknown',
  'The SNR takes black to be 0. If the sensor has a pedestal, it reads high.',
  { remedies: [GIVE_BLACK] },
);

export const tooMuchDetail = (): Failure =>
  cannotMeasure('The picture has so much detail that defects cannot be told from it.', EVEN_FIELD);

export const DEFECTS_IN_SCENE = finding(
  'warning',
  'uneven-scene',
  'The picture has edges, texture or large clusters, so only gross defects are listed. A glint in the scene can pass for one.',
  { remedies: [{ text: EVEN_FIELD }] },
);

export function hiddenDefectFindings(channels: readonly Clipped[]): Finding[] {
  const { low, high } = worstOf(channels);
  const [share, end, kind] = high > low ? [high, 'white', 'hot'] : [low, 'black', 'dead'];
  const message = `${percent(share)} of a channel's samples are clipped at ${end}, where ${kind} pixels cannot show.`;
  return share > SOME_CLIPPED ? [finding('warning', 'clipped-samples', message)] : [];
}

export const darkField = (level: number, isBlackKnown: boolean): Failure =>
  cannotMeasure(
    `The centre is at only ${percent(Math.max(0, level))} of white, too dark to measure shading.`,
    isBlackKnown ? 'add light or exposure' : 'add light or exposure, or give --black-level if there is some light',
  );

export const unevenField = (): Failure =>
  cannotMeasure(
    'The picture is not an even field: it has detail that no lens would make.',
    'hold a diffuser over the lens, or aim at an evenly lit wall, out of focus',
  );

export const SHADING_BLACK_UNKNOWN = finding(
  'note',
  'black-level-unknown',
  'Black is taken to be 0. If the sensor has a pedestal, the corners read brighter than they are.',
  { remedies: [GIVE_BLACK] },
);

export const LOPSIDED = finding(
  'warning',
  'uneven-scene',
  'One side is much brighter than the other. The light is uneven, or the lens is off centre.',
  { remedies: [{ text: 'turn the camera upside down: what turns with the scene is the light' }] },
);
