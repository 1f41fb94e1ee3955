/** Expected values: v4l2-ctl's view of the same real driver. One boot serves every test; vivid-guest.js is its script. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readFrames } from '../../main/library';
import { barColors, barsIn, largestDifference, pixelAt, psnr } from '../support/pixels';
import { commandLine } from '../support/programs';
import { corpus, decoded, rasterFrom, scratchFolder } from '../support/samples';
import { GUEST_MILLISECONDS, runScriptInGuest, VIVID } from '../support/vm';

const folder = scratchFolder();
const planescope = commandLine(folder);
const read = (name) => readFileSync(join(folder, name));
let results;

beforeAll(async () => {
  results = await runScriptInGuest('test/driver/vivid-guest.js', folder, VIVID);
}, GUEST_MILLISECONDS);

async function framesOf(name) {
  const frames = [];
  for await (const each of readFrames(join(folder, `${name}.mcap`))) frames.push(each);
  return frames;
}

test('both nodes are listed', () => {
  expect(results.devices).toMatchObject(
    [0, 1].map((node) => ({ path: `/dev/video${node}`, card: 'vivid', driver: 'vivid', kind: 'capture' })),
  );
});

test.for(['YUYV-tight', 'YUYV-padded', 'YU12-padded', 'NM12-tight', 'NM12-padded', 'NM16-tight', 'NM61-padded'])(
  '%s: record then convert gives the bytes of v4l2-ctl, whose own file opens with --like',
  (name) => {
    expect(planescope.raw(`${name}.mcap`).equals(read(`${name}.raw`))).toBe(true);
    expect(planescope.json(`info ${name}.mcap`).planes.every(({ stride, rowBytes }) => stride > rowBytes)).toBe(
      name.endsWith('padded'),
    );
    expect(
      largestDifference(
        barsIn(planescope.picture(`${name}.raw --like ${name}.txt --frame 2`)).flat(),
        barColors().flat(),
      ),
    ).toBeLessThanOrEqual(5);
  },
);

test('every format that vivid offers shows the same squares, across and down', () => {
  const imageOf = (index) =>
    decoded(read(`format-${index}`), results.formats[index].claim, results.formats[index].sizes);
  const squares = (image) =>
    Array.from({ length: 64 }, (_, square) => pixelAt(image, 40 + 80 * (square % 8), 22 + 45 * (square >> 3)));
  const expected = squares(imageOf(results.formats.findIndex(({ claim }) => claim.format === 'RGB3')));
  expect([results.formats.length, expected.slice(0, 8), expected[8]]).toEqual([93, barColors(), [255, 255, 0]]);
  results.formats.forEach(({ claim }, index) => {
    const isGrey = rasterFrom(new Uint8Array(0), claim).format.model === 'grey';
    const wanted = expected.flatMap(([r, g, b]) =>
      isGrey ? Array(3).fill(0.2126 * r + 0.7152 * g + 0.0722 * b) : [r, g, b],
    );
    expect(largestDifference(squares(imageOf(index)).flat(), wanted), claim.format).toBeLessThanOrEqual(
      corpus().find(({ fourcc }) => fourcc === claim.format).tolerance,
    );
  });
});

test('controls agree with v4l2-ctl, and presets bring them back', () => {
  const { ours, theirs } = results.controls;
  const listed = theirs
    .split(/\n(?= *\w+ 0x[\da-f]{8} )/)
    .slice(1)
    .map((block) => ({
      name: /\w+/.exec(block)[0],
      value: /value='?([-\w]+)/.exec(block.split('\n')[0])?.[1],
      menu: [...block.matchAll(/^\t+(\d+): /gm)].map(([, index]) => Number(index)),
      isInactive: /flags=.*inactive/.test(block),
    }));
  expect(ours.map(({ name }) => name)).toEqual(listed.map(({ name }) => name));
  ours.forEach(({ name, type, value, menu = [], flags }, index) => {
    expect([menu.map((item) => item.value), flags.includes('inactive')], name).toEqual([
      listed[index].menu,
      listed[index].isInactive,
    ]);
    if (!['array', 'compound', 'button'].includes(type) && !flags.includes('volatile'))
      expect(type === 'bitmask' ? value | 0 : String(value), name).toBe(
        type === 'bitmask' ? Number(listed[index].value) | 0 : listed[index].value,
      );
  });
  expect(Object.fromEntries(ours.map(({ name, value }) => [name, value]))).toMatchObject({
    brightness: 99,
    integer_64_bits: '-9007199254740993',
    string: 'abcd',
    bitmask: 0x80000010,
    menu: 4,
    boolean: 0,
  });
  expect(results['stray bit']).toContain('set only the bits of 0x80402010');
  expect(results.presets).toEqual([99, 128, 99]);
});

test('a mode that the driver changes shows both', () => {
  expect(results.changed).toMatchObject([{ message: expect.stringMatching(/asked for 1000x700 and granted \d+x\d+/) }]);
});

test('an error frame, a change of a control and drops are recorded, and `check` finds them', () => {
  expect(results['error flag']).toMatchObject({ frames: 20, errors: 1 });
  expect(
    read('flag.mcap')
      .toString('latin1')
      .match(/"contrast":\d+/g),
  ).toEqual(['"contrast":128', '"contrast":100']);
  expect(planescope.json('check flag.mcap').findings).toContainEqual(
    expect.objectContaining({ code: 'error-flag', severity: 'error' }),
  );
  expect(results.drops.dropped).toBeGreaterThan(3);
  expect(planescope.json('check drops.mcap').findings.map(({ code }) => code)).toContain('dropped-frames');
});

test('a sequence number that wraps is no drop of four billion', async () => {
  const sequences = (await framesOf('wrap')).map(({ frame }) => frame.sequence);
  expect([sequences[0] > 2 ** 31, results.wrap.dropped]).toEqual([
    true,
    ((sequences.at(-1) - sequences[0]) >>> 0) - 139,
  ]);
});

test.for(['reqbufs', 'qbuf', 'streamon'])('a failed %s is named, and the next try works', (call) => {
  expect(results[call]).toEqual([expect.stringContaining(`VIDIOC_${call.toUpperCase()}: EINVAL`), 115200]);
});

test.for([
  ['fatal', 'device-error'],
  ['disconnect', 'unplugged'],
  ['unplug', 'unplugged'],
])('%s: the recording is whole, and the cause is named', ([name, code]) => {
  expect(results[name].problem).toMatchObject({ code });
  expect(planescope.json(`info ${name}.mcap`)).toMatchObject({ frames: results[name].frames, findings: [] });
});

test('100 starts and stops leak no descriptor or mapping', () =>
  expect(results.cycles.after).toEqual(results.cycles.before));

test('a busy camera names its holder, and a forbidden one the video group', () => {
  expect(results.busy).toMatch(/in use by v4l2-ctl \(process \d+\)/);
  expect(results.forbidden).toMatchObject({ kind: 'unavailable', problem: { code: 'forbidden' } });
});

test('inputs, standards, cropping and DV timings are set, and a change of source is followed', async () => {
  expect(results.standard).toMatchObject({
    input: 2,
    standard: 'PAL',
    claim: { field: 5 },
    crop: { width: 360, height: 288 },
  });
  expect([results.timings, results['no signal']]).toMatchObject(['1280x720p60', { thrown: { code: 'no-frames' } }]);
  expect(JSON.stringify(results['unfit signal'])).toContain('sends 720x576i50, which /dev/video1 cannot capture');
  const sizes = (await framesOf('change')).map(({ reading }) => `${reading.width}x${reading.height}`);
  expect([...new Set(sizes)]).toEqual(['640x480', '720x576']);
});

test("v4l2-ctl's network stream arrives exactly as RLE", () => {
  expect([results.rle.frames, planescope.raw('rle.mcap').subarray(0, 115200).equals(read('rle.raw'))]).toEqual([
    4,
    true,
  ]);
});

test.for(['fwht', 'fwht-nv12', 'fwht-rgb'])(
  '%s arrives close to the original, predicted frames too, and is marked as lossy',
  async (name) => {
    const frames = await framesOf(name);
    const [first, last] = [frames[0], frames[3]].map(({ frame, reading }) => decoded(frame.data, reading));
    expect(psnr(first, decoded(read(`${name}.raw`), frames[0].reading))).toBeGreaterThan(38);
    // The bars move 8 pixels in each frame's time, and a stall skips some of those.
    const barsMovedBy = (shift) => barColors().flatMap((_, bar) => pixelAt(last, (40 + 80 * bar + shift) % 640, 180));
    const misses = Array.from({ length: 80 }, (_, step) =>
      largestDifference(barsMovedBy(8 * step), barColors().flat()),
    );
    expect(Math.min(...misses)).toBeLessThanOrEqual(10);
    expect(planescope.json(`info ${name}.mcap`).findings).toMatchObject([{ code: 'lossy' }]);
  },
);
