import type { FrameNotice } from '../../core/bridge/bridge';
import type { Decoded } from '../../core/decode/picture';
import type { Problem } from '../../core/model/failure';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import type { Backed } from './buffers';

/** A JPEG decoded only at about the size shown. Its samples are not the frame's, so no figure may come from it. */
export interface Preview extends Decoded {
  /** Its sides are the frame's, divided by this. */
  readonly shrink: number;
}

/** A frame on the screen. Its first lease has the frame, and the others what was decoded from it. */
export interface Shown extends Backed {
  readonly frame: Frame;
  readonly claim: Reading;
  readonly index: number;
  readonly place?: number;
  readonly takenAt: number;
  readonly arrival?: FrameNotice['arrival'];
  readonly decodedFor?: string;
  readonly decoded?: Decoded;
  readonly preview?: Preview;
  /** Why a compressed frame has no picture. */
  readonly problem?: Problem;
}

export const isOnlyPreview = (shown: Shown | undefined): boolean =>
  !!shown?.preview && !shown.decoded && !shown.problem;
