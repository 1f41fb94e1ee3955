import { expect, test } from 'vitest';
import { parsePalette } from '../../../core/files/palette';

const parsed = (text) => parsePalette(Buffer.from(text));

test.for([
  'GIMP Palette\nName: Two\nColumns: 16\n# 1 2 3\n  1 2 3 dark\n\n10 200 30\tgreen\n',
  'JASC-PAL\r\n0100\r\n2\r\n1 2 3\r\n10 200 30\r\n',
  '#010203\n0x0AC81E\n',
  '"r","g","b"\n"1","2","3"\n"10","200","30"\n,,\nSaved today\n',
  ';1.0;2.0;3.0\n;1e1;2.00E+02;30\n',
  'index,r,g,b\n0,1,2,3\n1,10,200,30\n',
  '0 #010203\n1 #0ac81e\n',
])('%j is read', (text) => expect(parsed(text)).toEqual([0xff010203, 0xff0ac81e]));

test('a ramp with alpha has no index', () => {
  expect(parsed('0 0 0 255\n1 1 1 255\n')).toEqual([0xff000000, 0xff010101]);
});

test.for([
  ['n/a,2,3\n4,5,6', 1],
  ['#N/A,2,3\n4,5,6', 1],
  ['1,2,3,255\n4,,6,255', 2],
  ['1 2 3\nmissing\n7 8 9', 2],
  ['1 2 3\n\n4 5 256', 3],
  ['0.5 0.25 1', 1],
])('%j is refused at line %i', ([text, line]) => expect(() => parsed(text)).toThrow(`Line ${line} of the palette`));
