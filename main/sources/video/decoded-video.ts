import type { Role } from '../../../core/codecs/codec';
import type { Codec } from '../../../core/codecs/registry';
import { SeekingDecoder } from '../../../core/codecs/seeking-decoder';
import { Turns } from '../../../core/common/turns';
import { isKeyPacket, isKnownCodec } from '../../../core/files/video/other-codecs';
import { Failure } from '../../../core/model/failure';
import type { Frame } from '../../../core/model/frame';
import type { SourceInfo } from '../../../core/model/source';
import { OtherCodecDecoder } from '../../decoders/other-codec';
import type { Delivery, FrameCount, StoredSource } from '../source';
import { decodedDelivery, decodedNote } from './decoded-frames';
import type { StoredTrack } from './stored-track';
import { VideoFile } from './video-file';

function codecOf(stored: StoredTrack): Codec {
  const { coding, slotSeconds } = stored.track;
  // Pictures that follow a key frame and are shown before it may need what came earlier.
  const mayBeOpen = !isKnownCodec(coding) && !slotSeconds;
  function roleOf({ data, sequence, timestamp }: Frame): Role {
    const isKey = sequence === 0 || isKeyPacket(coding, data, stored.packet(sequence)?.isKey);
    return { start: isKey ? 'key' : undefined, open: isKey && mayBeOpen && sequence > 0, time: timestamp };
  }
  return { open: () => new OtherCodecDecoder(coding), roleOf, isForgiving: false, history: Infinity };
}

/** A container's video in a codec that V4L2 does not name. Its frames are what ffmpeg decodes. */
export class DecodedVideo implements StoredSource {
  readonly isLive = false;
  readonly undecoded: VideoFile;
  private readonly decoder: SeekingDecoder;
  private readonly turns = new Turns();
  private told: SourceInfo;
  private isClosed = false;

  /** Only the first picture shows the pixel format. */
  static async open(stored: StoredTrack): Promise<DecodedVideo> {
    const video = new DecodedVideo(stored);
    const first = await video.read(0);
    if (!first) throw stored.emptiness();
    stored.note(decodedNote(stored.track.coding, first));
    video.told = { ...video.told, claim: first.claim };
    return video;
  }

  private constructor(private readonly stored: StoredTrack) {
    this.undecoded = new VideoFile(stored, true, 0, stored.track.edits);
    this.told = this.undecoded.info;
    const fetch = (place: number): Frame | undefined => (this.isClosed ? undefined : stored.read(place)?.frame);
    this.decoder = new SeekingDecoder(codecOf(stored), fetch, stored.content.claim);
  }

  get info(): SourceInfo {
    const { findings } = this.stored;
    if (this.told.findings !== findings) this.told = { ...this.told, findings };
    return this.told;
  }

  count(exactly = false): FrameCount {
    return this.undecoded.count(exactly);
  }

  read(index: number): Promise<Delivery | undefined> {
    return this.turns.take(async () => {
      const packet = this.isClosed ? undefined : this.undecoded.read(index);
      if (packet?.place === undefined) return undefined;
      const decoded = await this.decoder.at(packet.place).catch((error: unknown) => {
        if (error instanceof Failure && error.problem.code === 'no-such-frame') return undefined;
        throw error;
      });
      if (decoded && !decoded.missing) return decodedDelivery(decoded, packet);
      this.decoder.close();
      throw new Failure(
        'undecodable',
        `ffmpeg gave no picture for frame ${index}`,
        'it is probably damaged; try another',
      );
    });
  }

  close(): void {
    this.isClosed = true;
    this.decoder.close();
    this.undecoded.close();
  }
}
