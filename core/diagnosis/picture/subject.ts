/** What the checks of a picture are given. */
import type { Histogram } from '../../analysis/histogram';
import type { Raster } from '../../decode/raster';
import { layoutKey, type Reading } from '../../model/reading';
import type { SourceInfo } from '../../model/source';

/** What a picture's source says of its layout. */
export interface Origin {
  /** The reading also says where each frame begins, so a mend must keep that right. */
  readonly isHeaderless?: boolean;
  /** The size of a headerless file, without the bytes that are skipped. */
  readonly fileBytes?: number;
  /** The file's header states the layout. That is seldom wrong, so it takes more to doubt it. */
  readonly isStated?: boolean;
}

export interface PictureSubject {
  readonly raster: Raster;
  /** It came out of a decoder, and is not the frame's own bytes. */
  readonly isDecoded: boolean;
  /** What one frame may really take, where that is more than the reading cut out. */
  readonly wholeBytes?: number;
  readonly origin: Origin;
  /** Of the stored samples. They are counted once, when a check first asks. */
  readonly histograms: () => Histogram[];
}

/** `claim` is what the source says of the frame, and `reading` what the user has made of that. */
export function originOf(info: SourceInfo, claim: Reading, reading: Reading): Origin {
  const { kind, isHeaderless, fileBytes, statesLayout } = info;
  return {
    isHeaderless: isHeaderless ?? (kind === 'pipe' && !statesLayout),
    fileBytes: fileBytes && fileBytes - (reading.skip ?? 0),
    isStated: statesLayout && layoutKey(reading) === layoutKey(claim),
  };
}
