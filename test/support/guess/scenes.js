/** Pictures for made-up dumps. A scene is a function from a place, 0 to 1 each way, to red, green and blue, 0 to 1. */
import { clamp, times } from '../../../core/common/numbers';

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  times(8, random);
  random.between = (low, high) => low + random() * (high - low);
  random.whole = (low, high) => Math.floor(random.between(low, high + 1));
  random.scale = (low, high) => low * (high / low) ** random();
  random.pick = (list) => list[random.whole(0, list.length - 1)];
  random.chance = (share) => random() < share;
  random.normal = () => 2 * (random() + random() + random() - 1.5);
  random.weighted = (list, weightOf) => {
    let left = random() * list.reduce((total, each) => total + weightOf(each), 0);
    return list.find((each) => (left -= weightOf(each)) <= 0) ?? list[0];
  };
  return random;
}

/** Part of an RGBA image, perhaps mirrored or on its side. */
export function photograph({ width, height, data }, random) {
  const zoom = random.chance(0.3) ? 1 : random.scale(0.15, 1);
  const [left, top] = times(2, () => random() * (1 - zoom));
  const isMirrored = random.chance(0.5);
  const isTurned = random.chance(0.15);
  return (u, v, out) => {
    const across = isTurned ? v : u;
    const x = clamp(left + zoom * (isMirrored ? 1 - across : across), 0, 1) * (width - 1.001);
    const y = clamp(top + zoom * (isTurned ? u : v), 0, 1) * (height - 1.001);
    const right = x % 1;
    const below = y % 1;
    const at = 4 * (Math.floor(y) * width + Math.floor(x));
    for (let channel = 0; channel < 3; channel++) {
      const upper = at + channel;
      const lower = upper + 4 * width;
      const first = data[upper] + right * (data[upper + 4] - data[upper]);
      const second = data[lower] + right * (data[lower + 4] - data[lower]);
      out[channel] = (first + below * (second - first)) / 255;
    }
  };
}

const colourOf = (random) => {
  const level = random();
  const spread = random.pick([0, 0.2, 0.6, 1]);
  return times(3, () => clamp(level + spread * random.between(-0.6, 0.7), 0, 1));
};

/** Boxes, discs and lines of type on a plain ground, as on a screen. With `shading`, things in a room. */
export function drawing(random, shading = 0) {
  const ground = random.pick([[0, 0, 0], [1, 1, 1], colourOf(random), colourOf(random)]);
  const shapes = times(random.whole(3, 14), () => ({
    u: random(),
    v: random(),
    wide: random.scale(0.03, 0.4),
    high: random.scale(0.03, 0.3),
    sort: random.pick(['box', 'disc', 'disc', shading ? 'disc' : 'type']),
    slant: shading ? random.between(-0.5, 0.5) : 0,
    colour: colourOf(random),
  }));
  const covers = ({ u, v, wide, high, sort, slant }, x, y) => {
    const across = Math.abs(x - u + slant * (y - v)) / wide;
    const down = Math.abs(y - v - slant * (x - u)) / high;
    if (across > 1 || down > 1) return false;
    if (sort === 'disc') return across * across + down * down < 1;
    return sort === 'box' || ((y * 24) % 1 < 0.6 && Math.sin(Math.floor(x * 260) ** 2 + 7 * Math.floor(y * 90)) > 0.2);
  };
  return (u, v, out) => {
    let colour = ground;
    for (const shape of shapes) if (covers(shape, u, v)) colour = shape.colour;
    const light = 1 - shading * (0.5 * u + 0.4 * v * v);
    for (let channel = 0; channel < 3; channel++)
      out[channel] = (colour[channel] + 0.1 * shading) * light * (1 - 0.1 * shading);
  };
}

/** Colour bars over a ramp. */
export function testPattern(random) {
  const level = random.pick([0.75, 1]);
  const split = random.pick([0.67, 0.75, 2]);
  return (u, v, out) => {
    const bar = clamp(Math.floor(8 * u), 0, 7);
    const lit = [!(bar & 2), bar < 4, !(bar & 1)];
    for (let channel = 0; channel < 3; channel++) out[channel] = v < split ? level * lit[channel] : clamp(u, 0, 1);
  };
}

/** An evenly lit wall through a lens that darkens the corners. */
export function flatField(random) {
  const colour = times(3, () => random.between(0.5, 0.7));
  const fall = random.scale(0.05, 1.2);
  const centre = random.between(0.3, 0.7);
  return (u, v, out) => {
    const light = 1 - fall * ((u - centre) ** 2 + (v - 0.5) ** 2);
    for (let channel = 0; channel < 3; channel++) out[channel] = colour[channel] * light;
  };
}

export const lensCap = () => (u, v, out) => out.fill(0);
