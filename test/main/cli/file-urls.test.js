import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { pathOfWord } from '../../../main/cli/file-urls';

test.for([
  ['file:///tmp/a%20b/%C3%A9%25.yuv', '/tmp/a b/é%.yuv'],
  ['file:/tmp/take #2?.yuv', '/tmp/take #2?.yuv'],
  ['file://localhost/tmp/a.yuv', '/tmp/a.yuv'],
  [`file://${hostname()}/tmp/a.yuv`, '/tmp/a.yuv'],
  ['file:a%20.yuv', 'file:a%20.yuv'],
  ['ssh://board/dev/video0', 'ssh://board/dev/video0'],
])("a launcher's URL is taken for its path: %#", ([word, path]) => {
  expect(pathOfWord(word)).toBe(path);
});

test.for(['file://elsewhere.invalid/a.yuv', 'file:///tmp/%FF.yuv'])('%s is refused by name', (word) => {
  expect(() => pathOfWord(word)).toThrow(`${word} names no file on this computer`);
});
