/** Pictures as RGBA, PPM and PNG. */
import { renderDeep } from '../decode/deep';
import type { Raster } from '../decode/raster';
import { render, type Rgba } from '../decode/render';
import { sharedScratch } from '../decode/scratch';
import { bytesOf, times } from '../common/numbers';

export const ascii = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export type Depth = 8 | 16;
type AnyRgba = Rgba<Uint8ClampedArray | Uint16Array>;

const imageOf = (raster: Raster, depth: Depth): AnyRgba => (depth === 16 ? renderDeep(raster) : render(raster));
export const hasAlpha = ({ alpha, format, reading }: Raster): boolean =>
  !!alpha || (format.model === 'indexed' && (reading.alpha ?? 'ignore') !== 'ignore');

export const checkerShade = (x: number, y: number): number => ((x ^ y) & 8 ? 0x66 : 0x99);

/** Lays the picture over a checkerboard, where it lets that through. */
function flatten({ width, data }: AnyRgba): void {
  const opaque = data instanceof Uint16Array ? 65535 : 255;
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] === opaque) continue;
    const alpha = data[at + 3] / opaque;
    const behind = (checkerShade((at / 4) % width, at / 4 / width) * opaque) / 255;
    for (let index = at; index < at + 3; index++) data[index] = Math.round(alpha * data[index] + (1 - alpha) * behind);
  }
}

/** Makes RGB of the picture that was just rendered, where it lies. */
function toRgb(raster: Raster, image: AnyRgba, isBigEndian = false): Uint8Array | Uint16Array {
  if (hasAlpha(raster)) flatten(image);
  const scratch = sharedScratch();
  const { byteOffset, byteLength, length, BYTES_PER_ELEMENT: bytes } = image.data;
  const swap = isBigEndian ? bytes - 1 : 0;
  const pick = times(16, (byte) => (byte + bytes * Math.floor(byte / (3 * bytes))) ^ swap);
  scratch.kernels.dropAlpha(byteOffset, byteLength, scratch.put(Uint8Array.from(pick)));
  const samples = (3 * length) / 4;
  return bytes === 2 ? scratch.u16(byteOffset, samples) : scratch.bytes.subarray(byteOffset, byteOffset + samples);
}

/** The result is in scratch memory, as `render`'s is. */
export const rgbBytes = (raster: Raster): Uint8Array => bytesOf(toRgb(raster, render(raster)));

/** 16-bit samples are little-endian. */
export const rgbaFile = (raster: Raster, depth: Depth): Uint8Array[] => [bytesOf(imageOf(raster, depth).data)];

export function ppmFile(raster: Raster, depth: Depth): Uint8Array[] {
  const rgb = toRgb(raster, imageOf(raster, depth), true);
  return [ascii(`P6\n${raster.width} ${raster.height}\n${2 ** depth - 1}\n`), bytesOf(rgb)];
}

export async function pngFile(raster: Raster, depth: Depth): Promise<Uint8Array[]> {
  const { encode } = await import('fast-png');
  const image = imageOf(raster, depth);
  const pixels = hasAlpha(raster) ? { data: image.data, channels: 4 } : { data: toRgb(raster, image), channels: 3 };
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
  return encode({ ...image, data: toRgb(raster, image), channels: 3, depth: 8 });
}
