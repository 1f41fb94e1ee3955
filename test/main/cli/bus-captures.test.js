/** Bus captures through the built command. Expected values: test/vm/README.md, and the emulated camera's frames. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { eventsOf, expectedFrames, pcapOf, plainCapture } from '../../support/captures';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

const isochronous = plainCapture('isochronous-yuyv');
const bulk = plainCapture('bulk-mjpeg');
let planescope;

beforeAll(() => {
  const folder = scratchFolder();
  const files = {
    'lossy_64x48_nv12.raw': isochronous,
    'bulk.pcap': bulk,
    'cut.pcap': pcapOf(eventsOf(bulk), { snapLength: 2000 }),
    'bare.pcap': pcapOf(eventsOf(isochronous).filter(({ transfer }) => transfer === 'isochronous')),
    'packed.pcap': gzipSync(bulk),
    text: 'ffff8881034363c0 3575914555 S Ci:1:001:0 s a3 00 0000 0003 0004 4 <\n',
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  planescope = commandLine(folder);
});

const LOSSY = 'lossy_64x48_nv12.raw';

test('it opens under any name', () => {
  const sent = expectedFrames('webcam', 'YUYV', '160x120', 7);
  expect(planescope.json('info', LOSSY)).toMatchObject({ fourcc: 'YUYV', width: 160, frames: 7, errors: 2, fps: 30 });
  expect(planescope.ok('convert', LOSSY, '--frame 6 --as raw -o -').equals(sent[6])).toBe(true);
  expect(planescope.json('pixel', LOSSY, '30,0').samples[0].value).toBe(sent[0][60]);
});

test('check names the lost payloads and their cause, and does so again for a recording of them', () => {
  planescope.ok('record', LOSSY, '-o lossy.mcap');
  for (const name of [LOSSY, 'lossy.mcap']) {
    const { findings } = planescope.json('check', name);
    expect(findings).toContainEqual(expect.objectContaining({ code: 'payload-lost', frames: [2, 5] }));
    expect(new Set(findings.map(({ cause }) => cause))).toEqual(new Set(['usb-loss']));
  }
});

test('check passes a sound capture, and blames a cut one on the capture alone', () => {
  expect(String(planescope.ok('check bulk.pcap'))).toContain('Checked 5 frames: nothing wrong found.');
  const { findings } = planescope.json('check cut.pcap');
  expect(findings.map(({ code, cause }) => [code, cause])).toEqual([
    ['capture-cut', 'host'],
    ['payload-not-captured', 'host'],
  ]);
});

test("the timing table has the camera's PTS and SCR, which a recording keeps", () => {
  const table = (source) => String(planescope.ok('convert', source, '--as timing -o -')).split('\n');
  planescope.ok('record bulk.pcap -o bulk.mcap');
  const [header, first] = table('bulk.pcap');
  expect(header).toBe('frame,sequence,timestamp_us,interval_ms,dropped_before,bytes,error,flags,field,pts,scr');
  // The first payload's header is 0c 8d de734c2a 96864c2a c001.
  expect(first.split(',').slice(-2).map(Number)).toEqual([0x2a4c73de, 0x2a4c8696]);
  expect(table('bulk.mcap')).toEqual(table('bulk.pcap'));
  expect(table('text --skip 0 --format GREY --size 8x8')[1]).toMatch(/,,$/);
});

test('guess finds the reading of a capture with no descriptors', () => {
  expect(String(planescope.ok('guess bare.pcap')).split('\n')[0]).toContain('--format YUYV --size 160x120');
});

test('a packed capture opens', () => {
  expect(planescope.json('info packed.pcap').frames).toBe(planescope.json('info bulk.pcap').frames);
});

test('a capture that is piped or text says what to do', () => {
  expect(planescope.pipe(bulk, 'info -').stderr).toMatch(/cannot be read through a pipe; save it/);
  expect(planescope.run('info text').stderr).toMatch(/usbmon's text.*tcpdump/);
});
