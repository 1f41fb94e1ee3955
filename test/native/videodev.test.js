/** Expected values: the system's own headers, through a C compiler. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MEDIA, MEDIA_POINTED_TO } from '../../native/media/ioctls';
import { IOCTLS, macroOf, POINTED_TO, V4L2 } from '../../native/v4l2/videodev';
import { scratchFolder } from '../support/samples';

/** `npm run test:arm64` sets these. */
const { CC = 'cc', EMULATOR = 'env' } = process.env;

/** Members of a union whose size depends on the headers' version. */
const GROWING = ['fmt.meta'];

/** These came with Linux 6.10, so older headers cannot check them. */
const OF_STREAMS = /\bstream\b|rout|client_cap/i;

/** Each as a C expression and our value for it. */
function* factsOf(cName, type, path = '', offset = 0) {
  if (path) yield [`offsetof(${cName}, ${path})`, offset];
  if (!GROWING.includes(path)) yield [path ? `sizeof(((${cName} *)0)->${path})` : `sizeof(${cName})`, type.size];
  for (const [name, [at, member]] of Object.entries(type.members ?? {}))
    yield* factsOf(cName, member, path ? `${path}.${name}` : name, offset + at);
  if (type.element) yield* factsOf(cName, type.element, `${path}[1]`, offset + type.element.size);
}

test('every size, offset, ioctl number and constant is that of videodev2.h', () => {
  const linux = ['videodev2.h', 'v4l2-subdev.h', 'uvcvideo.h', 'media.h'].map((header) => `linux/${header}`);
  const includes = ['stddef.h', 'stdio.h', 'sys/time.h', ...linux].map((header) => `#include <${header}>\n`).join('');
  const hasStreams = execFileSync(CC, ['-E', '-x', 'c', '-'], { input: includes, encoding: 'utf8' }).includes(
    'len_routes',
  );
  const facts = [
    ...Object.entries(IOCTLS).flatMap(([name, { request, type, cName }]) => [
      [`(unsigned)${macroOf(name)}`, request],
      ...factsOf(cName, type),
    ]),
    ...Object.entries(POINTED_TO).flatMap(([cName, type]) => [...factsOf(cName, type)]),
    ...Object.entries(V4L2).map(([name, value]) => [`(unsigned)V4L2_${name}`, value]),
    ...Object.entries(MEDIA_POINTED_TO).flatMap(([cName, type]) => [...factsOf(cName, type)]),
    ...Object.entries(MEDIA).map(([name, value]) => [`(unsigned)MEDIA_${name}`, value]),
  ].filter(([c]) => hasStreams || !OF_STREAMS.test(c));
  const program = join(scratchFolder(), 'facts');
  execFileSync(CC, ['-x', 'c', '-', '-o', program], {
    input: `${includes}int main(void) {${facts.map(([c]) => `printf("%lu\\n", (unsigned long)(${c}));`).join('\n')}}`,
  });
  const values = execFileSync(EMULATOR, [program], { encoding: 'utf8' }).trim().split('\n').map(Number);
  expect(facts).toEqual(facts.map(([c], index) => [c, values[index]]));
  expect(facts.length).toBeGreaterThan(500);
});
