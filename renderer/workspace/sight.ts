import type { WorkspaceCall } from '../bridge';
import type { Crew } from '../workers/crew';
import type { Frames } from './frames.svelte';
import type { Inspected } from './panes.svelte';
import type { Playback } from './playback.svelte';
import type { Readings } from './readings.svelte';
import type { Source } from './source.svelte';

/** The parts of a workspace that a diagnosis looks through. */
export interface Sight {
  readonly call: WorkspaceCall;
  readonly crew: Crew;
  readonly source: Source;
  readonly readings: Readings;
  readonly frames: Frames;
  readonly playback: Playback;
  readonly inspected: Inspected;
}
