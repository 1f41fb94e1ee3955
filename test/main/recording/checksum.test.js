/** Expected values: zlib's CRC-32. */
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checksum, PIECE_BYTES, useNativeChecksum } from '../../../main/recording/checksum';

const noise = createHash('shake128', { outputLength: 4 * PIECE_BYTES }).digest();
const between = (min, max) => fc.noBias(fc.integer({ min, max }));

function expectCrc32() {
  const edges = [0, 19200, PIECE_BYTES, PIECE_BYTES + 19200].flatMap((edge) => [edge, edge + 1, Math.max(0, edge - 1)]);
  const lengths = fc.oneof(between(0, 3 * PIECE_BYTES), fc.constantFrom(...edges));
  fc.assert(
    fc.property(between(0, 999), lengths, between(0, 2 ** 32 - 1), (start, length, before) => {
      const bytes = noise.subarray(start, start + length);
      expect(checksum(bytes, before)).toBe(crc32(bytes, before));
    }),
    { seed: 1, numRuns: 400 },
  );
}

// The library cannot load in the middle of this, since nothing here waits.
test('the checksum is CRC-32 at any length, alignment and running value', expectCrc32);

test("so is libdeflate's, which takes over in a long run", async ({ skip }) => {
  if (!(await useNativeChecksum())) skip('libdeflate is not installed');
  expectCrc32();
  expect(checksum(new Uint8Array(0), 7)).toBe(7);
});
