/** Saved `media-ctl -p` text on the command line. test/driver/pipeline.test.js has the real driver. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/paths.js';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { sensorAndNode } from '../../support/saved-pipelines';

const folder = scratchFolder();
const planescope = commandLine(folder);
writeFileSync(join(folder, 'board.txt'), sensorAndNode());

test('graph gives the entities, links and findings, from a file or a pipe', () => {
  const graphs = planescope.json('graph board.txt --format BA81 --size 640x480');
  expect(graphs).toMatchObject([
    {
      driver: 'unicam',
      entities: [{ id: 1, name: 'imx219 10-0010', pads: [{ index: 0 }] }, { id: 3 }],
      links: [{ source: { entity: 1, pad: 0 }, sink: { entity: 3, pad: 0 }, enabled: true }],
      findings: [{ code: 'node-mismatch', cause: 'pipeline' }],
    },
  ]);
  const { stdout } = planescope.pipe(Buffer.from(sensorAndNode(), 'utf16le'), 'graph -');
  expect(String(stdout)).toMatch(/SRGGB10_1X10 3280x2464, crop 3280x2464\+8\+8/);
});

test('a fault behind another does not first offer to undo its remedy', () => {
  const example = join(ROOT, 'docs/examples/media-ctl.txt');
  const [{ findings }] = planescope.json('graph', [example], '--format pRAA --size 1920x1080');
  expect(findings.map(({ remedies }) => remedies[0].text)).toEqual([
    'set "csi2":0 to the format that it is sent',
    expect.stringMatching(/^mend the link into "csi2":0 first/),
  ]);
});

test('check and info know the text, and guess offers no picture', () => {
  const { status, stdout } = planescope.run('check board.txt --format BA81 --size 640x480');
  expect([status, String(stdout)]).toEqual([1, expect.stringMatching(/3280x2464.*640x480.*\$ v4l2-ctl -d/s)]);
  expect(planescope.json('info board.txt')).toMatchObject({ kind: 'media', graphs: [{ driver: 'unicam' }] });
  const guessed = planescope.run('guess board.txt');
  expect([String(guessed.stdout), guessed.stderr]).toEqual(['', expect.stringContaining('planescope graph')]);
});

test('--like reads standard input only once', () => {
  const like = "Width/Height : 640/480\nPixel Format : 'BA81'\n";
  expect(String(planescope.pipe(like, 'check board.txt --like -').stdout)).toMatch(/3280x2464.*640x480/s);
  expect(planescope.pipe(like, 'graph /dev/media99 --configure --like -').stderr).toMatch(/There is no device/);
});

test('what has no pipeline to set says so', () => {
  expect(planescope.run('graph board.txt --configure').stderr).toMatch(/needs the device/);
  expect(planescope.run('graph virtual').stderr).toMatch(/belongs to no media device/);
  expect(planescope.run('graph /dev/media99').stderr).toMatch(/There is no device/);
});
