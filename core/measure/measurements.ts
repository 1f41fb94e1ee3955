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
    name: 'chart',
    title: '24-patch chart',
    needs: 'A whole 24-patch colour chart, any way up, in even light with no glare, and with its white not clipped.',
    method: "ΔE2000 is from X-Rite's values of 2014. The white balance and the matrix follow Raspberry Pi's ctt.",
    load: () => import('./chart/measurement'),
  },
  // The sensor
  // The lens and the light
];

export function measurementNamed(name: string): ListedMeasurement {
  const found = MEASUREMENTS.find((each) => each.name === name);
  if (found) return found;
  const names = MEASUREMENTS.map((each) => each.name).join(', ');
  throw new Failure('usage', `There is no measurement "${name}"`, `choose from ${names}`);
}
