/** What the Measure view may ask of the main process. */
import type { Rect } from '../formats/byte-map';
import type { Circumstances } from '../measure/measurement';
import type { MeasuredSource, SavedKind } from '../measure/saved';
import type { ReadingChanges } from '../model/reading';

/** In exposures. `total` is an estimate, and 0 until there is one. */
export interface SweepProgress {
  readonly done: number;
  readonly total: number;
}

export interface MeasureCommands {
  /** What the source tells: its rate, its controls, and whether it is compressed. */
  circumstances(changes: ReadingChanges): Circumstances;
  /** Photon transfer, from a sweep of the camera's exposure. */
  sweep(changes: ReadingChanges, region?: Rect): MeasuredSource;
  stopSweep(): void;
  /** `name` is the measurement's. */
  saveMeasurement(name: string, kind: SavedKind, text: string): string | undefined;
}
