/** Draws made-up dumps at random, about as often as each sort is met. */
import { alignUp, joinBytes, times } from '../../../core/common/numbers';
import { rawFormatOf } from '../../../core/decode/raster';
import { BAYER_ORDERS } from '../../../core/formats/format';
import { layoutOf } from '../../../core/formats/layout';
import { typedName } from '../../../core/formats/names';
import { withOrder } from '../../../core/guess/mosaic-phase';
import { linearKinds, tiledKinds } from '../../../core/guess/search/kinds';
import { KNOWN_SIZES } from '../../../core/guess/search/sizes';
import { expose, otherBytes, pack, paddedReading, randomBytes, restride, wrap } from './made-dumps';
import { drawing, flatField, lensCap, photograph, seeded, testPattern } from './scenes';

const KINDS = [...linearKinds(), ...tiledKinds()];
const SIZES = KNOWN_SIZES.filter(({ width, height }) => width * height < 1e6);

function sizeFor({ planes, model }, random) {
  const weightOf = ({ width, height, familiarity }) => familiarity ** 4 * Math.min(1, 70_000 / (width * height));
  if (random.chance(0.66)) {
    const { width, height } = random.weighted(SIZES, weightOf);
    return { width: alignUp(width, planes[0].across), height: model === 'grey' ? height : alignUp(height, 2) };
  }
  const isFree = planes.length === 1 && model !== 'bayer';
  const unit = random.pick([isFree ? 1 : 2, 2, 4, 8, 16]);
  const long = random.scale(70, 600);
  const aspect = random.chance(0.3)
    ? random.pick([1, 4 / 3, 16 / 9, 1.5])
    : random.scale(1, random.chance(0.12) ? 5 : 2);
  const [width, height] = random.chance(0.18) ? [long / aspect, long] : [long, long / aspect];
  return {
    width: alignUp(alignUp(Math.max(32, width), unit), planes[0].across),
    height: alignUp(Math.max(24, height), unit),
  };
}

function formatOf({ format, orders }, random) {
  const deep = {
    'Y16 ': ['Y10 ', 'Y12 ', 'Y16 ', 'Y16 ', 'Y16 '],
    RG16: ['RG10', 'RG10', 'RG12', 'RG12', 'RG14', 'RG16'],
  };
  const id = deep[format.id] ? random.pick(deep[format.id]) : orders[random.chance(0.8) ? 0 : orders.length - 1];
  if (format.id === 'bayer_rggb16be')
    return { ...withOrder(random.pick(deep.RG16), random.pick(BAYER_ORDERS)), swapBytes: true };
  return { format: id, ...(format.bayerOrder && withOrder(id, random.pick(BAYER_ORDERS))) };
}

/** Dither whose threshold moves along by some places from each row to the next. */
function dither(step, random) {
  const size = random.pick([2, 4, 4, 7, 8]);
  const slant = random.whole(1, size - 1);
  const thresholds = times(size, () => step * (random() - 0.5));
  return times(size, (y) => times(size, (x) => thresholds[(x + slant * y) % size]));
}

/** The offsets of a monochrome sensor's odd rows and columns, which are read through channels of their own. */
function readout(spread, random) {
  const [row, column] = times(2, () => spread * random.normal());
  return [
    [0, column],
    [row, row + column],
  ];
}

function subjectFor(reading, image, random) {
  const { model, components } = rawFormatOf(reading);
  const { bits } = components[0];
  const isSensor = model === 'grey' || model === 'bayer';
  const step = 2 ** -Math.min(bits, 14);
  const shares = { plain: 10, dim: 3, noisy: 2, flat: 1.5, room: 1, drawn: model === 'rgb' ? 5 : 1, pattern: 0.6 };
  if (isSensor) shares.dark = 1.5;
  if (model === 'grey' && bits >= 16) Object.assign(shares, { thermal: 9, depth: 7 });
  const sort = random.weighted(Object.keys(shares), (name) => shares[name]);
  const photo = () => photograph(image, random);
  const columns = (spread) => times(reading.width, () => spread * random.normal());
  const look = {
    noise: random.chance(0.3) && !isSensor ? 0 : random.scale(0.0005, 0.008),
    isGrey: model === 'grey' || random.chance(model === 'bayer' ? 0.1 : 0.08),
    ...(random.chance(0.05) && { [random.pick(['letterbox', 'pillarbox'])]: random.between(0.03, 0.13) }),
  };
  if (model === 'bayer') {
    const balance = random.chance(0.85) ? [random.between(0.4, 0.95), 1, random.between(0.35, 0.85)] : [1, 1, 1];
    Object.assign(look, {
      balance,
      gamma: random.pick([1, 2, 2]),
      floor: random.pick([0, 0.06]),
      isGrey: look.isGrey && balance[0] < 1,
    });
  }
  const grain = step * random.scale(0.7, 8);
  const range = random.scale(0.002, 0.1);
  const subjects = {
    plain: () => [photo(), {}],
    dim: () => [photo(), { gain: random.scale(0.03, 0.3) }],
    noisy: () => [photo(), { noise: random.scale(0.01, 0.07), gain: random.scale(0.3, 1.3) }],
    flat: () => [
      flatField(random),
      { noise: random.scale(0.002, 0.02), columns: columns(random.scale(0.0001, 0.004)) },
    ],
    room: () => [drawing(random, 1), {}],
    drawn: () => [drawing(random), { noise: 0 }],
    pattern: () => [testPattern(random), { noise: 0 }],
    dark: () => [
      lensCap(),
      {
        floor: random.pick([2 * grain, 0.06]),
        noise: grain,
        columns: columns(grain * random.scale(0.03, 0.5)),
        rows: grain * random.scale(0.02, 0.3),
        letterbox: undefined,
        pillarbox: undefined,
      },
    ],
    thermal: () => [
      random.chance(0.5) ? photo() : drawing(random, 1),
      {
        gain: range,
        floor: random.between(0.04, 0.8),
        noise: range * random.scale(0.003, 0.05),
        columns: columns(range * random.scale(0.001, 0.1)),
        rows: range * random.scale(0.001, 0.02),
      },
    ],
    depth: () => [
      random.chance(0.3) ? photo() : drawing(random, 1),
      {
        gain: random.scale(0.01, 0.1),
        floor: 0.006,
        noise: random.scale(2e-6, 2e-4),
        holes: random.scale(0.005, 0.08),
      },
    ],
  };
  const [scene, changes] = subjects[sort]();
  if (bits < 8 && random.chance(0.3)) changes.tile = dither(2 ** -bits, random);
  if (model === 'grey' && random.chance(0.12))
    changes.tile = readout((changes.noise ?? look.noise) * random.scale(0.3, 3), random);
  const isShallow = bits === 16 && !['thermal', 'depth', 'dark'].includes(sort) && random.chance(0.5);
  return {
    sort,
    scene,
    look: { ...look, ...changes },
    depth: isShallow ? random.pick([8, 10, 10, 12, 12]) : undefined,
  };
}

function wrappingFor(frames, frameBytes, random) {
  const length = () =>
    Math.min(
      frameBytes >> 2,
      random.chance(0.6)
        ? random.pick([4, 8, 12, 16, 32, 64, 128, 256, 512, 1024, 4096])
        : random.pick([1, 2, 4]) * Math.round(random.scale(5, 4000)),
    );
  if (random.chance(0.8)) return {};
  const round = [
    { lead: length() },
    { lead: length() },
    { tail: length() },
    { tail: length() },
    { lead: length(), tail: length() },
  ];
  const each = [
    { before: length() },
    { before: length() },
    { after: length() },
    { cut: Math.floor(random() * frameBytes) },
  ];
  return random.pick(
    frames > 1 ? [...round.slice(1, 3), ...each] : [...round, { tail: alignUp(frameBytes, 4096) - frameBytes }],
  );
}

/** Mostly none. A few lie. */
function nameFor(reading, random) {
  if (random.chance(0.75)) return undefined;
  const size = random.chance(0.85) ? reading : random.pick(SIZES);
  const format = random.chance(0.82) ? reading.format : random.weighted(KINDS, ({ share }) => share).format.id;
  return (
    ['frame', random.chance(0.8) && `${size.width}x${size.height}`, random.chance(0.6) && typedName(format)]
      .filter(Boolean)
      .join('_') + '.raw'
  );
}

/** Bits that were sampled wrongly, as on a parallel bus with a bad clock. */
function speckle(frame, random) {
  const share = random.scale(0.002, 0.08);
  return frame.map((byte) => (random.chance(share) ? byte ^ (1 << random.whole(3, 7)) : byte));
}

/** Rows of embedded data, telemetry or optical black, which are rows of the frame all the same. */
function addSensorRows(frames, reading, random) {
  const { planes, bytes } = layoutOf(rawFormatOf(reading), reading);
  if (planes.length > 1 || reading.height < 60) return;
  const rows = otherBytes(random, planes[0].stride * random.pick([1, 2, 2, 4, 16]));
  const start = random.chance(0.6) ? 0 : bytes - rows.length;
  for (const frame of frames) frame.set(rows, start);
}

function encodedFrames(image, random) {
  const kind = random.weighted(KINDS, ({ share }) => share ** 0.75);
  const size = sizeFor(kind.format, random);
  const isTiled = !!kind.format.planes[0].arrangement;
  const tight = {
    ...formatOf(kind, random),
    ...(isTiled ? { width: alignUp(size.width, 32), height: alignUp(size.height, 32) } : size),
  };
  const { sort, scene, look, depth } = subjectFor(tight, image, random);
  const most = Math.floor(400_000 / (tight.width * tight.height));
  const count = Math.max(1, Math.min(most, random.chance(0.68) ? 1 : random.pick([2, 2, 3, 3, 4, 5, 6, 10, 15, 30])));
  const pan = random.pick([0, 0.002, 0.005, 0.02]);
  const frames = times(count, (index) => pack(expose(scene, tight, look, random, index * pan), tight, depth));
  const isSpeckled = kind.format.planes[0].bytes === 4 && kind.format.model === 'ycbcr' && random.chance(0.12);
  return { sort, tight, isTiled, frames: isSpeckled ? frames.map((frame) => speckle(frame, random)) : frames };
}

/** Part of a real dump, byte for byte, so that its own noise and texture are kept. A tiny part would show nothing. */
function croppedFrame({ data, reading }, random) {
  const format = rawFormatOf(reading);
  const size = times(3, () => sizeFor(format, random)).find(({ width, height }) => width * height > 30_000) ?? {
    width: 320,
    height: 240,
  };
  const fit = (wanted, most, unit) => Math.min(alignUp(wanted, unit), most - (most % unit));
  const tight = {
    format: reading.format,
    swapBytes: reading.swapBytes,
    width: fit(size.width, reading.width, alignUp(2, format.planes[0].across)),
    height: fit(size.height, reading.height, 2),
  };
  const group = 4 * format.planes[0].across;
  const left = group * Math.floor((random() * (reading.width - tight.width)) / group);
  const top = 4 * Math.floor((random() * (reading.height - tight.height)) / 4);
  const { planes } = layoutOf(format, reading);
  const offsets = planes.map(
    ({ start, stride, plane }) => start + (top / plane.down) * stride + (left / plane.across) * plane.bytes,
  );
  const frame = restride(data.subarray(reading.skip ?? 0), { ...reading, offsets }, tight, 0, random);
  return { sort: 'cropped', tight, frames: [frame] };
}

/** As thermal cameras save: a header, an 8-bit preview of the picture, the 16-bit frame, and perhaps a JPEG. */
function withPreview([frame], reading, random) {
  const words = new Uint16Array(frame.buffer);
  const sorted = words.toSorted();
  const range = sorted.at(-1) - sorted[0] || 1;
  const preview = Uint8Array.from(words, (word) => (255 * (word - sorted[0])) / range);
  const header = otherBytes(random, random.pick([0, 16, 64, 128, 512]));
  const jpeg = randomBytes(random, Math.floor(random.between(0, 0.5) * frame.length));
  return {
    data: joinBytes([header, preview, frame, jpeg]),
    frames: 1,
    reading: { ...reading, skip: header.length + preview.length },
  };
}

function stored({ tight, isTiled, frames }, random) {
  if (isTiled) return wrap(frames, tight, {}, random);
  let reading = random.chance(0.18) ? paddedReading(tight, random) : tight;
  if (random.chance(0.04)) reading = { ...reading, paddedHeight: alignUp(reading.height, 16) };
  const filler = random.pick([0, 0, 0, 0, 255, 128, 'noise']);
  const padded = reading === tight ? frames : frames.map((frame) => restride(frame, tight, reading, filler, random));
  if (random.chance(0.05)) addSensorRows(padded, reading, random);
  return wrap(padded, reading, wrappingFor(frames.length, padded[0].length, random), random);
}

/** `images` are RGBA pictures, and `dumps` real files with their readings. The trial keeps the `repo` of the one that it used. */
export function trial(seed, images, dumps) {
  const random = seeded(seed);
  const isCropped = dumps.length > 0 && random.chance(0.3);
  const source = random.pick(isCropped ? dumps : images);
  const made = isCropped ? croppedFrame(source, random) : encodedFrames(source, random);
  const hasPreview = made.sort === 'thermal' && made.tight.format === 'Y16 ' && random.chance(0.4);
  const file = hasPreview ? withPreview(made.frames, made.tight, random) : stored(made, random);
  return { ...file, name: nameFor(file.reading, random), label: `${made.sort} ${seed}`, repo: source.repo };
}
