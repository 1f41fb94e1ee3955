// Expected values are those that each simulated camera was given. Records are laid out as linux/uvcvideo.h says.
import { describe, expect, test } from 'vitest';
import { Timing } from '../../../core/analysis/timing';
import { bareFrame } from '../../../core/model/frame';
import { clockOf } from '../../../core/usb/metadata';

function seeded(seed) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}

function record({ microseconds, pts, scr, vendor = 0, keepsVendor = false }) {
  const standard = 2 + (pts === undefined ? 0 : 4) + (scr === undefined ? 0 : 6);
  const bytes = Buffer.alloc(10 + standard + (keepsVendor ? vendor : 0), 0xee);
  bytes.writeBigUInt64LE(BigInt(Math.round(microseconds * 1000)), 0);
  bytes[10] = standard + vendor;
  bytes[11] = 0x80 | (pts === undefined ? 0 : 4) | (scr === undefined ? 0 : 8);
  if (pts !== undefined) bytes.writeUInt32LE(pts >>> 0, 12);
  if (scr !== undefined) bytes.writeUInt32LE(scr >>> 0, pts === undefined ? 12 : 16);
  return bytes;
}

const buffer = (format, records) => ({ format, data: Buffer.concat(records.map(record)) });

describe('a metadata buffer', () => {
  test.each([
    ['UVCH', false],
    ['D4XX', true],
    ['UVCM', true],
  ])('in %s is stepped through past vendor bytes and blank SCRs', (format, keepsVendor) => {
    const shared = { pts: 0xfffffff0, vendor: 20, keepsVendor };
    const records = [
      { ...shared, microseconds: 9e9, scr: 0 },
      { ...shared, microseconds: 9e9 + 1, scr: 500 },
      { ...shared, microseconds: 9e9 + 2, scr: 600 },
      { ...shared, microseconds: 9e9 + 4000, scr: 700 },
    ];
    expect(clockOf(buffer(format, records))).toEqual({
      pts: 0xfffffff0,
      scr: 500,
      hostTime: 9e9 + 1,
      promptest: { scr: 600, hostTime: 9e9 + 2 },
    });
  });

  test('pairs an SCR that every payload repeats, as in UVC 1.5, with the time of the first alone', () => {
    const shared = { pts: 100, scr: 500, vendor: 20, keepsVendor: true };
    const records = [1000, 5000, 9000, 14_000].map((microseconds) => ({ ...shared, microseconds }));
    expect(clockOf(buffer('D4XX', records))).toEqual({ pts: 100, scr: 500, hostTime: 1000 });
  });

  test('gives the PTS of the data, not that of idle payloads before it', () => {
    const records = [
      { microseconds: 1, pts: 10, scr: 90 },
      { microseconds: 1, pts: 100, scr: 150 },
    ];
    expect(clockOf(buffer('UVCH', records))).toEqual({ pts: 100, scr: 150, hostTime: 1 });
  });

  test('may have an SCR alone, nothing, or a format that is not known', () => {
    expect(clockOf(buffer('UVCH', [{ microseconds: 7, scr: 5 }]))).toEqual({ scr: 5, hostTime: 7 });
    expect(clockOf(buffer('UVCH', []))).toBeUndefined();
    expect(clockOf(buffer('RK1S', [{ microseconds: 7, scr: 5 }]))).toBeUndefined();
  });

  test('of random bytes gives whole numbers or nothing', () => {
    const random = seeded(1);
    for (let round = 0; round < 3000; round++) {
      const data = Uint8Array.from({ length: random() * 120 }, () => random() * (round % 2 ? 256 : 16));
      const { pts = 0, scr = 0, hostTime = 0 } = clockOf({ format: round % 3 ? 'UVCH' : 'D4XX', data }) ?? {};
      expect([pts, scr, hostTime].every(Number.isInteger)).toBe(true);
    }
  });
});

/** A camera at 30 fps that sends 20 ms after capture begins, for 10 ms. The host sees payloads every 4 ms. */
function stream({ seconds, hertz = 48e6, declared = 48e6, ppm = 0, spoil = (clock) => clock, skips = () => false }) {
  const timing = new Timing();
  timing.clockHz = declared;
  const random = seeded(2);
  const ticks = (microseconds) => Math.floor(4e9 + (microseconds / 1e6) * hertz * (1 + ppm / 1e6)) % 2 ** 32;
  for (let sequence = 0; sequence < seconds * 30; sequence++) {
    if (skips(sequence)) continue;
    const start = 5e6 + (sequence * 1e6) / 30 / (1 + ppm / 1e6);
    const stall = random() < 0.1 ? random() * 12000 : 0;
    const seen = (sent) => Math.ceil(sent / 4000) * 4000 + stall + random() * 20;
    const sent = Array.from({ length: seconds > 100 ? 1 : 40 }, (_, index) => start + 20000 + 250 * index);
    const records = sent.map((time) => ({ microseconds: seen(time), pts: ticks(start), scr: ticks(time) }));
    const clock = spoil(clockOf(buffer('UVCH', records)), sequence, random);
    const frame = { ...bareFrame(new Uint8Array(1), sequence), timestamp: records[0].microseconds };
    timing.add(frame, { clock, dequeuedAt: start + 45000 });
  }
  return timing;
}

describe("the camera's clock", () => {
  test("shows a steady sensor behind jittery arrivals, across the counter's wrap", () => {
    const { jitter, clock } = stream({ seconds: 9 }).pace();
    expect(jitter).toBeGreaterThan(2);
    expect(clock.sensorJitter).toBeLessThan(0.001);
    expect(clock.sensorFps).toBeCloseTo(30, 4);
    expect(clock.cameraDelay).toBeCloseTo(20, 3);
    expect(clock.latency).toBeCloseTo(45, 0);
    expect([clock.driftPpm, clock.measuredHz]).toEqual([undefined, undefined]);
  });

  test.each([
    [15, -80, 20],
    [60, 35, 4],
    [1200, 120, 1],
  ])('after %i s gives a drift of %i ppm to within %i', (seconds, ppm, tolerance) => {
    expect(Math.abs(stream({ seconds, ppm }).pace().clock.driftPpm - ppm)).toBeLessThan(tolerance);
  });

  test('keeps its drift through stray values, and through a pause longer than the wrap', () => {
    const spoil = (clock, sequence, random) =>
      sequence % 50 === 49 ? { ...clock, scr: Math.floor(random() * 2 ** 32), promptest: undefined } : clock;
    const skips = (sequence) => sequence > 3000 && sequence < 8900;
    const timing = stream({ seconds: 300, ppm: 60, spoil, skips });
    expect(Math.abs(timing.pace().clock.driftPpm - 60)).toBeLessThan(5);
    expect(timing.beats.find((beat) => beat.dropped).sensorInterval).toBeCloseTo(5900000 / 30, 0);
  });

  test.each([
    [1e6, 48e6],
    [150e6, 15e6],
    [50e6, 48e6],
    [48e6, 0],
  ])('that runs at %i Hz and declares %i is measured, for the first frames too', (hertz, declared) => {
    const timing = stream({ seconds: 5, hertz, declared });
    const { measuredHz, driftPpm, sensorFps } = timing.pace().clock;
    expect(measuredHz / hertz).toBeCloseTo(1, 2);
    expect(driftPpm).toBeUndefined();
    expect(sensorFps).toBeCloseTo(30, 0);
    expect(timing.beats[1].sensorInterval).toBeCloseTo(33.3, 0);
  });

  test("counts dropped frames in the sensor's rate", () => {
    const { fps, clock } = stream({ seconds: 3, skips: (sequence) => sequence % 3 === 2 }).pace();
    expect([Math.round(fps), Math.round(clock.sensorFps)]).toEqual([20, 30]);
  });

  test.each([
    ['missing', () => undefined],
    ['stuck', (clock) => ({ ...clock, pts: 0 })],
    ['random', (clock, _, random) => ({ ...clock, pts: Math.floor(random() * 2 ** 32) })],
  ])('says nothing where PTS is %s', (_, spoil) => {
    expect(stream({ seconds: 12, spoil }).pace().clock).toBeUndefined();
  });

  test('gives the latency of a reader that is seconds behind', () => {
    const timing = new Timing();
    timing.clockHz = 1e6;
    for (let sequence = 0; sequence < 20; sequence++) {
      const timestamp = 1e9 + 40_000 * sequence;
      const clock = { pts: timestamp - 10_000, scr: timestamp, hostTime: timestamp };
      timing.add({ ...bareFrame(new Uint8Array(1), sequence), timestamp }, { clock, dequeuedAt: timestamp + 6e6 });
    }
    expect(timing.pace().clock.latency).toBeCloseTo(6010, 0);
  });

  test('gives no delays where PTS counts from a zero of its own', () => {
    const { clock } = stream({ seconds: 2, spoil: (own) => ({ ...own, pts: (own.pts + 1e9) % 2 ** 32 }) }).pace();
    expect(Object.keys(clock)).toEqual(['sensorFps', 'sensorJitter']);
  });
});
