/** Expected values: the noise, defects and shading that were put into the frames. */
import { describe, expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { measurement as defects } from '../../../core/measure/defects/measurement';
import { measurement as noise } from '../../../core/measure/noise/measurement';
import { measurement as shading } from '../../../core/measure/shading/measurement';
import { gaussians, measureFrames, within, wordsOf } from '../../support/sensor';

const GREY = { format: 'Y12 ', width: 320, height: 240, blackLevel: 256 };
const BAYER = { ...GREY, format: 'RG12' };
const gauss = gaussians(16);
const framesOf = (count, valueAt) => times(count, (frame) => wordsOf(GREY, (x, y) => valueAt(x, y, frame)));
const deviationOf = (values) => Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length);

/** The fourth power of the cosine, for a lens whose corners get 0.64. */
const fallOff = (x, y) => 1 / (1 + ((x - 159.5) ** 2 + (y - 119.5) ** 2) / 400 ** 2) ** 2;
const scene = (x, y) => 1200 + 500 * Math.sign(Math.sin(x / 9 + y / 23) * Math.sin(y / 7));

describe('noise', () => {
  const pixels = times(320 * 240, gauss);
  const rows = times(240, () => 0.5 * gauss());
  const columns = times(320, () => 0.8 * gauss());
  const pattern = (x, y) => pixels[320 * y + x] + rows[y] + columns[x];
  const flat = (level) => framesOf(12, (x, y) => level(x, y) + pattern(x, y) + 3 * gauss());

  test.for([
    ['an even field', () => 1256],
    ['a shaded one', (x, y) => 256 + 1000 * fallOff(x, y)],
  ])('is split within 3 in 100 on %s', ([, level]) => {
    const { channels, codes } = measureFrames(noise, GREY, flat(level));
    expect(codes).toEqual([]);
    expect(channels[0]).toMatchObject({
      temporal: within(Math.sqrt(9 + 1 / 12), 0.01),
      fixed: within(1, 0.03),
      row: within(deviationOf(rows), 0.03),
      column: within(deviationOf(columns), 0.03),
      snr: expect.closeTo(20 * Math.log10((channels[0].mean - 256) / 3.014), 1),
    });
  });

  test("is given for each of a mosaic's colours, with the black level of a capped one", () => {
    const frames = framesOf(3, (x, y) => 240 + (x % 2 && y % 2 ? 6 : 3) * gauss());
    const found = measureFrames(noise, { ...BAYER, blackLevel: undefined }, frames);
    expect(found.channels.map(({ name, temporal }) => `${name} ${Math.round(temporal)}`)).toEqual([
      'R 3',
      'Gr 3',
      'Gb 3',
      'B 6',
    ]);
    expect(found).toMatchObject({ isDark: true, blackLevel: expect.closeTo(240, 1), codes: [] });
  });

  test('of whole rows that changes is not taken for a fixed pattern', () => {
    const offsets = times(8 * 240, () => 2 * gauss());
    const [found] = measureFrames(
      noise,
      GREY,
      framesOf(8, (x, y, frame) => 900 + offsets[240 * frame + y] + 3 * gauss()),
    ).channels;
    expect(found.temporalRow).toEqual(within(2, 0.05));
    expect(found.row).toBeLessThan(0.3);
  });

  test.for([
    ['detail', (x, y) => scene(x, y) + 3 * gauss(), 'uneven-scene'],
    ['pulsing light', (x, y, frame) => 900 + 20 * frame + 3 * gauss(), 'unsteady-scene'],
    ['no noise', () => 900, 'unsteady-scene'],
    ['a clipped black', () => 2 + 3 * gauss(), 'clipped-samples'],
  ])('warns of %s', ([what, valueAt, code]) => {
    const { codes, channels } = measureFrames(noise, GREY, framesOf(3, valueAt));
    expect(codes).toEqual([code]);
    expect(channels[0].fixed === null).toBe(what === 'detail');
  });

  test.for([
    ['a scene that moves', (x, y, frame) => scene(x + frame, y) + 3 * gauss(), /moves/],
    [
      'a small thing that moves',
      (x, y, frame) => 900 + 200 * (Math.hypot(x - 9 * frame - 50, y - 99) < 9) + 3 * gauss(),
      /moves/,
    ],
    ['a sensor that saturates below white', () => Math.min(4092, 4094 + 3 * gauss()), /clipped at white/],
  ])('refuses %s', ([, valueAt, reason]) => {
    expect(() => measureFrames(noise, GREY, framesOf(3, valueAt))).toThrow(reason);
  });

  test('keeps to a region, and warns of automatic exposure and of compression', () => {
    const frames = framesOf(2, (x) => 900 + (x < 160 ? 2 : 8) * gauss());
    const controls = [{ id: 0x9a0901, name: 'auto_exposure', value: 3 }];
    const region = { x: 160, y: 0, width: 100, height: 200 };
    const found = measureFrames(noise, GREY, frames, { region, controls, isCompressed: true });
    expect(found).toMatchObject({
      channels: [{ temporal: within(8, 0.03) }],
      codes: ['automatic-mode', 'processed-data'],
    });
  });
});

describe('defects', () => {
  const lit = (x, y) => 256 + 1500 * fallOff(x, y);
  const shot = (level) => level + Math.sqrt(9 + (level - 256) / 4) * gauss();
  const planted = [
    [0, 0, 'hot', (level) => shot(level + 300)],
    [319, 100, 'dead', (level) => shot(level / 2)],
    [40, 40, 'hot', () => 4095],
    [41, 40, 'hot', () => 4095],
    [42, 40, 'hot', (level) => shot(level + 400)],
    [200, 7, 'dead', () => 0],
    [100, 150, 'stuck', () => 3000],
    [160, 120, 'stuck', (level) => level],
    [319, 239, 'dead', () => 256],
  ];
  const byPlace = new Map(planted.map(([x, y, , valueOf]) => [320 * y + x, valueOf]));
  const frames = framesOf(10, (x, y) => (byPlace.get(320 * y + x) ?? shot)(lit(x, y)));
  const listed = ({ pixels }) => new Set(pixels.map(({ x, y, kind }) => [x, y, kind].join()));

  test.for([GREY, BAYER])('each planted in $format is found, and no other', (reading) => {
    const found = measureFrames(defects, reading, frames);
    expect(listed(found)).toEqual(new Set(planted.map((each) => each.slice(0, 3).join())));
    expect(found.codes).toEqual([]);
  });

  test('a cluster and a dead column are found in one frame', () => {
    const isCluster = (x, y) => x >> 1 === 30 && y >> 1 === 30;
    const frame = framesOf(1, (x, y) => (x === 77 ? 256 : shot(lit(x, y) + 500 * isCluster(x, y))));
    const found = measureFrames(defects, GREY, frame);
    expect(listed(found)).toEqual(new Set(['60,60,hot', '61,60,hot', '60,61,hot', '61,61,hot']));
    expect(found.lines).toEqual([{ axis: 'column', at: 77 }]);
  });

  test('in a scene, gross ones are listed with a warning, and its corners are not', () => {
    const squares = (x, y) => 900 + 300 * (x % 100 < 9 && y % 30 < 9) + 3 * gauss();
    const found = measureFrames(
      defects,
      GREY,
      framesOf(1, (x, y) => (x === 50 && y === 50 ? 4095 : squares(x, y))),
    );
    expect([listed(found), found.codes]).toEqual([new Set(['50,50,hot']), ['uneven-scene']]);
  });

  test.for([
    ['faint noise', () => 64 + 0.4 * gauss()],
    ['a clipped black', () => 3 * gauss()],
    ['samples in steps of 16', () => 16 * Math.round(64 + 0.5 * gauss())],
  ])('none is invented in %s', ([, valueAt]) => {
    for (const count of [1, 6]) expect(measureFrames(defects, GREY, framesOf(count, valueAt)).pixels).toEqual([]);
  });
});

describe('shading', () => {
  const lens = (x, y) => 256 + 3000 * fallOff(x, y) ** (x % 2 || y % 2 ? 1 : 1.25) + 5 * gauss();

  test('is that of the lens, for each colour', () => {
    const corner = fallOff(4.5, 4.5);
    const { channels, colour, peak, codes } = measureFrames(shading, BAYER, framesOf(1, lens));
    const expected = [corner ** 1.25, corner, corner, corner].map((ratio) => within(ratio, 0.005));
    expect(channels.map(({ cornerRatio }) => cornerRatio)).toEqual(expected);
    expect(colour.red).toEqual(within(corner ** -0.25 - 1, 0.1));
    expect(Math.hypot(peak.x - 160, peak.y - 120)).toBeLessThan(2);
    expect(codes).toEqual([]);
  });

  test.for([
    ['a scene', scene, /not an even field/],
    ['a capped lens', () => 256 + 3 * gauss(), /too dark/],
    ['a clipped centre', (x, y) => 5000 * fallOff(x, y), /clipped/],
  ])('is not read from %s', ([, valueAt, reason]) => {
    expect(() => measureFrames(shading, GREY, framesOf(1, valueAt))).toThrow(reason);
  });
});
