/** What the checks of a frame are given. */
import type { Decoded } from '../../decode/picture';
import type { Frame } from '../../model/frame';
import type { Reading } from '../../model/reading';

export interface FrameSubject {
  readonly frame: Frame;
  readonly reading: Reading;
  /** What a decoder made of the frame, if it needed one. */
  readonly decoded?: Decoded;
}
