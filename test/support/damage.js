/** Seeded damage. Whatever reads it must give a result or a `Failure`, in bounded memory. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { Failure } from '../../core/model/failure';
import { noise } from './pixels';

export const FIXTURES = join(import.meta.dirname, '../fixtures');
export const MOST_BYTES = 2 ** 27;

/** Cut short, with bits flipped anywhere or in the header, or with absurd numbers in the header. */
function* damaged(original, count) {
  const words = new Uint32Array(noise(64 * count, original.length).buffer);
  for (let round = 0; round < count; round++) {
    const [data, places] = [Buffer.from(original), words.subarray(16 * round, 16 * round + 1 + (round % 7))];
    const reach = round % 4 === 1 ? data.length : Math.min(data.length, round % 8 < 4 ? 64 : 700);
    for (const place of round % 4 ? places : []) {
      if (round % 4 === 3)
        data.fill(place & 1 ? 0xff : 0x7f, place % reach, Math.min(data.length, (place % reach) + 4));
      else data[place % reach] ^= 1 << (place >>> 29);
    }
    yield round % 4 ? data : data.subarray(0, places[0] % (round % 8 ? Math.min(200, data.length) : data.length));
  }
}

export async function survives(original, count, work) {
  let tried = 0;
  for (const data of damaged(original, count)) {
    await (async () => work(data))().catch((error) => (error instanceof Failure ? undefined : Promise.reject(error)));
    tried++;
  }
  expect(tried).toBe(count);
}

export const bigEndianWords = (...words) => Buffer.from(Uint32Array.from(words).buffer).swap32();
