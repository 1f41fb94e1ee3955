/** Marks the pictures from a lost or damaged frame until the stream has mended. */
import type { Decoded } from '../../decode/picture';
import { framesLost, isFlagged, type Frame } from '../../model/frame';
import type { Reading } from '../../model/reading';
import type { Reported, Role, StreamDecoder } from '../codec';
import { LinkQueue } from './link-queue';
import { tellsOfLoss, type Link, type LinkReader } from './links';

/** With B-frames, a picture may be shown this many places ahead of its turn. */
const REORDER_DEPTH = 2;

export class ReferenceWatch implements StreamDecoder {
  private readonly queue = new LinkQueue();
  private lastPicture?: Decoded;
  private lastSequence?: number;
  private missing = 0;
  /** Of those, the ones that a driver which counts each frame twice would explain. */
  private doubtful = 0;
  private hasRisenByOne = false;
  private isSpoilt = false;
  private isRefreshing = false;
  /** Of a stream that was joined at an intra refresh. Nothing was lost, so these pictures are not spoilt. */
  private joining?: 'refreshing' | 'refreshed' | 'done';
  /** For how many more pictures the decoder's last complaint may be about one that is yet to be shown. */
  private complaintReach = 0;

  constructor(
    private readonly decoder: StreamDecoder,
    private readonly links: LinkReader,
    private readonly roleOf: (frame: Frame, reading: Reading) => Role,
  ) {}

  async feed(frame: Frame, reading: Reading): Promise<Decoded[]> {
    this.follow(frame, this.roleOf(frame, reading));
    const pictures = await this.decoder.feed(frame, reading);
    return pictures.flatMap((picture) => this.withStandIns(picture));
  }

  skip(): void {
    this.lastSequence = undefined;
    this.links.skip?.();
  }

  async finish(): Promise<Decoded[]> {
    const pictures = await this.decoder.finish();
    const judged = pictures.flatMap((picture) => this.withStandIns(picture));
    return [...judged, ...this.standInsFor(this.queue.takeAll())];
  }

  close(): void {
    this.decoder.close();
  }

  private follow(frame: Frame, role: Role): void {
    const { data, sequence } = frame;
    this.joining ??= role.isGradual ? 'refreshing' : 'done';
    const skipped = framesLost(this.lastSequence ?? sequence, sequence);
    this.hasRisenByOne ||= this.lastSequence === sequence - 1;
    this.lastSequence = sequence;
    this.missing += skipped;
    if (skipped === 1 && !this.hasRisenByOne) this.doubtful++;
    const { missing } = this;
    const mayBeMiscounted = missing === this.doubtful;
    const links = this.links.read({ data, role, missing, mayBeMiscounted, isFlagged: isFlagged(frame) });
    this.queue.add(links);
    if (links.length > 0) {
      this.missing = 0;
      this.doubtful = 0;
    } else if (data.length === 0 || isFlagged(frame)) this.missing++;
  }

  private withStandIns(picture: Reported): Decoded[] {
    const standIns = picture.report?.isKey ? this.standInsFor(this.queue.takeUnanswered()) : [];
    this.lastPicture = this.judged(picture);
    return [...standIns, this.lastPicture];
  }

  /**
   * After a loss, a decoder may give no picture at all for some frames. Each gets one that is wholly missing, so that
   * the loss is told and later frames keep their numbers.
   */
  private standInsFor(unanswered: readonly Link[]): Decoded[] {
    const first = this.isSpoilt ? 0 : unanswered.findIndex(tellsOfLoss);
    if (!this.lastPicture || first < 0) return [];
    const { data, shape, color } = this.lastPicture;
    const missing = [{ x: 0, y: 0, width: shape.width, height: shape.height }];
    return unanswered.slice(first).map(() => ({ data, shape, color, missing, lacksReference: true }));
  }

  private judged({ report, ...picture }: Reported): Decoded {
    const link = this.queue.take(report?.isKey);
    const isKey = report?.isKey || link?.isKey;
    if (this.joining === 'refreshing' && (isKey || link?.endsRefresh)) this.joining = 'refreshed';
    if (this.joining === 'refreshed' && !report?.isCorrupt) this.joining = 'done';
    if (this.joining !== 'done') return { ...picture, isPartial: true };
    if (link?.followsLoss) this.spoil();
    if (isKey || link?.beginsRefresh) this.isRefreshing = true;
    if ((isKey || link?.endsRefresh) && this.isRefreshing) this.isSpoilt = false;

    const depth = this.links.reorders ? REORDER_DEPTH : 0;
    if (report?.followsComplaint) this.complaintReach = 1 + (report.reorders ? REORDER_DEPTH + 1 : 0);
    const isSuspect = this.complaintReach > 0 || this.queue.isLossNear(depth);
    this.complaintReach = Math.max(0, this.complaintReach - 1);
    const isBroken = picture.findings?.some(({ severity }) => severity === 'error');
    if (link?.isDamaged || report?.isCorrupt || isBroken || (isSuspect && !isKey)) this.spoil();
    return this.isSpoilt ? { ...picture, lacksReference: true } : picture;
  }

  private spoil(): void {
    this.isSpoilt = true;
    this.isRefreshing = false;
  }
}
