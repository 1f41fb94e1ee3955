/** How a container's uncompressed frames are laid out, and the two things about them that a reading cannot say. */
import { alignUp, times } from '../../common/numbers';
import type { RawFormat } from '../../formats/format';
import { layoutOf, rowBytesOf } from '../../formats/layout';
import type { Reading } from '../../model/reading';
import { littleAt } from './bytes';
import type { Coding } from './track';

const ALIGNMENTS = [4, 2, 8, 16, 32, 64, 128, 256];
export const PALETTE_BYTES = 1024;

/** No header gives a stride, and writers differ: Windows and GStreamer pad rows to 4 bytes, and QuickTime to 2. */
export function withPadding(format: RawFormat, tight: Reading, frameBytes: number, coding: Coding): Reading {
  const padded = (unit: number): Reading => ({
    ...tight,
    strides: format.planes.map((plane) => alignUp(rowBytesOf(plane, tight.width), unit)),
  });
  const bytesOf = (reading: Reading): number => layoutOf(format, reading).bytes;
  const evenHeight = alignUp(tight.height, 2);
  const readings = [tight, ...ALIGNMENTS.map(padded)];
  const taller = format.planes.length > 1 ? readings.map((reading) => ({ ...reading, paddedHeight: evenHeight })) : [];
  // With an offset, the bytes after the rows are not taken for a fault.
  const withPalette =
    format.model === 'indexed' && readings.find((each) => bytesOf(each) + PALETTE_BYTES === frameBytes);
  if (withPalette && bytesOf(padded(4)) !== frameBytes) return { ...withPalette, offsets: [0] };
  const exact = [...readings, ...taller].find((reading) => bytesOf(reading) === frameBytes);
  return exact ?? (coding.isBottomUp ? padded(4) : tight);
}

/** ffmpeg puts a frame's palette after its rows, as little-endian ARGB words. */
export const paletteAtEnd = (data: Uint8Array): number[] =>
  times(256, (index) => littleAt(data, data.length - PALETTE_BYTES + 4 * index, 4));

/** Each row keeps its bytes and its padding. */
export function reverseRows(data: Uint8Array, stride: number, height: number): void {
  const rows = Math.min(height, Math.floor(data.length / stride));
  const spare = new Uint8Array(stride);
  for (let row = 0; row < rows >> 1; row++) {
    const top = row * stride;
    const bottom = (rows - 1 - row) * stride;
    spare.set(data.subarray(top, top + stride));
    data.copyWithin(top, bottom, bottom + stride);
    data.set(spare, bottom);
  }
}

/** QuickTime's `yuv2` is YUYV whose chroma counts from 0, and not from 128. */
export const hasSignedChroma = ({ tag }: Coding): boolean => tag === 'yuv2';

export function centreChroma(data: Uint8Array): void {
  for (let at = 1; at < data.length; at += 2) data[at] ^= 0x80;
}
