/** The media pipeline of the real vimc driver. Expected values: media-ctl, v4l2-ctl, and the link that was broken. */
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseMediaCtl } from '../../core/pipeline/text/parse';
import { scratchFolder } from '../support/samples';
import { GUEST_MILLISECONDS, runScriptInGuest } from '../support/vm';

let results;

beforeAll(async () => {
  const machine = { UVC_VM_CAMERAS: '', UVC_VM_MODULES: 'vimc' };
  results = await runScriptInGuest(join(import.meta.dirname, 'pipeline-guest.js'), scratchFolder(), machine);
}, GUEST_MILLISECONDS);

test('the graph is the one that media-ctl prints', () => {
  const [printed] = parseMediaCtl(results.default.before, 'text');
  const [live] = results.default.graphs;
  expect(live.entities).toHaveLength(11);
  expect(live).toMatchObject(printed);
  expect(live.findings.map(({ code }) => code)).toEqual(['link-mismatch', 'link-mismatch']);
});

test('a refused start names both ends and both formats, and looking changes nothing', () => {
  const { refusal, before, after } = results.default;
  expect(refusal).toMatchObject({ code: 'link-mismatch', severity: 'error', cause: 'pipeline' });
  expect(refusal.message).toMatch(/EPIPE.*"Sensor A":0 sends RGB888_1X24 640x480.*"Debayer A":0 is set to SRGGB8_1X8/);
  expect(after).toBe(before);
});

test('nodes are listed by their entities, with the sub-devices and the media node', () => {
  const { nodes } = results.default;
  expect(nodes.map(({ entity }) => entity)).toEqual(['Raw Capture 0', 'Raw Capture 1', 'RGB/YUV Capture']);
  expect(nodes[0].media).toBe('/dev/media0');
  expect(nodes[0].subdevices).toHaveLength(8);
  expect(nodes[0].subdevices[0]).toEqual({ path: '/dev/v4l-subdev0', entity: 'Sensor A', kind: 'sensor' });
});

test('formats that the bus code cannot give are marked', () => {
  const { formats, fedBy } = results.default.modes;
  expect(fedBy).toEqual({ entity: 'Scaler', code: 'RGB888_1X24', width: 640, height: 480 });
  expect(formats.filter(({ isUnsuited }) => !isUnsuited).map(({ fourcc }) => fourcc)).toEqual(['RGB3']);
});

test.for([0, 1, 2])('configuring makes node %i stream from the default state, and so does the script', (node) => {
  const { refused, configured, scripted } = results[`configure ${node}`];
  expect([refused, configured.streams]).toEqual([true, true]);
  expect(scripted).toEqual(configured);
});

test('--configure sets the sensor for the mode, through a link to the node, and keeps its colourspace', () => {
  const { status, stderr, topology, node } = results['a mode'];
  expect(status, stderr).toBe(0);
  expect(stderr).toContain(`-V '"Sensor B":0[fmt:SBGGR10_1X10/320x240`);
  expect(topology.match(/fmt:SBGGR10_1X10\/320x240 field:none colorspace:srgb/g)).toHaveLength(2);
  expect(node).toMatch(/320\/240.*'BG10'/s);
});

test.for([
  ['Sensor A', 'Debayer A'],
  ['Sensor B', 'Debayer B'],
  ['Sensor A', 'Raw Capture 0'],
  ['Sensor B', 'Raw Capture 1'],
  ['Debayer A', 'Scaler'],
  ['Debayer B', 'Scaler'],
  ['RGB/YUV Input', 'Scaler'],
  ['Scaler', 'RGB/YUV Capture'],
])('a broken link from %s to %s is named, and its command mends it', ([source, sink]) => {
  const code = sink.includes('Capture') ? 'node-mismatch' : 'link-mismatch';
  expect(results[`${source}>${sink}`]).toMatchObject({
    wasSound: true,
    isBroken: true,
    found: { code, cause: 'pipeline', link: { source: { name: source }, sink: { name: sink } } },
    isMended: true,
  });
});

test('a node that no sensor reaches is named, and its command mends it', () => {
  expect(results['no link']).toMatchObject({ isBroken: true, found: { code: 'no-path' }, isMended: true });
});

test('a mode that cannot be had leaves everything as it was', () => {
  const { found, before, after } = results.impossible;
  expect(found.code).toBe('cannot-configure');
  expect(after).toBe(before);
});

test("another program's stream is named, and not disturbed", () => {
  const { found, before, after } = results.busy;
  expect(found).toMatchObject({ code: 'busy', message: expect.stringContaining('v4l2-ctl') });
  expect(after).toBe(before);
});

test('changes by hand are made whole or not at all', () => {
  const { before, refusal, afterRefusal, cropped } = results['by hand'];
  expect(refusal).toMatch(/refused.*nothing was changed/);
  expect(afterRefusal).toBe(before);
  expect(cropped).toContain('crop:(8,4)/64x48');
});

test("the window's Configure, edits and remedies stop and restart the open camera", () => {
  const { causes, edited, sizes } = results.window;
  expect(causes[0]).toMatch(/"Sensor A":0 sends RGB888_1X24 640x480/);
  expect(causes[1]).toMatch(/160x120, but "Debayer A":0 is set to SRGGB8_1X8 320x240/);
  expect(edited).toContain('fmt:SRGGB8_1X8/320x240');
  expect(sizes).toEqual([160 * 120 * 3, 160 * 120 * 3]);
});

test("a node has the controls of the sensor that feeds it, and of that sensor's lens", () => {
  const { listed, values } = results.controls;
  expect(new Set(listed.map(({ group }) => group.split(':')[0]))).toEqual(new Set(['Sensor B', 'Lens B']));
  expect(values).toEqual(['brightness: 128', 'brightness: 77', 'focus_absolute: 300']);
});

test('the doctor configures each mode, and puts the pipeline back', () => {
  const { modes, before, after } = results.doctor;
  expect(modes).toMatchObject([{ fourcc: 'BA10', width: 160, height: 120 }]);
  expect(modes[0].frames).toBeGreaterThan(0);
  expect(after).toBe(before);
});
