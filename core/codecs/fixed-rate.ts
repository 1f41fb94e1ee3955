/** Sensor codes that take one byte a pixel: MIPI's DPCM, and the Raspberry Pi 5's PiSP modes. */
import { packRecord } from '../decode/kernel-record';
import type { Decoded } from '../decode/picture';
import { Scratch } from '../decode/scratch';
import { BAYER_ORDERS, storageOf, type CodedFormat } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { formatOf } from '../formats/table';
import { alignUp, clamp, joinBytes, times } from '../common/numbers';
import { brokenFrom, ENDS_EARLY, undecodable, type Decode } from './codec';
import base64 from './kernels/fixed-rate.ts?wasm';
import { DpcmRule } from './kernels/records';

type Kernel = 'dpcm' | 'pisp1' | 'expand';

export interface RowCode {
  readonly bits: 10 | 16;
  readonly kernel: Kernel;
  /** The kernel's last argument. */
  setting(scratch: Scratch<Kernel>): number;
  /** Rows have as many samples as bytes. */
  encode(samples: Uint16Array, bytes: Uint8Array): void;
}

/** The fields are those of a DpcmRule. */
const DPCM_RULES = times(256, (code) => {
  if (code >= 0x80) return { kept: 0, added: 8 * (code & 0x7f) + 4, threshold: 8 * (code & 0x7f) };
  const step = code < 0x40 ? code & 0x1f : code < 0x60 ? 32 + 2 * (code & 15) : 65 + 4 * (code & 15);
  const isFalling = code & (code < 0x40 ? 0x20 : 0x10);
  return { kept: -1, added: isFalling ? -step : step, threshold: 0 };
});

let packedDpcmRules: Uint8Array | undefined;

function putDpcmRules(scratch: Scratch<Kernel>): number {
  packedDpcmRules ??= joinBytes(
    DPCM_RULES.map(({ kept, added, threshold }) =>
      packRecord(DpcmRule, {
        kept: Int16Array.of(kept),
        added: Int16Array.of(added),
        threshold: Int16Array.of(threshold),
      }),
    ),
  );
  return scratch.put(packedDpcmRules);
}

function dpcmSample(code: number, predicted: number): number {
  const { kept, added, threshold } = DPCM_RULES[code];
  return clamp((predicted & kept) + added - Number(predicted < threshold), 0, 1023);
}

function dpcmCode(sample: number, predicted: number): number {
  const size = Math.abs(sample - predicted);
  const sign = Number(sample <= predicted);
  if (size < 32) return (sign << 5) | size;
  if (size < 64) return 0x40 | (sign << 4) | ((size - 32) >> 1);
  return size < 128 ? 0x60 | (sign << 4) | ((size - 64) >> 2) : 0x80 | (sample >> 3);
}

const DPCM: RowCode = {
  bits: 10,
  kernel: 'dpcm',
  setting: putDpcmRules,
  encode(samples, bytes) {
    const predicted = [0, 0];
    samples.forEach((sample, x) => {
      bytes[x] = x < 2 ? Math.max(1, sample >> 2) : dpcmCode(sample, predicted[x & 1]);
      predicted[x & 1] = x < 2 ? 4 * bytes[x] + 2 : dpcmSample(bytes[x], predicted[x & 1]);
    });
  },
};

const PISP_OFFSET = 2048;

const PISP_1: RowCode = {
  bits: 16,
  kernel: 'pisp1',
  setting: () => PISP_OFFSET,
  /** Always the coarse escape, which fits any picture. */
  encode(samples, bytes) {
    const step = (x: number): number => {
      const level = Math.max(0, samples[x] - PISP_OFFSET);
      return Math.min(175, Math.round(Math.min(level / 256, level / 512 + 47)));
    };
    const pair = (x: number): number => 2816 * (step(x) >> 4) + 16 * step(x + 2) + (step(x) & 15);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let at = 0; at < bytes.length; at += 4) {
      const x = at & 4 ? at - 3 : at;
      view.setUint32(at, 3 | (pair(x) << 2) | (pair(x + 4) << 17), true);
    }
  },
};

/** Six straight chords, each twice as steep as the last. */
const COMPANDED = new Uint16Array(256).map((_, code) => {
  const at = code << 8;
  const level = Math.max(
    at / 16,
    (at - 0x800) / 8,
    (at - 0x1000) / 4,
    (at - 0x2000) / 2,
    at - 0x4000,
    2 * (at - 0x8000),
  );
  return Math.min(65535, level + PISP_OFFSET);
});

const PISP_2: RowCode = {
  bits: 16,
  kernel: 'expand',
  setting: (scratch) => scratch.put(COMPANDED),
  encode: (samples, bytes) => bytes.set(samples.map((sample) => COMPANDED.findIndex((level) => level >= sample))),
};

export const ROW_CODES: Readonly<Record<string, RowCode>> = { dpcm: DPCM, pisp1: PISP_1, pisp2: PISP_2 };

const MOSAICS = {
  8: ['BA81', 'GBRG', 'GRBG', 'RGGB'],
  10: ['BG10', 'GB10', 'BA10', 'RG10'],
  16: ['BYR2', 'GB16', 'GR16', 'RG16'],
};

/** The plain format that a sensor code decodes to. */
export const sensorFormat = ({ bayerOrder }: Pick<CodedFormat, 'bayerOrder'>, bits: 8 | 10 | 16): string =>
  bayerOrder ? MOSAICS[bits][BAYER_ORDERS.indexOf(bayerOrder)] : 'Y16 ';

let shared: Scratch<Kernel> | undefined;

export function fixedRateDecoder(code: RowCode): Decode {
  let samples = new Uint16Array(0);
  return ({ data }, reading): Decoded => {
    const format = formatOf(reading.format);
    const storage = storageOf(format);
    if (!storage) throw undecodable(`${format.id} has no fixed rate`);
    const { width, height } = reading;
    const [{ start, stride, rowBytes }] = layoutOf(storage, reading).planes;
    const pitch = alignUp(rowBytes, 2);
    if (samples.length !== pitch * height) samples = new Uint16Array(pitch * height);
    shared ??= new Scratch(base64);
    const scratch = shared.reset();
    const setting = code.setting(scratch);
    const line = scratch.take(rowBytes + 8);
    const row = scratch.take(2 * pitch);
    const decoded = scratch.u16(row, rowBytes);
    let y = 0;
    for (let at = start; y < height && at + rowBytes <= data.length; at += stride) {
      scratch.kernels[code.kernel](scratch.copyNear(line, data.subarray(at, at + rowBytes)), row, rowBytes, setting);
      samples.set(decoded, y * pitch);
      y++;
    }
    const shape = { format: sensorFormat(format, code.bits), width, height, strides: [2 * pitch] };
    return {
      data: new Uint8Array(samples.buffer),
      shape,
      ...(y < height && brokenFrom(y, data.length, ENDS_EARLY, reading)),
    };
  };
}
