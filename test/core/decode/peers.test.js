/** Expected values: frames that other programs wrote or read. See test/fixtures/README.md. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FRAMINGS } from '../../../core/codecs/framing';
import { BUILTIN_CODECS, codecNameOf } from '../../../core/codecs/registry';
import { channelOf, channelsOf, rasterOf } from '../../../core/decode/raster';
import { sampleGrid } from '../../../core/decode/rows';
import { bareFrame } from '../../../core/model/frame';
import { peerSamples, pictureOf, rasterFrom } from '../../support/samples';

function lastRaster({ path, reading, frames = 1 }) {
  const codec = codecNameOf(reading);
  const decode = BUILTIN_CODECS[codec]?.create();
  let rest = readFileSync(path);
  let last;
  for (let count = 0; count < frames; count++) {
    const length = frames > 1 ? FRAMINGS[codec](rest, reading) : rest.length;
    last = pictureOf(bareFrame(rest.subarray(0, length), count), reading, decode);
    expect(last.findings).toEqual([]);
    rest = rest.subarray(length);
  }
  return rasterOf(last.picture);
}

/** The other picture's sample at each of a channel's places. */
function counterpart(theirs, { name, left, top, across, down, width }) {
  const { components } = theirs.format;
  const component = components.find((each) => each.name === name) ?? components[0];
  const grid = sampleGrid(theirs, channelOf(theirs, component));
  return (at) => {
    const x = left + across * (at % width);
    const y = top + down * Math.floor(at / width);
    return grid.samples[Math.floor(y / grid.down) * grid.width + Math.floor(x / grid.across)];
  };
}

test.for(peerSamples())('$fourcc has the samples that $by', (entry) => {
  const { width, height, expectedFormat } = entry;
  const ours = lastRaster(entry);
  const theirs = rasterFrom(readFileSync(entry.expected), { format: expectedFormat, width, height });
  expect([ours.width, ours.height]).toEqual([width, height]);
  if (ours.format.id === entry.fourcc) expect(ours.layout.bytes).toBe(ours.picture.data.length);
  if (theirs.bayerOrder) expect(ours.bayerOrder).toBe(theirs.bayerOrder);
  for (const channel of channelsOf(ours)) {
    const expectedAt = counterpart(theirs, channel);
    const wrong = sampleGrid(ours, channel).samples.filter((value, at) => value !== expectedAt(at));
    expect(wrong.length, channel.name).toBe(0);
  }
});
