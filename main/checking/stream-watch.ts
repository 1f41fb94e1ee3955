import { StreamTally } from '../../core/analysis/stream-tally';
import { voucherFor } from '../../core/bridge/bridge';
import { jpegDamage, type JpegDamage } from '../../core/codecs/jpeg/integrity';
import { needsEveryFrame } from '../../core/codecs/registry';
import { cameraFindings } from '../../core/diagnosis/camera/checks';
import { streamFindings } from '../../core/diagnosis/stream/checks';
import { Stamps } from '../../core/diagnosis/stream/stamps';
import type { Finding } from '../../core/model/finding';
import { isCutByCapture } from '../../core/model/arrival';
import type { Evidence } from '../../core/model/evidence';
import type { Reading } from '../../core/model/reading';
import type { SourceInfo } from '../../core/model/source';
import { copyOf } from '../sources/held-frames';
import { isCamera } from '../sources/open';
import type { Delivery, Source } from '../sources/source';
import { JpegChecker } from './jpeg-checker';
import { Vouchers } from './vouchers';

/** A frame that is damaged, or that follows a gap. Its bytes last only for the call that tells of it. */
export interface BadFrame {
  readonly delivery: Delivery;
  readonly index: number;
  readonly isDamaged: boolean;
}

export const isPlainJpeg = ({ format }: Reading): boolean => format === 'MJPG' || format === 'JPEG';

export const evidenceOf = (source: Source): Evidence | undefined =>
  isCamera(source) ? source.evidence() : source.info.evidence;

/** Follows a source's frames, and counts the bad ones. */
export class StreamWatch {
  readonly tally = new StreamTally();
  /** It does not hear of gaps that were our own lateness, nor of the stumble with which many webcams start. */
  onBad?: (bad: BadFrame) => void;
  readonly vouchers = new Vouchers();
  private readonly checker?: JpegChecker;
  private readonly unjudged = new Set<Promise<boolean>>();
  private readonly stamps = new Stamps();
  private frames = 0;

  /** `isUrgent` says that the next frame will not wait. */
  constructor(
    private readonly source: { readonly info: SourceInfo },
    isUrgent = false,
  ) {
    if (isUrgent) this.checker = new JpegChecker();
  }

  /** Gives whether the frame is damaged, which for a JPEG may take a while to learn. */
  add(delivery: Delivery, looksInside = true): boolean | Promise<boolean> {
    const { tally } = this;
    const index = this.frames++;
    tally.timing.follow(this.source.info);
    const { damage, missed } = tally.add(delivery);
    if (delivery.frame.data.length > 0) this.stamps.add(delivery.frame);
    const isWebcam = this.source.info.device?.driver === 'uvcvideo';
    const isExcused = isWebcam && tally.isAtStart;
    if (missed > 0 && !(isWebcam && tally.isJustAfterStart)) this.onBad?.({ delivery, index, isDamaged: false });
    if (damage && !isExcused) this.onBad?.({ delivery, index, isDamaged: true });
    if (damage || !looksInside || isCutByCapture(delivery.arrival) || !isPlainJpeg(delivery.claim))
      return damage !== undefined;

    const { isAtStart } = tally;
    const held = this.checker ? copyOf(delivery) : delivery;
    const judge = (found: JpegDamage | undefined): boolean => {
      if (found) tally.addDamage(found, isAtStart);
      if (found && !isExcused) this.onBad?.({ delivery: held, index, isDamaged: true });
      return found !== undefined;
    };
    const { checker } = this;
    if (!checker) return judge(jpegDamage(held.frame.data));
    const vouched = this.vouchers.waitFor(voucherFor(index, held.frame));
    const verdict = vouched.then((isWhole) => (isWhole ? undefined : checker.check(held.frame.data))).then(judge);
    this.unjudged.add(verdict);
    void verdict.then(() => this.unjudged.delete(verdict));
    return verdict;
  }

  /** `recent` is how many frames the rate is taken over. */
  findings(evidence: Evidence | undefined, recent?: number): Finding[] {
    const { device, fps, ending, kind, claim } = this.source.info;
    const facts = { ...this.tally.facts(recent), unjudged: this.unjudged.size };
    // A video file stores a frame that is predicted from a later one after that one.
    const isReordered = kind === 'file' && needsEveryFrame(claim);
    const ofStream = streamFindings(facts, evidence, device && fps);
    return [
      ...ofStream.filter(({ code }) => !isReordered || code !== 'timestamp-backwards'),
      ...this.stamps.findings(this.source.info),
      ...cameraFindings(evidence),
      ...(ending ? [ending] : []),
    ];
  }

  async settled(): Promise<void> {
    this.vouchers.giveUp();
    await Promise.all(this.unjudged);
  }

  close(): void {
    this.checker?.close();
  }
}
