/** Every measurement. The command line, the window and the manual go by this list, and load one only when it runs. */
import { Failure } from '../model/failure';
import type { Measurement } from './measurement';

export interface ListedMeasurement {
  /** As `planescope measure` takes it. */
  readonly name: string;
  readonly title: string;
  /** What to put before the camera and how to set it, as a sentence or two. */
  readonly needs: string;
  /** Whose method is followed, as a sentence. */
  readonly method: string;
  readonly load: () => Promise<{ readonly measurement: Measurement }>;
}

export const MEASUREMENTS: readonly ListedMeasurement[] = [
  // Known targets
  {
    name: 'bars',
    title: 'Colour bars',
    needs: '75%, 100% or SMPTE colour bars from a generator or a test pattern, and not filmed from a screen.',
    method: "Each bar's median samples are compared with those that each matrix, range and order would store.",
    load: () => import('./bars/measurement'),
  },
  {
    name: 'chart',
    title: '24-patch chart',
    needs: 'A whole 24-patch colour chart, any way up, in even light with no glare, and with its white not clipped.',
    method: "ΔE2000 is from X-Rite's values of 2014. The white balance and the matrix follow Raspberry Pi's ctt.",
    load: () => import('./chart/measurement'),
  },
  // The sensor
  {
    name: 'noise',
    title: 'Noise',
    needs: 'A capped lens, or an even, still field out of focus, with the exposure and gain fixed and nothing clipped.',
    method: "The variances are split as in EMVA 1288's reference program, after shading is taken out.",
    load: () => import('./noise/measurement'),
  },
  {
    name: 'defects',
    title: 'Defects',
    needs:
      'A capped lens for hot pixels, or an even field out of focus for dead ones too. Stuck ones need several frames.',
    method: 'A defect lies 6 deviations from the median of its neighbours of the same colour, or never changes.',
    load: () => import('./defects/measurement'),
  },
  {
    name: 'shading',
    title: 'Shading',
    needs: 'An evenly lit, blank field out of focus, or a diffuser over the lens; bright, but not clipped.',
    method: "Each channel is averaged in 32 × 24 cells, less black, after Raspberry Pi's ctt.",
    load: () => import('./shading/measurement'),
  },
  {
    name: 'transfer',
    title: 'Photon transfer',
    needs:
      'Raw frames of an even field in steady light. A camera sweeps its own exposure; a file needs two frames at each of many.',
    method: "The formulas are those of EMVA 1288's reference program.",
    load: () => import('./transfer/measurement'),
  },
  // The lens and the light
  {
    name: 'sharpness',
    title: 'Sharpness',
    needs: 'A still, straight edge between two plain greys, about 5° off vertical or horizontal, with neither clipped.',
    method: "The slanted-edge method follows Burns's sfrmat5, with a window that fits the blur.",
    load: () => import('./sharpness/measurement'),
  },
  {
    name: 'focus',
    title: 'Focus',
    needs: 'A still scene with detail and no clipped lights. Turn the lens for the highest score.',
    method: 'The score is the squared gradient, less noise, over the squared mean. It compares only within one scene.',
    load: () => import('./focus/measurement'),
  },
  {
    name: 'flicker',
    title: 'Flicker',
    needs: 'A still scene that the lamp lights, best a plain wall, and frames with times or a given rate.',
    method: 'A sine is fitted to each frame over the mean frame, and its frequency is compared with that of the mains.',
    load: () => import('./flicker/measurement'),
  },
];

export function measurementNamed(name: string): ListedMeasurement {
  const found = MEASUREMENTS.find((each) => each.name === name);
  if (found) return found;
  const names = MEASUREMENTS.map((each) => each.name).join(', ');
  throw new Failure('usage', `There is no measurement "${name}"`, `choose from ${names}`);
}
