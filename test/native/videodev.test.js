/** Expected values: the system's own headers, through a C compiler. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IOCTLS, macroOf, POINTED_TO, V4L2 } from '../../native/v4l2/videodev';
import { scratchFolder } from '../support/samples';

/** Members of a union whose size depends on the headers' version. */
const GROWING = ['fmt.meta'];

/** Each as a C expression and our value for it. */
function* factsOf(cName, type, path = '', offset = 0) {
  if (path) yield [`offsetof(${cName}, ${path})`, offset];
  if (!GROWING.includes(path)) yield [path ? `sizeof(((${cName} *)0)->${path})` : `sizeof(${cName})`, type.size];
  for (const [name, [at, member]] of Object.entries(type.members ?? {}))
    yield* factsOf(cName, member, path ? `${path}.${name}` : name, offset + at);
  if (type.element) yield* factsOf(cName, type.element, `${path}[1]`, offset + type.element.size);
}

test('every size, offset, ioctl number and constant is that of videodev2.h', () => {
  const facts = [
    ...Object.entries(IOCTLS).flatMap(([name, { request, type, cName }]) => [
      [`(unsigned)${macroOf(name)}`, request],
      ...factsOf(cName, type),
    ]),
    ...Object.entries(POINTED_TO).flatMap(([cName, type]) => [...factsOf(cName, type)]),
    ...Object.entries(V4L2).map(([name, value]) => [`(unsigned)V4L2_${name}`, value]),
  ];
  const includes = ['stddef.h', 'stdio.h', 'sys/time.h', 'linux/videodev2.h', 'linux/v4l2-subdev.h', 'linux/uvcvideo.h']
    .map((header) => `#include <${header}>\n`)
    .join('');
  const program = join(scratchFolder(), 'facts');
  execFileSync('cc', ['-x', 'c', '-', '-o', program], {
    input: `${includes}int main(void) {${facts.map(([c]) => `printf("%lu\\n", (unsigned long)(${c}));`).join('\n')}}`,
  });
  const values = execFileSync(program, { encoding: 'utf8' }).trim().split('\n').map(Number);
  expect(facts).toEqual(facts.map(([c], index) => [c, values[index]]));
  expect(facts.length).toBeGreaterThan(500);
});
