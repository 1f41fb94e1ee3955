/** What a kind of export is. encoder.ts lists them. */
import type { NumberedSource } from '../analysis/gap-counter';
import type { Picture } from '../decode/picture';
import { rasterOf, type Raster } from '../decode/raster';
import type { Frame } from '../model/frame';
import type { Arrival } from '../model/arrival';
import type { Reading } from '../model/reading';

export interface Exported {
  readonly index: number;
  readonly frame: Frame;
  readonly reading: Reading;
  readonly arrival?: Arrival;
  /** Present for the kinds that decode. */
  readonly picture?: Picture;
}

export interface EncoderOptions {
  readonly depth?: 8 | 16;
  readonly fps?: number;
  readonly plane?: number;
  /** Leaves out the padding of rows and spare rows. */
  readonly tight?: boolean;
  /** Its driver and rate tell what a gap in the sequence numbers means. */
  readonly source?: NumberedSource;
}

type Parts = Uint8Array[] | Promise<Uint8Array[]>;

/** Gives the bytes for each frame of one file in turn. They last until the next decoding. */
export type Encoder = (item: Exported) => Parts;

export interface ExportRow {
  readonly label: string;
  readonly extensions: readonly string[];
  /** For the manual, in Markdown. */
  readonly holds: string;
  /** Several frames follow one another in one file. */
  readonly joins: boolean;
  /** It is made of the picture, not the payload. */
  readonly decodes: boolean;
  /** It is the picture as shown, at a depth of 8 or 16 bits. */
  readonly isRendered?: boolean;
  /** It may go to a terminal. */
  readonly isText?: boolean;
  /** It takes every frame, unless told which. */
  readonly takesAll?: boolean;
  /** Loads its code, which the page does not need. Absent for the MCAP files, which main/ writes. */
  readonly start?: (options: EncoderOptions) => Promise<Encoder>;
}

/** For a kind that decodes. */
export function ofRaster(
  encode: (raster: Raster, depth: 8 | 16) => Parts,
  { depth = 8 }: EncoderOptions = {},
): Encoder {
  return ({ picture }) => encode(rasterOf(picture!), depth);
}
