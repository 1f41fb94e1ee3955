/** Seeded files of which no reading is right. */
import { bytesOf, times } from '../../../core/common/numbers';
import { randomBytes } from './made-dumps';
import { seeded } from './scenes';

const SOUND_STORES = {
  '8-bit': (levels) => Uint8Array.from(levels, (level) => 128 + 127 * level),
  '16-bit': (levels) => Int16Array.from(levels, (level) => 32_767 * level),
  '32-bit': (levels) => Int32Array.from(levels, (level) => 2 ** 31 * level),
  float: (levels) => Float32Array.from(levels),
};
export const SOUND_SORTS = Object.keys(SOUND_STORES);

/** Notes with overtones that swell and fade, over some hiss, with no header. */
export function sound(random, sort, count = 100_000) {
  const noteLength = random.whole(2000, 15_000);
  const pitches = times(8, () => random.scale(0.01, 0.2));
  const loudness = random.scale(0.05, 0.5);
  const hiss = random.scale(0.002, 0.1);
  let phase = 0;
  const levels = times(count, (index) => {
    const note = index / noteLength;
    phase += pitches[Math.floor(note) % pitches.length] * (1 + 0.01 * Math.sin(index / 900));
    const tone = Math.sin(phase) + 0.4 * Math.sin(2 * phase) + 0.2 * Math.sin(3.01 * phase);
    return loudness * (tone * Math.sin(Math.PI * note) + hiss * random.normal());
  });
  return bytesOf(SOUND_STORES[sort](levels));
}

/** `program` is a large executable: its code and tables are cut to any length, a frame's too. */
export function nonPicture(seed, program) {
  const random = seeded(seed);
  const length = random.pick([38_400, 153_600, 307_200, ...times(3, () => 4 * random.whole(500, 100_000))]);
  const start = random.whole(4096, program.length - length);
  const makers = {
    program: () => program.subarray(start, start + length),
    sound: () => sound(random, random.pick(SOUND_SORTS), length >> 2),
    'noise and zeros': () => randomBytes(random, length).fill(0, Math.floor(random.between(0.1, 0.9) * length)),
  };
  const sort = random.pick(['program', 'program', 'program', 'sound', 'sound', 'noise and zeros']);
  return { data: makers[sort](), label: `${sort} ${seed}` };
}
