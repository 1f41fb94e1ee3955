/** Captures of the real uvcvideo. Expected values: what that driver delivered, and the emulated camera's frames. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Timing } from '../../../../core/analysis/timing';
import { arrivalFindings } from '../../../../core/diagnosis/arrival/checks';
import { describeCapture } from '../../../../core/files/usbmon/describe';
import { ByteFile } from '../../../../main/storage/byte-file';
import { eventsOf, expectedFrames, pcapngOf, pcapOf, plainCapture, unpackCases } from '../../../support/captures';
import { scratchFolder } from '../../../support/samples';
import { areSame, readCapture } from './open-capture';

const YUYV = { format: 'YUYV', width: 160, height: 120 };
const NV12 = { format: 'NV12', width: 640, height: 360 };
const sent = expectedFrames('webcam', 'YUYV', '160x120', 256);
const isochronous = plainCapture('isochronous-yuyv');
const bulk = plainCapture('bulk-mjpeg');

let folder;
beforeAll(() => unpackCases((folder = scratchFolder())));
const file = (name) => readFileSync(join(folder, name));
const causesOf = ({ arrival }) => arrivalFindings(arrival).map(({ cause }) => cause);
const isVideo = ({ transfer }) => transfer === 'isochronous' || transfer === 'bulk';
const isCommit = ({ setup }) => setup?.toString('hex').startsWith('21010002');

const buffersOf = (name) =>
  [...String(file(`${name}.txt`)).matchAll(/seq: +(\d+) bytesused: (\d+)(.*)/g)].map(([, sequence, bytes, rest]) => ({
    sequence: Number(sequence),
    bytes: Number(bytes),
    isFlagged: rest.includes('error'),
  }));

describe('as the driver put them together', () => {
  const names = 'error-bit truncate extra-bytes no-eof no-timestamps lost-jpeg h264 superspeed one-payload';
  test.each(names.split(' '))('%s', async (name) => {
    const buffers = buffersOf(name);
    // The capture goes on for a moment after the program has had enough.
    const frames = (await readCapture(file(`${name}.pcap`))).frames.slice(0, buffers.length);
    expect(buffers.length).toBeGreaterThan(2);
    expect(frames.map(({ sequence, data, isFlagged }) => ({ sequence, bytes: data.length, isFlagged }))).toEqual(
      buffers,
    );
    const sound = frames.filter(({ isFlagged }) => !isFlagged).map(({ data }) => data);
    expect(Buffer.concat(sound).equals(file(`${name}.raw`))).toBe(true);
  });
});

test('the mode, the colour and the clock come from the commit and the descriptors', async () => {
  const { info, frames, codes } = await readCapture(isochronous);
  expect(info).toMatchObject({ fps: 30, clockHz: 48e6, usb: { product: 'Test Webcam', productId: '0001' } });
  expect(info.claim).toEqual({ ...YUYV, colorspace: 8, xferFunc: 1, ycbcrEnc: 1 });
  expect(codes).toEqual([]);
  const timing = new Timing();
  timing.clockHz = info.clockHz;
  for (const frame of frames) timing.add(frame, frame.arrival);
  expect(Math.abs(timing.pace().clock.sensorFps - 30)).toBeLessThan(0.5);
  expect((await readCapture(bulk)).frames[0].arrival.clock).toMatchObject({ pts: 0x2a4c73de, scr: 0x2a4c8696 });
});

test('a camera that sends no clock is told from a source whose headers are not seen', async () => {
  const [captured, plain] = [new Timing(), new Timing()];
  for (const frame of (await readCapture(file('no-timestamps.pcap'))).frames) {
    captured.add(frame, frame.arrival);
    plain.add(frame, { dequeuedAt: 1 });
  }
  expect([captured.pace().sendsPts, plain.pace().sendsPts]).toEqual([false, undefined]);
});

test('a lost payload is left out of its frame, and marked', async () => {
  const { frames, data, info } = await readCapture(isochronous);
  const lose = (frame) => Buffer.concat([frame.subarray(0, 19000), frame.subarray(19500)]);
  const expected = sent.slice(0, 7).map((frame, index) => (index % 3 === 2 ? lose(frame) : frame));
  expect(areSame(data, expected)).toBe(true);
  expect(frames.filter(({ isFlagged }) => isFlagged).map(({ sequence }) => sequence)).toEqual([2, 5]);
  expect(info.marks).toEqual([2, 5].map((frame) => ({ frame, kind: 'error' })));
  expect(frames[2].faults).toEqual([{ kind: 'lost', length: 500 }]);
  expect(causesOf(frames[2])).toEqual(['usb-loss']);
});

test.each([
  ['error-bit', { kind: 'error-bit', offset: 19000, length: 500 }, 'usb-loss'],
  ['truncate', { kind: 'short', offset: 23040, length: 15360 }, 'camera'],
  ['extra-bytes', { kind: 'overflow', offset: 38400 }, 'camera'],
  ['lost-jpeg', { kind: 'lost' }, 'usb-loss'],
  ['superspeed', { kind: 'lost', length: 65524 }, 'usb-loss'],
])('%s strikes every third frame, and has its cause', async (name, fault, cause) => {
  const { frames, info } = await readCapture(file(`${name}.pcap`));
  expect(frames.map(({ faults }) => faults)).toEqual(frames.map((_, index) => (index % 3 === 2 ? [fault] : [])));
  expect(causesOf(frames[2])).toEqual([cause]);
  expect(info.marks[0]).toEqual({ frame: 2, kind: 'error' });
});

test('a stuck FID is named, and the frames that the driver never delivers are there', async () => {
  const { data, info } = await readCapture(file('stuck-fid.pcap'));
  expect(buffersOf('stuck-fid')).toHaveLength(1);
  expect(data.length).toBeGreaterThan(5);
  expect(areSame(data, sent.slice(0, data.length))).toBe(true);
  expect(info.findings).toMatchObject([
    { code: 'stuck-fid', cause: 'camera', remedies: [{ text: expect.stringContaining('quirks=16') }, {}] },
  ]);
  const endless = await readCapture(file('stuck-fid+no-eof.pcap'));
  expect(endless.frames).toMatchObject([{ isFlagged: true }]);
  expect(endless.info.findings).toMatchObject([{ code: 'stuck-fid', message: expect.stringContaining('no end flag') }]);
});

test('a change of mode is followed', async () => {
  const { frames, data, info } = await readCapture(file('modes.pcap'));
  const change = frames.findIndex(({ claim }) => claim.format === 'MJPG');
  expect(areSame(data.slice(0, change), sent.slice(0, change))).toBe(true);
  expect(frames[change]).toMatchObject({ sequence: 0, claim: { width: 320, height: 240 } });
  expect(Buffer.concat(data.slice(change, change + 3)).equals(file('modes-2.raw'))).toBe(true);
  expect(info.findings.at(-1).message).toBe(`At frame ${change} the stream starts again, in MJPG 320x240 at 30 fps.`);
  expect(info.marks).toEqual([]);
});

test('each of two cameras can be chosen, and both are described', async () => {
  const found = {};
  for (const input of [0, 1]) {
    const { info, data } = await readCapture(file('two-cameras.pcap'), {}, input);
    found[info.claim.format] = Buffer.concat(data.slice(0, 10));
    expect(info.findings.map(({ message }) => message).join()).toContain(`--input ${1 - input} reads that`);
  }
  expect(found.YUYV.equals(file('two-cameras-1.raw'))).toBe(true);
  expect(found.MJPG.equals(file('two-cameras-2.raw'))).toBe(true);
  await expect(readCapture(file('two-cameras.pcap'), {}, 2)).rejects.toThrow(/has 2 video streams.*Test HDMI Capture/);
  const bytes = new ByteFile(join(folder, 'two-cameras.pcap'));
  const products = describeCapture(bytes, 'it').map(({ description }) => description.product);
  bytes.close();
  expect(products).toEqual(['Test Webcam', 'Test HDMI Capture']);
});

test('a camera that takes over the address of another is a stream of its own', async () => {
  const second = eventsOf(bulk).map((event) => (event.address === 3 ? { ...event, address: 2 } : event));
  const both = pcapOf([...eventsOf(isochronous), ...second]);
  expect((await readCapture(both)).frames).toHaveLength(7);
  expect(areSame((await readCapture(both, {}, 1)).data, (await readCapture(bulk)).data)).toBe(true);
});

test.each([
  ['silent', /Test Webcam .* was started, and sent no picture/],
  ['refuse-alternate', /Test Webcam .* failed the alternate setting \(EPIPE/],
])('%s: a capture with no video says how far the camera got', (name, message) =>
  expect(readCapture(file(`${name}.pcap`))).rejects.toThrow(message),
);

describe('every kind of file gives the same frames', () => {
  test.each([
    ['big-endian pcap', pcapOf, { isBigEndian: true }],
    ['nanosecond pcap', pcapOf, { inNanoseconds: true }],
    ['48-byte headers', pcapOf, { linkType: 189 }],
    ['pcapng', pcapngOf, {}],
    ['big-endian pcapng with 48-byte headers', pcapngOf, { isBigEndian: true, linkType: 189 }],
    [
      'two sections',
      (all) => Buffer.concat([pcapngOf(all.slice(0, 140)), pcapngOf(all.slice(140), { isBigEndian: true })]),
    ],
  ])('%s', async (_, write, options) => {
    const facts = ({ timestamp, arrival, claim, flags }) => ({ timestamp, arrival, claim, flags });
    for (const original of [isochronous, bulk]) {
      const expected = await readCapture(original);
      const found = await readCapture(write(eventsOf(original), options));
      expect(areSame(found.data, expected.data)).toBe(true);
      expect(found.frames.map(facts)).toEqual(expected.frames.map(facts));
    }
  });
});

describe('with no descriptors', () => {
  const fromCommit = (pcap) => pcapOf(eventsOf(pcap).filter((event) => isCommit(event) || isVideo(event)));
  const videoOnly = (pcap, skipped = 0) => pcapOf(eventsOf(pcap).filter(isVideo).slice(skipped));

  test('uncompressed frames take the reading flags', async () => {
    await expect(readCapture(file('mid-stream.pcap'))).rejects.toThrow(/frames have 38,400 bytes; give --format and/);
    const { data, info } = await readCapture(file('mid-stream.pcap'), YUYV);
    const first = sent.findIndex((frame) => frame.equals(data[0]));
    expect(first).toBeGreaterThan(0);
    expect(areSame(data.slice(0, 3), sent.slice(first, first + 3))).toBe(true);
    expect(info.claim).toEqual(YUYV);
  });

  test('losses are still marked, and a wrong size blames nobody', async () => {
    for (const pcap of [fromCommit(isochronous), videoOnly(isochronous)])
      for (const height of [120, 100, 240]) {
        const { info } = await readCapture(pcap, { ...YUYV, height });
        expect(info.marks.map(({ frame }) => frame)).toEqual([2, 5]);
      }
  });

  test('the frame inside which the capture starts is left out', async () => {
    const { data, codes } = await readCapture(videoOnly(file('no-timestamps.pcap'), 6), YUYV);
    expect(areSame(data.slice(0, 3), sent.slice(1, 4))).toBe(true);
    expect(codes).toContain('capture-edge');
  });

  test('bulk payloads that span several transfers are found without the commit', async () => {
    for (const name of ['superspeed', 'one-payload']) {
      const whole = (await readCapture(file(`${name}.pcap`))).data;
      const events = eventsOf(file(`${name}.pcap`)).filter(isVideo);

      const { data } = await readCapture(pcapOf(events.slice(7)), NV12);
      expect(areSame(data, whole.slice(1)), name).toBe(true);
    }
  });

  test('MJPEG is recognised, and so is H.264 between its key frames', async () => {
    const jpegs = await readCapture(videoOnly(bulk, 6));
    expect(jpegs.info.claim.format).toBe('MJPG');
    expect(jpegs.data.map(({ length }) => length)).toEqual([8730, 8540, 8690, 8530]);
    expect((await readCapture(videoOnly(file('h264.pcap'), 12))).info.claim.format).toBe('H264');
  });
});

test('with descriptors and no commit, the size of the frames picks the mode', async () => {
  const { info, codes } = await readCapture(pcapOf(eventsOf(isochronous).filter((event) => !isCommit(event))));
  expect(info.claim).toMatchObject(YUYV);
  expect(codes).toEqual(['assumed']);
});

test('a commit that the descriptors do not bear out is named', async () => {
  const events = eventsOf(bulk);
  events.findLast(isCommit).data[2] = 9;
  const { info, frames } = await readCapture(pcapOf(events));
  expect(info.findings).toMatchObject([{ code: 'descriptors-damaged', message: expect.stringContaining('format 9') }]);
  expect(frames).toHaveLength(5);
});

describe("what the capture lacks is not the camera's fault", () => {
  function expectOnlyCuts({ frames, info }) {
    expect(info.findings).toContainEqual(expect.objectContaining({ code: 'capture-cut', cause: 'host' }));
    expect(new Set(frames.flatMap(causesOf))).toEqual(new Set(['host']));
    expect(frames.some(({ isFlagged }) => isFlagged)).toBe(false);
  }

  test('events cut by the snap length leave zeros, and the rest in its place', async () => {
    const capture = await readCapture(file('snap-length.pcap'));
    expectOnlyCuts(capture);
    const expected = capture.frames.map(({ faults }, index) =>
      faults.reduce(
        (frame, { offset, length = 0 }) => frame.fill(0, offset, offset + length),
        Buffer.from(sent[index]),
      ),
    );
    expect(capture.data.length).toBeGreaterThan(3);
    expect(areSame(capture.data, expected)).toBe(true);
  });

  test("bulk events cut by usbmon's buffer", async () => {
    const events = eventsOf(bulk).map((event) => ({ ...event, data: event.data.subarray(0, 3000) }));
    const capture = await readCapture(pcapOf(events));
    expectOnlyCuts(capture);
    expect(capture.data.map(({ length }) => length)).toEqual([8585, 8730, 8540, 8690, 8530]);
  });

  test.each(['no-timestamps', 'one-payload'])('%s: a dropped completion, wherever it is', async (name) => {
    const events = eventsOf(file(`${name}.pcap`));
    const completions = events.filter((event) => isVideo(event) && event.kind === 'C' && event.status === 0);
    for (const dropped of completions.slice(1, -5).slice(0, 14)) {
      const next = events.find((event) => event.id === dropped.id && event.time > dropped.time);
      expectOnlyCuts(await readCapture(pcapOf(events.filter((event) => event !== dropped))));
      expectOnlyCuts(await readCapture(pcapOf(events.filter((event) => event !== dropped && event !== next))));
    }
  });

  test('two requests that are logged the other way round are no loss', async () => {
    const events = eventsOf(file('no-timestamps.pcap'));
    const first = events.findIndex(isVideo) + 1;
    events.splice(first, 2, events[first + 1], events[first]);
    expect((await readCapture(pcapOf(events))).info.marks).toEqual([]);
  });
});

describe('a broken file', () => {
  test.each([
    ['pcap', pcapOf],
    ['pcapng', pcapngOf],
  ])('%s: cut short, it gives the frames before, and says so', async (_, write) => {
    const whole = write(eventsOf(isochronous));
    const { data, codes } = await readCapture(whole.subarray(0, 220_001));
    expect(data.map(({ length }) => length)).toEqual([38400, 38400, 37900]);
    expect(codes).toContain('partial-frame');
    await expect(readCapture(whole.subarray(0, 55_001))).rejects.toThrow(/holds no whole frame .* is cut short/);
    await expect(readCapture(whole.subarray(0, 18))).rejects.toThrow(/holds no video, and is cut short/);
  });

  test('with an impossible length, it gives the frames before, and the place', async () => {
    const at = pcapOf(eventsOf(isochronous).slice(0, 270)).length;
    const { frames, info } = await readCapture(Buffer.from(isochronous).fill(0xff, at + 8, at + 12));
    expect(frames).toHaveLength(2);
    expect(info.findings.at(-1).message).toContain(`byte ${at.toLocaleString('en')} has an impossible length`);
  });

  test.each([
    [249, /Windows' USBPcap \(link type 249\)/],
    [1, /something other than USB \(link type 1\)/],
  ])('link type %i is named', async (linkType, message) => {
    await expect(readCapture(pcapOf(eventsOf(bulk), { linkType }))).rejects.toThrow(message);
    await expect(readCapture(pcapngOf(eventsOf(bulk), { linkType }))).rejects.toThrow(message);
  });
});
