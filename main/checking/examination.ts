import { frameFindings } from '../../core/diagnosis/frame/checks';
import { needsEveryFrame } from '../../core/codecs/registry';
import { rasterOf } from '../../core/decode/raster';
import { pictureFindings } from '../../core/diagnosis/picture/checks';
import { isPassing } from '../../core/diagnosis/picture/passing';
import { originOf } from '../../core/diagnosis/picture/subject';
import { DAMAGE_CODES } from '../../core/diagnosis/damaged-frames';
import { inOrder } from '../../core/diagnosis/order';
import { problemFinding } from '../../core/diagnosis/reports/failures';
import { NO_KEY_FRAME, undecodableFinding } from '../../core/diagnosis/reports/own-work';
import { runFindings } from '../../core/diagnosis/run/checks';
import { MOST_PROFILES, timedProfile, type TimedProfile } from '../../core/diagnosis/run/subject';
import { Wraps } from '../../core/diagnosis/run/wraps';
import { isHiccup, withCause } from '../../core/diagnosis/stream/causes';
import type { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { decoderOf } from '../../core/formats/format';
import { formatOf } from '../../core/formats/table';
import { framesLost, isFlagged } from '../../core/model/frame';
import { isCutByCapture } from '../../core/model/arrival';
import type { Evidence } from '../../core/model/evidence';
import type { ReadingChanges } from '../../core/model/reading';
import { readingOf, walkFrames, type FrameRange, type Walked } from '../sources/walk';
import { checksum } from '../recording/checksum';
import type { Source } from '../sources/source';
import { FrameTally } from './frame-tally';
import { isPlainJpeg, StreamWatch } from './stream-watch';

export interface Look {
  readonly range: FrameRange;
  readonly stop: AbortSignal;
  /** What is added to the frames' numbers, where they are one batch of several. */
  readonly offset?: number;
  /** How many frames to let pass before any picture is judged. */
  readonly settling?: number;
  onFrame?(frames: number): void;
}

/** Everything that `check` learns from a source's frames. */
export class Examination {
  frames = 0;
  /** How often a video stream lost a frame that later ones depend on. */
  lostReferences = 0;
  readonly watch: StreamWatch;
  private readonly tally = new FrameTally();
  private readonly wraps = new Wraps();
  private readonly profiles: TimedProfile[] = [];
  private readonly isDecodable: boolean;
  private readonly decodes: boolean;
  private readonly hasEvidence: boolean;
  private undecoded?: Failure;
  private hasPicture = false;
  private lacksReference = false;
  private repeats = 0;
  private nextLook = 0;
  private looks = 0;
  private previous?: { readonly index: number; readonly sequence: number; readonly checksum: number };

  /** A brief one asks only whether the frames arrived whole, and not what their pictures show. */
  constructor(
    private readonly source: Source,
    private readonly changes: ReadingChanges,
    private readonly isBrief = false,
  ) {
    const { evidence, kind } = source.info;
    this.watch = new StreamWatch(source);
    const reading = readingOf(source, changes);
    this.isDecodable = decoderOf(formatOf(reading.format)) !== 'none';
    this.decodes = this.isDecodable && (!isBrief || needsEveryFrame(reading));
    this.hasEvidence = evidence !== undefined || kind === 'device' || kind === 'virtual';
  }

  /** `frames` is the source itself, or what was captured from it. */
  async look(frames: Source, look: Look): Promise<void> {
    const { range, stop, offset = 0, settling = 0, onFrame } = look;
    this.nextLook = Math.max(this.nextLook, settling);
    for await (const item of walkFrames(frames, { range, changes: this.changes, decodes: this.decodes, stop })) {
      onFrame?.(this.frames);
      this.frames++;
      const index = item.index + offset;
      if (item.failure && !(item.frame && (isCutByCapture(item.arrival) || item.arrival?.lacksBytes)))
        this.addFailure(index, item.failure);
      if (item.frame) this.addFrame({ ...item, index });
    }
  }

  findings(evidence: Evidence | undefined): Finding[] {
    const { frames, repeats, profiles } = this;
    const facts = this.watch.tally.facts();
    const ofFrames = this.tally
      .findings(frames)
      .filter((found) => !isHiccup(found, facts, evidence) && !isPassing(found, this.looks));
    const ofContent = [
      ...this.wraps.findings(),
      ...ofFrames.map((found) => this.inHindsight(found)),
      ...runFindings({ frames, repeats, profiles, evidence, fps: this.source.info.fps }),
    ];
    return inOrder([
      // With no evidence of why, it would only repeat what is said of the frames.
      ...this.watch.findings(evidence).filter(({ code }) => evidence || code !== 'damaged-frames'),
      ...this.source.info.findings,
      ...this.undecodedNote(),
      ...ofContent.map((found) => withCause(found, facts, evidence)),
    ]);
  }

  private addFailure(index: number, failure: Failure): void {
    const { code, cause } = failure.problem;
    // A camera may be in mid-stream when we join it, which is no fault.
    const isOfCamera = this.hasEvidence || this.source.info.marks !== undefined;
    if (isOfCamera && cause.endsWith('waiting for a key frame')) return this.tally.add(index, [NO_KEY_FRAME]);
    if (code === 'undecodable') this.undecoded ??= failure;
    this.tally.add(index, [problemFinding('error', failure.problem)]);
  }

  private addFrame(item: Walked): void {
    const { frame, claim, reading, decoded, picture, index, arrival } = item;
    const found = frameFindings(frame, reading, decoded, arrival);
    const seemsDamaged = item.failure !== undefined || found.some(({ code }) => DAMAGE_CODES.includes(code));
    this.tally.add(index, found);
    this.hasPicture ||= picture !== undefined;
    void this.watch.add(
      { ...item, gap: item.gap ?? this.gapBefore(item) },
      this.isBrief || (this.hasEvidence && seemsDamaged),
    );
    if (decoded?.lacksReference && !this.lacksReference) this.lostReferences++;
    this.lacksReference = decoded?.lacksReference ?? false;

    // A video codec's frames may be alike while its pictures are not.
    const own = checksum(decoded?.data ?? frame.data);
    const isMisleading =
      decoded?.lacksReference || arrival?.payloadFaults || (seemsDamaged && (this.hasEvidence || isPlainJpeg(reading)));
    if (own === this.previous?.checksum && frame.data.length > 0 && !isMisleading) this.repeats++;
    this.previous = { index, sequence: frame.sequence, checksum: own };

    if (!picture || isMisleading || isFlagged(frame) || frame.data.length === 0) return;
    const raster = rasterOf(picture);
    const profile = this.profiles.length < MOST_PROFILES && timedProfile(raster, frame.timestamp);
    if (profile) this.profiles.push(profile);
    const origin = originOf(this.source.info, claim, reading);
    if (this.isBrief || (!decoded && this.wraps.add(index, raster, origin))) return;

    // Content is slow to judge, so ever fewer frames are looked at.
    if (this.frames <= this.nextLook) return;
    this.nextLook = Math.ceil(1.5 * this.frames);
    this.looks++;
    // In a headerless file of one frame and a bit, the bit may belong to the frame.
    const isOnlyFrame = index === 0 && !reading.frameBytes && (origin.fileBytes ?? Infinity) <= 2 * frame.data.length;
    this.tally.add(index, pictureFindings(raster, !!decoded, isOnlyFrame ? origin.fileBytes : undefined, origin));
  }

  /** A buffer that holds no picture of its own is stepped over, and is no gap. */
  private gapBefore({ index, frame }: Walked): Walked['gap'] {
    const { previous } = this;
    if (!previous) return undefined;
    const steppedOver = index - previous.index - 1;
    return { dropped: Math.max(0, framesLost(previous.sequence, frame.sequence) - steppedOver), lost: 0 };
  }

  /** One frame that will not decode casts doubt on the format, until another does. */
  private inHindsight(found: Finding): Finding {
    if (found.code !== 'undecodable' || !this.undecoded || !this.hasPicture) return found;
    const { remedy } = this.undecoded.problem;
    if (!remedy.startsWith('check the format')) return found;
    return {
      ...found,
      message: found.message.replace(`; ${remedy}.`, '. Other frames decode, so the format is right.'),
    };
  }

  private undecodedNote(): Finding[] {
    if (this.isDecodable) return [];
    return [undecodableFinding(formatOf(readingOf(this.source, this.changes).format))];
  }
}
