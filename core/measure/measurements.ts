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
  // The sensor
  // The lens and the light
];

export function measurementNamed(name: string): ListedMeasurement {
  const found = MEASUREMENTS.find((each) => each.name === name);
  if (found) return found;
  const names = MEASUREMENTS.map((each) => each.name).join(', ');
  throw new Failure('usage', `There is no measurement "${name}"`, `choose from ${names}`);
}
