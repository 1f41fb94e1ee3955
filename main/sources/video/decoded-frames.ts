/** ffmpeg's pictures as a source's frames. */
import { decodedPicture, type Decoded } from '../../../core/decode/picture';
import { decodedByFfmpeg } from '../../../core/diagnosis/reports/videos';
import { codecNameIn } from '../../../core/files/video/other-codecs';
import { paletteAtEnd } from '../../../core/files/video/raw-frames';
import type { Coding } from '../../../core/files/video/track';
import { typedName } from '../../../core/formats/names';
import type { Finding } from '../../../core/model/finding';
import { bareFrame } from '../../../core/model/frame';
import { withoutUndefined } from '../../../core/model/reading';
import type { Delivery } from '../source';

/** `packet` gives the time and the container's colours. */
export function decodedDelivery(decoded: Decoded, packet: Delivery): Delivery {
  const { data, shape } = decoded;
  const { sequence, timestamp } = packet.frame;
  const palette = shape.format === 'PAL8' ? paletteAtEnd(data) : undefined;
  const samples = palette ? data.subarray(0, shape.width * shape.height) : data;
  return {
    frame: { ...bareFrame(samples, sequence), timestamp },
    claim: withoutUndefined({ ...decodedPicture(decoded, packet.claim).reading, palette }),
  };
}

export const decodedNote = (coding: Coding, { claim }: Delivery): Finding =>
  decodedByFfmpeg(codecNameIn(coding), typedName(claim.format));
