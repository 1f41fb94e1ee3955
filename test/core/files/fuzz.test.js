/** Seeded damage to the text that we parse. */
import { test } from 'vitest';
import { guessReadings } from '../../../core/guess/guess';
import { parsePalette } from '../../../core/files/palette';
import { decodeText } from '../../../core/files/text';
import { parseV4l2Ctl } from '../../../core/files/v4l2-ctl-text';
import { survives } from '../../support/damage';

test('text, palettes and bytes to guess at', () =>
  survives(
    Buffer.from(
      "Width/Height : 64/48\nPixel Format : 'NV12'\nBytes per Line : 64\nSize Image : 4608\n1 2 3\n".repeat(9),
    ),
    80,
    (data) => {
      guessReadings(data, data.length);
      parseV4l2Ctl(decodeText(data));
      parsePalette(data);
    },
  ));
