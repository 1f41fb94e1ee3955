/** Decodes a codec that V4L2 does not name. ffmpeg gets only the packets, through a pipe, and never sees the file. */
import type { Reported, StreamDecoder } from '../../core/codecs/codec';
import { matroskaHead, matroskaPacket } from '../../core/files/video/matroska/wrap';
import { codecNameIn, isBareBits } from '../../core/files/video/other-codecs';
import type { Coding } from '../../core/files/video/track';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { FfmpegDecoder } from './ffmpeg';
import { ownFormatOptions } from './ffmpeg-options';

export class OtherCodecDecoder implements StreamDecoder {
  private readonly decoder: FfmpegDecoder;
  private fed = 0;
  private answered = 0;

  constructor(coding: Coding) {
    const name = codecNameIn(coding);
    this.decoder = new FfmpegDecoder(name, {
      options: () => ownFormatOptions(name, coding.depth === 1 || isBareBits(coding)),
      head: () => matroskaHead(coding),
      wrap: matroskaPacket,
    });
  }

  async feed(frame: Frame, reading: Reading): Promise<Reported[]> {
    this.fed++;
    return this.inStep(await this.decoder.feed(frame, reading));
  }

  async finish(): Promise<Reported[]> {
    return this.inStep(await this.decoder.finish());
  }

  close(): void {
    this.decoder.close();
  }

  /** A packet that gave no picture gets one that is wholly missing, so that later frames keep their numbers. */
  private inStep(pictures: readonly Reported[]): Reported[] {
    const numbered = [];
    for (const picture of pictures) {
      const { shape, report } = picture;
      const own = report?.reorders ? 0 : Math.min(report?.packet ?? 0, this.fed - 1);
      const missing = [{ x: 0, y: 0, width: shape.width, height: shape.height }];
      for (; this.answered < own; this.answered++) numbered.push({ ...picture, missing });
      numbered.push(picture);
      this.answered++;
    }
    return numbered;
  }
}
