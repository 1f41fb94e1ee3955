/** Seeded damage to everything that we parse. Each must give a result or a `Failure`, in bounded memory. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { frameFindings } from '../../../core/diagnosis/frame-findings';
import { FRAMINGS } from '../../../core/codecs/framing';
import { BUILTIN_CODECS, codecNameOf } from '../../../core/codecs/registry';
import { structureOf } from '../../../core/codecs/structure';
import { roleIn, SYNTAXES } from '../../../core/codecs/video/syntax';
import { decodedPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { render } from '../../../core/decode/render';
import { guessReadings } from '../../../core/guess/guess';
import { Failure } from '../../../core/model/failure';
import { parsePalette } from '../../../core/files/palette';
import { decodeText } from '../../../core/files/text';
import { parseV4l2Ctl } from '../../../core/files/v4l2-ctl-text';
import { bareFrame } from '../../../core/model/frame';
import { walkFrames } from '../../../main/sources/walk';
import { Settings } from '../../../main/storage/settings';
import { openSource } from '../../../main/sources/open';
import { noise } from '../../support/pixels';
import { cjpeg, testVideo } from '../../support/programs';
import { corpus, scratchFolder, vendorSamples } from '../../support/samples';
import { encodedVideo } from '../../support/videos';

const FIXTURES = join(import.meta.dirname, '../../fixtures');
const MOST_BYTES = 2 ** 27;

/** Cut short, with bits flipped anywhere or in the header, or with absurd numbers in the header. */
function* damaged(original, count) {
  const words = new Uint32Array(noise(64 * count, original.length).buffer);
  for (let round = 0; round < count; round++) {
    const [data, places] = [Buffer.from(original), words.subarray(16 * round, 16 * round + 1 + (round % 7))];
    const reach = round % 4 === 1 ? data.length : Math.min(data.length, round % 8 < 4 ? 64 : 700);
    for (const place of round % 4 ? places : []) {
      if (round % 4 === 3)
        data.fill(place & 1 ? 0xff : 0x7f, place % reach, Math.min(data.length, (place % reach) + 4));
      else data[place % reach] ^= 1 << (place >>> 29);
    }
    yield round % 4 ? data : data.subarray(0, places[0] % (round % 8 ? Math.min(200, data.length) : data.length));
  }
}

async function survives(original, count, work) {
  let tried = 0;
  for (const data of damaged(original, count)) {
    await (async () => work(data))().catch((error) => (error instanceof Failure ? undefined : Promise.reject(error)));
    tried++;
  }
  expect(tried).toBe(count);
}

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

const big = (...words) => Buffer.from(Uint32Array.from(words).buffer).swap32();
const FWHT = Buffer.concat([big(0x4f4f4f4f, 0xffffffff, 3, 32, 16, 0xa0400, 8, 0, 0, 0, 400), noise(400)]);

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

const NETWORK = Buffer.concat([
  Buffer.from('2L4V\0\0\0\x02vtmf'),
  big(64, 48, 1, 0x59455247, 8, 4, 1, 8, 0, 0, 0, 0, 1, 1, 8, 32, 8),
  Buffer.from('vmrf'),
  big(0, 32, 1, 0, 32, 32, 20, 0x02dead41, 3, 0x02dead43, 7, 2),
]);

test.for([
  ['a recording', () => readFileSync(join(FIXTURES, 'recording-v1.mcap')), 300],
  ['a compressed recording', () => readFileSync(join(FIXTURES, 'recording-v1-zstd.mcap')), 100],
  ['Y4M', () => testVideo('16x16', 3, '-pix_fmt yuv420p -f yuv4mpegpipe -'), 200],
  ['IVF', () => encodedVideo('VP80'), 60],
  ['--stream-to-hdr', () => readFileSync(corpus().find(({ container }) => container === 'hdr').path), 60],
  ['--stream-to-host', () => NETWORK, 200],
])('%s', ([, original, count]) => {
  const path = join(scratchFolder(), 'damaged');
  return survives(original(), count, async (data) => {
    writeFileSync(path, data);
    const { source } = await openSource({
      paths: [path],
      changes: { format: 'YUYV', width: 320, height: 180 },
      partial: true,
    });
    try {
      for await (const { frame } of walkFrames(source, {
        range: { first: 0, last: Infinity },
        changes: {},
        decodes: false,
        stop: new AbortController().signal,
      })) {
        expect(frame?.data.length ?? 0).toBeLessThan(MOST_BYTES);
      }
    } finally {
      source.close();
    }
  });
});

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

test('damaged settings are set aside with a notice, and never lost', () => {
  const path = join(scratchFolder(), 'settings.json');
  return survives(readFileSync(join(FIXTURES, 'settings-v1.json')), 100, (data) => {
    writeFileSync(path, data);
    const { notice, current } = new Settings(path);
    expect(current.version).toBe(1);
    expect(readFileSync(notice ? /kept as (.*)\.$/.exec(notice)[1] : path).equals(data)).toBe(true);
  });
});
