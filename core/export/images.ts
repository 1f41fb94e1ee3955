/** Pictures as RGBA, PPM and PNG. */
import type { Raster } from '../decode/raster';
import { render, renderDeep, type Rgba } from '../decode/render';
import { bytesOf, viewOf } from '../common/numbers';

export const ascii = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export type Depth = 8 | 16;
type AnyRgba = Rgba<Uint8ClampedArray | Uint16Array>;

const imageOf = (raster: Raster, depth: Depth): AnyRgba => (depth === 16 ? renderDeep(raster) : render(raster));
export const hasAlpha = ({ alpha, format, reading }: Raster): boolean =>
  !!alpha || (format.model === 'indexed' && (reading.alpha ?? 'ignore') !== 'ignore');

export const checkerShade = (x: number, y: number): number => ((x ^ y) & 8 ? 0x66 : 0x99);

/** RGB, over a checkerboard where the picture lets it through. */
function flattened({ width, data }: AnyRgba): Uint8Array | Uint16Array {
  const rgb = new (data instanceof Uint16Array ? Uint16Array : Uint8Array)((3 * data.length) / 4);
  const opaque = data instanceof Uint16Array ? 65535 : 255;
  for (let from = 0, to = 0; from < data.length; from += 4) {
    rgb[to] = data[from];
    rgb[to + 1] = data[from + 1];
    rgb[to + 2] = data[from + 2];
    if (data[from + 3] !== opaque) {
      const alpha = data[from + 3] / opaque;
      const behind = (checkerShade((from / 4) % width, from / 4 / width) * opaque) / 255;
      for (let index = 0; index < 3; index++)
        rgb[to + index] = Math.round(alpha * data[from + index] + (1 - alpha) * behind);
    }
    to += 3;
  }
  return rgb;
}

export const rgbBytes = (raster: Raster): Uint8Array => bytesOf(flattened(render(raster)));

/** 16-bit samples are little-endian. */
export const rgbaFile = (raster: Raster, depth: Depth): Uint8Array[] => [bytesOf(imageOf(raster, depth).data)];

export function ppmFile(raster: Raster, depth: Depth): Uint8Array[] {
  const rgb = flattened(imageOf(raster, depth));
  const view = viewOf(bytesOf(rgb));
  if (depth === 16) rgb.forEach((value, index) => view.setUint16(2 * index, value));
  return [ascii(`P6\n${raster.width} ${raster.height}\n${2 ** depth - 1}\n`), bytesOf(rgb)];
}

export async function pngFile(raster: Raster, depth: Depth): Promise<Uint8Array[]> {
  const { encode } = await import('fast-png');
  const image = imageOf(raster, depth);
  const pixels = hasAlpha(raster) ? { data: image.data, channels: 4 } : { data: flattened(image), channels: 3 };
  return [encode({ ...image, ...pixels, depth }, { zlib: { level: 3 } })];
}

const THUMBNAIL = { width: 320, height: 200 };

/** The result is in scratch memory, as `render`'s is. */
export function thumbnailOf(raster: Raster, box = THUMBNAIL): Rgba {
  const { width, height } = raster;
  const scale = Math.min(1, box.width / width, box.height / height);
  return render(raster, { within: { width: Math.ceil(scale * width), height: Math.ceil(scale * height) } });
}

export async function thumbnailPng(raster: Raster): Promise<Uint8Array> {
  const { encode } = await import('fast-png');
  const image = thumbnailOf(raster);
  return encode({ ...image, data: flattened(image), channels: 3, depth: 8 });
}
