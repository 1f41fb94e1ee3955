/** Cutting a board's bytes into frames, and telling whose doing a gap is. */
import { expect, test } from 'vitest';
import { StreamTally } from '../../../core/analysis/stream-tally';
import { streamFindings } from '../../../core/diagnosis/stream/checks';
import { bareFrame } from '../../../core/model/frame';
import { Backlog } from '../../../main/remote/stream/backlog';
import { croppingOf } from '../../../main/remote/stream/cropping';
import { Cutter } from '../../../main/remote/stream/cutter';

const reportOf = (bytesused, flags = 0) => ({
  sequence: 0,
  timestamp: 0,
  flags,
  planes: [{ bytesused, dataOffset: 0 }],
});
const marked = (text) => `rdhV\0\0\0\0${text}`;

/** The bytes come one at a time. */
function framesOf(shape, reports, text) {
  const cutter = new Cutter(shape);
  const waiting = [...reports];
  const frames = [];
  for (const byte of Buffer.from(text)) {
    cutter.bytes.add(Uint8Array.of(byte));
    while (waiting.length > 0 && cutter.bytes.length >= cutter.bytesWanted(waiting[0]))
      frames.push(Buffer.from(cutter.cut(waiting.shift(), true).data).toString());
  }
  return frames;
}

test('flagged and empty frames take no bytes from those that follow', () => {
  const reports = [reportOf(3), reportOf(4, 0x40), reportOf(0), reportOf(2)];
  expect(framesOf({ sizeimage: [4] }, reports, 'abcde')).toEqual(['abc', '', '', 'de']);
});

test('whether the padding was left out is told from the bytes', () => {
  const size = { width: 2, height: 2 };
  const shape = { sizeimage: [12], cropping: croppingOf({ format: 'NV12', ...size, strides: [4] }, size, 12) };
  const reports = [reportOf(12), reportOf(12)];
  expect(framesOf(shape, reports, marked('ab..cd..uv..').repeat(2))).toEqual(['ab..cd..uv..', 'ab..cd..uv..']);
  expect(framesOf(shape, reports, marked('abcduv').repeat(2))).toEqual(Array(2).fill('ab\0\0cd\0\0uv\0\0'));
  expect(() => framesOf(shape, reports, marked('abcduvw').repeat(4))).toThrow('garbled');
});

test('sizes that no buffer could hold are not believed', () => {
  const cutter = new Cutter({ sizeimage: [1000] });
  expect(() => cutter.check(reportOf(4e9))).toThrow('far more than its buffer');
  expect(() => cutter.check({ planes: [] })).toThrow('0 planes');
});

const PERIOD = 33_333;

/** A driver with 6 buffers at 30 fps, whose frames each take `cost` periods to get to the reader, or to be read. */
function findingsOf({ cost, isReaderBusy = false, lostEvery = 0, numbersGaps = true, tellsDelay = true }) {
  const backlog = new Backlog();
  const tally = new StreamTally();
  const freedAt = [];
  for (let tick = 1; freedAt.length < 80; tick++) {
    const count = freedAt.length;
    const timestamp = tick * PERIOD;
    if (freedAt[count - 6] > timestamp || tick % lostEvery === 0) continue;
    const done = Math.max(timestamp, freedAt.at(-1) ?? 0) + cost * PERIOD;
    freedAt.push(done);
    const now = 5e9 + done;
    const report = { index: count % 6, timestamp, delay: tellsDelay ? done - timestamp : undefined };
    const arrival = backlog.add(report, now, now, isReaderBusy ? 0 : done);
    const frame = { ...bareFrame(new Uint8Array(4), numbersGaps ? tick : count), timestamp };
    tally.add({ frame, arrival, claim: { format: 'GREY', width: 2, height: 2 } });
  }
  return streamFindings(tally.facts(), undefined, 30).map(({ code, cause }) => `${code} ${cause}`);
}

test.for([
  ['a fast link', { cost: 0.2 }, []],
  ['a link that just keeps up', { cost: 0.98 }, []],
  ['a link that is a little slow', { cost: 1.15 }, ['dropped-frames network']],
  ['a slow link', { cost: 4 }, ['dropped-frames network']],
  ['a slow link, with an old v4l2-ctl', { cost: 4, tellsDelay: false }, ['dropped-frames network']],
  ['a slow link, with a driver that leaves no gaps', { cost: 4, numbersGaps: false }, ['slow-rate network']],
  ['a slow reader', { cost: 4, isReaderBusy: true }, ['dropped-frames host']],
  ['a driver that drops frames', { cost: 0.5, lostEvery: 7 }, ['dropped-frames driver']],
])('%s is told from the rest', ([, circumstances, found]) => {
  expect(findingsOf(circumstances)).toEqual(found);
});
