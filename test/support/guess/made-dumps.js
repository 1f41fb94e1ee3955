/** Seeded dumps of every kind that `guess` knows, with the faults and wrappings that real ones have. */
import { alignUp, clamp, joinBytes, times } from '../../../core/common/numbers';
import { rawFormatOf } from '../../../core/decode/raster';
import { bayerColorAt } from '../../../core/formats/format';
import { layoutOf, offsetIn } from '../../../core/formats/layout';

const layoutFor = (reading) => layoutOf(rawFormatOf(reading), reading);

/**
 * What a sensor makes of a scene: a plane of levels, 0 to 1, for each of R, G and B.
 * `gain` and `floor` place them in the range; `noise`, `columns` and `rows` are deviations; `tile` is a pattern that is added over and over; `pan` moves the scene.
 */
export function expose(scene, { width, height }, look, random, pan = 0) {
  const { gain = 1, floor = 0, noise = 0, columns = [], rows = 0, gamma = 1, balance = [1, 1, 1], tile = [[0]] } = look;
  const planes = times(3, () => new Float32Array(width * height));
  const colour = [0, 0, 0];
  for (let y = 0; y < height; y++) {
    const band = floor + rows * random.normal();
    const ripple = tile[y % tile.length];
    const isBar = Math.abs(y / height - 0.5) > 0.5 - (look.letterbox ?? -1);
    for (let x = 0; x < width; x++) {
      scene(x / width + pan, y / height + pan / 3, colour);
      if (look.isGrey) colour.fill(0.3 * colour[0] + 0.6 * colour[1] + 0.1 * colour[2]);
      const isHole = look.holes && (x < look.holes * width || Math.abs(colour[1] - 0.4) < look.holes);
      const isBlank = isBar || isHole || Math.abs(x / width - 0.5) > 0.5 - (look.pillarbox ?? -1);
      const offset = band + (columns[x] ?? 0) + ripple[x % ripple.length] + noise * random.normal();
      for (let channel = 0; channel < 3; channel++) {
        const light = gamma === 1 ? colour[channel] : colour[channel] * colour[channel];
        const speckle = look.isGrey ? 0 : 0.4 * noise * (random() - 0.5);
        planes[channel][y * width + x] = isBlank ? 0 : gain * balance[channel] * light + offset + speckle;
      }
    }
  }
  return planes;
}

function levelReader([r, g, b], name, { width }, bayerOrder, model) {
  const luma = (at) => 0.299 * r[at] + 0.587 * g[at] + 0.114 * b[at];
  const readers = {
    R: (at) => r[at],
    G: (at) => g[at],
    B: (at) => b[at],
    A: () => 1,
    U: (at) => 128 / 255 + 0.495 * (b[at] - luma(at)),
    V: (at) => 128 / 255 + 0.626 * (r[at] - luma(at)),
    S: (at) => ({ R: r, G: g, B: b })[bayerColorAt(bayerOrder, at % width, Math.floor(at / width))][at],
  };
  return readers[name] ?? (model === 'ycbcr' ? (at) => 0.063 + 0.859 * luma(at) : luma);
}

/** The bytes of one frame. `depth` is how many of a sample's bits carry the level. */
export function pack(planes, reading, depth = 32) {
  const format = rawFormatOf(reading);
  const layout = layoutFor(reading);
  const data = new Uint8Array(layout.bytes);
  const float = new Float32Array(1);
  const floatBits = new Int32Array(float.buffer);
  for (const { name, plane, bits, across, down, grid } of format.components) {
    const where = layout.planes[plane];
    const levelAt = levelReader(planes, name, reading, format.bayerOrder, format.model);
    const used = Math.min(bits, depth);
    const top = format.model === 'ycbcr' ? 255 * 2 ** (used - 8) : 2 ** used - 1;
    const [samples] = grid;
    for (let line = 0; line * down < reading.height; line++) {
      for (let index = 0; index * across < reading.width; index++) {
        float[0] = levelAt(line * down * reading.width + index * across);
        const value = format.sampleType ? floatBits[0] : Math.round(clamp(float[0], 0, 1) * top) << (bits - used);
        const start = Math.floor(index / samples.length) * where.plane.bytes;
        for (const { byte, bit, bits: count, to } of samples[index % samples.length].ranges)
          data[offsetIn(where, start + byte, line)] |= ((value >> to) & ((1 << count) - 1)) << bit;
      }
    }
  }
  return data;
}

export const randomBytes = (random, length) => Uint8Array.from({ length }, () => 256 * random());

/** The top left of a frame, in rows of another length. `filler` is a byte, 'noise' or 'edge'. */
export function restride(data, from, to, filler, random) {
  const source = layoutFor(from);
  const target = layoutFor(to);
  const out = filler === 'noise' ? randomBytes(random, target.bytes) : new Uint8Array(target.bytes).fill(filler);
  target.planes.forEach(({ start, stride, rowBytes, lines, allocatedLines }, index) => {
    const old = source.planes[index];
    for (let line = 0; line < lines; line++) {
      const at = old.start + line * old.stride;
      out.set(data.subarray(at, at + rowBytes), start + line * stride);
    }
    out.fill(0, start + lines * stride, start + allocatedLines * stride);
  });
  return out;
}

export function paddedReading(reading, random) {
  const [{ rowBytes }] = layoutFor({ ...reading, strides: [] }).planes;
  const stride = alignUp(rowBytes + Number(random.chance(0.5)), random.pick([16, 32, 32, 64, 64, 128, 256]));
  return { ...reading, strides: [stride] };
}

/** Fields, text and zeros as headers have them, or noise as a JPEG is. */
export function otherBytes(random, length) {
  const sort = random.pick(['zeros', 'fields', 'fields', 'text', 'noise']);
  const bytes = randomBytes(random, length);
  if (sort === 'noise') return bytes;
  if (sort === 'text') return bytes.map((byte, at) => (at < 300 ? 32 + (byte % 90) : 0));
  return bytes.map((byte, at) => (sort === 'fields' && at < 200 && at % 4 < 2 && random.chance(0.7) ? byte : 0));
}

/** The frames as one file. `lead` and `tail` bytes go round the file, and `before` and `after` round each frame. */
export function wrap(frames, reading, { lead = 0, tail = 0, before = 0, after = 0, cut = 0 }, random) {
  const [header, trailer] = [before, after].map((length) => otherBytes(random, length));
  const parts = frames.flatMap((frame) => [header, frame, trailer]);
  const whole = joinBytes([otherBytes(random, lead), ...parts, otherBytes(random, tail)]);
  return {
    data: whole.subarray(0, whole.length - cut),
    frames: frames.length - Number(cut > 0),
    reading: { ...reading, skip: lead + before, frameBytes: before + frames[0].length + after },
  };
}
