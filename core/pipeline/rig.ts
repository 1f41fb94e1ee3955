/** A media device that can be changed and tried. */
import type { Graph, LinkEnd, Step } from './graph';

export interface SizeRange {
  readonly minWidth: number;
  readonly maxWidth: number;
  readonly minHeight: number;
  readonly maxHeight: number;
}

/** A step or a start that the driver refuses gives why, like `VIDIOC_STREAMON: EPIPE`. Worse faults are thrown. */
export interface Rig {
  /** With the formats of its video nodes. */
  read(): Graph;
  apply(step: Step): string | undefined;
  /** None if the driver does not say. */
  sizes(end: LinkEnd, code: string): SizeRange[];
  /** The formats that a video node makes of a bus code. None if the driver does not say. */
  formatsFor(node: number, code: string): string[];
  /** Starts a stream, and stops it at once. */
  tryStream(node: number): string | undefined;
}
