/** The kinds of export. The command line, the window and the manual go by this list. */
import { ofRaster, type EncoderOptions, type ExportRow } from './kind';

const ROWS = {
  png: {
    label: 'PNG',
    extensions: ['png'],
    holds: 'The picture; `--depth 16` for 16 bits.',
    joins: false,
    decodes: true,
    isRendered: true,
    start: async (options) => ofRaster((await import('./images')).pngFile, options),
  },
  ppm: {
    label: 'PPM',
    extensions: ['ppm', 'pnm'],
    holds: 'The same as P6.',
    joins: true,
    decodes: true,
    isRendered: true,
    start: async (options) => ofRaster((await import('./images')).ppmFile, options),
  },
  rgba: {
    label: 'RGBA bytes',
    extensions: ['rgba'],
    holds: 'The same as bare bytes.',
    joins: true,
    decodes: true,
    isRendered: true,
    start: async (options) => ofRaster((await import('./images')).rgbaFile, options),
  },
  y4m: {
    label: 'Y4M video',
    extensions: ['y4m'],
    holds: "The Y'CbCr planes at their own depth.",
    joins: true,
    decodes: true,
    start: async (options) => (await import('./arrays')).y4mEncoder(options),
  },
  dng: {
    label: 'DNG (Bayer)',
    extensions: ['dng'],
    holds: 'A Bayer mosaic.',
    joins: false,
    decodes: true,
    start: async () => ofRaster((await import('./dng')).dngFile),
  },
  npy: {
    label: 'NumPy array of the samples',
    extensions: ['npy'],
    holds: 'The stored samples, in their own type: height × width for grey and Bayer.',
    joins: false,
    decodes: true,
    start: async () => ofRaster((await import('./npy')).npyFile),
  },
  raw: {
    label: 'Raw payload',
    extensions: ['raw', 'bin', 'yuv'],
    holds:
      "Each plane's payload, as `v4l2-ctl --stream-to` writes it. `--plane N` keeps one, and `--tight` drops the padding.",
    joins: true,
    decodes: false,
    start: async (options) => (await import('./payload')).rawEncoder(options),
  },
  jpeg: {
    label: 'JPEG (from MJPEG)',
    extensions: ['jpg', 'jpeg'],
    holds: 'An MJPEG frame as a valid file, with its Huffman tables.',
    joins: false,
    decodes: false,
    start: async () => (await import('./payload')).jpegOf,
  },
  histogram: {
    label: 'Histogram as CSV',
    extensions: ['csv'],
    holds: 'CSV of exact counts.',
    joins: false,
    decodes: true,
    isText: true,
    start: async () => ofRaster((await import('./tables')).histogramFile),
  },
  timing: {
    label: 'Frame timing as CSV',
    extensions: ['csv'],
    holds: "CSV of sequence numbers, intervals, sizes and flags, then `pts` and `scr` in ticks of a webcam's clock.",
    joins: true,
    decodes: false,
    isText: true,
    takesAll: true,
    start: async (options) => (await import('./tables')).timingEncoder(options),
  },
  mcap: {
    label: 'Recording',
    extensions: ['mcap'],
    holds: 'A range as a new recording.',
    joins: true,
    decodes: false,
    takesAll: true,
  },
  foxglove: {
    label: 'MCAP for Foxglove and Lichtblick',
    extensions: ['mcap'],
    holds:
      'Pictures, timing, controls and findings as topics that [those viewers](files.md#foxglove-and-lichtblick) show.',
    joins: true,
    decodes: true,
    takesAll: true,
  },
} satisfies Record<string, ExportRow>;

export type ExportKind = keyof typeof ROWS;

export const EXPORT_KINDS: Readonly<Record<ExportKind, ExportRow>> = ROWS;

export interface ExportOptions extends EncoderOptions {
  readonly kind: ExportKind;
}
