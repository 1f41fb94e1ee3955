/** Whether a stretch of H.264 can keep its bytes. A topic cannot change its mind, so that is settled beforehand. */
import { rasterOf } from '../../../core/decode/raster';
import { isH264, matrixRemark, pictureFlaw, VideoPackets } from '../../../core/export/foxglove/h264';
import type { Source, StoredSource } from '../../sources/source';
import { readingOf, walkFrames, type WalkOptions } from '../../sources/walk';

type Stretch = Omit<WalkOptions, 'decodes'>;

export interface VideoPlan {
  /** The first frame with a picture, if the stream keeps its bytes. */
  readonly keptFrom?: number;
  /** Why H.264 does not, to follow "since". */
  readonly reason?: string;
  readonly remark?: string;
}

async function planByFirstPicture(source: StoredSource, stretch: Stretch): Promise<VideoPlan> {
  for await (const item of walkFrames(source, { ...stretch, decodes: true })) {
    if (!item.frame || !item.picture || !item.decoded) continue;
    const raster = rasterOf(item.picture);
    const reason = pictureFlaw(raster, item.decoded, item.reading);
    return reason ? { reason } : { keptFrom: item.index, remark: matrixRemark(raster, item.decoded) };
  }
  return {};
}

async function streamFlaw(source: StoredSource, stretch: Stretch, from: number): Promise<string | undefined> {
  const packets = new VideoPackets();
  let hasKey = false;
  let place: number | undefined;
  for await (const item of walkFrames(source, { ...stretch, decodes: false })) {
    if (!item.frame) continue;
    if (!isH264(item.reading)) return 'the format changes on the way';
    const packet = packets.add(item.frame.data, item.reading);
    if (!packet || item.index < from) continue;
    if (packet.flaw) return packet.flaw;
    hasKey ||= packet.isKey;
    if (!hasKey) return 'the viewers must start at a key frame (IDR)';
    if (place !== undefined && item.place !== place + 1) return 'an edit hides frames that the others need';
    place = item.place;
  }
  return undefined;
}

export async function planVideo(source: Source, stretch: Stretch): Promise<VideoPlan> {
  if (!isH264(readingOf(source, stretch.changes))) return {};
  if (source.isLive) return { reason: 'a live stream cannot be searched for B-frames first; a recording of it can' };
  const plan = await planByFirstPicture(source, stretch);
  if (plan.keptFrom === undefined) return plan;
  const reason = await streamFlaw(source, stretch, plan.keptFrom);
  return reason ? { reason } : plan;
}
