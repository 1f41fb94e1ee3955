/** TIFF and DNG files that no installed program writes. LibRaw's reading of them shows that they are sound. */
const TYPES = { byte: [1, 1], short: [3, 2], long: [4, 4], fraction: [5, 8] };

/** Each tag is `[type, ...values]`. */
function directory(tags, start, isBigEndian, next = 0) {
  const entries = Object.entries(tags);
  const table = Buffer.alloc(2 + 12 * entries.length + 4);
  const write = (buffer, value, at, bytes) => buffer[isBigEndian ? 'writeUIntBE' : 'writeUIntLE'](value, at, bytes);
  const parts = [table];
  let end = start + table.length;
  write(table, entries.length, 0, 2);
  write(table, next, table.length - 4, 4);
  entries.forEach(([tag, [type, ...values]], index) => {
    const [code, bytes] = TYPES[type];
    const body = Buffer.alloc(Math.max(4, bytes * values.length));
    const words = type === 'fraction' ? values.flatMap((value) => [Math.round(1000 * value), 1000]) : values;
    words.forEach((word, at) => write(body, word, at * Math.min(4, bytes), Math.min(4, bytes)));
    const at = 2 + 12 * index;
    write(table, Number(tag), at, 2);
    write(table, code, at + 2, 2);
    write(table, values.length, at + 4, 4);
    if (body.length === 4) {
      body.copy(table, at + 8);
      return;
    }
    write(table, end, at + 8, 4);
    parts.push(body);
    end += body.length;
  });
  return Buffer.concat(parts);
}

export const text = (value) => ['byte', ...Buffer.from(`${value}\0`)];

/** With `outer` tags, the picture is in a SubIFD behind an 8x8 thumbnail that carries them. */
export function tiffFile({ tags, blocks, outer, isBigEndian = false }) {
  const header = Buffer.from(isBigEndian ? 'MM\0*\0\0\0\0' : 'II*\0\0\0\0\0');
  const offsets = blocks.map((_, index) => header.length + Buffer.concat(blocks.slice(0, index)).length);
  const [offsetsTag, lengthsTag] = 322 in tags ? [324, 325] : [273, 279];
  const places = { [offsetsTag]: ['long', ...offsets], [lengthsTag]: ['long', ...blocks.map(({ length }) => length)] };
  const data = Buffer.concat([header, ...blocks]);
  const main = directory({ ...places, ...tags }, data.length, isBigEndian);
  const thumbnail = {
    254: ['long', 1],
    256: ['long', 8],
    257: ['long', 8],
    258: ['short', 8],
    262: ['short', 1],
    273: ['long', 8],
    279: ['long', 64],
    330: ['long', data.length],
  };
  const first = outer ? data.length + main.length : data.length;
  data[isBigEndian ? 'writeUInt32BE' : 'writeUInt32LE'](first, 4);
  return Buffer.concat([data, main, ...(outer ? [directory({ ...thumbnail, ...outer }, first, isBigEndian)] : [])]);
}

const binary = (value, bits) => (bits ? value.toString(2).padStart(bits, '0') : '');

/** Text of 0s and 1s as bytes. */
const packed = (bits, filler) => (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, filler), 2));

/** One stream of bits, the highest first. */
export const packedSamples = (samples, bits) =>
  Buffer.from(packed(samples.map((value) => binary(value, bits)).join(''), '0'));

/** T.81, table H.1. */
const PREDICTORS = [
  (a) => a,
  (a, b) => b,
  (a, b, c) => c,
  (a, b, c) => a + b - c,
  (a, b, c) => a + ((b - c) >> 1),
  (a, b, c) => b + ((a - c) >> 1),
  (a, b) => (a + b) >> 1,
];

/** Every size of difference has a code of 5 bits. */
function coded(difference, spellsLargest) {
  const wrapped = (difference << 16) >> 16;
  const size = 32 - Math.clz32(Math.abs(wrapped));
  return (
    binary(size, 5) +
    (size === 16 && !spellsLargest ? '' : binary(wrapped < 0 ? wrapped + 2 ** size - 1 : wrapped, size))
  );
}

/** `width` counts pixels of `components` samples each. */
export function losslessJpeg(samples, { width, components, bits, predictor, restartRows, spellsLargest }) {
  const row = width * components;
  const height = samples.length / row;
  const interval = (restartRows ?? height) * row;
  const segment = (marker, ...body) => [0xff, marker, 0, body.length + 2, ...body];
  const short = (value) => [value >> 8, value & 255];
  const ids = Array.from({ length: components }, (_, index) => index);
  const bytes = [
    ...[0xff, 0xd8],
    ...segment(0xc3, bits, ...short(height), ...short(width), components, ...ids.flatMap((id) => [id, 0x11, 0])),
    ...segment(0xc4, 0, 0, 0, 0, 0, 17, ...Array(11).fill(0), ...Array(17).keys()),
    ...(restartRows ? segment(0xdd, ...short(restartRows * width)) : []),
    ...segment(0xda, components, ...ids.flatMap((id) => [id, 0]), predictor, 0, 0),
  ];
  for (let start = 0; start < samples.length; start += interval) {
    const part = samples.slice(start, start + interval);
    const predicted = (at) => {
      if (at < row) return at < components ? 2 ** (bits - 1) : part[at - components];
      if (at % row < components) return part[at - row];
      return PREDICTORS[predictor - 1](part[at - components], part[at - row], part[at - row - components]);
    };
    if (start > 0) bytes.push(0xff, 0xd0 + ((start / interval - 1) % 8));
    const codes = packed(part.map((value, at) => coded(value - predicted(at), spellsLargest)).join(''), '1');
    bytes.push(...codes.flatMap((byte) => (byte === 0xff ? [0xff, 0] : [byte])));
  }
  return Buffer.from([...bytes, 0xff, 0xd9]);
}
