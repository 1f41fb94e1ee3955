import { describe, expect, test } from 'vitest';
import { resolveColor } from '../../../core/color/colorimetry';
import { rasterOf } from '../../../core/decode/raster';
import { mendOf } from '../../../core/diagnosis/picture/bars';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { barErrors, glanceAtBars } from '../../../core/measure/bars/judge';
import { measurement } from '../../../core/measure/bars/measurement';
import { Run } from '../../../core/measure/run';
import { bareFrame } from '../../../core/model/frame';
import { flagsOf } from '../../../core/model/reading-flags';
import { ffmpeg } from '../../support/programs';
import { corpus, pictureOf, rasterFrom } from '../../support/samples';

const SIZE = { width: 320, height: 180 };
const CODES = ['matrix-mismatch', 'range-mismatch', 'swapped-colors'];
const LIMITED_601 = '--ycbcr-enc 601 --quantization lim-range';
const LIMITED_709 = '--ycbcr-enc 709 --quantization lim-range';

function measure(raster, circumstances = {}) {
  const run = new Run(measurement, circumstances);
  run.add({ raster, sequence: 0 });
  return run.read();
}

const best = (raster) => measure(raster).result.readings[0].flags.join(' ');
const said = (raster, isDecoded = false) =>
  pictureFindings(raster, isDecoded)
    .filter(({ code, message }) => CODES.includes(code) && message.includes('bars'))
    .map(({ severity, code, mend = {} }) => [severity, code, ...flagsOf(mend)].join(' '));

const graph = (source, filters) => `-f lavfi -i ${source}=size=320x180${filters ? `,${filters}` : ''} -frames:v 1`;
const made = (source, filters, pixels = 'yuv420p') =>
  ffmpeg(`${graph(source, filters)} -pix_fmt ${pixels} -f rawvideo -`);
const read = (data, reading) => rasterFrom(data, { format: 'YU12', ...SIZE, ...reading });

function ofVivid(entry, changes = {}) {
  const { data, planes } = entry.frame();
  return rasterFrom(
    data,
    { ...entry.reading, ...changes },
    planes.map(({ payload }) => payload),
  );
}
const vivid = (name, changes) =>
  ofVivid(
    corpus().find(({ file }) => file === `bars/sp-${name}-tight.raw`),
    changes,
  );

describe("vivid's bars", () => {
  const UNSAID = { colorspace: 0, xferFunc: 0, ycbcrEnc: 0, quantization: 0 };
  const PLAIN_MATRIX = { 3: 1, 4: 2 };

  test('give the true matrix and range in each colour setting, with nothing said of it', { tags: ['slow'] }, () => {
    const entries = corpus().filter(({ pattern }) => pattern === 'csc');
    expect(entries).toHaveLength(64);
    for (const entry of entries) {
      const isRgb = entry.fourcc === 'RGB3';
      const { ycbcrEnc, quantization } = resolveColor(entry.reading, isRgb ? 'rgb' : 'ycbcr');
      const truth = flagsOf({ quantization, ycbcrEnc: isRgb ? undefined : (PLAIN_MATRIX[ycbcrEnc] ?? ycbcrEnc) });
      expect.soft(best(ofVivid(entry, UNSAID)), entry.file).toBe(truth.join(' '));
      expect.soft(mendOf(glanceAtBars(ofVivid(entry), false)), entry.file).toBeUndefined();
    }
  });

  test('are true as the driver labels them, in every colour format', () => {
    const isTight = ({ file }) => /^bars\/(sp-.*|mp-[NY]M\d\d)-tight/.test(file) && !/GREY|Y1\d/.test(file);
    for (const entry of corpus().filter(isTight)) {
      const { readings, isExact, changes } = measure(ofVivid(entry)).result;
      const own = readings.find(({ isCurrent }) => isCurrent);
      expect.soft([isExact, changes, own === readings[0] || own.ties], entry.file).toEqual([true, undefined, true]);
    }
  });

  test.for([
    ['YUYV', 'YVYU', `--format YUYV ${LIMITED_601}`],
    ['YUYV', 'UYVY', `--format YUYV ${LIMITED_601}`],
    ['NV12', 'YV12', `--format NV12 ${LIMITED_601}`],
    ['RGB3', 'BGR3', '--format RGB3 --quantization full-range'],
    ['XR24', 'BX24', '--format XR24 --quantization full-range'],
    ['RGBP', 'RGBR', '--format RGBP --quantization full-range'],
    ['RG10', 'BG10', '--bayer-order RGGB'],
    ['RGGB', 'GRBG', '--bayer-order RGGB'],
  ])('in %s are found when read as %s', ([name, format, flags]) => {
    expect(best(vivid(name, { format, strides: undefined }))).toBe(flags);
  });

  test('say which readings tie', () => {
    const { readings } = measure(vivid('YUYV', { ycbcrEnc: 3 })).result;
    expect(readings.filter(({ ties }) => ties).map(({ flags }) => flags[1])).toEqual(['xv601', '601']);
  });

  test.for([
    ['YUYV', { ycbcrEnc: 2 }, 'error matrix-mismatch --ycbcr-enc 601'],
    ['YUYV', { quantization: 1 }, 'error range-mismatch --quantization lim-range'],
    ['NV12', { format: 'NV21', ycbcrEnc: 6 }, 'error swapped-colors --format NV12 --ycbcr-enc 601'],
    ['RGB3', { format: 'BGR3' }, 'error swapped-colors --format RGB3'],
    ['RG10', { format: 'BG10' }, 'error swapped-colors --bayer-order RGGB'],
  ])('in %s refute the claim %o', ([name, changes, finding]) => {
    expect(said(vivid(name, changes))).toEqual([finding]);
  });

  test('prove no swap in a frame that lost two bytes on its way', () => {
    const { picture, reading } = vivid('YUYV');
    const short = Buffer.concat([picture.data.subarray(0, 20_000), picture.data.subarray(20_002)]);
    expect(said(rasterFrom(short, reading))).toEqual([]);
    expect(said(rasterFrom(Buffer.concat([short, Buffer.alloc(2)]), reading))).toEqual([]);
  });

  test('in grey are refused', () => {
    expect(() => measure(vivid('GREY'))).toThrow(/grey/);
  });
});

describe("ffmpeg's bars", () => {
  test.for(['smptebars', 'pal75bars', 'pal100bars'])('%s is BT.601, and sound', (source) => {
    const data = made(source);
    expect(best(read(data, { ycbcrEnc: 2, quantization: 1 }))).toBe(LIMITED_601);
    expect(pictureFindings(read(data), false).filter(({ code }) => CODES.includes(code))).toEqual([]);
  });

  test('smptehdbars is BT.709: a warning where BT.601 was assumed, and an error where it was stated', () => {
    const data = made('smptehdbars');
    expect(best(read(data))).toBe(LIMITED_709);
    expect(said(read(data))).toEqual(['warning matrix-mismatch --ycbcr-enc 709']);
    expect(said(read(data, { ycbcrEnc: 1 }))).toEqual(['error matrix-mismatch --ycbcr-enc 709']);
    expect(said(read(data, { ycbcrEnc: 8 }))).toEqual(['error matrix-mismatch --ycbcr-enc 709']);
    expect(said(read(data, { ycbcrEnc: 2 }))).toEqual([]);
  });

  test("give each of a comparison's panes its error", () => {
    const data = made('smptehdbars');
    const [as601, as709] = barErrors([read(data), read(data, { ycbcrEnc: 2 })]);
    expect(as601).toBeGreaterThan(5);
    expect(as709).toBeLessThan(0.5);
  });

  test.for([
    ['noisy', 'noise=alls=25'],
    ['small, off centre', 'scale=110:60,pad=320:180:190:100:gray'],
    ['mirrored', 'hflip'],
    ['lying', 'transpose,scale=320:180'],
    ['scrolled', 'scroll=hpos=0.4'],
    ['ruled over', 'drawgrid=w=23:h=17:c=white,drawbox=40:30:240:24:black:fill'],
  ])('are found when %s', ([, filters]) => {
    expect(said(read(made('smptehdbars', filters)))).toEqual(['warning matrix-mismatch --ycbcr-enc 709']);
  });

  test('in a JPEG that kept BT.709 get the fix, and swapped ones a remedy', () => {
    const decoded = (filters) => {
      const jpeg = ffmpeg(`${graph('smptehdbars', filters)} -pix_fmt yuvj420p -q:v 6 -f mjpeg -`);
      return rasterOf(pictureOf(bareFrame(jpeg, 0), { format: 'MJPG', width: 0, height: 0 }).picture);
    };
    expect(said(decoded(), true)).toEqual(['warning matrix-mismatch --ycbcr-enc 709']);
    expect(said(decoded('swapuv'), true)).toEqual(['error swapped-colors', 'warning matrix-mismatch --ycbcr-enc 709']);
  });
});

describe('what only resembles bars', () => {
  test.for([
    ['shaded by a lens', 'vignette=0.25'],
    ['tilted', 'rotate=0.04'],
    ['paler', 'hue=s=0.85'],
    ['turned in hue', 'hue=h=8'],
  ])('proves nothing when %s', ([, filters]) => {
    const raster = read(made('pal75bars', filters), { ycbcrEnc: 2 });
    expect(said(raster)).toEqual([]);
    expect(measure(raster).findings.map(({ code }) => code)).toEqual(['bars-inexact']);
  });

  test.for(['testsrc', 'testsrc2'])('is refused: %s', (source) => {
    const raster = read(made(source, '', 'rgb24'), { format: 'RGB3' });
    expect(said(raster)).toEqual([]);
    expect(() => measure(raster)).toThrow(/No colour bars/);
  });
});
