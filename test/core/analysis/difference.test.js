/** The kernels' errors, against a plain sum over the samples and the drawn pictures. */
import { expect, test } from 'vitest';
import { difference, frameErrors } from '../../../core/analysis/difference';
import { channelsOf } from '../../../core/decode/raster';
import { sampleGrid } from '../../../core/decode/rows';
import { FORMATS } from '../../../core/formats/table';
import { bytesFor } from '../../../core/guess/frame-sizes';
import { noise } from '../../support/pixels';
import { rasterFrom, rgbaOf } from '../../support/samples';

function plainErrors(first, second) {
  const errors = Array.from(first, (value, at) => Math.abs(value - second[at]));
  const squares = errors.reduce((total, error) => total + error * error, 0);
  return { squares, samples: errors.length, maxError: Math.max(...errors) };
}

const colorsOf = (raster) => rgbaOf(raster).data.filter((_, at) => at % 4 < 3);

test('every uncompressed format gives the errors of a plain sum', () => {
  for (const { id } of FORMATS.filter(({ kind }) => kind === 'raw')) {
    const reading = { format: id, width: 37, height: 7 };
    const [a, b] = [1, 2].map((seed) => rasterFrom(noise(bytesFor(reading), seed), reading));
    const { rgb, planes } = frameErrors(a, b);
    expect(rgb, id).toMatchObject(plainErrors(colorsOf(a), colorsOf(b)));
    expect(planes, id).toMatchObject(
      channelsOf(a).map((channel) => plainErrors(sampleGrid(a, channel).samples, sampleGrid(b, channel).samples)),
    );
  }
});

test('the widest row of the largest errors does not overflow', () => {
  const reading = { format: 'Y16 ', width: 32768, height: 1 };
  const [black, white] = [0, 255].map((byte) => rasterFrom(new Uint8Array(65536).fill(byte), reading));
  const { rgb, planes } = frameErrors(black, white);
  expect(rgb).toMatchObject({ squares: 3 * 32768 * 255 ** 2, differing: 32768 });
  expect(planes).toMatchObject([{ squares: 32768 * 65535 ** 2, differing: 32768 }]);
  expect(difference(black, white)).toMatchObject({ psnr: 0, maxError: 255 });
});

test('only components that are stored alike are compared, and their errors are placed in pixels', () => {
  const flat = (format) => {
    const reading = { format, width: 8, height: 4 };
    return rasterFrom(new Uint8Array(bytesFor(reading)), reading);
  };
  const shared = (first, second) => frameErrors(flat(first), flat(second)).planes.map(({ name }) => name);
  expect(shared('NV12', 'YUYV')).toEqual(['Y']);
  expect(shared('NV12', 'P010')).toEqual([]);
  expect(shared('RGB3', 'XR24').sort()).toEqual(['B', 'G', 'R']);
  expect(shared('RG10', 'pRAA')).toEqual(['R', 'Gr', 'Gb', 'B']);

  const marked = flat('NV21');
  // The V of the second chroma row's fourth pair.
  marked.picture.data[32 + 8 + 6] = 9;
  expect(frameErrors(flat('YU12'), marked).planes[2]).toMatchObject({ name: 'V', maxError: 9, at: { x: 6, y: 2 } });
});
