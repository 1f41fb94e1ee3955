/** How far a photon transfer curve can be trusted. */
import { counted } from '../../common/numbers';
import type { Failure } from '../../model/failure';
import { finding } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const TRANSFER_CODES: Codes = {
  'partial-curve': 'A photon transfer curve lacks its saturated end, or its noise in the dark is hidden by rounding.',
};

export const noElectrons = (): Failure =>
  cannotMeasure(
    'The frames are processed, so their noise no longer counts electrons.',
    'use a raw Bayer or grey format; "planescope measure noise" takes any',
  );

export const tooFewLevels = (found: number, needed: number): Failure =>
  cannotMeasure(
    `The frames give ${counted(found, 'usable level')} of light, and photon transfer needs ${needed} at least.`,
    'take two frames in a row at each of many exposures, from dark to saturated; or name the camera, or an EMVA 1288 list',
  );

export const bentCurve = (): Failure =>
  cannotMeasure(
    'The variance does not grow in step with the signal, as shot noise does. The data has a curve or denoising, or the gain changed.',
    'turn off gamma, denoising and automatic gain',
  );

export const noExposureControl = (): Failure =>
  cannotMeasure(
    'The camera has no exposure control.',
    'record while you change the light in steps, and measure the recording',
  );

export const exposureIgnored = (): Failure =>
  cannotMeasure(
    'The picture hardly follows the exposure.',
    'uncap the lens and add light, and turn off any automatic gain',
  );

export const unsteadyLight = (): Failure =>
  cannotMeasure('The scene moves, or its light flickers.', 'aim at an even field under steady light, such as daylight');

export const NOT_SATURATED = finding(
  'warning',
  'partial-curve',
  'The sensor never saturated, so its capacity and dynamic range are not known.',
  { remedies: [{ text: 'add light' }] },
);

export const READ_NOISE_HIDDEN = finding(
  'warning',
  'partial-curve',
  'The noise in the dark is below half a step, so the read noise is only an upper limit, and the dynamic range a lower one.',
  { remedies: [{ text: 'use a deeper format, or more gain' }] },
);

export const UNEVEN_LIGHT = finding(
  'warning',
  'uneven-scene',
  'The light is uneven, so parts saturate early and the capacity reads low.',
  { remedies: [{ text: 'use a diffuser, or choose an even part with --region' }] },
);

export const BLACK_FROM_DARKEST = finding(
  'note',
  'black-level-unknown',
  'The darkest frames are taken to be black. If they had light, the read noise reads high.',
  { remedies: [{ text: 'start with the lens capped, or give --black-level' }] },
);
