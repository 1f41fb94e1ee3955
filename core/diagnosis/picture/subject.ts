/** What the checks of a picture are given. */
import type { Histogram } from '../../analysis/histogram';
import type { Raster } from '../../decode/raster';

export interface PictureSubject {
  readonly raster: Raster;
  /** It came out of a decoder, and is not the frame's own bytes. */
  readonly isDecoded: boolean;
  /** What one frame may really take, where that is more than the reading cut out. */
  readonly wholeBytes?: number;
  /** Of the stored samples. They are counted once, when a check first asks. */
  readonly histograms: () => Histogram[];
}
