import { sum } from '../../common/numbers';

/** No codec shows a picture further than this from where it is stored. */
export const REORDER_REACH = 16;

/** The usual time from one frame to the next, in which dropped frames have no part. Undefined if time stands still. */
export function usualStep(times: readonly number[]): number | undefined {
  const sorted = times.toSorted((a, b) => a - b);
  const steps = sorted.slice(1).map((time, index) => time - sorted[index]);
  const moving = steps.filter((step) => step > 0).sort((a, b) => a - b);
  const middle = moving.at((moving.length - 1) >> 1);
  if (middle === undefined) return undefined;
  // A clock of milliseconds gives 30 frames a second as steps of 33 and 34.
  const usual = moving.filter((step) => Math.abs(step - middle) < middle / 4);
  return sum(usual) / usual.length;
}

const NTSC = 1000 / 1001;
const MOST_FPS = 100_000;

/** A header's rounding makes 30.0000003 of 30. */
export function tidyRate(fps: number | undefined): number | undefined {
  if (!fps || fps > MOST_FPS) return undefined;
  const usual = [Math.round(fps), Math.round(fps / NTSC) * NTSC];
  return usual.find((rate) => Math.abs(rate / fps - 1) < 1e-4) ?? fps;
}
