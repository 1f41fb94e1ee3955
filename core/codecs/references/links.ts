/** How each picture of a stream hangs on those before it, as far as can be told without decoding. */
import type { Role } from '../codec';

export interface Link {
  /** A picture that later ones may rely on is missing just before it. */
  readonly followsLoss: boolean;
  /** Later pictures may rely on it, and the driver flagged it. */
  readonly isDamaged: boolean;
  /** Decoders will report it as a key frame. */
  readonly isKey: boolean;
  /** A refresh mends the picture, if no more is lost on the way. A key frame is a whole refresh in itself. */
  readonly beginsRefresh: boolean;
  readonly endsRefresh: boolean;
}

export const tellsOfLoss = (link: Link): boolean => link.followsLoss || link.isDamaged;

export interface Delivered {
  readonly data: Uint8Array;
  readonly role: Role;
  /** How many frames are known to be missing since the last one that held a picture. */
  readonly missing: number;
  /** They are known only from steps of 2 in numbers that have never risen by 1, so the driver may be counting twice. */
  readonly mayBeMiscounted?: boolean;
  readonly isFlagged: boolean;
}

export interface LinkReader {
  /** One link for each picture in a frame. */
  read(frame: Delivered): Link[];
  /** Frames are being left out on purpose. */
  skip?(): void;
  /** Whether it has seen that pictures are shown in another order than they come. */
  readonly reorders: boolean;
}

/** For codecs whose headers do not count their references: any missing frame may have been one. */
export class PlainLinks implements LinkReader {
  reorders = false;

  /** `isLossReported` says that the decoder itself complains of a missing reference. */
  constructor(private readonly isLossReported = false) {}

  read({ role, missing, mayBeMiscounted, isFlagged }: Delivered): Link[] {
    if (role.hidden) return [];
    this.reorders ||= role.leading ?? false;
    const isKey = role.start === 'key';
    const followsLoss = missing > 0 && !(mayBeMiscounted && this.isLossReported);
    return [{ followsLoss, isDamaged: isFlagged, isKey, beginsRefresh: isKey, endsRefresh: isKey }];
  }
}
