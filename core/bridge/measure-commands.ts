/** What the Measure view may ask of the main process. */
import type { Circumstances } from '../measure/measurement';
import type { SavedKind } from '../measure/saved';
import type { ReadingChanges } from '../model/reading';

export interface MeasureCommands {
  /** What the source tells: its rate, its controls, and whether it is compressed. */
  circumstances(changes: ReadingChanges): Circumstances;
  /** `name` is the measurement's. */
  saveMeasurement(name: string, kind: SavedKind, text: string): string | undefined;
}
