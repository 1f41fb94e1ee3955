/** Expected values: ffmpeg's pseudocolor filter, whose curves are fits: up to 21 code values from turbo's table, and 7 from the others. */
import { expect, test } from 'vitest';
import { colormapOf, noDataColor } from '../../../core/color/colormaps';
import { sum } from '../../../core/common/numbers';
import { COLORMAPS } from '../../../core/model/reading';
import { ffmpeg } from '../../support/programs';
import { decoded } from '../../support/samples';
import { filled } from '../../support/scenes';

const RAMP = filled(256, (at) => at);

test.for(COLORMAPS.slice(1))("%s agrees with ffmpeg's", (colormap) => {
  const filter = `format=gbrp,pseudocolor=preset=${colormap}`;
  const theirs = ffmpeg(
    `-f rawvideo -pix_fmt rgb24 -s 256x1 -i - -vf ${filter} -f rawvideo -pix_fmt rgba -`,
    filled(768, (at) => at / 3),
  );
  const ours = decoded(RAMP, { format: 'GREY', width: 256, height: 1, colormap }).data;
  const errors = Array.from(ours, (value, at) => Math.abs(value - theirs[at]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(colormap === 'turbo' ? 21 : 7);
  expect(sum(errors) / 768).toBeLessThan(4);
});

test.for(COLORMAPS)('%s lacks its colour for "no data"', (name) => {
  const colorAt = colormapOf(name);
  const distances = Array.from(RAMP, (level) =>
    Math.hypot(...colorAt(level / 255).map((value, index) => value - noDataColor(name)[index])),
  );
  expect(Math.min(...distances)).toBeGreaterThan(0.2);
});
