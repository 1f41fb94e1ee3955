/** Expected values: a count made one byte at a time. */
import { expect, test } from 'vitest';
import { byteHistogram, colorHistograms, storedHistograms } from '../../../core/analysis/histogram';
import { channelsOf } from '../../../core/decode/raster';
import { sampleReader } from '../../../core/decode/samples';
import { noise } from '../../support/pixels';
import { rasterFrom } from '../../support/samples';

function countOf(data, isCounted = () => true) {
  const counts = new Uint32Array(256);
  data.forEach((byte, at) => (counts[byte] += Number(isCounted(at))));
  return counts;
}

test.for([0, 1, 15, 16, 17, 100_003])('%i bytes are each counted once', (length) => {
  expect(byteHistogram(noise(length)).counts).toEqual(countOf(noise(length)));
});

test.for([2, 14, 16, 38])('rows of %i pixels are counted by component', (width) => {
  const data = noise(4 * width * 50);
  const countsOf = (histograms) => histograms.map(({ counts }) => counts);
  expect(countsOf(storedHistograms(rasterFrom(data, { format: 'YUYV', width, height: 100 })))).toEqual(
    [(at) => at % 2 === 0, (at) => at % 4 === 1, (at) => at % 4 === 3].map((isCounted) => countOf(data, isCounted)),
  );
  expect(countsOf(colorHistograms(rasterFrom(data, { format: 'XB24', width, height: 50 })))).toEqual(
    [0, 1, 2].map((lane) => countOf(data, (at) => at % 4 === lane)),
  );
});

test.for(['RGGB', 'GB10', 'pRAA'])('each colour of a %s mosaic is counted, at odd sizes too', (format) => {
  for (const [width, height] of [
    [2, 2],
    [7, 3],
    [22, 6],
    [37, 5],
  ]) {
    const raster = rasterFrom(noise(3 * width * height), { format, width, height });
    const read = sampleReader(raster);
    const expected = channelsOf(raster).map(({ component, left, top }) => {
      const counts = new Uint32Array(2 ** component.bits);
      for (let y = top; y < height; y += 2) for (let x = left; x < width; x += 2) counts[read(component, x, y)]++;
      return counts;
    });
    expect(storedHistograms(raster).map(({ counts }) => counts)).toEqual(expected);
  }
});
