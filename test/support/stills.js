/** Picture files from other programs, and what Planescope makes of them. */
import { execFileSync } from 'node:child_process';
import { rawPicture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { render } from '../../core/decode/render';
import { npyFile } from '../../core/export/npy';
import { peekInto } from '../../core/files/containers';
import { kindOf } from '../../core/files/kinds';
import { TIFF } from '../../core/files/still/kinds';
import { albumIn } from '../../core/files/still/read';
import { AlbumSource } from '../../main/sources/still/album-source';
import { unpackersFor } from '../../main/sources/still/unpackers';
import { readingOf } from '../../main/sources/walk';
import { noise } from './pixels';

const unpackers = await unpackersFor(TIFF);

/** ImageMagick, from standard input to standard output. Dithering would take ten times as long. */
export const magick = (args, input) =>
  execFileSync('convert', ['+dither', ...args.split(' ')], { input, maxBuffer: 2 ** 28 });

/** ImageMagick's own reading. Writing 10 to 14 bits it may lose 1, so a file need not hold what it was given. */
export function magickSamples(file, channels, bits) {
  const wide = magick(`- -depth 16 -endian LSB ${channels > 1 ? 'rgb' : 'gray'}:-`, file);
  return Array.from(new Uint16Array(new Uint8Array(wide).buffer), (word) =>
    Math.round((word * (2 ** bits - 1)) / 65535),
  );
}

/** Seeded samples from 0 to `highest`, with both ends among them. */
export function someSamples(count, highest, seed = 1) {
  const samples = Array.from(new Uint16Array(noise(2 * count, 2 * seed + 1).buffer), (word) => word % (highest + 1));
  return [highest, 0, ...samples.slice(2)];
}

/** The same as a text PGM or PPM, which hands them to ImageMagick. */
export const plainPnm = ({ width, height, highest, samples }) =>
  Buffer.from(`P${samples.length > width * height ? 3 : 2}\n${width} ${height}\n${highest}\n${samples.join(' ')}\n`);

export function sourceIn(bytes, changes = {}) {
  const file = { name: 'picture', size: bytes.length, peek: peekInto(bytes) };
  return new AlbumSource(albumIn(kindOf(file.peek), file, unpackers, changes), { name: file.name, changes });
}

/** `samples` are those of an export as npy, and `rgba` is the picture as shown. */
export function frameOf(source, { frame, claim }, changes = {}) {
  const reading = readingOf(source, changes, claim);
  const raster = () => rasterOf(rawPicture(frame, reading));
  return {
    reading,
    data: frame.data,
    frames: source.count?.(true).frames,
    said: source.info.findings.map(({ message }) => message).join('\n'),
    raster,
    samples() {
      const [header, body] = npyFile(raster());
      const isDeep = Buffer.from(header).includes('u2');
      return Array.from(isDeep ? new Uint16Array(new Uint8Array(body).buffer) : body);
    },
    rgba: () => Array.from(render(raster()).data),
  };
}

export function opened(bytes, changes = {}, index = 0) {
  const source = sourceIn(bytes, changes);
  return frameOf(source, source.read(index), changes);
}
