/** What the commands for ffmpeg and GStreamer share. */
import { Colorspace, Encoding } from '../../color/colorimetry';
import { convertsToSrgb } from '../../decode/plain';
import { rasterOf, type Raster } from '../../decode/raster';
import { isDepth, isGrey, isMapped } from '../../decode/stretch';
import { isMoreThanItsBytes } from '../../formats/same-bytes';
import { formatOf } from '../../formats/table';
import type { Reading } from '../../model/reading';

/** A command that saves the first frame of a file with no header, as Planescope shows it. */
export interface ToolCommand {
  readonly words: readonly string[];
  /** The oldest release that gives the picture, like `6.1`. */
  readonly version: string;
}

/** `planeSizes` are those of a frame that came in several buffers. Undefined where the tool cannot give the picture. */
export type CommandMaker = (path: string, reading: Reading, planeSizes?: readonly number[]) => ToolCommand | undefined;

export const MATRICES: Partial<Record<number, { ffmpeg: string; gstreamer: number }>> = {
  [Encoding.bt601]: { ffmpeg: 'bt601', gstreamer: 4 },
  [Encoding.bt709]: { ffmpeg: 'bt709', gstreamer: 3 },
  [Encoding.bt2020]: { ffmpeg: 'bt2020', gstreamer: 6 },
  [Encoding.smpte240m]: { ffmpeg: 'smpte240m', gstreamer: 5 },
};

/** Each release, newest first, with the names that need it. */
export type Releases = readonly (readonly [version: string, names: RegExp])[];

export const releaseFor = (name: string, releases: Releases): string | undefined =>
  releases.find(([, names]) => names.test(name))?.[0];

function showsRowsAsStored({ rows, reading }: Raster): boolean {
  const sampled = [0, 1, reading.height - 1].filter((y) => y < reading.height);
  return rows.height === reading.height && sampled.every((y) => rows.storedRow(y) === y);
}

function isPlainMosaic({ reading, format, bayerOrder }: Raster): boolean {
  const { develop, blackLevel, whiteLevel, bayerView = 'bilinear' } = reading;
  return !develop && !blackLevel && !whiteLevel && bayerView === 'bilinear' && bayerOrder === format.bayerOrder;
}

function hasOwnColors(raster: Raster): boolean {
  const { reading, format, color } = raster;
  if (convertsToSrgb(raster) || isMoreThanItsBytes(format)) return true;
  if (raster.alpha && reading.alpha === 'premultiplied') return true;
  if (format.model === 'ycbcr') return !MATRICES[color.ycbcrEnc] || color.colorspace === Colorspace.bt878;
  if (format.model === 'bayer') return !isPlainMosaic(raster);
  if (!isGrey(raster)) return false;
  const marksHoles = isDepth(raster) && isMapped(raster);
  return marksHoles || reading.stretch === 'auto' || (reading.colormap ?? 'grey') !== 'grey';
}

/** The reading worked out, unless it asks for something that only Planescope does. */
export function plainRaster(reading: Reading, planeSizes: readonly number[] = []): Raster | undefined {
  if (formatOf(reading.format).kind !== 'raw' || reading.shift !== undefined || reading.swapBytes) return undefined;
  const raster = rasterOf({ data: new Uint8Array(), planeSizes, reading });
  // Neither tool reads a frame that ends before its last padding does.
  const isWhole = (reading.frameBytes ?? Infinity) >= raster.layout.bytes;
  return isWhole && showsRowsAsStored(raster) && !hasOwnColors(raster) ? raster : undefined;
}
