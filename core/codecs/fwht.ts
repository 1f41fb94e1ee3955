/** The Walsh-Hadamard code of the vicodec driver and of `v4l2-ctl --stream-to-host`. */
import type { Decoded } from '../decode/picture';
import { checkSize } from '../model/limits';
import { alignUp, startsOf, sum, times, viewOf } from '../common/numbers';
import { signExtend } from './bits';
import { brokenFrom, ENDS_EARLY, undecodable, type BuiltinCodec, type Decode } from './codec';

export const FWHT_HEADER_BYTES = 44;
const INTRA_FLAG = 1 << 10;
const RAW_FLAGS = [1 << 4, 1 << 5, 1 << 6, 1 << 9];

const shifts = (rows: string): number[] => [...rows.replaceAll(' ', '')].map((digit) => parseInt(digit, 16));
const INTRA_SHIFTS = shifts('22222222 22222222 22222223 22222236 22222366 22223666 22236666 22366668');
const PREDICTED_SHIFTS = shifts('33333333 33333333 33333333 33333336 33333366 33333669 33336699 3336699A');
const diagonal = (index: number): number => (index >> 3) + (index & 7);
const ORDER = times(64, (index) => index).sort((a, b) => diagonal(a) - diagonal(b) || a - b);

/** Where the butterflies take each sequency from: its Gray code, with the bits reversed. */
const NATURAL = [0, 4, 6, 2, 3, 7, 5, 1];

function transform(block: Int32Array): void {
  for (let span = 1; span < 64; span *= 2) {
    for (let at = 0; at < 64; at = (at + span + 1) & ~span) {
      const a = block[at];
      const b = block[at + span];
      block[at] = a + b;
      block[at + span] = a - b;
    }
  }
}

export const isFwht = (data: Uint8Array): boolean =>
  data.length >= FWHT_HEADER_BYTES && viewOf(data).getUint32(0) === 0x4f4f4f4f && viewOf(data).getInt32(4) === -1;

/** Repaints a plane, and gives the offset after its data; -1 if that ends early. */
function decodePlane(view: DataView, start: number, plane: Uint8ClampedArray, stride: number): number {
  const block = new Int32Array(64);
  let at = start;
  let copies = 0;
  let isPredicted = false;
  for (let top = 0; top < plane.length; top += 8 * stride) {
    for (let corner = top; corner < top + stride; corner += 8) {
      if (copies-- === 0) {
        if (at + 2 > view.byteLength) return -1;
        const header = view.getUint16(at);
        at += 2;
        copies = (header >> 1) & 0xfff;
        isPredicted = header >= 0x8000;
        block.fill(0);
        for (let index = 0; index < 64; index++) {
          if (at + 2 > view.byteLength) return -1;
          const word = view.getUint16(at);
          at += 2;
          index += (word & 15) === 15 ? 64 : word & 15;
          if (index >= 64) continue;
          const place = ORDER[index];
          block[8 * NATURAL[place >> 3] + NATURAL[place & 7]] =
            signExtend(word >> 4, 12) << (isPredicted ? PREDICTED_SHIFTS : INTRA_SHIFTS)[place];
        }
        transform(block);
      }
      for (let index = 0; index < 64; index++) {
        const to = corner + (index >> 3) * stride + (index & 7);
        plane[to] = (block[index] >> 6) + (isPredicted ? plane[to] : 128);
      }
    }
  }
  return at;
}

function formatFor(flags: number, components: number): string {
  if (components < 3) return 'GREY';
  if (((flags >> 19) & 3) > 1) return 'gbrp';
  return ['YU12', '422P', 'yuv440p', 'yuv444p'][(flags >> 7) & 3];
}

function hsvFrom({ data, shape }: Decoded): Pick<Decoded, 'data' | 'shape'> {
  const [s, v, h] = shape.offsets ?? [];
  const packed = new Uint8Array(3 * v).map((_, at) => data[[h, s, v][at % 3] + Math.floor(at / 3)]);
  return {
    data: packed,
    shape: { format: 'HSV3', width: shape.width, height: shape.height, strides: [3 * (shape.strides?.[0] ?? 0)] },
  };
}

function create(): Decode {
  let kept = new Uint8ClampedArray(0);
  return ({ data }) => {
    if (!isFwht(data)) throw undecodable('The frame does not start with an FWHT header');
    const view = viewOf(data);
    const width = view.getUint32(12);
    const height = view.getUint32(16);
    const flags = view.getUint32(20);
    checkSize(width, height);
    // One header word and one coefficient serve at most 4096 blocks.
    if (width * height > 65536 * data.length)
      throw undecodable(`${data.length} bytes of FWHT cannot hold ${width}x${height}`);
    const format = formatFor(flags, view.getUint32(8) < 2 ? 3 : ((flags >> 16) & 7) + 1);
    const planes = times(format === 'GREY' ? 1 : 3, (index) => {
      const side = (size: number, flag: number): number =>
        alignUp(index === 0 || flags & flag || format === 'gbrp' ? size : Math.ceil(size / 2), 8);
      return { stride: side(width, 1 << 8), size: side(width, 1 << 8) * side(height, 1 << 7) };
    });
    const sizes = planes.map(({ size }) => size);
    const total = sum(sizes);
    const offsets = startsOf(sizes);
    if (kept.length !== total) kept = new Uint8ClampedArray(total).fill(128);
    let at = FWHT_HEADER_BYTES;
    for (const [index, { stride, size }] of planes.entries()) {
      const plane = kept.subarray(offsets[index], offsets[index] + size);
      if (at < 0) break;
      if (flags & RAW_FLAGS[index]) {
        plane.set(data.subarray(at, at + size));
        at = at + size <= data.length ? at + size : -1;
      } else at = decodePlane(view, at, plane, stride);
    }
    const decoded = {
      data: new Uint8Array(kept.buffer),
      shape: { format, width, height, strides: planes.map((plane) => plane.stride), offsets },
      color: { ycbcrEnc: view.getUint32(32), quantization: view.getUint32(36) },
      findings: at < 0 ? brokenFrom(0, data.length, ENDS_EARLY, { width, height }).findings : [],
    };
    return ((flags >> 19) & 3) === 3 && format === 'gbrp' ? { ...decoded, ...hsvFrom(decoded) } : decoded;
  };
}

export const FWHT: BuiltinCodec = {
  create,
  isKey: ({ data }) => isFwht(data) && (viewOf(data).getUint32(20) & INTRA_FLAG) !== 0,
};
