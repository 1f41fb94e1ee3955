import type { ReadingChanges } from '../../model/reading';
import type { Point, Swatch } from '../sheet';

export interface BarsReading {
  /** For the command line. They name the format or the Bayer order only where it must change. */
  readonly flags: readonly string[];
  /** Root mean square, between the bars' stored samples and those that this reading expects, in 8-bit steps. */
  readonly error: number;
  /** Like "NV21, BT.709, limited range". */
  readonly name: string;
  /** It is among the best, which the bars cannot tell apart. */
  readonly ties: boolean;
  /** It is the reading that the picture came with. */
  readonly isCurrent: boolean;
}

export interface Bar {
  readonly name: string;
  /** The three components as the best reading takes them. */
  readonly stored: readonly number[];
  /** Under the reading that the picture came with. */
  readonly color: Swatch;
  readonly reference: Swatch;
  /** The part that was measured. */
  readonly outline: readonly Point[];
}

export interface BarsResult {
  /** Best first. */
  readonly readings: readonly BarsReading[];
  readonly pattern: string;
  /** The bars are a generator's own. Otherwise the ranking is only a hint. */
  readonly isExact: boolean;
  /** The names of what `Bar.stored` holds. */
  readonly components: readonly string[];
  readonly bars: readonly Bar[];
  /** What to change in the reading, where the bars are exact and show it to be wrong. */
  readonly changes?: ReadingChanges;
}
