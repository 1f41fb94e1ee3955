/** What a recording keeps of the odd buffers that drivers deliver, on a scripted device. */
import { McapIndexedReader, McapStreamReader, TempBuffer } from '@mcap/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { storedHistograms } from '../../../core/analysis/histogram';
import { Timing } from '../../../core/analysis/timing';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { record } from '../../../main/recording/record';
import { openSource } from '../../../main/sources/open';
import { modesOf } from '../../../native/v4l2/modes';
import { pixelAt } from '../../support/pixels';
import { rgbaOf, scratchFolder } from '../../support/samples';
import { filled } from '../../support/scenes';
import { frameOf, scriptedCamera } from '../../support/scripted-camera';

const stop = new AbortController().signal;

/** What comes back from a recording of the script's frames. */
async function recorded(script, frames = script.frames.length) {
  const [{ camera, state }, output] = [scriptedCamera(script), join(scratchFolder(), 'a.mcap')];
  const { totals, failure } = await record(camera, { output, changes: {}, stop, limits: { frames } });
  const { source } = await openSource({ paths: [output], changes: {} });
  const deliveries = Array.from({ length: source.count().frames }, (_, index) => structuredClone(source.read(index)));
  source.close();
  return {
    output,
    totals,
    failure,
    state,
    deliveries,
    findings: deliveries.map(({ frame, claim }) => frameFindings(frame, claim).map(({ code }) => code)),
  };
}

test('data_offset is part of bytesused, and one beyond it marks the frame', async () => {
  const plane = (offset, length, value) => ({ offset, data: filled(length, (at) => (at < offset ? 0xee : value)) });
  const format = {
    pixelformat: 'NM12',
    width: 64,
    height: 48,
    plane_fmt: [
      { bytesperline: 64, sizeimage: 3200 },
      { bytesperline: 64, sizeimage: 1600 },
    ],
  };
  const good = [plane(128, 3200, 100), plane(64, 1600, 128)];
  const { deliveries, findings } = await recorded({
    format,
    caps: 0x04201000,
    frames: [{ planes: good }, { planes: [{ ...good[0], offset: 4000 }, good[1]] }],
  });
  const [{ frame, claim }] = deliveries;
  expect(
    storedHistograms(rasterOf(rawPicture(frame, claim))).map(({ counts }) => [counts[0xee], Math.max(...counts)]),
  ).toEqual([
    [0, 3072],
    [0, 768],
    [0, 768],
  ]);
  expect([...frame.skipped]).toEqual(Array(192).fill(0xee));
  expect(findings).toEqual([[], ['bad-buffer', 'short-frame']]);
});

test('short frames keep their lengths, and show only their own samples', async () => {
  const { deliveries } = await recorded({
    frames: [962, 230402, 614400].map((length) => frameOf(length, { flags: 0x2005 })),
  });
  const { frame, claim } = deliveries[1];
  const image = rgbaOf(rasterOf(rawPicture(frame, claim)));
  expect(deliveries.map((each) => each.frame.data.length)).toEqual([962, 230402, 614400]);
  expect([pixelAt(image, 0, 180)[0], pixelAt(image, 2, 180)[0]]).toEqual([130, 0x30]);
  expect(frameFindings(frame, claim)[0].message).toMatch(/230,402 bytes.*614,400.*180 of 480 rows/);
});

test('flagged and empty buffers are requeued, kept and counted', async () => {
  const frames = [
    [720000, 0],
    [0, 0x40],
    [720000, 0x40],
    [0, 0],
    [720000, 0],
  ].map(([length, flags]) => frameOf(length, { flags }));
  const { findings, state, deliveries } = await recorded({
    format: { pixelformat: 'YU12', width: 800, height: 600, bytesperline: 800, sizeimage: 720000 },
    frames,
  });
  const timing = new Timing();
  for (const { frame } of deliveries) timing.add(frame);
  expect(findings).toEqual([[], ['error-flag', 'empty-frame'], ['error-flag'], ['empty-frame'], []]);
  expect([timing.pace(), state.queued]).toMatchObject([{ flagged: 2, empty: 2 }, 6 + 5]);
});

test('an unplugged camera leaves a whole recording and no mapping', async () => {
  const { failure, deliveries, state } = await recorded({ frames: [...Array(10).fill(frameOf(614400)), 'ENODEV'] }, 99);
  expect([failure.error.problem.code, deliveries.length, state.mapped]).toEqual(['unplugged', 10, 0]);
});

test('without the frame-rate ioctls it captures, and measures the rate', async () => {
  const script = { frames: Array(8).fill(frameOf(614400)) };
  const [{ deliveries }, timing] = [await recorded(script), new Timing()];
  for (const { frame } of deliveries) timing.add(frame);
  expect([modesOf(scriptedCamera(script).camera.device).canSetRate, timing.pace().fps.toFixed(1)]).toEqual([
    false,
    '30.0',
  ]);
});

test('a channel is declared for each plane that is used, and for no other', async () => {
  const planes = [64 * 48, 64 * 24].map((length) => ({ data: new Uint8Array(length) }));
  const plane_fmt = planes.map(({ data }) => ({ bytesperline: 64, sizeimage: data.length }));
  const format = { pixelformat: 'NM12', width: 64, height: 48, plane_fmt };
  const file = readFileSync((await recorded({ caps: 0x04201000, format, frames: [{ planes }] })).output);
  const { channelsById, statistics } = await McapIndexedReader.Initialize({ readable: new TempBuffer(file) });
  expect([...channelsById.values()].slice(4).map(({ topic }) => topic)).toEqual(['/plane/0', '/plane/1']);
  expect(statistics.channelCount).toBe(6);
  // This reader throws at a message whose channel has not come before it.
  const stream = new McapStreamReader();
  stream.append(file);
  while (stream.nextRecord());
  expect(stream.done()).toBe(true);
});
