/** Which frames are fit to be measured. */
import type { Decoded, Picture } from '../decode/picture';
import { rasterOf } from '../decode/raster';
import { frameFindings } from '../diagnosis/frame/checks';
import type { Arrival } from '../model/arrival';
import type { Frame } from '../model/frame';
import type { Reading } from '../model/reading';
import type { Shot } from './measurement';

/** A sensor takes a new exposure within 3 frames, and many webcams stumble as they start. */
export const SETTLING_FRAMES = 4;

export interface Candidate {
  readonly frame: Frame;
  readonly reading: Reading;
  readonly decoded?: Decoded;
  readonly arrival?: Arrival;
  readonly picture?: Picture;
}

/** Undefined for a frame that is damaged. */
export function soundShot({ frame, reading, decoded, arrival, picture }: Candidate): Shot | undefined {
  if (!picture) return undefined;
  const isDamaged = frameFindings(frame, reading, decoded, arrival).some(({ severity }) => severity === 'error');
  if (isDamaged || decoded?.lacksReference) return undefined;
  return { raster: rasterOf(picture), sequence: frame.sequence, timestamp: frame.timestamp };
}
