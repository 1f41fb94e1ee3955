/** The kinds of export, and the bytes of each. */
import { Timing } from '../analysis/timing';
import type { Picture } from '../decode/picture';
import { rasterOf } from '../decode/raster';
import { Failure } from '../model/failure';
import type { Frame } from '../model/frame';
import type { Arrival } from '../model/arrival';
import type { Reading } from '../model/reading';
import { npyFile, y4mFrame } from './arrays';
import { dngFile } from './dng';
import { ascii, pngFile, ppmFile, rgbaFile, type Depth } from './images';
import { jpegOf, rawFile, type RawOptions } from './payload';
import { histogramCsv, TIMING_HEADER, timingRow } from './tables';

/** `joins`: several frames follow one another in one file. `decodes`: it is made of the picture, not the payload. */
export const EXPORT_KINDS = {
  png: { label: 'PNG', extensions: ['png'], joins: false, decodes: true },
  ppm: { label: 'PPM', extensions: ['ppm', 'pnm'], joins: true, decodes: true },
  rgba: { label: 'RGBA bytes', extensions: ['rgba'], joins: true, decodes: true },
  y4m: { label: 'Y4M video', extensions: ['y4m'], joins: true, decodes: true },
  dng: { label: 'DNG (Bayer)', extensions: ['dng'], joins: false, decodes: true },
  npy: { label: 'NumPy array of the samples', extensions: ['npy'], joins: false, decodes: true },
  raw: { label: 'Raw payload', extensions: ['raw', 'bin', 'yuv'], joins: true, decodes: false },
  jpeg: { label: 'JPEG (from MJPEG)', extensions: ['jpg', 'jpeg'], joins: false, decodes: false },
  histogram: { label: 'Histogram as CSV', extensions: ['csv'], joins: false, decodes: true },
  timing: { label: 'Frame timing as CSV', extensions: ['csv'], joins: true, decodes: false },
  mcap: { label: 'Recording', extensions: ['mcap'], joins: true, decodes: false },
} as const;

export type ExportKind = keyof typeof EXPORT_KINDS;

export interface ExportOptions extends RawOptions {
  readonly kind: ExportKind;
  readonly depth?: Depth;
  readonly fps?: number;
}

export interface Exported {
  readonly index: number;
  readonly frame: Frame;
  readonly reading: Reading;
  readonly arrival?: Arrival;
  /** Present for the kinds that decode. */
  readonly picture?: Picture;
}

/** Gives the bytes for each frame in turn. They last until the next decoding. */
export function encoderFor(options: ExportOptions): (item: Exported) => Promise<Uint8Array[]> {
  const { kind, depth = 8 } = options;
  const timing = new Timing(1);
  let written: string | undefined;
  const once = (header: string): Uint8Array[] => {
    if (written === header) return [];
    if (written)
      throw new Failure(
        'unsupported',
        'The size or format changes part-way, which Y4M cannot hold',
        'export each stretch apart, with --frames',
      );
    written = header;
    return [ascii(header)];
  };
  return async ({ index, frame, reading, picture, arrival }) => {
    if (kind === 'jpeg') return jpegOf(frame, reading);
    if (kind === 'timing')
      return [...once(TIMING_HEADER), ascii(timingRow(index, frame, timing.add(frame), arrival?.clock))];
    if (kind === 'raw' || kind === 'mcap' || !picture) return rawFile(frame, reading, options);
    const raster = rasterOf(picture);
    if (kind === 'histogram') return [ascii(histogramCsv(raster))];
    if (kind !== 'y4m')
      return { png: pngFile, ppm: ppmFile, rgba: rgbaFile, dng: dngFile, npy: npyFile }[kind](raster, depth);
    const { header, parts } = y4mFrame(raster, options.fps);
    return [...once(header), ...parts];
  };
}
