import type { Rect } from '../../formats/byte-map';

export interface Defect {
  readonly x: number;
  readonly y: number;
  /** One that is stuck at white is hot, and one that is stuck at black is dead. */
  readonly kind: 'hot' | 'dead' | 'stuck';
  readonly channel: string;
  /** Its mean, and how far that lies above its neighbours, in stored values. */
  readonly value: number;
  readonly excess: number;
}

/** Its pixels are not listed one by one. */
export interface DefectLine {
  readonly axis: 'row' | 'column';
  readonly at: number;
}

export interface Defects {
  readonly pixels: readonly Defect[];
  readonly lines: readonly DefectLine[];
  /** The usual excess from which a pixel counts, in stored values. */
  readonly threshold: number;
  /** What was searched. */
  readonly area: Rect;
}
