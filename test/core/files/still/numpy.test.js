/** NumPy writes each array, and the bytes that its last frame should have. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { survives } from '../../../support/damage';
import { scratchFolder } from '../../../support/samples';
import { opened } from '../../../support/stills';

/** The array, its format and frames, and its last frame as rows of little-endian pixels. */
const ARRAYS = [
  ["n(6, 7).astype('u1')", 'GREY', 1, 'a'],
  ['n(6, 7) > 100', 'GREY', 1, 'a'],
  ["(n(6, 7) * 200).astype('>u2')", 'Y16 ', 1, "a.astype('<u2')"],
  ["(n(6, 7) - 99).astype('i1')", 'grays8', 1, 'a'],
  ["(n(6, 7) - 99).astype('>i4')", 'grays32le', 1, "a.astype('<i4')"],
  ["(n(6, 7) / 7).astype('f2')", 'grayf16le', 1, 'a'],
  ["(n(6, 7) / 7).astype('>f8')", 'grayf64le', 1, "a.astype('<f8')"],
  ['n(6, 7) * 9', 'Y16 ', 1, "a.astype('u2')"],
  ['n(6, 7) * -2**33', 'grayf64le', 1, "a.astype('i8').astype('f8')"],
  ["(n(6, 7, 3) - 99).astype('i2')", 'rgbf32le', 1, "a.astype('f4')"],
  ["n(6, 7, 1).astype('u4')", 'gray32le', 1, 'a'],
  ["n(6, 7, 4).astype('u1')", 'AB24', 1, 'a'],
  ["numpy.asfortranarray(n(6, 7, 3).astype('>u2'))", 'RGB6', 1, "a.astype('<u2')"],
  ["n(3, 6, 7).astype('f4')", 'rgbf32le', 1, 'a.transpose(1, 2, 0)'],
  ["n(3, 6, 7).astype('u2')", 'Y16 ', 3, 'a[-1]'],
  ["numpy.asfortranarray(n(5, 6, 7).astype('u1'))", 'GREY', 5, 'a[-1]'],
  ["n(40, 48, 5).astype('u2')", 'Y16 ', 5, 'a[:, :, -1]'],
  ["n(2, 6, 7, 3).astype('u1')", 'RGB3', 2, 'a[-1]'],
  ["n(2, 3, 6, 7).astype('u1')", 'RGB3', 2, 'a[-1].transpose(1, 2, 0)'],
  ["n(2, 5, 6, 7).astype('u1')", 'GREY', 10, 'a[-1, -1]'],
];

const folder = scratchFolder();
const script = `
import numpy
n = lambda *shape: numpy.random.default_rng(1).integers(0, 200, shape)
def save(name, a, version=(1, 0)):
    with open(name, 'wb') as file: numpy.lib.format.write_array(file, a, version)
${ARRAYS.map(([array, , , last], index) => `a = ${array}; save('${index}', a, (${1 + (index % 3)}, 0)); (${last}).tofile('${index}.last')`).join('\n')}
save('planes', n(3, 6, 7).astype('u1'))
save('objects', numpy.array([[{}]]))
save('complex', n(6, 7) * 1j)
save('huge', n(6, 7) + 2**60)
numpy.savez('plain', n(6, 7).astype('u1'))
numpy.savez_compressed('packed', matrix=n(3, 3), stack=n(5, 6, 7).astype('u1'), depth=n(6, 7).astype('u1'), note='text')
`;
execFileSync('/usr/bin/python3', ['-c', script], { cwd: folder });
const saved = (name) => readFileSync(join(folder, String(name)));

test.for(ARRAYS.map((row, index) => [...row, index]))('%s is %s, in %i frames', ([, format, frames, , index]) => {
  const frame = opened(saved(index), {}, frames - 1);
  expect([frame.reading.format, frame.frames]).toEqual([format, frames]);
  expect(saved(`${index}.last`).equals(frame.data)).toBe(true);
});

test('three planes may be colours or frames, which a note says and --format settles', () => {
  expect(opened(saved('planes'))).toMatchObject({ frames: 1, said: expect.stringContaining('If they are frames') });
  expect(opened(saved('planes'), { format: 'RGGB' })).toMatchObject({ frames: 3, said: '' });
  expect(opened(saved(14), { format: 'RGB6' })).toMatchObject({ frames: 1, said: '' });
});

test("an archive's pictures are frames, and its other arrays are passed over", () => {
  expect(saved('0.last').equals(opened(saved('plain.npz')).data)).toBe(true);
  const last = opened(saved('packed.npz'), {}, 5);
  expect(last).toMatchObject({ frames: 6, said: expect.stringContaining('those of stack, depth.') });
  expect(saved('0.last').equals(last.data)).toBe(true);
});

test.for([
  ['objects', /pickled Python objects, which are never loaded/],
  ['complex', /complex numbers/],
  ['huge', /no pixel format holds exactly/],
])('an array of %s is refused', ([name, message]) => {
  expect(() => opened(saved(name))).toThrow(message);
});

test('a cut stack gives the frames that it has', () => {
  expect(opened(saved(14).subarray(0, -84))).toMatchObject({ frames: 2, said: expect.stringContaining('2 of its 3') });
});

test('seeded damage gives a picture or a failure', async () => {
  for (const name of [12, 18, 'packed.npz']) await survives(saved(name), 150, (data) => opened(data).raster());
});
