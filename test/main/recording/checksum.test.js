/** Expected values: zlib's CRC-32. */
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checksum, PIECE_BYTES } from '../../../main/recording/checksum';

const noise = createHash('shake128', { outputLength: 4 * PIECE_BYTES }).digest();
const between = (min, max) => fc.noBias(fc.integer({ min, max }));

test('the checksum is CRC-32 at any length, alignment and running value', () => {
  const edges = [0, 19200, PIECE_BYTES, PIECE_BYTES + 19200].flatMap((edge) => [edge, edge + 1, Math.max(0, edge - 1)]);
  const lengths = fc.oneof(between(0, 3 * PIECE_BYTES), fc.constantFrom(...edges));
  fc.assert(
    fc.property(between(0, 999), lengths, between(0, 2 ** 32 - 1), (start, length, before) => {
      const bytes = noise.subarray(start, start + length);
      expect(checksum(bytes, before)).toBe(crc32(bytes, before));
    }),
    { seed: 1, numRuns: 400 },
  );
});
