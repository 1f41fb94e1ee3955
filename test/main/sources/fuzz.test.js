/** Seeded damage to each kind of file that holds frames. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { walkFrames } from '../../../main/sources/walk';
import { openSource } from '../../../main/sources/open';
import { testVideo } from '../../support/programs';
import { corpus, scratchFolder } from '../../support/samples';
import { encodedVideo } from '../../support/videos';
import { FIXTURES, MOST_BYTES, bigEndianWords, survives } from '../../support/damage';

const NETWORK = Buffer.concat([
  Buffer.from('2L4V\0\0\0\x02vtmf'),
  bigEndianWords(64, 48, 1, 0x59455247, 8, 4, 1, 8, 0, 0, 0, 0, 1, 1, 8, 32, 8),
  Buffer.from('vmrf'),
  bigEndianWords(0, 32, 1, 0, 32, 32, 20, 0x02dead41, 3, 0x02dead43, 7, 2),
]);

test.for([
  ['a recording', () => readFileSync(join(FIXTURES, 'recording-v1.mcap')), 300],
  ['a compressed recording', () => readFileSync(join(FIXTURES, 'recording-v1-zstd.mcap')), 100],
  ['Y4M', () => testVideo('16x16', 3, '-pix_fmt yuv420p -f yuv4mpegpipe -'), 200],
  ['IVF', () => encodedVideo('VP80'), 60],
  ['--stream-to-hdr', () => readFileSync(corpus().find(({ container }) => container === 'hdr').path), 60],
  ['--stream-to-host', () => NETWORK, 200],
])('%s', ([, original, count]) => {
  const path = join(scratchFolder(), 'damaged');
  return survives(original(), count, async (data) => {
    writeFileSync(path, data);
    const { source } = await openSource({
      paths: [path],
      changes: { format: 'YUYV', width: 320, height: 180 },
      partial: true,
    });
    try {
      for await (const { frame } of walkFrames(source, {
        range: { first: 0, last: Infinity },
        changes: {},
        decodes: false,
        stop: new AbortController().signal,
      })) {
        expect(frame?.data.length ?? 0).toBeLessThan(MOST_BYTES);
      }
    } finally {
      source.close();
    }
  });
});
