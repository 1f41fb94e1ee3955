/** Expected values: plain decoders, one sample at a time, written from the codes' descriptions. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bareFrame } from '../../../core/model/frame';
import { clamp } from '../../../core/common/numbers';
import { pictureOf } from '../../support/samples';

function dpcm(bytes) {
  const samples = [];
  bytes.forEach((code, x) => {
    const predicted = samples[x - 2];
    const size = code < 0x40 ? code & 31 : code < 0x60 ? 32 + 2 * (code & 15) : 65 + 4 * (code & 15);
    const isFalling = code & (code < 0x40 ? 0x20 : 0x10);
    const coarse = 8 * (code - 0x80);
    if (x < 2) samples.push(4 * code + 2);
    else if (code >= 0x80) samples.push(coarse + (coarse > predicted ? 3 : 4));
    else samples.push(clamp(predicted + (isFalling ? -size : size), 0, 1023));
  });
  return samples;
}

function pispSteps(word, mode) {
  const bits = (first, count) => (word >>> first) % 2 ** count;
  if (mode === 3)
    return [bits(2, 15), bits(17, 15)].flatMap((pair) => [
      16 * Math.floor(pair / 2816) + (pair % 16),
      (pair % 2816) >> 4,
    ]);
  const [base, spread] = [bits(2, 9), bits(11, 7)];
  const [second, third] =
    mode === 2 && base >= 384
      ? [base, 384 + spread]
      : [base + Math.max(0, 64 - spread), base + Math.max(0, spread - 64)];
  const near = (step) => clamp(step - 64, 0, mode === 2 ? 384 : Infinity);
  return [near(second) + bits(18, 7), second, third, near(third) + bits(25, 7)];
}

const pisp1 = (bytes) =>
  Array.from(bytes, (_, x) => {
    const word = Buffer.from(bytes).readUInt32LE((x & ~7) + 4 * (x & 1));
    const step = pispSteps(word, word & 3)[(x & 7) >> 1];
    const levels = [
      Math.max(16 * step, 32 * (step - 160)),
      64 * step,
      128 * step,
      Math.max(256 * step, 512 * (step - 47)),
    ];
    return Math.min(65535, 2048 + levels[word & 3]);
  });

test.for([
  ['bRA8', dpcm, 1],
  ['PC1M', pisp1, 8],
])("%s's kernel gives the plain decoder's samples for any bytes", ([format, plain, unit]) => {
  const rows = fc.uint8Array({ minLength: 8, maxLength: 400, size: 'max' });
  const agrees = (random) => {
    const bytes = random.subarray(random.length % unit);
    const { data } = pictureOf(bareFrame(bytes), { format, width: bytes.length, height: 1 }).picture;
    expect([...new Uint16Array(data.buffer, 0, bytes.length)]).toEqual(plain(bytes));
  };
  fc.assert(fc.property(rows, agrees), { seed: 1, numRuns: 200 });
});
