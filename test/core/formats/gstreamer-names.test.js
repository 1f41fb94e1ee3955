import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sampleReader } from '../../../core/decode/samples';
import { listFormats } from '../../../core/formats/catalogue';
import { bayerColorAt } from '../../../core/formats/format';
import { changesNamed, nameNotes, withNamedPadding } from '../../../core/model/reading-names';
import { GSTREAMER_SIZE, gstreamerSample } from '../../support/gstreamer-picture';
import { gstreamerFrames, rasterFrom } from '../../support/samples';

const WRITTEN = gstreamerFrames().map(({ name }) => name);
const frameNamed = (name) => readFileSync(gstreamerFrames()[WRITTEN.indexOf(name)].path);

const readingNamed = (name, size = GSTREAMER_SIZE) => withNamedPadding({ ...changesNamed(name), ...size });

/** The first few samples that differ from the picture's, in the bits that both have. */
function wrongSamples(raster) {
  const { format, height } = raster;
  // GStreamer leaves a last, partial tile of MediaTek's formats unwritten.
  const width = format.id.startsWith('MT2') ? raster.width & ~15 : raster.width;
  const read = sampleReader(raster);
  const wrong = [];
  for (const component of format.components) {
    // GStreamer makes its mosaics from 8-bit colours.
    const bits = format.bayerOrder ? 8 : component.bits;
    for (let y = 0; y < height; y += component.down) {
      for (let x = 0; x < width; x += component.across) {
        const name = format.bayerOrder ? bayerColorAt(format.bayerOrder, x, y) : component.name;
        const [found, expected] = [
          read(component, x, y) >> (component.bits - bits),
          gstreamerSample(name, x, y) >> (16 - bits),
        ];
        if (found !== expected) wrong.push(`${name} at ${x},${y} is ${found}, not ${expected}`);
      }
    }
  }
  return wrong.slice(0, 3);
}

test.for(WRITTEN.filter((name) => name !== 'RGB8P'))('%s holds the samples that GStreamer was given', (name) => {
  const data = frameNamed(name);
  const raster = rasterFrom(data, readingNamed(`gst:${name}`));
  expect(wrongSamples(raster)).toEqual([]);
  expect(raster.layout.bytes).toBe(data.length);
});

test('RGB8P is read with the palette that GStreamer puts after each frame', () => {
  const data = frameNamed('RGB8P');
  const { palette, frameBytes } = readingNamed('RGB8P');
  const written = new Uint32Array(Uint8Array.from(data.subarray(-1024)).buffer);
  expect(frameBytes).toBe(data.length);
  expect(palette.slice(0, 216)).toEqual([...written.subarray(0, 216)]);
});

test('only the float formats are newer than the frames', () => {
  const unwritten = listFormats('gst').filter(({ name }) => !WRITTEN.includes(name));
  expect(unwritten.map(({ name }) => name)).toEqual(['RGBA_F16LE', 'RGBA_F16BE', 'RGBA_F32LE', 'RGBA_F32BE']);
});

test("GStreamer's padding is assumed for its own names, and only offered for those that everyone uses", () => {
  const size = { width: 854, height: 480 };
  expect(readingNamed('gst:I420', size).strides).toEqual([856, 428, 428]);
  expect(readingNamed('A420', size).strides).toEqual([856, 428, 428, 856]);
  expect(readingNamed('gst:I420', { ...size, strides: [854] }).strides).toEqual([854]);
  const common = readingNamed('I420', size);
  expect(common.strides).toBeUndefined();
  expect(nameNotes(common)).toEqual([expect.stringMatching(/856,428,428 bytes.*use gst:I420/)]);
  expect(nameNotes(readingNamed('I420', { width: 640, height: 480 }))).toEqual([]);
});
