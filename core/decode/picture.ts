import type { Finding } from '../model/finding';
import type { Rect } from '../formats/byte-map';
import type { Frame } from '../model/frame';
import type { Colorimetry, Reading } from '../model/reading';

/** Uncompressed samples: a frame's own bytes, or what a decoder made of them. Plain data, so it crosses threads. */
export interface Picture {
  readonly data: Uint8Array;
  /** The sizes of the memory planes in `data`. */
  readonly planeSizes: readonly number[];
  /** Names an uncompressed format. */
  readonly reading: Reading;
  /** Stored pixels that a decoder could not recover. */
  readonly missing?: readonly Rect[];
}

export type Shape = Pick<
  Reading,
  'format' | 'width' | 'height' | 'strides' | 'offsets' | 'paddedHeight' | 'shift' | 'swapBytes' | 'field'
>;

/** What a decoder makes of a compressed frame. It does not depend on colour, so it serves many readings. */
export interface Decoded {
  readonly data: Uint8Array;
  readonly shape: Shape;
  /** What the stream says of its colour, for a reading that is silent. */
  readonly color?: Colorimetry;
  /** The stream leaves its primaries or its transfer function unnamed. */
  readonly isColorPartial?: boolean;
  readonly missing?: readonly Rect[];
  readonly findings?: readonly Finding[];
  /** It was predicted from a picture that was lost or damaged, so its content proves nothing. */
  readonly lacksReference?: boolean;
  /** The stream was joined at an intra refresh, which is not yet through. It is never shown. */
  readonly isPartial?: boolean;
}

export const rawPicture = (frame: Frame, reading: Reading): Picture => ({
  data: frame.data,
  planeSizes: frame.planes.map((plane) => plane.payload),
  reading,
});

export function decodedPicture({ data, shape, color = {}, missing }: Decoded, coded: Reading): Picture {
  const reading = {
    ...coded,
    ...{ strides: undefined, offsets: undefined, paddedHeight: undefined, shift: undefined, swapBytes: undefined },
    ...shape,
    quantization: coded.quantization || color.quantization,
    ycbcrEnc: coded.ycbcrEnc || color.ycbcrEnc,
  };
  return { data, planeSizes: [data.length], reading, missing };
}
