/** Measuring pictures. An image is { width, height, data } in RGBA. */

export const pixelAt = ({ width, data }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  let largest = 0;
  for (let index = 0; index < a.length; index++) largest = Math.max(largest, Math.abs(a[index] - b[index]));
  return largest;
}

/** Over R, G and B. */
export function psnr(a, b) {
  if (a.data.length !== b.data.length) return 0;
  let squares = 0;
  for (let index = 0; index < a.data.length; index++)
    if ((index & 3) !== 3) squares += (a.data[index] - b.data[index]) ** 2;
  return 10 * Math.log10((255 ** 2 * a.data.length * 0.75) / squares);
}

export function fromRgb(width, height, rgb) {
  return {
    width,
    height,
    data: new Uint8Array(4 * width * height).map((_, at) => ((at & 3) === 3 ? 255 : rgb[3 * (at >> 2) + (at & 3)])),
  };
}

export function parsePpm(bytes) {
  const [header, width, height] = /^P6\s+(\d+)\s+(\d+)\s+255\s/.exec(bytes.toString('latin1', 0, 40));
  return fromRgb(Number(width), Number(height), bytes.subarray(header.length));
}

const BARS = ['111', '110', '011', '010', '101', '100', '001', '000'];

export const barColors = (high = 255, low = 0) => BARS.map((bar) => [...bar].map((on) => (on === '1' ? high : low)));

export const barsIn = (image, y = image.height >> 1) =>
  BARS.map((_, bar) => pixelAt(image, Math.floor(((bar + 0.5) * image.width) / 8), y));

/** Seeded noise. */
export function noise(length, seed = 1) {
  let state = seed | 1;
  return new Uint8Array(length).map(() => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 11;
  });
}
