import type { Vector } from '../color/matrix';
import { clamp } from '../common/numbers';

/** What the light and a camera's controls do to a pattern's colours, which run from 0 to 1. */
export interface Lighting {
  readonly gain: number;
  readonly offset: number;
  /** The bands of a pulsing lamp: their depth from 0 to 1, how many fit the height, and the top row's phase in cycles. */
  readonly ripple?: { readonly depth: number; readonly bands: number; readonly phase: number };
}

export const NEUTRAL: Lighting = { gain: 1, offset: 0 };

/** Few enough that rows drawn at each can be kept. */
const RIPPLE_LEVELS = 16;

/** `y` runs from 0 to 1. The brightest rows have the whole gain. */
export function gainAt({ gain, ripple }: Lighting, y: number): number {
  if (!ripple) return gain;
  const { depth, bands, phase } = ripple;
  const half = RIPPLE_LEVELS / 2;
  const wave = Math.round(half * Math.cos(2 * Math.PI * (phase + bands * y))) / half;
  return (gain * (1 + depth * wave)) / (1 + depth);
}

export function lit([red, green, blue]: Vector, gain: number, offset: number): Vector {
  return [clamp(gain * red + offset, 0, 1), clamp(gain * green + offset, 0, 1), clamp(gain * blue + offset, 0, 1)];
}
