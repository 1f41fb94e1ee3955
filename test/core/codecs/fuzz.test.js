/** Seeded damage to compressed frames. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { FRAMINGS } from '../../../core/codecs/framing';
import { BUILTIN_CODECS, codecNameOf } from '../../../core/codecs/registry';
import { structureOf } from '../../../core/codecs/structure';
import { roleIn, SYNTAXES } from '../../../core/codecs/video/syntax';
import { decodedPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { render } from '../../../core/decode/render';
import { bareFrame } from '../../../core/model/frame';
import { noise } from '../../support/pixels';
import { cjpeg } from '../../support/programs';
import { vendorSamples } from '../../support/samples';
import { encodedVideo } from '../../support/videos';
import { MOST_BYTES, bigEndianWords, survives } from '../../support/damage';

function decode(reading) {
  const name = codecNameOf(reading);
  const decoder = BUILTIN_CODECS[name].create();
  return (data) => {
    const frame = bareFrame(data);
    structureOf(frame, reading);
    FRAMINGS[name]?.(data, reading);
    const result = decoder(frame, reading);
    expect(result.data.length).toBeLessThan(MOST_BYTES);
    frameFindings(frame, reading, result);
    render(rasterOf(decodedPicture(result, reading)), { within: { width: 16, height: 16 } });
  };
}

test.for(vendorSamples().filter(({ reading }) => BUILTIN_CODECS[codecNameOf(reading)]))('$file', ({ path, reading }) =>
  survives(readFileSync(path), 48, decode(reading)),
);

test.for(['-sample 2x1 -restart 2B', '-progressive', '-grayscale -optimize'])('JPEG %s', (options) =>
  survives(cjpeg('48x40', options), 600, decode({ format: 'MJPG', width: 0, height: 0 })),
);
const FWHT = Buffer.concat([bigEndianWords(0x4f4f4f4f, 0xffffffff, 3, 32, 16, 0xa0400, 8, 0, 0, 0, 400), noise(400)]);

test.for(['FWHT', 'BD10', 'PC1R', 'PC2M'])('%s', (format) =>
  survives(FWHT, 200, decode({ format, width: 16, height: 16 })),
);

test.for([
  ['H264', 'h264'],
  ['AV01', 'av1'],
  ['H263', 'h263'],
])('the syntax of %s, read as every codec', ([format]) =>
  survives(encodedVideo(format).subarray(0, 6000), 40, (data) => {
    for (const [codec, syntax] of Object.entries(SYNTAXES)) {
      roleIn(syntax, data);
      FRAMINGS[codec]?.(data, {});
    }
  }),
);
