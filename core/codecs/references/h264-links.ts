/** H.264 numbers its reference pictures in `frame_num`, so the stream itself shows when one is missing. */
import {
  readPictureSet,
  readRecoveryCount,
  readSequenceSet,
  readSlice,
  type PictureSet,
  type SequenceSet,
  type Slice,
} from '../video/h264-headers';
import type { Syntax } from '../video/syntax';
import { PlainLinks, type Delivered, type Link, type LinkReader } from './links';

const Nal = { sei: 6, sequenceSet: 7, pictureSet: 8 } as const;

export class H264Links implements LinkReader {
  reorders = false;
  private readonly sequenceSets = new Map<number, SequenceSet>();
  private readonly pictureSets = new Map<number, PictureSet>();
  /** The `frame_num` of the last reference picture. */
  private lastReference?: number;
  private firstField?: Slice;
  /** What a recovery point says of the picture that is to follow it. */
  private recoveryCount?: number;
  /** The steps of `frame_num` that are left of a refresh. */
  private refreshLeft?: number;

  constructor(private readonly syntax: Syntax) {}

  read(frame: Delivered): Link[] {
    const links: Link[] = [];
    for (const unit of this.syntax.units(frame.data)) {
      const nal = frame.data.subarray(unit.start, unit.end);
      if (!this.syntax.meaning(frame.data, unit).picture) {
        this.readHeader(nal);
        continue;
      }
      const delivered = links.length > 0 ? { ...frame, missing: 0 } : frame;
      const slice = readSlice(nal, this.sequenceSets, this.pictureSets);
      if (!slice) {
        this.lastReference = undefined;
        links.push(...new PlainLinks().read(delivered));
      } else if (this.isSecondField(slice)) this.count(slice);
      else links.push(this.linkOf(slice, delivered));
    }
    return links;
  }

  skip(): void {
    this.lastReference = undefined;
  }

  private readHeader(nal: Uint8Array): void {
    const type = nal[0] & 31;
    if (type === Nal.sei) this.recoveryCount ??= readRecoveryCount(nal);
    const sequenceSet = type === Nal.sequenceSet && readSequenceSet(nal);
    if (sequenceSet) this.sequenceSets.set(sequenceSet.id, sequenceSet);
    const pictureSet = type === Nal.pictureSet && readPictureSet(nal);
    if (pictureSet) this.pictureSets.set(pictureSet.id, pictureSet);
  }

  private isSecondField(slice: Slice): boolean {
    const first = this.firstField;
    const isSecond = !!slice.field && first?.frameNum === slice.frameNum && first.field !== slice.field;
    this.firstField = slice.field && !isSecond ? slice : undefined;
    return isSecond;
  }

  /** How far `frame_num` has moved since the last reference picture: by one, if nothing is missing. */
  private count({ frameNum, isReference, resetsCount, sequenceSet }: Slice): number | undefined {
    const mask = 2 ** sequenceSet.frameNumBits - 1;
    const step = this.lastReference === undefined ? undefined : (frameNum - this.lastReference) & mask;
    if (resetsCount) this.lastReference = 0;
    else if (isReference) this.lastReference = frameNum;
    else if (step !== 0) this.lastReference = (frameNum - 1) & mask;
    return step;
  }

  private linkOf(slice: Slice, { missing, mayBeMiscounted, isFlagged }: Delivered): Link {
    const { isIdr, isReference, frameNum, lists, sequenceSet } = slice;
    const step = this.count(slice);
    const skipsNumbers = step !== undefined && step > 1 && !sequenceSet.allowsGaps;
    // Frames that nothing relies on leave the count unbroken. So might a gap that is long enough to hold its restart.
    const isGapHarmless = step === 1 && (missing < frameNum || mayBeMiscounted);
    const followsLoss = !isIdr && (skipsNumbers || (missing > 0 && !isGapHarmless));
    const isDamaged = isFlagged && isReference;
    this.reorders ||= lists === 2;

    const isIntra = lists === 0;
    const isKey = isIdr || (isIntra && this.recoveryCount === 0);
    const hidesThePast = isKey || (isIntra && isReference && sequenceSet.mostReferences <= 1);
    if (followsLoss || isDamaged || hidesThePast) this.refreshLeft = undefined;
    const refresh = this.advanceRefresh(hidesThePast ? 0 : this.recoveryCount, isReference);
    this.recoveryCount = undefined;
    return { followsLoss, isDamaged, isKey, ...refresh };
  }

  private advanceRefresh(
    length: number | undefined,
    isReference: boolean,
  ): Pick<Link, 'beginsRefresh' | 'endsRefresh'> {
    const beginsRefresh = this.refreshLeft === undefined && length !== undefined;
    if (beginsRefresh) this.refreshLeft = length;
    else if (this.refreshLeft && isReference) this.refreshLeft--;
    const endsRefresh = this.refreshLeft === 0;
    if (endsRefresh) this.refreshLeft = undefined;
    return { beginsRefresh, endsRefresh };
  }
}
