/** The little that is known here of codecs that only ffmpeg decodes. */
import { printable } from './bytes';
import type { Coding } from './track';

/** Every frame of these stands alone. */
const INTRA_CODECS: readonly (readonly [tags: RegExp, name: string])[] = [
  [/^(HFYU|FFVH)$/, 'HuffYUV'],
  [/^U[LQM][YHR][0-4GA]$/, 'Ut Video'],
  [/^(ap(c[hnso]|4[hx])|V_PRORES)$/, 'ProRes'],
  [/^(MPNG|PNG1|png )$/, 'PNG'],
  [/^(MAGY|M[0248][YGR][0-4GA])$/, 'MagicYUV'],
  [/^AVd[nh]$/, 'DNxHD'],
  [/^(mjp2|MJ2C|V_JPEG2000)$/, 'JPEG 2000'],
];

const FFV1 = /^(V_)?FFV1$/;

const PREDICTED_CODECS: typeof INTRA_CODECS = [
  [FFV1, 'FFV1'],
  [/^V_MPEGI\/ISO\/VVC$/, 'VVC'],
];

/** NUT's tags for raw frames of one bit a pixel. */
export const isBareBits = ({ tag }: Coding): boolean => tag === 'B0W1' || tag === 'B1W0';

const intraNameOf = (tag: string): string | undefined => INTRA_CODECS.find(([tags]) => tags.test(tag))?.[1];

export const isKnownCodec = ({ tag }: Coding): boolean => FFV1.test(tag) || intraNameOf(tag) !== undefined;

export const codecNameIn = ({ tag }: Coding): string =>
  [...INTRA_CODECS, ...PREDICTED_CODECS].find(([tags]) => tags.test(tag))?.[1] ?? `"${printable(tag)}"`;

/** `flag` is what the container says, which an AVI file with no index does not. */
export function isKeyPacket({ tag }: Coding, data: Uint8Array, flag = false): boolean {
  // An FFV1 frame opens with its key bit, range-coded at even odds.
  if (FFV1.test(tag)) return 256 * data[0] + data[1] >= 0x7f80;
  return flag || intraNameOf(tag) !== undefined;
}
