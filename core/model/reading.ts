import type { Matrix } from '../color/matrix';
import type { BayerOrder } from '../formats/format';

export const ALPHA_MODES = ['ignore', 'straight', 'premultiplied'] as const;
export const FIELD_VIEWS = ['weave', 'top', 'bottom', 'bob'] as const;
export const BAYER_VIEWS = ['bilinear', 'malvar', 'mosaic', 'r', 'gr', 'gb', 'b'] as const;
export const COLORMAPS = ['grey', 'turbo', 'inferno', 'magma', 'plasma', 'viridis'] as const;

/** Room for GStreamer's caps as it prints them. */
export const LONGEST_FORMAT_NAME = 512;

export type AlphaMode = (typeof ALPHA_MODES)[number];
export type FieldView = (typeof FIELD_VIEWS)[number];
export type BayerView = (typeof BAYER_VIEWS)[number];
export type Colormap = (typeof COLORMAPS)[number];
export type SampleRange = readonly [low: number, high: number];

/** V4L2's numbers. Absent and 0 both mean "the default". */
export interface Colorimetry {
  readonly colorspace?: number;
  readonly xferFunc?: number;
  readonly ycbcrEnc?: number;
  readonly quantization?: number;
  readonly hsvEnc?: number;
}

/** How to understand a frame's bytes. Plain data; whatever is absent follows from the format. */
export interface Reading extends Colorimetry {
  /** A format's `id`. */
  readonly format: string;
  /** The name that the format was asked for by, where there is something to say about it. */
  readonly formatName?: string;
  /** 0 where a compressed frame says it itself. */
  readonly width: number;
  readonly height: number;
  readonly strides?: readonly number[];
  readonly offsets?: readonly number[];
  readonly paddedHeight?: number;
  /** In a file with no header: the bytes from one frame to the next, and before the first. */
  readonly frameBytes?: number;
  readonly skip?: number;
  readonly shift?: number;
  /** The bytes of each sample's word are in the other order. */
  readonly swapBytes?: boolean;
  readonly field?: number;
  readonly fieldView?: FieldView;
  readonly alpha?: AlphaMode;
  readonly toSrgb?: boolean;
  readonly bayerView?: BayerView;
  readonly bayerOrder?: BayerOrder;
  readonly blackLevel?: number;
  /** The Bayer or grey sample at which the sensor saturates; the format's highest when absent. */
  readonly whiteLevel?: number;
  readonly develop?: boolean;
  /** Red and blue gains for `develop`; measured from the frame when absent. */
  readonly whiteBalance?: readonly [number, number];
  /** For `develop`: from a mosaic's balanced linear RGB to linear sRGB, row by row. */
  readonly colorMatrix?: Matrix;
  /** A power law for `develop`; the sRGB curve when absent. */
  readonly gamma?: number;
  /** The grey samples that show as the two ends of the colour map. `off` also keeps the window from choosing. */
  readonly stretch?: SampleRange | 'auto' | 'off';
  readonly colormap?: Colormap;
  /** 0xAARRGGBB entries for an indexed format. */
  readonly palette?: readonly number[];
  /** Which picture, in a format that holds two. */
  readonly part?: string;
  /** What Aspeed's block stream leaves to two controls. */
  readonly ajpgQuality?: number;
  readonly ajpgSubsampling?: '444' | '420';
}

export type ReadingChanges = Partial<Reading>;

export const withoutUndefined = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

/** Equal for changes to which a picture file is fitted in the same way. */
export const fittingKey = ({ format, width, height, strides, bayerOrder, swapBytes }: ReadingChanges): string =>
  JSON.stringify([format, width, height, strides, bayerOrder, swapBytes]);

/** Equal for readings that put the same samples in the same places. */
export const layoutKey = ({
  format,
  width,
  height,
  strides,
  offsets,
  paddedHeight,
  frameBytes,
  skip,
  shift,
}: Reading): string => JSON.stringify([format, width, height, strides, offsets, paddedHeight, frameBytes, skip, shift]);
