/** Faults from public bug reports, planted in real frames. Expected values: what was planted. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { joinBytes, times } from '../../../core/common/numbers';
import { rasterOf } from '../../../core/decode/raster';
import { sampleReader } from '../../../core/decode/samples';
import { rotated } from '../../support/diagnosis-faults';
import { faultsIn, pictureIn } from '../../support/diagnosis-files';
import { seeded } from '../../support/diagnosis-sound';
import { realSample, scratchFolder } from '../../support/samples';
import { filled, words } from '../../support/scenes';

const folder = scratchFolder();
const [WIDTH, HEIGHT] = [640, 480];
const as = (format, size = `${WIDTH}x${HEIGHT}`) => ['--format', format, '--size', size];

function saved(name, data) {
  writeFileSync(join(folder, name), data);
  return join(folder, name);
}

/** The top left of a real frame with one byte to a sample. */
function corner(name, context, set) {
  const { data, reading } = realSample(name, context, set);
  return filled(WIDTH * HEIGHT, (at) => data[Math.floor(at / WIDTH) * reading.width + (at % WIDTH)]);
}

const shelf = (context) => corner('shelf-noisy-1280x720.grey', context, 'field');

async function samplesIn(path, flags, places, index) {
  const raster = rasterOf(await pictureIn(path, flags, index));
  return places.map(([x, y]) => sampleReader(raster)(raster.colors[0], x, y));
}

describe('packing', () => {
  /** One stream of 10-bit samples, with the lowest bit first. */
  function lowestBitFirst(samples) {
    const data = new Uint8Array((10 * samples.length) / 8);
    samples.forEach((sample, index) => {
      const shifted = sample << ((10 * index) % 8);
      data[(10 * index) >> 3] |= shifted;
      data[((10 * index) >> 3) + 1] |= shifted >> 8;
    });
    return data;
  }

  test.for(['Y10P', 'Y10B', 'Y10'])("GenICam's Mono10p that is read as %s is named", async (format, context) => {
    const random = seeded(1);
    const samples = Uint16Array.from(shelf(context), (level) => 4 * level + 4 * random());
    const path = saved('mono', lowestBitFirst(samples));
    const [found] = await faultsIn(path, as(format));
    expect(found).toMatchObject({ code: 'wrong-packing', severity: 'error', fix: ['--format', 'Mono10p'] });
    const mended = [...as(format), ...found.fix];
    expect(await faultsIn(path, mended)).toEqual([]);
    expect(
      await samplesIn(
        path,
        mended,
        times(4, (x) => [x, 0]),
      ),
    ).toEqual([...samples.subarray(0, 4)]);
  });
});

describe('a picture that wraps around', () => {
  const flags = as('UYVY', '1000x750');
  const balls = (context) => realSample('balls-1000x750.uyvy', context).data;

  test('has its seam and its start named, and the flags put it back', async (context) => {
    const data = balls(context);
    const path = saved('wrapped', rotated(data, 600));
    const [found, ...others] = await faultsIn(path, flags);
    expect([found.code, others]).toEqual(['wrapped-picture', []]);
    expect(found.message).toMatch(/column 300\. The frame starts 600 bytes into the buffer/);
    expect(await faultsIn(path, [...flags, ...found.fix])).toEqual([]);
    const corners = [[0, 0], [999, 748]]; // prettier-ignore
    expect(await samplesIn(path, [...flags, ...found.fix], corners)).toEqual([data[1], data[749 * 2000 - 1]]);
  });

  test('by the bytes that are left over has a header', async (context) => {
    const path = saved('headed', joinBytes([new Uint8Array(512), balls(context)]));
    const [found] = await faultsIn(path, flags);
    expect(found).toMatchObject({ code: 'wrapped-picture', fix: ['--skip', '512'] });
    expect(await faultsIn(path, [...flags, ...found.fix])).toEqual([]);
  });

  test('is not made of a grey picture with a byte after it', async (context) => {
    const grey = words(Uint16Array.from(shelf(context), (level) => 256 * (16 + Math.floor(0.8 * level)) + 128));
    expect(await faultsIn(saved('ended', joinBytes([grey, Uint8Array.of(10)])), as('UYVY'))).toEqual([]);
  });

  test('further in each frame has a trailer', async (context) => {
    const frames = times(4, (index) => [shelf(context).map((level) => level ^ index), new Uint8Array(100)]);
    const path = saved('trailed', joinBytes(frames.flat()));
    const [found] = await faultsIn(path, as('GREY'));
    expect(found).toMatchObject({ code: 'wrapped-picture', fix: ['--frame-bytes', '307300'] });
    expect(await faultsIn(path, [...as('GREY'), ...found.fix])).toEqual([]);
  });

  test('in one frame of several gets no flags, which would spoil the others', async (context) => {
    const frames = times(5, (index) => shelf(context).map((level) => level ^ index));
    const path = saved('slipped', joinBytes(frames.with(3, rotated(frames[3], 200))));
    expect(await faultsIn(path, as('GREY'))).toMatchObject([{ code: 'wrapped-picture', frames: [3], fix: [] }]);
  });
});

describe('rows that are not picture', () => {
  const office = (context) => Uint16Array.from(corner('indoor-2592x1536.grbg', context), (level) => 256 * level + 128);

  test('embedded data and optical black are left out, with the Bayer order kept right', async (context) => {
    const random = seeded(2);
    const scene = office(context).map((level) => level + 256 * (random() - 0.5));
    expect(await faultsIn(saved('plain', words(scene)), as('GR16'))).toEqual([]);

    const samples = scene.map((level, at) => (at < 21 * WIDTH ? 3200 + 80 * (random() - 0.5) : level));
    const frame = words(samples).map((byte, at) => (at >= 2 * WIDTH ? byte : at < 200 ? 256 * random() : 0));
    const path = saved('embedded', joinBytes([frame, frame.map((byte, at) => (at === 0 ? ~byte : byte))]));
    const [found, ...others] = await faultsIn(path, as('GR16'));
    expect([found.code, others]).toEqual(['embedded-data', []]);
    expect(found.message).toMatch(
      /Row 0 is data and not picture.* Rows 1 to 20 look like optical black, at about 3200/,
    );
    const mended = [...as('GR16'), ...found.fix];
    expect((await faultsIn(path, mended)).filter(({ code }) => code !== 'frozen-frames')).toEqual([]);
    expect((await pictureIn(path, mended)).reading).toMatchObject({ format: 'BYR2', width: WIDTH, height: 459 });
    expect(await samplesIn(path, mended, [[0, 0]], 1)).toEqual([samples[21 * WIDTH]]);
  });

  test("a sensor's tagged registers are data", async (context) => {
    const random = seeded(3);
    const register = () => (random() < 0.5 ? 0 : 256 * random());
    const tagged = (x) => (x > 300 ? 0x07 : x & 1 ? 0x5a : register());
    const data = shelf(context).map((level, at) => (at < 2 * WIDTH ? tagged(at % WIDTH) : level));
    const [found] = await faultsIn(saved('tagged', data), as('GREY'));
    expect(found.message).toMatch(/^Rows 0 to 1 are data/);
  });

  test("a thermal camera's telemetry at the bottom is left out", async (context) => {
    const heat = realSample('infiray-duct-192x256.y16', context, 'field')
      .data.subarray(49280)
      .subarray(0, 384 * 256);
    const telemetry = new Uint16Array(2 * 192);
    telemetry.set([14, 51234, 3, 2056, 0, 0, 0, 812, 1, 30215, 30190, 0, 9]);
    const path = saved('telemetry', joinBytes([heat, words(telemetry)]));
    const [found] = await faultsIn(path, as('Y16', '192x258'));
    expect(found.message).toMatch(/^Rows 256 to 257 are data/);
    expect(await faultsIn(path, [...as('Y16', '192x258'), ...found.fix])).toEqual([]);
  });
});

describe('light that changes', () => {
  function filmed(context, lightAt) {
    const random = seeded(4);
    const scene = shelf(context);
    const noise = Float32Array.from({ length: 4099 }, random.normal);
    const frames = times(12, (frame) => {
      const lights = times(HEIGHT, (y) => lightAt(y, frame));
      const lit = new Uint8ClampedArray(scene.length);
      for (let at = 0; at < lit.length; at++)
        lit[at] = scene[at] * lights[Math.floor(at / WIDTH)] + noise[(at + 977 * frame) % noise.length];
      return new Uint8Array(lit.buffer);
    });
    return faultsIn(saved('film', joinBytes(frames)), as('GREY'));
  }

  test('moving bands are measured, and put down to flicker', async (context) => {
    const [found, ...others] = await filmed(
      context,
      (y, frame) => 1 + 0.25 * Math.sin(2 * Math.PI * (y / 160 + frame / 3)),
    );
    expect([found.code, others]).toEqual(['mains-flicker', []]);
    expect(found.message).toMatch(
      /moving bands are 160 rows apart.*flickering light.*power_line_frequency.*10 ms.*8\.33 ms/,
    );
  });

  test('frames that alternate in brightness are found', async (context) => {
    expect(await filmed(context, (_, frame) => (frame & 1 ? 0.7 : 1))).toMatchObject([
      { code: 'alternating-brightness', message: expect.stringMatching(/every other one is about 4\d% brighter/) },
    ]);
  });

  test.for([
    ['steady light', () => 1],
    ['a fade', (_, frame) => 1 - 0.05 * frame],
    ['a lamp that is switched on', (_, frame) => (frame < 6 ? 0.4 : 1)],
  ])('%s is no fault', async ([, lightAt], context) => {
    expect(await filmed(context, lightAt)).toEqual([]);
  });
});
