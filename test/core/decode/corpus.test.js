/** Expected values: frames written by the real vivid driver, and the colours that its patterns are defined to have. */
import { expect, test } from 'vitest';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { barColors, barsIn, largestDifference } from '../../support/pixels';
import { corpus, rgbaOf } from '../../support/samples';

const GREYS = [255, 237, 201, 182, 73, 54, 18, 0].map((grey) => [grey, grey, grey]);

test.for(corpus().filter((entry) => entry.container === 'raw'))('$file decodes within its tolerance', (entry) => {
  const raster = rasterOf(rawPicture(entry.frame(), { ...entry.reading, toSrgb: entry.pattern === 'csc' }));
  const image = rgbaOf(raster);
  const expected = entry.pattern === 'csc' ? barColors(191, 50) : raster.format.model === 'grey' ? GREYS : barColors();
  for (const y of [0, image.height >> 1, image.height - 1]) {
    expect(largestDifference(barsIn(image, y).flat(), expected.flat())).toBeLessThanOrEqual(entry.tolerance);
  }
});
