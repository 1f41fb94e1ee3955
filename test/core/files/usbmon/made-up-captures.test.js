/** What the emulated cameras cannot do: bus errors, other devices, long files and damage. Expected values: the UVC payload rules. */
import { expect, test } from 'vitest';
import { arrivalFindings } from '../../../../core/diagnosis/arrival/checks';
import { Failure } from '../../../../core/model/failure';
import { describeCapture } from '../../../../core/files/usbmon/describe';
import { bulkEvents, eventsOf, isochronousEvents, payloadsOf, pcapngOf, pcapOf } from '../../../support/captures';
import { plainCapture, split } from '../../../support/captures';
import { noise } from '../../../support/pixels';
import { areSame, openCapture, readCapture } from './open-capture';

const GREY = { format: 'GREY', width: 40, height: 25 };
const SIZE = 112;
const pictures = split(Buffer.from(noise(8 * 1000)), 1000);

/** Ten payloads to a frame, which `change` may spoil in frame 4. */
function streamWith(change = () => undefined) {
  const frames = pictures.map((picture, index) =>
    payloadsOf(picture, { size: SIZE, fid: index % 2, pts: 9000 * index }),
  );
  change(frames[4], frames);
  return isochronousEvents(frames.flat(), SIZE);
}

const readWith = (change) => readCapture(pcapOf(streamWith(change)), GREY);
const setFlags = (payload, flags) => (payload[1] |= flags);

test.each([
  ['a failed packet', (own) => own.fill(-71, 3, 4), [{ kind: 'bus-error', offset: 300, errno: 71 }], 'usb-loss'],
  ['babble', (own) => own.fill(-75, 0, 1), [{ kind: 'bus-error', offset: 0, errno: 75 }], 'camera'],
  [
    'a header longer than its payload',
    (own) => (own[2][0] = 200),
    [{ kind: 'bad-header', offset: 200, length: SIZE }],
    'camera',
  ],
  ['a lost last payload', (own) => own.pop(), [{ kind: 'lost', offset: 900, length: 100 }], 'usb-loss'],
  [
    'two flagged payloads',
    (own) => [1, 7].map((index) => setFlags(own[index], 0x40)),
    [100, 700].map((offset) => ({ kind: 'error-bit', offset, length: 100 })),
    'usb-loss',
  ],
])('%s is marked in its own frame alone', async (_, change, faults, cause) => {
  const { frames } = await readWith(change);
  expect(frames.map((frame) => frame.faults)).toEqual(pictures.map((_, index) => (index === 4 ? faults : [])));
  expect(frames[4].isFlagged).toBe(true);
  expect(arrivalFindings(frames[4].arrival)).toMatchObject([{ cause }]);
});

test('data after the end flag is skipped until FID changes', async () => {
  const { data, info } = await readWith((own) => own.push(own[3], own[9]));
  expect(areSame(data, pictures)).toBe(true);
  expect(info.marks).toEqual([]);
});

test('a frame of empty payloads leaves a gap in the sequence', async () => {
  const { frames, info } = await readWith((own) => own.splice(0, 10, own[9].subarray(0, 12)));
  expect(frames.map(({ sequence }) => sequence)).toEqual([0, 1, 2, 3, 5, 6, 7]);
  expect(info.marks).toEqual([{ frame: 4, kind: 'dropped' }]);
});

test('the frame after one that was lost whole is kept, and marked', async () => {
  const { frames, data } = await readWith((own) => own.splice(0));
  expect(areSame(data, pictures.toSpliced(4, 1))).toBe(true);
  expect(frames[4].faults).toEqual([{ kind: 'same-fid', offset: 0 }]);
});

test('a stream that breaks off in errors says so', async () => {
  const { frames, info } = await readWith((_, all) => all[7].fill(-71, 5));
  expect(frames).toHaveLength(7);
  expect(info.findings).toMatchObject([{ code: 'stream-broke-off', cause: 'usb-link' }]);
});

test('bulk payloads with the shortest header, which span transfers', async () => {
  const payloads = pictures.flatMap((picture, index) => payloadsOf(picture, { size: 256, fid: index % 2 }));
  const { data } = await readCapture(pcapOf(bulkEvents(payloads.flatMap((payload) => split(payload, 128)))), GREY);
  expect(areSame(data, pictures)).toBe(true);
});

test('a short bulk transfer that comes back with EREMOTEIO, as libusb asks, is no fault', async () => {
  const payloads = pictures.flatMap((picture, index) => payloadsOf(picture, { size: 400, fid: index % 2, pts: index }));
  const events = bulkEvents(payloads.flatMap((payload) => split(payload, 128))).flatMap((event) => {
    if (event.data.length === 128) return [event];
    // The rest of the split request is taken back.
    return [
      { ...event, status: -121 },
      { ...event, status: -104, data: Buffer.alloc(0) },
    ];
  });
  const { data, info } = await readCapture(pcapOf(events), GREY);
  expect(areSame(data, pictures)).toBe(true);
  expect(info.marks).toEqual([]);
});

test('microphones, disks, networks and keyboards are not taken for cameras', async () => {
  const random = Buffer.from(noise(400_000));
  const sound = (sampleAt) =>
    split(Buffer.from(Int16Array.from({ length: 200_000 }, (_, at) => sampleAt(at)).buffer), 384);
  const sounds = [
    sound(() => 0),
    sound((at) => (random[at] % 25) - 12),
    sound((at) => random.readInt16LE(2 * at)),
    sound((at) => 29_500 * -Math.cos((2 * Math.PI * at) / 192) + 4 * random[at]),
  ];
  const ethernet = split(random, 300).map((packet) => Buffer.concat([Buffer.from([2, 0x80]), packet]));
  const others = [
    ...sounds.flatMap((packets, index) => isochronousEvents(packets, 384, { endpoint: 0x82 + index })),
    ...bulkEvents(split(random, 512), { address: 5 }),
    ...bulkEvents(ethernet, { address: 6 }),
    ...bulkEvents(split(random.subarray(0, 800), 8), { address: 7, transfer: 'interrupt' }),
  ];
  await expect(readCapture(pcapOf(others), GREY)).rejects.toThrow(
    "none of its 4 devices sends a USB camera's payloads",
  );
  const { data, codes } = await readCapture(pcapOf([...others, ...streamWith()]), GREY);
  expect(areSame(data, pictures)).toBe(true);
  expect(codes).toEqual([]);
});

test('a long capture is indexed only as far as it is read, and read alike in any order', async () => {
  const frameOf = (index) => Buffer.alloc(10_000, `frame ${index} `);
  const payloads = Array.from({ length: 600 }, (_, index) =>
    payloadsOf(frameOf(index), { size: 1024, fid: index % 2, pts: index }),
  );
  payloads[590].splice(4, 1);
  const source = await openCapture(pcapOf(isochronousEvents(payloads.flat().slice(3), 1024)), {
    format: 'GREY',
    width: 100,
    height: 100,
  });
  expect(source.info).toMatchObject({ marks: [] });
  expect(source.count(true)).toEqual({ frames: 599, isExact: true });
  expect(source.info.marks).toEqual([{ frame: 589, kind: 'error' }]);
  const order = [
    ...Array.from({ length: 589 }, (_, step) => 588 - step),
    ...new Uint16Array(noise(200).buffer).map((word) => word % 589),
  ];
  const wrong = order.filter((index) => !frameOf(index + 1).equals(source.read(index).frame.data));
  expect(wrong).toEqual([]);
  source.close();
});

test('seeded damage gives frames or a Failure, of bounded size', { tags: ['slow'] }, async () => {
  const bulk = eventsOf(plainCapture('bulk-mjpeg'));
  const isochronous = eventsOf(plainCapture('isochronous-yuyv')).slice(0, 266);
  const originals = [
    pcapOf(bulk),
    pcapngOf(bulk.slice(40)),
    pcapOf(isochronous),
    pcapngOf(streamWith(), { linkType: 189 }),
  ];
  const outcomes = { read: 0, refused: 0 };
  const ROUNDS = 120;
  for (const [number, original] of originals.entries()) {
    const words = new Uint32Array(noise(4 * 64 * ROUNDS, number + 1).buffer);
    for (let round = 0; round < ROUNDS; round++) {
      const places = words.subarray(64 * round, 64 * round + 1 + (round % 40));
      const bytes = Buffer.from(round % 5 ? original : original.subarray(0, 12 + (places[0] % original.length)));
      // The control transfers, and with them the descriptors, are at the start.
      const reach = round % 2 ? bytes.length : Math.min(bytes.length, 22_000);
      for (const place of places) bytes[12 + (place % (reach - 11))] = [0, 0xff, 0x7f, place >>> 24][round % 4];
      const file = {
        size: bytes.length,
        readInto: (target, at) => target.subarray(0, at < bytes.length ? bytes.copy(target, 0, at) : 0),
      };
      const onlyFailures = (error) => (error instanceof Failure ? undefined : Promise.reject(error));
      const capture = await readCapture(bytes, number === 3 ? GREY : {}).catch(onlyFailures);
      await (async () => describeCapture(file, 'it'))().catch(onlyFailures);
      outcomes[capture ? 'read' : 'refused']++;
      for (const { data, arrival } of capture?.frames ?? []) {
        expect(data.length).toBeLessThanOrEqual(2 ** 27);
        for (const { message } of arrivalFindings(arrival)) expect(message).not.toMatch(/NaN|undefined/);
      }
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(40);
});
