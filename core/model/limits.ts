import { Failure } from './failure';
import { byteSize, grouped } from '../common/numbers';

export const MAX_SIDE = 32768;
export const MAX_PIXELS = 2 ** 28;
export const MAX_FRAME_BYTES = 2 ** 30;
/** A gzip, xz or zstd file may pass either of these, but not both. A sensor's noise keeps the ratio far lower. */
export const MAX_UNPACKED_BYTES = 8e9;
export const MAX_PACKING_RATIO = 100;
/** Of a pipe, what is held until it can be understood: a header, or a picture file. */
export const MAX_HELD_BYTES = 2 ** 28;
/** Of filler, in place of the data that should come next. */
export const LONGEST_GAP = 2 ** 26;

/** Every size from a user, a driver or a header passes here before it decides an allocation. */
export function checkSize(width: number, height: number): void {
  if (!Number.isInteger(width) || !Number.isInteger(height) || width < 1 || height < 1) {
    throw new Failure('impossible-reading', `A picture cannot be ${width}x${height}`, 'give a size of at least 1x1');
  }
  if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
    const limit = `${grouped(MAX_SIDE)} pixels a side and ${grouped(MAX_PIXELS)} in all`;
    throw new Failure('too-large', `${width}x${height} is past the limit of ${limit}`, 'check the size');
  }
}

export function checkFrameBytes(bytes: number): void {
  if (bytes <= MAX_FRAME_BYTES) return;
  throw new Failure(
    'too-large',
    `A frame of ${grouped(bytes)} bytes is past the limit of ${byteSize(MAX_FRAME_BYTES)}`,
    'check the size, strides and offsets',
  );
}
