/** Writes JPEGs as webcams do: baseline 4:2:2, with Annex K's tables and a restart marker after each row of MCUs. */
import { joinBytes, times } from '../../common/numbers';
import { Marker } from './segments';
import { CHROMA_QUANTIZERS, LUMA_QUANTIZERS, STANDARD_HUFFMAN, ZIGZAG } from './tables';

export interface SamplePlane {
  readonly data: Uint8Array;
  readonly stride: number;
  readonly width: number;
  readonly height: number;
}

const MCU_WIDTH = 16;
const MCU_HEIGHT = 8;
/** What libjpeg calls quality 85. */
const QUANTIZER_SCALE = 0.3;
const END_OF_BLOCK = 0x00;
const SIXTEEN_ZEROS = 0xf0;
const AC_CLASS = 0x10;

const QUANTIZERS = [LUMA_QUANTIZERS, CHROMA_QUANTIZERS].map((table) =>
  ZIGZAG.map((index) => Math.round(table[index] * QUANTIZER_SCALE)),
);

/** Entry 8u + x is the weight of sample x in frequency u. */
const COSINES = Float64Array.from({ length: 64 }, (_, index) => {
  const frequency = index >> 3;
  return Math.cos(((2 * (index & 7) + 1) * frequency * Math.PI) / 16) / (frequency ? 2 : Math.sqrt(8));
});

interface Code {
  readonly bits: number;
  readonly length: number;
}

/** By symbol. A table is sixteen counts of codes by length, and then the symbols. */
function codesOf(id: number): Code[] {
  const table = STANDARD_HUFFMAN.get(id) ?? [];
  const codes: Code[] = [];
  let bits = 0;
  let next = 16;
  for (let length = 1; length <= 16; length++) {
    for (let count = 0; count < table[length - 1]; count++) codes[table[next++]] = { bits: bits++, length };
    bits <<= 1;
  }
  return codes;
}

class BitWriter {
  private readonly bytes: number[] = [];
  private held = 0;
  private count = 0;

  write(bits: number, length: number): void {
    this.held = (this.held << length) | (bits & ((1 << length) - 1));
    for (this.count += length; this.count >= 8; this.count -= 8) {
      const byte = (this.held >> (this.count - 8)) & 0xff;
      this.bytes.push(byte);
      if (byte === 0xff) this.bytes.push(0);
    }
  }

  /** The code for a run of zeros and the value's size, and then the value. */
  writeValue(codes: readonly Code[], zeros: number, value: number): void {
    const size = 32 - Math.clz32(Math.abs(value));
    const { bits, length } = codes[(zeros << 4) | size];
    this.write(bits, length);
    this.write(value < 0 ? value - 1 : value, size);
  }

  finish(): Uint8Array {
    this.write(0xff, -this.count & 7);
    return Uint8Array.from(this.bytes);
  }
}

/** Transforms each row of `from` into a column of `to`, so twice makes the whole DCT. */
function transformRows(from: Float64Array, to: Float64Array): void {
  for (let row = 0; row < 8; row++) {
    for (let frequency = 0; frequency < 8; frequency++) {
      let total = 0;
      for (let x = 0; x < 8; x++) total += from[8 * row + x] * COSINES[8 * frequency + x];
      to[8 * frequency + row] = total;
    }
  }
}

/** Codes the blocks of one component. */
class BlockCoder {
  lastDc = 0;
  private readonly dcCodes: Code[];
  private readonly acCodes: Code[];
  private readonly samples = new Float64Array(64);
  private readonly halfway = new Float64Array(64);
  private readonly spectrum = new Float64Array(64);
  private readonly levels = new Int16Array(64);

  constructor(private readonly table: number) {
    this.dcCodes = codesOf(table);
    this.acCodes = codesOf(AC_CLASS | table);
  }

  write(writer: BitWriter, plane: SamplePlane, left: number, top: number): void {
    const { levels, acCodes } = this;
    const hasChanged = this.load(plane, left, top);
    if (hasChanged) this.quantize();
    writer.writeValue(this.dcCodes, 0, levels[0] - this.lastDc);
    this.lastDc = levels[0];
    let zeros = 0;
    for (let index = 1; index < 64; index++) {
      if (levels[index] === 0) {
        zeros++;
        continue;
      }
      for (; zeros >= 16; zeros -= 16) writer.write(acCodes[SIXTEEN_ZEROS].bits, acCodes[SIXTEEN_ZEROS].length);
      writer.writeValue(acCodes, zeros, levels[index]);
      zeros = 0;
    }
    if (zeros > 0) writer.write(acCodes[END_OF_BLOCK].bits, acCodes[END_OF_BLOCK].length);
  }

  /** Gives whether the block differs from the last. Past the picture's edge, the last sample is repeated. */
  private load({ data, stride, width, height }: SamplePlane, left: number, top: number): boolean {
    const { samples } = this;
    let hasChanged = false;
    for (let y = 0; y < 8; y++) {
      const row = Math.min(top + y, height - 1) * stride;
      for (let x = 0; x < 8; x++) {
        const sample = data[row + Math.min(left + x, width - 1)] - 128;
        if (sample !== samples[8 * y + x]) hasChanged = true;
        samples[8 * y + x] = sample;
      }
    }
    return hasChanged;
  }

  private quantize(): void {
    const { spectrum, levels } = this;
    const quantizers = QUANTIZERS[this.table];
    transformRows(this.samples, this.halfway);
    transformRows(this.halfway, spectrum);
    for (let index = 0; index < 64; index++) levels[index] = Math.round(spectrum[ZIGZAG[index]] / quantizers[index]);
  }
}

const word = (value: number): number[] => [value >> 8, value & 0xff];
const segment = (marker: number, body: readonly number[]): number[] => [
  0xff,
  marker,
  ...word(body.length + 2),
  ...body,
];

function headerOf(width: number, height: number): Uint8Array {
  const components = [1, 0x21, 0, 2, 0x11, 1, 3, 0x11, 1];
  const quantizers = QUANTIZERS.flatMap((table, id) => [id, ...table]);
  const huffman = [...STANDARD_HUFFMAN].flatMap(([id, table]) => [id, ...table]);
  return Uint8Array.from([
    ...[0xff, Marker.soi],
    ...segment(Marker.dqt, quantizers),
    ...segment(Marker.sof0, [8, ...word(height), ...word(width), 3, ...components]),
    ...segment(Marker.dht, huffman),
    ...segment(Marker.dri, word(Math.ceil(width / MCU_WIDTH))),
    ...segment(Marker.sos, [3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0]),
  ]);
}

/** Encodes a picture that changes a little at a time. Its planes are Y, Cb and Cr, in full range. */
export class JpegEncoder {
  private readonly header: Uint8Array;
  private readonly coders = [new BlockCoder(0), new BlockCoder(1), new BlockCoder(1)];
  private readonly intervals: Uint8Array[] = [];

  constructor(private readonly planes: readonly SamplePlane[]) {
    this.header = headerOf(planes[0].width, planes[0].height);
  }

  /** Only rows from `top` to `bottom` have changed since the last time. */
  encode(top = 0, bottom = Infinity): Uint8Array {
    const count = Math.ceil(this.planes[0].height / MCU_HEIGHT);
    const parts = times(count, (index) => {
      const y = index * MCU_HEIGHT;
      const isStale = !this.intervals[index] || (y < bottom && y + MCU_HEIGHT > top);
      if (isStale) this.intervals[index] = this.intervalAt(y);
      const marker = index === count - 1 ? Marker.eoi : Marker.rst0 + (index & 7);
      return [this.intervals[index], Uint8Array.of(0xff, marker)];
    });
    return joinBytes([this.header, ...parts.flat()]);
  }

  private intervalAt(y: number): Uint8Array {
    const { coders, planes } = this;
    const writer = new BitWriter();
    for (const coder of coders) coder.lastDc = 0;
    for (let x = 0; x < planes[0].width; x += MCU_WIDTH) {
      coders[0].write(writer, planes[0], x, y);
      coders[0].write(writer, planes[0], x + 8, y);
      coders[1].write(writer, planes[1], x / 2, y);
      coders[2].write(writer, planes[2], x / 2, y);
    }
    return writer.finish();
  }
}
