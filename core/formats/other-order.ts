/** The format with two of its components in each other's places: NV21 for NV12, BGR3 for RGB3. */
import { describedFormat } from './described/build';
import { descriptionOf } from './described/recognise';
import type { RawFormat } from './format';
import { namedTwin } from './same-bytes';

/** It is a described layout where it has no name, and undefined where no description fits either. */
export function withSwapped(format: RawFormat, first: string, second: string): RawFormat | undefined {
  const description = descriptionOf(format);
  if (!description) return undefined;
  const either = new RegExp(`[${first}${second}]`, 'g');
  const planes = description.planes.map((plane) => plane.replace(either, (name) => (name === first ? second : first)));
  return namedTwin(describedFormat({ ...description, planes }));
}
