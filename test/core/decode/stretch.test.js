/** Expected values: the formula (s − low) / (high − low), on ramps whose ends are known. */
import { expect, test } from 'vitest';
import { probe } from '../../../core/analysis/probe';
import { followed } from '../../../core/analysis/stretch-follow';
import { times } from '../../../core/common/numbers';
import { renderDeep } from '../../../core/decode/deep';
import { rangeInUse } from '../../../core/decode/stretch';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { opensStretched } from '../../../core/diagnosis/picture/stretch-advice';
import { noise } from '../../support/pixels';
import { rasterFrom, rgbaOf } from '../../support/samples';
import { words } from '../../support/scenes';

const SIZE = { width: 128, height: 96 };
const GRAIN = noise(128 * 96);

function scene(low, high) {
  return times(128 * 96, (at) => {
    const level = 0.5 + 0.5 * Math.sin((at % 128) / 17) * Math.cos(Math.floor(at / 128) / 13);
    return Math.min(high, low + Math.round(level * (high - low)) + (GRAIN[at] & 1));
  });
}
const rasterOf = (values, format, more) => rasterFrom(words(values), { format, ...SIZE, ...more });

function expectNear([low, high], wanted) {
  expect(Math.abs(low - wanted[0])).toBeLessThan(3);
  expect(Math.abs(high - wanted[1])).toBeLessThan(3);
}

test('hot and dead pixels do not set the range', () => {
  const values = scene(7000, 7400).map((value, at) => [0, 12, 30000, 65535][at % 900] ?? value);
  expectNear(rangeInUse(rasterOf(values, 'Y16 ')).range, [7000, 7400]);
});

test('holes in depth do not set the range, and have a colour of their own', () => {
  const values = scene(100, 3000).map((value, at) => (at % 3 === 0 ? 0 : value));
  const raster = rasterOf(values, 'Z16 ', { stretch: 'auto' });
  expectNear(rangeInUse(raster).range, [100, 3000]);
  expect(probe(raster, 0, 0)).toMatchObject({ noData: true, rgb: [28, 47, 122] });
  expect([...rgbaOf(raster).data.subarray(0, 3)]).toEqual([28, 47, 122]);
  expect(probe(rasterOf(values, 'Z16 '), 0, 0).rgb).toEqual([0, 0, 0]);
});

test('a flat frame is stretched to mid grey', () => {
  expect(probe(rasterOf(Array(128 * 96).fill(900), 'Y16 ', { stretch: 'auto' }), 0, 0).rgb).toEqual([128, 128, 128]);
});

test.for([
  ['GREY', undefined, [40, 200]],
  ['Y10P', undefined, [100, 700]],
  ['Y16 -BE', undefined, [20000, 30000]],
  ['Y8I ', 'right', [40, 200]],
  ['Y12I', 'right', [500, 3000]],
  ['INZI', 'ir', [100, 700]],
  ['INZI', 'depth', [20000, 30000]],
])('%s %s follows the formula on the screen and at 16 bits', ([format, part, stretch]) => {
  const raster = rasterFrom(noise(32 * 4 * 4), { format, part, stretch, width: 32, height: 4 });
  const shown = rgbaOf(raster).data;
  const deep = renderDeep(raster).data.slice();
  for (let x = 0; x < 32; x++) {
    const { value } = probe(raster, x, 0).samples.find(({ component }) => !part || component.toLowerCase() === part);
    const level = Math.max(0, Math.min(1, (value - stretch[0]) / (stretch[1] - stretch[0])));
    expect([shown[4 * x], deep[4 * x]]).toEqual([Math.round(255 * level), Math.round(65535 * level)]);
  }
});

test.for([
  ['thermal data high in the range', 'Y16 ', 51241, 52181, true],
  ['thermal data low in the range', 'Y16 ', 3000, 3400, true],
  ['near depths', 'Z16 ', 20, 1000, true],
  ['far depths', 'Z16 ', 500, 60000, true],
  ['a well-exposed picture', 'Y16 ', 3000, 60000, false],
  ['10-bit data in 16-bit words', 'Y16 ', 20, 1000, false],
])('whether %s opens stretched', ([, format, low, high, wanted]) => {
  expect(opensStretched(rasterOf(scene(low, high), format), false)).toBe(wanted);
});

test('on video the range ignores jitter and one odd frame, and follows a lasting change', () => {
  const held = [1000, 2000];
  expect(followed(held, [1100, 1900], [900, 2100])).toEqual(held);
  expect(followed(held, [5000, 5010], held)).toEqual(held);
  expect(followed(held, [1000, 3000], [1000, 3000])).toEqual([1000, 2300]);
  expect(followed(held, [5000, 6000], [5000, 6000])).toEqual([5000, 6000]);
});

test.for([
  ['thermal data high in the range', 'Y16 ', 51241, 52181, ['narrow-range']],
  ['thermal data low in the range', 'Y16 ', 3000, 3400, ['dark-samples', 'narrow-range']],
  ['near depths', 'Z16 ', 20, 1000, ['narrow-range']],
  ['10-bit data in 16-bit words', 'Y16 ', 20, 1000, ['dark-samples']],
  ['a well-exposed picture', 'Y16 ', 3000, 60000, []],
])('the findings for %s', ([, format, low, high, codes]) => {
  expect(pictureFindings(rasterOf(scene(low, high), format), false).map(({ code }) => code)).toEqual(codes);
});
