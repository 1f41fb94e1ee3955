export const BAYER_ORDERS = ['BGGR', 'GBRG', 'GRBG', 'RGGB'] as const;
/** The colours at (0,0), (1,0), (0,1) and (1,1). */
export type BayerOrder = (typeof BAYER_ORDERS)[number];

/** Some bits of one byte of a group, and where they land in a sample. */
export interface BitRange {
  readonly line: number;
  readonly byte: number;
  readonly bit: number;
  readonly bits: number;
  readonly to: number;
}

export interface Sample {
  readonly component: string;
  readonly bits: number;
  /** Least significant first. */
  readonly ranges: readonly BitRange[];
  /** Present when the sample has a word to itself, so that a reading's `shift` can move it. */
  readonly word?: Word;
}

export interface Word {
  readonly line: number;
  readonly byte: number;
  readonly bytes: number;
  readonly bigEndian: boolean;
}

/** What an arrangement may depend on. */
export interface Geometry {
  readonly stride: number;
  readonly rowBytes: number;
  /** Lines allocated, spare ones included. */
  readonly allocatedLines: number;
}

/** Where the bytes of a plane's lines are, when they do not simply follow each other a stride apart. */
export interface Arrangement {
  readonly name: string;
  /** The stride and the number of lines are multiples of these. */
  readonly strideUnit: number;
  readonly lineUnit: number;
  /** This many bytes of a line, starting at a multiple of it, are always adjacent in memory. */
  run(geometry: Geometry): number;
  offset(column: number, line: number, geometry: Geometry): number;
  /** The inverse of `offset`; undefined for a byte of another plane that shares the memory. */
  locate(offset: number, geometry: Geometry): { column: number; line: number } | undefined;
}

/**
 * A plane is a grid of groups. A group is the smallest repeating unit: it covers `across` × `down` pixels and takes
 * `bytes` bytes in each of `lines` lines. YUYV has 2 × 1 pixels in 4 bytes; IPU3 has 25 × 1 in 32.
 */
export interface Plane {
  readonly across: number;
  readonly down: number;
  readonly bytes: number;
  readonly lines: number;
  /** A component's samples are in raster order and cover the group evenly. */
  readonly samples: readonly Sample[];
  /** A line is a bit stream, so it may end inside a group. */
  readonly continuous?: boolean;
  readonly arrangement?: Arrangement;
  /** Unless a reading gives the stride, it is rounded up to a multiple of this. */
  readonly usualAlignment?: number;
}

/** A view of one component, derived from its plane's samples. */
export interface Component {
  readonly name: string;
  readonly plane: number;
  readonly bits: number;
  /** Pixels per sample. */
  readonly across: number;
  readonly down: number;
  /** Its samples within a group, as `grid[row][column]`. */
  readonly grid: readonly (readonly Sample[])[];
}

export type ColorModel = 'rgb' | 'ycbcr' | 'grey' | 'hsv' | 'bayer' | 'indexed';
export type DecoderRoute = 'builtin' | 'webcodecs' | 'libv4lconvert' | 'ffmpeg' | 'none';
/** What a decoder was checked against: a camera's frame, vivid, another decoder, or only a description. */
export type Evidence = 'hardware' | 'driver' | 'reference' | 'layout';

interface Named {
  /** The fourcc (`Y16 -BE` for a big-endian one), a `MEDIA_BUS_FMT_…` name, or ffmpeg's name for a layout V4L2 lacks. */
  readonly id: string;
  /** The macro's name without its prefix. */
  readonly name: string;
  /** Buffers per frame in the multi-planar API. */
  readonly memoryPlanes: number;
  /** The pictures to choose from, in a format that holds two. */
  readonly parts?: readonly string[];
  /** What is assumed where the description is silent. */
  readonly note?: string;
}

export interface RawFormat extends Named {
  readonly kind: 'raw';
  readonly model: ColorModel;
  readonly planes: readonly Plane[];
  readonly components: readonly Component[];
  readonly bayerOrder?: BayerOrder;
  /** The planes are woven into one region of memory, which takes this many strides per picture row. */
  readonly woven?: number;
  /** Samples are two's complement: flipping the top bit gives the usual value. */
  readonly signed?: boolean;
  /** Samples stand for these numbers, and not for unsigned ones. A float's 16, 32 or 64 bits are IEEE 754's. */
  readonly sampleType?: 'float' | 'signed';
  /** Stored samples are companded. */
  readonly curve?: 'a-law';
  readonly palette?: readonly number[];
  /** Drivers may report `bytesperline` multiplied by this. */
  readonly strideQuirk?: number;
}

export interface CodedFormat extends Named {
  readonly kind: 'coded';
  readonly decoder: DecoderRoute;
  /** Names the decoder within its route. */
  readonly codec: string;
  /** The frame states its own size. */
  readonly selfSized?: boolean;
  /** For fixed-rate codes: a layout that takes the same bytes. */
  readonly storage?: RawFormat;
  readonly bayerOrder?: BayerOrder;
  /** The decoder reads past `bytesused`, so capture keeps the whole buffer. */
  readonly needsWholeBuffer?: boolean;
}

export type Format = RawFormat | CodedFormat;

/** The component of a Bayer mosaic, whose colour depends on its place. */
export const MOSAIC = 'S';

export const bayerColorAt = (order: BayerOrder, x: number, y: number): string => order[(y & 1) * 2 + (x & 1)];

/** `R`, `B`, `Gr` (green beside red) or `Gb`. */
export function bayerChannelAt(order: BayerOrder, x: number, y: number): string {
  const color = bayerColorAt(order, x, y);
  return color === 'G' ? `G${bayerColorAt(order, x + 1, y).toLowerCase()}` : color;
}

export const decoderOf = (format: Format): DecoderRoute => (format.kind === 'raw' ? 'builtin' : format.decoder);
export const storageOf = (format: Format): RawFormat | undefined => (format.kind === 'raw' ? format : format.storage);
