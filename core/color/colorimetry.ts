/** V4L2's rules for what "default" means, and the ranges that quantization gives. */
import type { ColorModel } from '../formats/format';
import type { Colorimetry } from '../model/reading';

export const Colorspace = {
  smpte170m: 1,
  smpte240m: 2,
  rec709: 3,
  bt878: 4,
  system470m: 5,
  system470bg: 6,
  jpeg: 7,
  srgb: 8,
  oprgb: 9,
  bt2020: 10,
  raw: 11,
  dciP3: 12,
} as const;
export const Xfer = { rec709: 1, srgb: 2, oprgb: 3, smpte240m: 4, none: 5, dciP3: 6, pq: 7 } as const;
export const Encoding = {
  bt601: 1,
  bt709: 2,
  xv601: 3,
  xv709: 4,
  bt2020: 6,
  constantLuminance: 7,
  smpte240m: 8,
} as const;
export const Quantization = { full: 1, limited: 2 } as const;
export const HsvEncoding = { steps180: 128, steps256: 129 } as const;

export type ResolvedColor = Required<Colorimetry>;

const DEFAULT_XFER: Partial<Record<number, number>> = {
  [Colorspace.oprgb]: Xfer.oprgb,
  [Colorspace.smpte240m]: Xfer.smpte240m,
  [Colorspace.dciP3]: Xfer.dciP3,
  [Colorspace.raw]: Xfer.none,
  [Colorspace.srgb]: Xfer.srgb,
  [Colorspace.jpeg]: Xfer.srgb,
};

const DEFAULT_ENCODING: Partial<Record<number, number>> = {
  [Colorspace.rec709]: Encoding.bt709,
  [Colorspace.dciP3]: Encoding.bt709,
  [Colorspace.bt2020]: Encoding.bt2020,
  [Colorspace.smpte240m]: Encoding.smpte240m,
};

export const isExtendedGamut = ({ ycbcrEnc }: ResolvedColor): boolean =>
  ycbcrEnc === Encoding.xv601 || ycbcrEnc === Encoding.xv709;

export function resolveColor(given: Colorimetry, model: ColorModel): ResolvedColor {
  const colorspace = given.colorspace || Colorspace.srgb;
  const fullByDefault = model !== 'ycbcr' || colorspace === Colorspace.jpeg;
  const color = {
    colorspace,
    xferFunc: given.xferFunc || (DEFAULT_XFER[colorspace] ?? Xfer.rec709),
    ycbcrEnc: given.ycbcrEnc || (DEFAULT_ENCODING[colorspace] ?? Encoding.bt601),
    quantization: given.quantization || (fullByDefault ? Quantization.full : Quantization.limited),
    hsvEnc: given.hsvEnc || HsvEncoding.steps256,
  };
  // xvYCC has no full-range kind, and HSV, mosaics and palettes have no limited one.
  if (model === 'ycbcr' && isExtendedGamut(color)) color.quantization = Quantization.limited;
  if (model === 'hsv' || model === 'bayer' || model === 'indexed') color.quantization = Quantization.full;
  return color;
}

/** A sample's value as a fraction is (sample − zero) / span. */
export interface Levels {
  readonly zero: number;
  readonly span: number;
}

export function levelsOf(color: ResolvedColor, model: ColorModel, component: string, bits: number): Levels {
  const unit = 2 ** (bits - 8);
  const limited = color.quantization === Quantization.limited && component !== 'A';
  // Narrow Y'CbCr samples are the top bits of 8-bit ones; narrow RGB samples span their whole range.
  const fullSpan = model === 'ycbcr' && bits < 8 && component !== 'A' ? 255 * unit : 2 ** bits - 1;
  if (model === 'ycbcr' && (component === 'U' || component === 'V')) {
    return { zero: 128 * unit, span: limited ? 224 * unit : fullSpan };
  }
  if (model === 'hsv' && component === 'H') return { zero: 0, span: color.hsvEnc === HsvEncoding.steps180 ? 180 : 256 };
  if (!limited) return { zero: 0, span: fullSpan };
  const white = color.colorspace === Colorspace.bt878 && component === 'Y' ? 253 : 235;
  return { zero: 16 * unit, span: (white - 16) * unit };
}
