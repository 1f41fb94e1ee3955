/** Sensor codes that take one byte a pixel: MIPI's DPCM, and the Raspberry Pi 5's PiSP modes. */
import type { Decoded } from '../decode/picture';
import { BAYER_ORDERS, storageOf, type CodedFormat } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { formatOf } from '../formats/table';
import { alignUp, clamp } from '../numbers';
import { brokenFrom, ENDS_EARLY, undecodable, type Decode } from './codec';

export interface RowCode {
  readonly bits: 10 | 16;
  /** Rows have as many samples as bytes. */
  decode(bytes: Uint8Array, samples: Uint16Array): void;
  encode(samples: Uint16Array, bytes: Uint8Array): void;
}

const DPCM_STEPS = new Int16Array(128).map((_, code) => {
  const step = code < 0x40 ? code & 0x1f : code < 0x60 ? 32 + 2 * (code & 15) : 65 + 4 * (code & 15);
  return code & (code < 0x40 ? 0x20 : 0x10) ? -step : step;
});

function dpcmSample(code: number, predicted: number): number {
  if (code >= 0x80) return 8 * (code & 0x7f) + (8 * (code & 0x7f) > predicted ? 3 : 4);
  const sample = predicted + DPCM_STEPS[code];
  return sample >>> 10 ? clamp(sample, 0, 1023) : sample;
}

function dpcmCode(sample: number, predicted: number): number {
  const [size, sign] = [Math.abs(sample - predicted), Number(sample <= predicted)];
  if (size < 32) return (sign << 5) | size;
  if (size < 64) return 0x40 | (sign << 4) | ((size - 32) >> 1);
  return size < 128 ? 0x60 | (sign << 4) | ((size - 64) >> 2) : 0x80 | (sample >> 3);
}

const DPCM: RowCode = {
  bits: 10,
  decode(bytes, samples) {
    for (let first = 0; first < 2; first++) {
      let predicted = (samples[first] = 4 * bytes[first] + 2) | 0;
      for (let x = first + 2; x < bytes.length; x += 2) samples[x] = predicted = dpcmSample(bytes[x], predicted);
    }
  },
  encode(samples, bytes) {
    const predicted = [0, 0];
    samples.forEach((sample, x) => {
      bytes[x] = x < 2 ? Math.max(1, sample >> 2) : dpcmCode(sample, predicted[x & 1]);
      predicted[x & 1] = x < 2 ? 4 * bytes[x] + 2 : dpcmSample(bytes[x], predicted[x & 1]);
    });
  },
};

const PISP_OFFSET = 2048;

const PISP_LEVELS = new Uint16Array(4 * 1024).map((_, entry) => {
  const [mode, step] = [entry >> 10, entry & 1023];
  const coarse = mode === 3 ? Math.max(256 * step, 512 * (step - 47)) : 64 * mode * step;
  return Math.min(65535, PISP_OFFSET + (mode === 0 ? Math.max(16 * step, 32 * (step - 160)) : coarse));
});

const pispLevel = (step: number, mode: number): number => PISP_LEVELS[(mode << 10) | step];

/** One word holds every second sample of eight. */
function pispWord(word: number, samples: Uint16Array, at: number): void {
  const mode = word & 3;
  if (mode === 3) {
    for (let half = 0; half < 2; half++) {
      const pair = (word >>> (2 + 15 * half)) & 0x7fff;
      samples[at + 4 * half] = pispLevel(16 * ((pair / 2816) | 0) + (pair & 15), 3);
      samples[at + 4 * half + 2] = pispLevel((pair % 2816) >> 4, 3);
    }
    return;
  }
  const base = (word >>> 2) & 511;
  const spread = (word >>> 11) & 127;
  const isHigh = mode === 2 && base >= 384;
  const second = isHigh ? base : base + Math.max(0, 64 - spread);
  const third = isHigh ? 384 + spread : base + Math.max(0, spread - 64);
  const ceiling = mode === 2 ? 384 : 1024;
  samples[at] = pispLevel(clamp(second - 64, 0, ceiling) + ((word >>> 18) & 127), mode);
  samples[at + 2] = pispLevel(second, mode);
  samples[at + 4] = pispLevel(third, mode);
  samples[at + 6] = pispLevel(clamp(third - 64, 0, ceiling) + (word >>> 25), mode);
}

const PISP_1: RowCode = {
  bits: 16,
  decode(bytes, samples) {
    for (let at = 0; at < bytes.length; at += 4) {
      pispWord(
        bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24),
        samples,
        at & 4 ? at - 3 : at,
      );
    }
  },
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
  decode(bytes, samples) {
    for (let x = 0; x < bytes.length; x++) samples[x] = COMPANDED[bytes[x]];
  },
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
    let y = 0;
    for (let at = start; y < height && at + rowBytes <= data.length; y++, at += stride) {
      code.decode(data.subarray(at, at + rowBytes), samples.subarray(y * pitch));
    }
    const shape = { format: sensorFormat(format, code.bits), width, height, strides: [2 * pitch] };
    return {
      data: new Uint8Array(samples.buffer),
      shape,
      ...(y < height && brokenFrom(y, data.length, ENDS_EARLY, reading)),
    };
  };
}
