/** How many of a 16-bit word's bits a sensor fills. A dark frame of 12 bits looks like a bright one of 10. */
import { times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { scatter } from '../strides';

export const DEPTHS = [10, 12, 14, 16] as const;
export type Depth = (typeof DEPTHS)[number];

const PLACES = 40_000;
/** Rows of embedded data may hold any value. */
const STRAYS = 0.002;
const USUAL_DEPTHS = {
  bayer: { 10: 0.42, 12: 0.34, 14: 0.06, 16: 0.18 },
  grey: { 10: 0.13, 12: 0.1, 14: 0.03, 16: 0.74 },
};
/** How often the brightest sample leaves none, one, two… of a sensor's top bits unused. */
const HEADROOM = [0.72, 0.12, 0.05, 0.025];
const MUCH_HEADROOM = 0.012;
/** Temperatures and distances use any part of their 16 bits. */
const ANY_HEADROOM = 0.11;

export interface Words {
  readonly chances: readonly (readonly [Depth, number])[];
  /** Low bits that are zero throughout. */
  readonly unusedBits: number;
  /** Zeros lie among values far from zero, as where a depth camera saw nothing. */
  readonly hasHoles: boolean;
}

function sortedWords({ picture: { data }, layout, format }: Raster): Uint16Array {
  const [{ stride, rowBytes, lines }] = layout.planes;
  const rows = Math.min(lines, Math.floor(data.length / stride));
  const high = format.planes[0].samples[0].word?.bigEndian ? 0 : 1;
  const words = times(PLACES, (place) => {
    const at = Math.floor((place / PLACES) * rows) * stride + 2 * Math.floor((scatter(place) * rowBytes) / 2);
    return (data[at + high] << 8) | data[at + 1 - high];
  });
  return Uint16Array.from(words).sort();
}

export function wordsOf(raster: Raster): Words {
  const words = sortedWords(raster);
  const isMosaic = raster.format.model === 'bayer';
  const most = words[PLACES - 1];
  const nearlyMost = words[Math.floor(PLACES * (1 - STRAYS))];
  const top = most > 16 * nearlyMost && most > 2 ** 14 ? nearlyMost : most;
  const needed = 32 - Math.clz32(top);
  const isClipped = nearlyMost === top && top >= 2 ** needed - 4;
  const chances = DEPTHS.filter((depth) => depth >= needed).map((depth): [Depth, number] => {
    const headroom = !isMosaic && depth === 16 ? ANY_HEADROOM : (HEADROOM[depth - needed] ?? MUCH_HEADROOM);
    const usual = USUAL_DEPTHS[isMosaic ? 'bayer' : 'grey'][depth];
    return [depth, usual * headroom * (isClipped && depth === needed ? 10 : 1)];
  });
  const used = words.reduce((bits, word) => bits | word, 2 ** 16);
  const zeros = words.findIndex((word) => word > 0);
  const nearest = words[zeros + Math.floor((PLACES - zeros) / 200)];
  const unusedBits = 31 - Math.clz32(used & -used);
  return { chances, unusedBits, hasHoles: !isMosaic && zeros > PLACES / 200 && nearest >> unusedBits > 100 };
}
