import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { peekInto } from '../../../core/files/containers';
import { kindOf } from '../../../core/files/kinds';
import { isText } from '../../../core/files/text';
import { corpus, realSample, sampleNames } from '../../support/samples.js';

const PROSE = readFileSync(new URL('../../../docs/guide.md', import.meta.url), 'utf8');
const NUMBERS = Array.from({ length: 4000 }, (_, at) => (at * at) % 1021);
const noise = (at) => (Math.imul(at + 1, 0x9e3779b1) ^ Math.imul(at * at, 0x85ebca6b)) >>> 29;

test.for(
  Object.entries({
    prose: Buffer.from(PROSE),
    'UTF-16': Buffer.from(`\ufeff${PROSE}`, 'utf16le'),
    'Latin-1': Buffer.from('Die Kamera liefert ein grünes Bild.\r\n'.repeat(9), 'latin1'),
    Chinese: Buffer.from('[12.5] 摄像头输出的图像是绿色的\n'.repeat(9)),
    'a column of numbers': Buffer.from(NUMBERS.join('\n')),
    'JSON on one line': Buffer.from(JSON.stringify(NUMBERS.map((value) => ({ value })))),
  }),
)('%s is text', ([, bytes]) => {
  expect(isText(bytes)).toBe(true);
});

test.for(
  Object.entries({
    'a flat grey frame': Buffer.alloc(9999, 0x41),
    'a noisy flat field of printable values': Uint8Array.from(
      { length: 9999 },
      (_, at) => 30 + 2 + noise(at) + noise(7 * at + 3),
    ),
    'a ramp of printable values': Uint8Array.from({ length: 9999 }, (_, at) => 32 + (at % 90)),
    'a dark frame around the line feed': Uint8Array.from({ length: 9999 }, (_, at) => 9 + (noise(at) >> 2)),
    'a dark 16-bit frame': new Uint8Array(Uint16Array.from({ length: 9999 }, (_, at) => 60 + noise(at)).buffer),
    '10 bits at the top of 16-bit words': new Uint8Array(
      Uint16Array.from({ length: 9999 }, (_, at) => (128 + ((at * at) % 331) + noise(at)) << 6).buffer,
    ),
    'pixels after a header of text': Buffer.concat([Buffer.from(PROSE), Buffer.alloc(99999, 3)]),
  }),
)('%s is not text', ([, bytes]) => {
  expect(isText(bytes)).toBe(false);
});

test('no frame from vivid or a real camera is taken for text', { tags: ['slow'] }, (context) => {
  const real = sampleNames('field', context).map((name) => realSample(name, context, 'field').data);
  const frames = [...real, ...corpus().map((entry) => entry.frame().data)];
  expect(frames.filter((data) => isText(data.subarray(0, 2 ** 16))).length).toBe(0);
});

test.for([
  ['Format Video Capture:\n\tWidth/Height : 640/480\n', /the output of v4l2-ctl.*--like/],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 614400\n', /Git LFS pointer.*git lfs pull/],
  ['00000000: 1080 1080 1080 1080  ........\n00000010: 1080 1080 1080 1080  ........\n', /hex dump.*xxd -r/],
  ['The camera is green.\nWhat now?\n', /is text, not frames/],
])('text is refused as what it is: %s', ([text, message]) => {
  const peek = peekInto(Buffer.from(text));
  expect(kindOf(peek).refuse('a.raw', peek, '').message).toMatch(message);
});
