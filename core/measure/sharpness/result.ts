/** What measuring sharpness gives. Frequencies are in cycles a pixel. */
import type { Point } from '../sheet';
import type { Direction } from './view';

/** `x` and `y` are its middle. */
export interface EdgeResult extends Point {
  readonly direction: Direction;
  readonly mtf50: number;
  /** The standard error that noise gives `mtf50`. */
  readonly error: number;
  /** In degrees from its direction. */
  readonly angle: number;
  /** In pixels, from 10% to 90% of the step. */
  readonly rise: number;
  /** (bright − dark) ÷ (bright + dark) */
  readonly modulation: number;
  /** The larger halo, as a share of the step. */
  readonly overshoot: number;
  /** The corners of the part that was measured. */
  readonly outline: readonly Point[];
}

/** But for `edges`, the figures are those of the edge with the median MTF50. */
export interface SharpnessResult extends Pick<EdgeResult, 'mtf50' | 'error' | 'angle' | 'rise' | 'overshoot'> {
  readonly mtf10: number | null;
  /** The MTF at half a cycle a pixel, and at its highest. */
  readonly nyquist: number;
  readonly peak: number;
  readonly curve: readonly { readonly frequency: number; readonly mtf: number }[];
  /** The edge spread function, from 0 on the dark side to 1 on the bright. */
  readonly spread: readonly { readonly distance: number; readonly level: number }[];
  /** The `v4l2_xfer_func` that was undone first. */
  readonly xferFunc: number;
  readonly edges: readonly EdgeResult[];
}
