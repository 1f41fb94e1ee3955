import { codecFor, needsEveryFrame } from '../../../core/codecs/registry';
import { SeekingDecoder } from '../../../core/codecs/seeking-decoder';
import { startsLate } from '../../../core/diagnosis/reports/videos';
import { Timeline } from '../../../core/files/video/timeline';
import type { Edit } from '../../../core/files/video/track';
import { withoutUndefined, type Reading } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import type { Delivery, FrameCount, StoredSource } from '../source';
import { microseconds, type StoredTrack } from './stored-track';

/** How many pictures at the start lack their key frame, as in a stream that was joined on the way. */
async function leadOf(stored: StoredTrack): Promise<number> {
  const { openExternal } = await import('../../decoders/external');
  const { claim } = stored.content;
  const fetch = (place: number): Delivery['frame'] | undefined => stored.read(place)?.frame;
  return new SeekingDecoder(codecFor(claim, openExternal), fetch, claim, true).firstPicture();
}

/** A container's video, in a format that V4L2 could deliver. */
export class VideoFile implements StoredSource {
  readonly isLive = false;
  private readonly timeline: Timeline;
  private told: SourceInfo;

  static async open(stored: StoredTrack): Promise<VideoFile> {
    const isPredicted = needsEveryFrame(stored.content.claim);
    return new VideoFile(stored, isPredicted, isPredicted ? await leadOf(stored) : 0, stored.track.edits);
  }

  constructor(
    private readonly stored: StoredTrack,
    private readonly isPredicted: boolean,
    lead: number,
    edits: readonly Edit[] | undefined,
  ) {
    this.timeline = new Timeline(stored.pictures, isPredicted, lead, edits);
    const first = this.timeline.at(0);
    if (!first) throw stored.emptiness();
    if (first.picture > 0) stored.note(startsLate(first.picture));
    const { file, fps, content } = stored;
    const claim: Reading = content.format?.kind === 'raw' ? (this.read(0)?.claim ?? content.claim) : content.claim;
    this.told = withoutUndefined({
      kind: 'file',
      name: file.name,
      claim,
      statesLayout: true,
      fps,
      findings: stored.findings,
    });
  }

  /** The same object until something in it changes. */
  get info(): SourceInfo {
    const { findings } = this.stored;
    if (this.told.findings !== findings) this.told = { ...this.told, findings };
    return this.told;
  }

  count(exactly = false): FrameCount {
    return this.timeline.count(exactly);
  }

  read(index: number): Delivery | undefined {
    const { stored, isPredicted } = this;
    const moment = this.timeline.at(index);
    const place = moment && (stored.pictures.packet(moment.picture)?.place ?? moment.picture);
    const delivery = place === undefined ? undefined : stored.read(place);
    if (!moment || !delivery) return undefined;
    const sequence = stored.sequenceOf(index, moment.time);
    const frame = { ...delivery.frame, sequence, timestamp: microseconds(moment.time), flags: 0 };
    return { frame, claim: delivery.claim, place: isPredicted ? place : undefined };
  }

  readPacket(place: number): Delivery | undefined {
    return this.stored.read(place);
  }

  unedited(): StoredSource {
    const hidesSome = this.isPredicted && this.timeline.at(0)?.picture !== 0;
    return hidesSome ? new VideoFile(this.stored, true, 0, undefined) : this;
  }

  close(): void {
    this.stored.file.close();
  }
}
