/** Tells sound with no header from a picture. A steady note repeats itself much as rows do. */
import { sum, times, viewOf } from '../common/numbers';
import { scatter } from './strides';

const PARTS = 16;
const PLACES_A_PART = 1200;

/** Each gives a level from -1 to 1. */
const SAMPLES: readonly (readonly [bytes: number, read: (view: DataView, at: number) => number])[] = [
  [1, (view, at) => (view.getUint8(at) - 127.5) / 128],
  [2, (view, at) => view.getInt16(at, true) / 2 ** 15],
  [4, (view, at) => view.getInt32(at, true) / 2 ** 31],
  [4, (view, at) => view.getFloat32(at, true)],
];

/** `levelAt` takes a sample's number. Samples are compared two apart, since there may be two channels. */
function swingsLikeSound(levelAt: (sample: number) => number, count: number): boolean {
  const parts = times(PARTS, (part) =>
    times(PLACES_A_PART, (place) => Math.floor(((part + scatter(place)) / PARTS) * count)),
  );
  const places = parts.flat();
  const countOf = (holds: (sample: number) => boolean): number => places.filter(holds).length;
  const loudness = sum(places.map((sample) => Math.abs(levelAt(sample))));
  // A picture is brighter in one part than in another. Sound stays about zero throughout.
  const bias = sum(parts.map((part) => Math.abs(sum(part.map(levelAt)))));
  if (!(bias < 0.1 * loudness && loudness < places.length)) return false;

  const changeAt = (sample: number): number => Math.abs(levelAt(sample) - levelAt(sample + 2));
  const crossings = countOf((sample) => levelAt(sample) * levelAt(sample + 2) < 0);
  // Unsigned samples that are read as signed leap from one end of the range to the other.
  const leaps = countOf((sample) => changeAt(sample) > 1);
  // Drawn pictures hold their levels, as sound does only in silence.
  const held = countOf((sample) => Math.abs(levelAt(sample)) > 0.02 && levelAt(sample) === levelAt(sample + 12));
  const swings = crossings > places.length / 500 && leaps < crossings / 50;
  return swings && held < places.length / 5 && sum(places.map(changeAt)) < loudness;
}

export function isSound(data: Uint8Array): boolean {
  const view = viewOf(data);
  return SAMPLES.some(([bytes, read]) =>
    swingsLikeSound((sample) => read(view, sample * bytes), Math.floor(data.length / bytes) - 13),
  );
}
