/** A frame's own bytes: whole, one plane, without padding, or as a JPEG file. */
import { jpegFile, startsJpeg } from '../codecs/jpeg/segments';
import { s5cJpeg } from '../codecs/vendor/s5c';
import { Failure } from '../model/failure';
import { storageOf } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { formatOf } from '../formats/table';
import { planeBytes, type Frame } from '../model/frame';
import { counted, times } from '../common/numbers';
import type { Reading } from '../model/reading';
import type { Encoder, EncoderOptions, Exported } from './kind';

function pick<T>(planes: readonly T[], plane: number | undefined, { format }: Reading): readonly T[] {
  if (plane === undefined) return planes;
  if (plane < planes.length) return [planes[plane]];
  throw new Failure(
    'impossible-reading',
    `${format} has ${counted(planes.length, 'plane')}, so there is no plane ${plane}`,
    'count planes from 0',
  );
}

function rawFile(frame: Frame, reading: Reading, { plane, tight }: EncoderOptions): Uint8Array[] {
  if (plane === undefined && !tight) return [frame.data];
  const format = storageOf(formatOf(reading.format));
  if (!format || (format.woven && !tight)) return pick(planeBytes(frame), plane, reading).map(({ payload }) => payload);
  if (tight && format.planes[0].arrangement) {
    throw new Failure(
      'unsupported',
      `${format.id} is stored in ${format.planes[0].arrangement.name}, so its padding cannot be cut out`,
      'export it as y4m or npy',
    );
  }
  const { planes } = layoutOf(
    format,
    reading,
    frame.planes.map(({ payload }) => payload),
  );
  return pick(planes, plane, reading).flatMap(({ start, size, stride, rowBytes, lines, limit }) => {
    const cut = (from: number, length: number): Uint8Array => frame.data.subarray(from, Math.min(limit, from + length));
    return tight ? times(lines, (line) => cut(start + line * stride, rowBytes)) : [cut(start, size)];
  });
}

export function jpegOf({ frame, reading }: Exported): Uint8Array[] {
  const format = formatOf(reading.format);
  const codec = format.kind === 'coded' ? format.codec : '';
  if (codec === 's5c') return [jpegFile(s5cJpeg(frame, reading))];
  if (codec !== 'pixart' && startsJpeg(frame.data)) return [jpegFile(frame.data)];
  throw new Failure(
    'unsupported',
    `This ${format.id} frame is not a JPEG, and making one would lose detail`,
    'export it as png',
  );
}

export const rawEncoder =
  (options: EncoderOptions): Encoder =>
  ({ frame, reading }) =>
    rawFile(frame, reading, options);
