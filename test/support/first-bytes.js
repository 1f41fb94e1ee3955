/** The starts of files that claim what a test wants, each as a list of parts. */
import { crc32 } from 'node:zlib';

export const latin1 = (text) => Buffer.from(text, 'latin1');
export const little = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
export const big = (...numbers) => little(...numbers).swap32();

export function chunk(type, body, length = body.length) {
  const covered = Buffer.concat([latin1(type), body]);
  return Buffer.concat([big(length), covered, big(crc32(covered))]);
}

export const png = (side) => [
  latin1('\x89PNG\r\n\x1a\n'),
  chunk('IHDR', Buffer.from([...big(side, side), 8, 0, 0, 0, 0])),
];
export const bmp = (side) => [latin1('BM'), little(0, 0, 1078, 40, side, side, 0x80001, 1)];
export const npy = (order, shape) => [
  latin1(`\x93NUMPY\x01\0\x60\0${`{'descr':'|u1','fortran_order':${order},'shape':${shape}}`.padEnd(0x60)}`),
];
export const PCAP = little(0xa1b2c3d4, 0x40002, 0, 0, 2 ** 18, 220);

/** 16x16 and grey. Each tag is its number, count and value. */
export function tiff(...more) {
  const tags = [[256, 1, 16], [257, 1, 16], [258, 1, 8], ...more];
  const entries = tags.map(([tag, count, value]) => little(tag + (4 << 16), count, value));
  return [latin1('II*\0'), little(8), Buffer.of(tags.length, 0), ...entries];
}

export const MCAP = latin1('\x89MCAP0\r\n');
export const JPEG_START = latin1('\xff\xd8\xff\xe0\0\x02');
/** A sequence parameter set's first bytes, and then a slice's. */
export const H264_START = latin1('\0\0\0\x01\x67\x42\0\x1e\x8d\0\0\0\x01\x65\x88');
export const IVF = Buffer.concat([latin1('DKIF\0\0\x20\0VP80\x10\0\x10\0'), little(30, 1, 1, 0)]);
