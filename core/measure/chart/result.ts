import type { Matrix, Vector } from '../../color/matrix';
import type { ReadingChanges } from '../../model/reading';
import type { Point, Swatch } from '../sheet';

/** Its `x` and `y` are its centre. */
export interface ChartPatch extends Point {
  readonly name: string;
  /** ΔE2000 from the reference: of a mosaic after the white balance and the matrix, and of the rest as delivered. */
  readonly deltaE: number;
  /** The colour that `deltaE` scores, at the reference's exposure. `lab` is under D50. */
  readonly lab: Vector;
  readonly color: Swatch;
  readonly reference: Swatch;
  /** Its mean light before any correction, from black at 0 to white at 1. */
  readonly linear: Vector;
  /** The part that was measured. */
  readonly outline: readonly Point[];
  /** Why the fit did without it. */
  readonly leftOut?: 'clipped' | 'odd';
}

export interface ChartResult {
  /** Row by row, from dark skin to black. */
  readonly patches: readonly ChartPatch[];
  /** Of the patches' `deltaE`, without a mosaic's clipped ones. */
  readonly meanDeltaE: number;
  readonly maxDeltaE: number;
  /** The same mean after the white balance alone, and after the matrix too. */
  readonly balancedDeltaE: number;
  readonly correctedDeltaE: number;
  /** The gains of red and of blue that make the greys neutral. */
  readonly whiteBalance: readonly [red: number, blue: number];
  /** From balanced linear RGB to linear sRGB. Its rows sum to 1. */
  readonly matrix: Matrix;
  /** Mean chroma as a share of the reference's, before the matrix. */
  readonly saturation: number;
  /** The light on the chart's dimmest patch as a share of that on its brightest. */
  readonly evenness: number;
  /** Pixels from one patch to the next, where they are fewest. */
  readonly pitch: number;
  readonly isMirrored: boolean;
  /** By dark skin, bluish green, black and white. */
  readonly corners: readonly [Point, Point, Point, Point];
  /** Present for a mosaic: the black level and the Bayer order that the figures rest on, where the reading lacks them. */
  readonly sensor?: Pick<ReadingChanges, 'blackLevel' | 'bayerOrder'>;
}
