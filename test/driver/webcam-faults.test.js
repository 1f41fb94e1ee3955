/** Each fault of the emulated webcam, on the real uvcvideo driver. The right cause is the fault that was planted. */
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/samples';
import { faults, faultsBeyondStalls, wasSteady } from '../support/stalls';
import { GUEST_MILLISECONDS, runScriptInGuest } from '../support/vm';

let results;

beforeAll(async () => {
  results = await runScriptInGuest(join(import.meta.dirname, 'webcam-faults-guest.js'), scratchFolder());
}, GUEST_MILLISECONDS);

const named = (findings, wanted) => findings.find(({ code }) => code === wanted);
const causes = (findings) => faults(findings).map(({ cause }) => cause);
const BOTH = ['usb-loss', 'camera'];

describe.for([0, 1])('with nodrop=%i', (nodrop) => {
  const code = nodrop ? 'damaged-frames' : 'dropped-frames';
  const found = (fault, format) => results[`${fault} ${format} ${nodrop}`];

  test('a sound camera gets no warning', () => {
    expect(results[`sound ${nodrop}`].flatMap(faultsBeyondStalls)).toEqual([]);
  });

  test('lost packets are named, in frames that the driver flags and in JPEGs that it does not', () => {
    expect(named(found('lose-packets', 'YUYV'), code)).toMatchObject({ severity: 'error', cause: 'usb-loss' });
    expect(named(found('lose-packets', 'MJPG'), 'damaged-frames')).toMatchObject({ cause: 'usb-loss', count: 4 });
    expect(JSON.stringify(found('lose-packets', 'MJPG'))).not.toMatch(/check the format/);
  });

  test.for(['YUYV', 'MJPG'])("the error bit is quoted from the driver's counters, in %s", (format) => {
    const message = expect.stringMatching(/set the error bit in \d+ payloads/);
    expect(named(found('error-bit', format), code)).toMatchObject({ cause: 'usb-loss', suspects: BOTH, message });
  });

  test.for(['truncate', 'extra-bytes'])(
    '%s is laid to the camera once the sizes can be seen, and left open until then',
    (fault) => {
      expect(named(found(fault, 'YUYV'), code)).toMatchObject({
        cause: nodrop ? 'camera' : 'usb-loss',
        suspects: BOTH,
      });
    },
  );

  test('JPEGs that end early are laid to the camera, and bytes after their end are only noted', () => {
    expect(named(found('truncate', 'MJPG'), 'damaged-frames')).toMatchObject({ cause: 'camera', count: 4 });
    expect(found('extra-bytes', 'MJPG').filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  test('damage is never laid to the reading or to this computer', () => {
    const all = ['lose-packets', 'error-bit', 'truncate', 'extra-bytes'].flatMap((fault) => found(fault, 'YUYV'));
    expect(all.filter(({ cause, mend }) => mend || cause === 'host' || cause === 'reading')).toEqual([]);
  });
});

test('withheld frames come with the command that shows them', () => {
  const { message, remedies } = named(results['lose-packets YUYV 0'], 'dropped-frames');
  expect(message).toMatch(/Buffers were waiting.*nodrop is 0/);
  expect(remedies.at(-1).command).toBe('echo 1 | sudo tee /sys/module/uvcvideo/parameters/nodrop');
});

test('after a lost reference frame, nothing is concluded from the pictures', () => {
  const findings = results['lost references'];
  expect(named(findings, 'lost-reference')).toMatchObject({ cause: 'usb-loss' });
  expect(findings.filter(({ mend }) => mend)).toEqual([]);
});

test('a camera whose every frame is damaged is not said to send nothing, and the nodrop commands work both ways', () => {
  const { before, after, hiddenAgain } = results['every frame damaged'];
  expect(before[0]).toMatchObject({ code: 'no-frames', cause: 'camera' });
  expect(before[0].message).toMatch(/did send about \d+ frames.*nodrop is 0.*after 23,040 of 38,400 bytes/);
  expect(named(after, 'damaged-frames')).toMatchObject({ cause: 'camera', count: 12 });
  expect(named(hiddenAgain, 'damaged-frames')).toBeUndefined();
});

test('a stuck frame ID is named, and the quirk mends it', () => {
  const { before, after } = results['stuck-fid'];
  expect(before[0]).toMatchObject({ cause: 'camera', message: expect.stringMatching(/delivered 1 frame.*frame ID/) });
  expect(faultsBeyondStalls(after)).toEqual([]);
});

test.for(['low-light', 'long manual exposure'])('%s is laid to the exposure, and the controls mend it', (name) => {
  const { before, after, periods } = results[name];
  const [found, ...others] = faults(before.findings);
  // A stall may make it exactly half the rate, where the exposure is only the first suspect.
  const cause = wasSteady(before, 350) ? found.cause : (found.cause ?? found.suspects[0]);
  expect([found.code, cause, others]).toEqual(['slow-rate', 'exposure', []]);
  expect(periods).toEqual([350, 200]);
  expect(faultsBeyondStalls(after)).toEqual([]);
});

test('frames that the camera skips are not laid to an exposure that is short', () => {
  const run = results['skip-frames'];
  const isEven = wasSteady(run, 2000 / run.fps);
  const message = expect.stringMatching(isEven ? /manual and only 15.6 ms/ : /only 15.6 ms|leaving frames out/);
  expect(faults(run.findings)).toMatchObject([{ code: 'slow-rate', cause: 'camera', message }]);
});

test('too small an alternate setting is named, and a lighter mode or the quirk mends it', () => {
  const { before, lighter, withQuirk } = results['payload-size'];
  expect(faults(before)).toMatchObject([{ cause: 'usb-bandwidth', message: expect.stringContaining('192 bytes') }]);
  expect([...causes(lighter), ...causes(withQuirk)]).not.toContain('usb-bandwidth');
});

test.for(['no-huffman', 'no-eof', 'no-timestamps'])('%s does no harm, and gets no warning', (fault) => {
  expect(faultsBeyondStalls(results[fault])).toEqual([]);
});

test.for([
  ['freeze', /frozen.*the camera is sending the same frame/],
  ['silent', /sent nothing: no frame has even begun.*0 frames in 0 packets/],
  ['refuse-alternate', /refused the alternate setting/],
  ['stall=probe', /refused the request to probe.*probe control : -32/],
  ['stall=commit', /refused the request to commit.*commit control : -32/],
  ['hang=commit', /no answer in 5 seconds.*commit control : -110/],
])('%s is laid to the camera, and a replug mends it', ([fault, message]) => {
  const { before, after } = results[fault];
  const found = before.find((each) => message.test(each.message));
  expect(found).toMatchObject({ cause: 'camera' });
  expect(found.remedies[0].text).toMatch(/plug it in again/);
  expect(faults(after)).toEqual([]);
});

test('a bulk camera has its lost payloads named, and its ENOMEM is not laid to memory', () => {
  const { lost, noPayload } = results.bulk;
  expect([named(lost, 'damaged-frames').cause, noPayload[0].cause]).toEqual(['usb-loss', 'camera']);
});

test('a mode that a slow link hides is laid to the link', () => {
  const message = expect.stringMatching(/granted 320x240.*only 12 Mbit\/s/);
  expect(named(results['slow link'], 'mode-changed')).toMatchObject({ cause: 'usb-link', message });
});

test('a gap that the reader caused is owned up to', () => {
  const gaps = results.late.filter(({ code }) => code === 'dropped-frames');
  expect(gaps).toMatchObject([{ cause: 'host', message: expect.stringContaining('had not read them in time') }]);
});

test('`check --json` prints its findings when no frame came', () => {
  const { stdout, status } = results['json without frames'];
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { frames: 0, findings: [{ cause: 'camera' }] }]);
});

test('nothing needs root, and what root would add is said', () => {
  const { outside, inside } = results['without root'];
  expect(outside).toMatchObject([{ code: 'forbidden', cause: 'host' }]);
  const message = expect.stringMatching(/nodrop is 0.*As root, the driver's counters/);
  expect(named(inside, 'dropped-frames')).toMatchObject({ cause: 'usb-loss', message });
});
