/** Marks drawn into the pixels of a view. */
import type { Rgba } from '../../core/decode/render';
import { checkerShade } from '../../core/export/images';

const RED = 0xff3030ff;
const BLUE = 0xffff8030;
const MAGENTA = 0xffff30ff;
const SHARP_EDGE = 60;

const wordsOf = ({ data }: Rgba): Uint32Array => new Uint32Array(data.buffer, data.byteOffset, data.length / 4);

/** Red stripes where a channel is at its top, blue ones where all are at the bottom. Samples out of range end up there too. */
export function zebra(image: Rgba, stripe: number): void {
  const { data, width } = image;
  const words = wordsOf(image);
  for (let at = 0; at < words.length; at++) {
    const top = Math.max(data[4 * at], data[4 * at + 1], data[4 * at + 2]);
    if ((top === 255 || top === 0) && Math.floor(((at % width) + Math.floor(at / width)) / stripe) % 2 === 0)
      words[at] = top ? RED : BLUE;
  }
}

export function peaking(image: Rgba): void {
  const { data, width } = image;
  const words = wordsOf(image);
  for (let at = 0; at < words.length - width; at++) {
    const green = data[4 * at + 1];
    const across = (at + 1) % width ? Math.abs(green - data[4 * at + 5]) : 0;
    if (across + Math.abs(green - data[4 * (at + width) + 1]) > SHARP_EDGE) words[at] = MAGENTA;
  }
}

export function checkerboard(): OffscreenCanvas {
  const tile = new OffscreenCanvas(16, 16);
  const data = new Uint8ClampedArray(4 * 256).map((_, at) =>
    (at & 3) === 3 ? 255 : checkerShade((at >> 2) & 15, at >> 6),
  );
  tile.getContext('2d')?.putImageData(new ImageData(data, 16), 0, 0);
  return tile;
}
