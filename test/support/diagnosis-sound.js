/** Frames that are unusual but sound, made from a picture by a seed. `check` must give no error on any. */
import { clamp, joinBytes, times } from '../../core/common/numbers';
import { rawFormatOf } from '../../core/decode/raster';
import { barColors } from './pixels';
import { drawn, words } from './scenes';

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  random.normal = () => 2 * (random() + random() + random() - 1.5);
  random.pick = (choices) => choices[Math.floor(random() * choices.length)];
  return random;
}

/** The colour at each pixel of a seeded part of an RGBA image, which is shrunk by a whole number if it is large. */
export function viewOf(image, { width, height }, random) {
  const most = Math.max(1, Math.floor(Math.min(image.width / width, image.height / height)));
  const step = 1 + Math.floor(random() * most);
  const left = Math.floor(random() * Math.max(0, image.width - step * width));
  const top = Math.floor(random() * Math.max(0, image.height - step * height));
  const scale = Math.min(step, image.width / width, image.height / height);
  return (x, y) => {
    const column = clamp(Math.floor(left + scale * x), 0, image.width - 1);
    const at = 4 * (clamp(Math.floor(top + scale * y), 0, image.height - 1) * image.width + column);
    return [image.data[at] / 255, image.data[at + 1] / 255, image.data[at + 2] / 255];
  };
}

const COLOUR = ['YUYV', 'UYVY', 'NV12', 'YU12', '422P', 'P010', 'RGB3', 'XR24', 'RGBP'];
const GREY = ['GREY', 'Y10 ', 'Y12 ', 'Y16 ', 'Y10P', 'Y12P', 'Y10B'];
const MOSAIC = ['RGGB', 'GRBG', 'BG10', 'RG12', 'GB14', 'GR16', 'pRAA', 'pBCC'];
const SENSOR = [...GREY, ...MOSAIC];
export const ALL_FORMATS = [...COLOUR, ...SENSOR];
const SIZES = [[160, 120], [256, 192], [320, 240], [384, 288], [424, 240]]; // prettier-ignore
const TINY_SIZES = [[8, 8], [16, 16], [32, 24], [36, 36], [48, 48], [64, 48], [80, 60]]; // prettier-ignore
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

const grey = (level) => [level, level, level];
const brightness = ([red, green, blue]) => 0.25 * red + 0.6 * green + 0.15 * blue;
const toned = (view, tone) => (x, y) => view(x, y).map((level) => clamp(tone(level, x, y), 0, 1));
const hash = (a, b) => (Math.imul(Math.imul(a, 73856093) ^ Math.imul(b, 19349663), 0x85ebca6b) >>> 13) / 2 ** 19;

function text({ random }) {
  const [paper, ink] = random.pick([[1, 0], [0, 0.8], [0.15, 0.9]]); // prettier-ignore
  const top = random.pick([0, 1, 3]);
  return (x, y) => {
    const isLetter = (y + 12 - top) % 12 < 7 && x % 7 < 5 && hash(Math.floor(x / 7), Math.floor((y - top) / 12)) > 0.2;
    return grey(isLetter && hash(x >> (y & 1), y >> 1) > 0.5 ? ink : paper);
  };
}

/** Each has its formats, and makes the colour at a pixel. */
const SCENES = {
  plain: [ALL_FORMATS, ({ view }) => view],
  dark: [
    ALL_FORMATS,
    ({ view, random }, gain = random.pick([0.01, 0.03, 0.1])) =>
      toned(view, (level) => gain * (level + 0.1 * random.normal())),
  ],
  'lens cap': [
    SENSOR,
    ({ random }, black = random.pick([0.0005, 0.016, 0.0625]), noise = random.pick([0.0005, 0.002, 0.006])) =>
      () =>
        grey(black + noise * random.normal() + (random() < 0.0004 ? random() : 0)),
  ],
  flat: [
    ALL_FORMATS,
    ({ random, width, height }, level = 0.2 + 0.7 * random(), noise = random.pick([0, 0.002, 0.01])) =>
      (x, y) =>
        [0.8, 1, 0.7].map(
          (gain) => gain * level * (1 - (x / width - 0.5) ** 2 - (y / height - 0.5) ** 2) + noise * random.normal(),
        ),
  ],
  saturated: [ALL_FORMATS, ({ view, random }, gain = random.pick([3, 8, 20])) => toned(view, (level) => gain * level)],
  noisy: [
    ALL_FORMATS,
    ({ view, random }, noise = random.pick([0.05, 0.1, 0.25])) =>
      toned(view, (level) => level + noise * random.normal()),
  ],
  'row and column noise': [
    SENSOR,
    ({ view, random }, rows = random.pick([0, 0.03]), columns = random.pick([0, 0.03])) =>
      toned(view, (level, x, y) => 0.1 + 0.2 * level + rows * hash(y, 1) + columns * hash(x, 2)),
  ],
  thermal: [
    ['Y16 ', 'Y14 ', 'Y16 -BE'],
    ({ view, random }, low = random.pick([0.07, 0.12, 0.29, 0.45, 0.78]), span = random.pick([0.001, 0.005, 0.02])) =>
      (x, y) =>
        grey(low + span * (brightness(view(x, y)) + 0.02 * random.normal() + 0.03 * hash(x, 5))),
  ],
  'depth with holes': [
    ['Z16 ', 'Y16 '],
    ({ view, random }, holes = random.pick([0.02, 0.2, 0.6])) =>
      (x, y) =>
        grey(x < 20 || hash(x >> 2, y >> 1) < holes ? 0 : 0.01 + 0.05 * brightness(view(x, y))),
  ],
  'widened from 8 bits': [
    ['Y10 ', 'Y12 ', 'Y16 ', 'BG10', 'RG12', 'GR16', 'pRAA', 'Y12P'],
    ({ view, random, white }, scale = random.pick([1 / 255, (white + 1) / 256 / white])) =>
      toned(view, (level) => Math.round(255 * level) * scale),
  ],
  posterized: [
    ALL_FORMATS,
    ({ view, random }, levels = random.pick([1, 7, 17, 31, 51])) =>
      toned(view, (level) => Math.round(levels * level) / levels),
  ],
  colourless: [
    [...COLOUR, ...MOSAIC],
    ({ view }) =>
      (x, y) =>
        grey(brightness(view(x, y))),
  ],
  upscaled: [
    [...COLOUR, ...GREY],
    ({ view, random }, by = random.pick([2, 3, 4, 8])) =>
      (x, y) =>
        view(x - (x % by), y - (y % by)),
  ],
  'line-doubled': [
    [...COLOUR, ...GREY],
    ({ view }) =>
      (x, y) =>
        view(x, y & ~1),
  ],
  interlaced: [
    COLOUR,
    ({ view }) =>
      (x, y) =>
        view(x + 6 * (y & 1), y),
  ],
  dithered: [
    [...COLOUR, 'GREY'],
    ({ view, random }, levels = random.pick([1, 7, 31])) =>
      toned(view, (level, x, y) => Math.floor(levels * level + DITHER[4 * (y & 3) + (x & 3)] / 16) / levels),
  ],
  text: [[...COLOUR, 'GREY'], text],
  caption: [
    [...COLOUR, 'GREY'],
    (made, letters = text(made)) =>
      (x, y) =>
        y < 11 ? letters(x, y) : made.view(x, y),
  ],
  'colour bars': [
    ALL_FORMATS,
    ({ width, random }, bars = barColors(random.pick([0.75, 1])), shift = random.pick([0, 37])) =>
      (x) =>
        bars[Math.floor((8 * (x + shift)) / width) % 8],
  ],
  ramp: [
    ALL_FORMATS,
    ({ width, height, random }, slope = random.pick([0, 1])) =>
      (x, y) =>
        grey((x / width + (slope * y) / height) % 1),
  ],
  'diagonal stripes': [
    ALL_FORMATS,
    ({ random }, period = random.pick([9, 16, 50]), slope = random.pick([-1, 1, 2])) =>
      (x, y) =>
        grey(0.5 + 0.3 * Math.sin((2 * Math.PI * (x + slope * y)) / period) + 0.01 * random.normal()),
  ],
  'door frame': [
    ALL_FORMATS,
    ({ view, width, random }, at = Math.floor(width * random()), wide = random.pick([12, width])) =>
      toned(view, (level, x) => (x >= at && x < at + wide ? 0.3 * level : level)),
  ],
  'dark sky': [
    ALL_FORMATS,
    ({ view, height, random }, at = height * random.pick([0.08, 0.4])) =>
      toned(
        view,
        (level, x, y) => (y < at + 5 * Math.sin(x / 23) ? 0.06 : 0.06 + 0.9 * level) + 0.004 * random.normal(),
      ),
  ],
  letterboxed: [
    ALL_FORMATS,
    ({ view, height, random }, bar = random.pick([4, 12, 24]), black = random.pick([0, 0.06])) =>
      (x, y) =>
        y < bar || y >= height - bar ? grey(black) : view(x, y),
  ],
  pillarboxed: [
    ALL_FORMATS,
    ({ view, width, random }, bar = random.pick([8, 32])) =>
      (x, y) =>
        x < bar || x >= width - bar ? grey(0) : view(x, y),
  ],
  'side by side': [
    ALL_FORMATS,
    ({ view, width }) =>
      (x, y) =>
        view(x < width / 2 ? x : x - width / 2 + 6, y),
  ],
  'one above the other': [
    ALL_FORMATS,
    ({ view, height }) =>
      (x, y) =>
        view(y < height / 2 ? x : x + 6, y % (height / 2)),
  ],
  tiny: [ALL_FORMATS, ({ view, random }) => toned(view, (level) => level + 0.01 * random.normal()), TINY_SIZES],
};

/** As InfiRay's cameras send it: grey YUYV above temperatures in 1/64 kelvin. */
export function thermalPair(image, random) {
  const half = { width: 256, height: 192 };
  const view = viewOf(image, half, random);
  const span = random.pick([150, 600, 2000]);
  const heat = (at) => brightness(view(at % half.width, Math.floor(at / half.width)));
  const temperatures = times(half.width * half.height, (at) => 18700 + span * heat(at) + 3 * random.normal());
  const picture = times(half.width * half.height, (at) => 0x8000 + Math.round(255 * heat(at)));
  const reading = { format: random.pick(['YUYV', 'Y16 ']), width: half.width, height: 2 * half.height };
  return { kind: 'thermal pair', reading, data: joinBytes([words(picture), words(temperatures)]) };
}

export function* soundFrames(image, seed) {
  const random = seeded(seed);
  for (const [kind, [formats, make, sizes = SIZES]] of Object.entries(SCENES)) {
    const [width, height] = random.pick(sizes);
    const reading = { format: random.pick(formats), width, height };
    const white = 2 ** rawFormatOf(reading).components[0].bits - 1;
    const colorAt = make({ view: viewOf(image, reading, random), random, width, height, white });
    yield { kind, reading, data: drawn(reading, colorAt) };
  }
  yield thermalPair(image, random);
}
