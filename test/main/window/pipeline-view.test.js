import { expect, test } from 'vitest';
import { PIPELINE_ARGUMENTS } from '../../../main/window/pipeline-commands.ts';
import { adjustments, draftOf, draftSteps } from '../../../renderer/pipeline/pad-draft.ts';
import { choicesOf } from '../../../renderer/window/node-choices.ts';

const end = { entity: 3, name: 'scaler', pad: 0 };
const present = {
  stream: 0,
  format: { code: 'Y8_1X8', width: 640, height: 480, colorspace: 8 },
  crop: { x: 0, y: 0, width: 640, height: 480 },
};
const before = draftOf(present);
const stepsOf = (direction, changes) => draftSteps(end, { direction }, present, { ...before, ...changes });

test("a board's nodes are named by their entities, with the media node and the sub-devices once", () => {
  const subdevices = [{ path: '/dev/v4l-subdev0', entity: 'imx219', kind: 'sensor' }];
  const shared = { name: 'cfe', media: '/dev/media0', subdevices };
  const nodes = [
    { ...shared, path: '/dev/video0', entity: 'ch0', kind: 'capture' },
    { ...shared, path: '/dev/video1', entity: 'embedded', kind: 'metadata' },
  ];
  expect(choicesOf(nodes).map(({ label }) => label)).toEqual([
    'ch0 · /dev/video0',
    'embedded · /dev/video1 · metadata',
    'Pipeline · /dev/media0',
    'imx219 · /dev/v4l-subdev0 · sensor',
  ]);
});

test("an edit of a pad sets only what differs, in the kernel's order", () => {
  const both = { size: '320x240', crop: '100x80+4+2' };
  expect(stepsOf('sink', {})).toEqual([]);
  expect(stepsOf('sink', both)).toMatchObject([
    { format: { width: 320, height: 240, colorspace: 8 } },
    { target: 'crop', rect: { x: 4, y: 2, width: 100, height: 80 } },
  ]);
  expect(stepsOf('source', both).map(({ kind }) => kind)).toEqual(['selection', 'format']);
  expect(() => stepsOf('sink', { crop: 'half' })).toThrow('is not a crop');
  expect(adjustments({ ...before, size: '321x240' }, before, { ...before, size: '320x240' })).toEqual([
    '320x240 for 321x240',
  ]);
});

test("the page's steps are refused unless they are plain numbers and codes", () => {
  const isTaken = (steps) =>
    PIPELINE_ARGUMENTS.changePipeline.safeParse([{ address: '', media: '/dev/media0' }, steps]).success;
  const [step] = stepsOf('sink', { size: '320x240' });
  expect(isTaken([step])).toBe(true);
  for (const format of [{ code: "Y8'; ls" }, { width: -1 }, { height: 2 ** 32 }])
    expect(isTaken([{ ...step, format: { ...step.format, ...format } }])).toBe(false);
});
