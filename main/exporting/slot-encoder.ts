/** Decodes and encodes the frame in a slot, on whichever thread. */
import { decodedPicture, type Picture } from '../../core/decode/picture';
import { decodeIn, grownTo, scratchIn, type Room, type Scratch } from '../../core/decode/scratch';
import { frameFindings } from '../../core/diagnosis/frame/checks';
import { EXPORT_KINDS, type ExportOptions } from '../../core/export/encoder';
import type { Exported } from '../../core/export/kind';
import type { StreamDecoder } from '../../core/codecs/codec';
import { problemOf, type Problem } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { FrameInfo } from '../../core/model/frame';
import { loadCodec, localFailure } from '../sources/walk';
import type { Placed } from './frame-slot';

/** Plain data, so it crosses threads. */
export interface SlotTask extends Omit<Exported, 'frame' | 'picture'> {
  readonly placed: Placed;
  readonly info: FrameInfo;
  /** What the slot's bytes are a picture of. Without it they are a compressed frame that needs no other. */
  readonly shape?: Omit<Picture, 'data'>;
}

export interface SlotResult {
  /** Those of a frame that was decoded here. */
  readonly findings: readonly Finding[];
  /** They last until the slot is used again. */
  readonly parts?: Uint8Array[];
  /** Why this frame has no picture. */
  readonly spoilt?: Problem;
  /** Why the export cannot go on. */
  readonly fatal?: Problem;
}

export class SlotEncoder {
  private readonly scratches = new Map<number, { room: Room; scratch: Scratch }>();
  private decoder?: StreamDecoder;

  constructor(private readonly options: ExportOptions) {}

  /** One task at a time. It never rejects. */
  async encode(task: SlotTask): Promise<SlotResult> {
    const { index, reading, arrival, placed, shape } = task;
    let findings: Finding[] = [];
    try {
      const { room, scratch } = this.scratchFor(placed);
      const data = grownTo(room.memory, room.from).subarray(placed.start, placed.start + placed.length);
      const frame = { ...task.info, data, skipped: new Uint8Array(0) };
      let picture: Picture | undefined = shape && { ...shape, data };
      if (!picture) {
        this.decoder ??= (await loadCodec(reading)).open();
        try {
          const [decoded] = await this.decoder.feed(frame, reading);
          findings = frameFindings(frame, reading, decoded, arrival);
          picture = decodedPicture(decoded, reading);
        } catch (error) {
          return { findings, spoilt: localFailure(error).problem };
        }
      }
      const encode = await EXPORT_KINDS[this.options.kind].start!(this.options);
      decodeIn(scratch);
      return { findings, parts: await encode({ index, frame, reading, arrival, picture }) };
    } catch (error) {
      return { findings, fatal: problemOf(error) };
    } finally {
      decodeIn(undefined);
    }
  }

  private scratchFor({ slot, room }: Placed): { room: Room; scratch: Scratch } {
    let known = this.scratches.get(slot);
    if (known?.room.from !== room.from) {
      known = { room, scratch: scratchIn(room) };
      this.scratches.set(slot, known);
    }
    return known;
  }
}
