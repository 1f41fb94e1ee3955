/** Saved `media-ctl -p` text. The spellings are those of v4l-utils 0.9 to 1.30; the boards are made up. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pipelineFindings } from '../../../core/diagnosis/pipeline/checks';
import { peekInto } from '../../../core/files/containers';
import { kindOf } from '../../../core/files/kinds';
import { MEDIA_CTL_TEXT } from '../../../core/files/media-ctl-text';
import { Failure } from '../../../core/model/failure';
import { commandOf } from '../../../core/pipeline/commands';
import { graphText } from '../../../core/pipeline/describe';
import { parseMediaCtl } from '../../../core/pipeline/text/parse';
import { savedPipelines } from '../../../core/pipeline/text/saved';
import { sensorAndNode } from '../../support/saved-pipelines';

const findingsIn = (text, asked) => savedPipelines(text, 'text', asked).flatMap(pipelineFindings);
const faultsIn = (text, asked) => findingsIn(text, asked).filter(({ severity }) => severity !== 'note');
const BA81 = { format: 'BA81', width: 640, height: 480 };

/** Each entity is [name, kind, ...pads], and each pad ['Sink' or 'Source', format, ...links]. */
function board(driver, ...entities) {
  const lines = entities.flatMap(([name, kind, ...pads], index) => [
    `- entity ${index + 1}: ${name} (${pads.length} pads, 1 link)`,
    kind === 'video' ? 'type Node subtype V4L flags 0' : `type V4L2 subdev subtype ${kind} flags 0`,
    `device node name /dev/${kind === 'video' ? 'video' : 'v4l-subdev'}${index}`,
    ...pads.flatMap(([direction, format, ...links], pad) => [
      `pad${pad}: ${direction}`,
      format && `[${format}]`,
      ...links,
    ]),
  ]);
  return [`driver ${driver}`, 'model board', 'serial', ...lines].join('\n');
}

const RAW = 'fmt:SRGGB10_1X10/1920x1080 field:none';
const sensor = (link, format = RAW) => ['cam 1-0010', 'Sensor', ['Source', format, link]];
const node = (name) => [name, 'video', ['Sink']];

describe("a node that does not suit its sensor's pad", () => {
  test('is named with both ends, both formats and the command that mends it', () => {
    const [found, ...rest] = findingsIn(sensorAndNode(), BA81);
    expect(rest).toEqual([]);
    expect(found).toMatchObject({ code: 'node-mismatch', severity: 'error', cause: 'pipeline' });
    expect(found.message).toMatch(/"imx219 10-0010":0 sends SRGGB10_1X10 3280x2464.*"unicam-image".*BA81 640x480/);
    expect(found.remedies[0].command).toBe(
      'v4l2-ctl -d /dev/video0 --set-fmt-video=width=3280,height=2464,pixelformat=pRAA',
    );
  });

  test.for([
    '$ v4l2-ctl -d /dev/video0 --set-fmt-video=width=640,height=480,pixelformat=BA81 --stream-mmap',
    "$ v4l2-ctl -d0 \\\n -v pixelformat='BA81',width=640,height=480",
    "Format Video Capture:\n\tWidth/Height      : 640/480\n\tPixel Format      : 'BA81' (8-bit Bayer)",
  ])('is found from %j among the text', (line) => {
    expect(findingsIn(`${sensorAndNode()}\n${line}\n`)).toEqual(findingsIn(sensorAndNode(), BA81));
  });

  test('is not invented where the text is silent, or the node suits', () => {
    expect(findingsIn(sensorAndNode())).toMatchObject([{ code: 'node-format-unknown', severity: 'note' }]);
    expect(findingsIn(sensorAndNode(), { format: 'RG10', width: 3280, height: 2464 })).toEqual([]);
  });

  test('is no fault where the driver scales in the node', () => {
    const isp = [
      'rkisp-isp-subdev',
      'Unknown',
      ['Sink', RAW],
      ['Source', 'fmt:YUYV8_2X8/1920x1080', '-> "rkisp_mainpath":0 [ENABLED]'],
    ];
    const text = board('rkisp0', sensor('-> "rkisp-isp-subdev":0 [ENABLED]'), isp, node('rkisp_mainpath'));
    expect(faultsIn(text, { format: 'NV12', width: 640, height: 480 })).toEqual([]);
    expect(faultsIn(text, BA81)).toHaveLength(1);
  });

  test('must be in the text', () => {
    expect(() => findingsIn(sensorAndNode(), { node: '/dev/video7' })).toThrow(/no video node.*\/dev\/video0/);
  });
});

describe('spellings', () => {
  const padOf = (format) => parseMediaCtl(board('x', sensor('', format)), 'text')[0].entities[0].pads[0].streams;
  const crop = { x: 8, y: 4, width: 64, height: 48 };

  test.for([
    ['SGRBG10 640x480 (8,4)/64x48', { format: { code: 'SGRBG10_1X10', width: 640 }, crop }],
    ['fmt:UYVY2X8/640x480\n crop.bounds:(0,0)/640x480\n crop:(8,4)/64x48', { format: { code: 'UYVY8_2X8' }, crop }],
    ['fmt:UYVY/720x288 field:alternate', { format: { code: 'UYVY8_1X16', field: 7 } }],
    [
      'fmt:Y10_1X10/64x48@1/30 field:none colorspace:raw quantization:full-range',
      { interval: [1, 30], format: { colorspace: 11, quantization: 1 } },
    ],
    ['stream:2 fmt:SBGGR8_1X8/64x48 field:none\n compose:(8,4)/64x48', { stream: 2, compose: crop }],
  ])('%j', ([written, expected]) => {
    expect(padOf(written)).toMatchObject([expected]);
  });

  test.for([
    ['quoted in mail', (text) => text.replace(/^/gm, '> > ')],
    ['escaped for the web', (text) => text.replaceAll('>', '&gt;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')],
    ['with its line ends lost', (text) => text.replace(/\s+/g, ' ')],
    ['in raw mail', (text) => text.replaceAll('\t', '=09').replace('colorspace:raw', 'colorspace:r=\naw')],
    ['with curly quotes', (text) => text.replace(/"([^"]*)"/g, '“$1”')],
    ['from Windows', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in a report', (text) => `It fails [see below].\n\`\`\`\n${text}\n\`\`\`\nmedia-ctl -V '"a":0[fmt:Y8_1X8/2x2]'`],
    ['with flags in capitals', (text) => text.replace('Sink', 'SINK').replace('Source', 'SOURCE')],
  ])('text %s is known, and gives the same graph', ([, change]) => {
    const changed = change(sensorAndNode());
    expect(kindOf(peekInto(Buffer.from(changed)))).toBe(MEDIA_CTL_TEXT);
    expect(parseMediaCtl(changed, 'text')).toEqual(parseMediaCtl(sensorAndNode(), 'text'));
  });

  test('several devices are told apart, and text that is cut says so', () => {
    expect(parseMediaCtl(sensorAndNode().repeat(2), 'text')).toHaveLength(2);
    expect(findingsIn(sensorAndNode().split('- entity 3')[0]).map(({ code }) => code)).toContain('partial-graph');
  });
});

describe('links', () => {
  const through = (sink, state = 'ENABLED', routes = '') => [
    sensor(`-> "csi2":0 [${state}]`),
    ['csi2', 'Unknown', ['Sink', sink, routes], ['Source', sink, '-> "ch0":0 [ENABLED]']],
    node('ch0'),
  ];

  test('ends that disagree are mended all the way to the node', () => {
    const [found] = faultsIn(board('x', ...through('fmt:SRGGB10_1X10/640x480 field:none')));
    expect(found.message).toMatch(
      /"cam 1-0010":0 sends SRGGB10_1X10 1920x1080, but "csi2":0 is set to SRGGB10_1X10 640x480/,
    );
    expect(found.remedies[0].command).toMatch(
      /"csi2":0\[fmt:SRGGB10_1X10\/1920x1080.*"csi2":1\[.*width=1920,height=1080/,
    );
  });

  test('colourimetry may differ', () => {
    expect(faultsIn(board('x', ...through(`${RAW} colorspace:srgb`)))).toEqual([]);
  });

  test('a disabled link, an inactive route and a missing sensor each leave a node without a path', () => {
    const why = (...entities) => faultsIn(board('x', ...entities)).map(({ code, message }) => `${code} ${message}`);
    expect(why(...through(RAW, ''))).toEqual([
      expect.stringMatching(/^no-path.*"cam 1-0010":0 -> "csi2":0 is not enabled/),
    ]);
    expect(why(...through(RAW, 'ENABLED', '0/0 -> 1/0 [INACTIVE]'))).toEqual([
      expect.stringMatching(/no active route of "csi2"/),
    ]);
    expect(why(...through(RAW).slice(1))).toEqual([expect.stringMatching(/no sensor is linked/)]);
  });

  test("a crossbar's other camera stops a node only if a route joins them", () => {
    const small = 'fmt:SRGGB10_1X10/640x480 field:none';
    const mismatches = (...routes) => {
      const text = board(
        'x',
        sensor('-> "crossbar":0 [ENABLED]'),
        ['cam 2-0010', 'Sensor', ['Source', RAW, '-> "crossbar":1 [ENABLED]']],
        ['crossbar', 'Unknown', ['Sink', RAW, ...routes], ['Sink', small], ['Source', RAW, '-> "ch0":0 [ENABLED]']],
        node('ch0'),
      );
      return faultsIn(text).filter(({ code }) => code === 'link-mismatch');
    };
    expect(mismatches('0/0 -> 2/0 [ACTIVE]', '1/0 -> 2/1 [INACTIVE]')).toEqual([]);
    expect(mismatches('0/0 -> 2/0 [ACTIVE]', '1/0 -> 2/1 [ACTIVE]')).toHaveLength(1);
    expect(mismatches()).toHaveLength(1);
  });

  test('an idle memory-to-memory device, and nodes with no pipeline, are no fault', () => {
    const input = ['input', 'video', ['Source', '', '-> "isp":0 []']];
    const isp = ['isp', 'Unknown', ['Sink', RAW], ['Source', RAW, '-> "output":0 []']];
    expect(faultsIn(board('x', input, isp, node('output')))).toEqual([]);
    expect(findingsIn(board('vivid', node('vivid-000-vid-cap')))).toEqual([]);
  });
});

test("a name that a shell would read is given by the entity's number", () => {
  const end = { entity: 7, name: "a'; reboot; '$(id)", pad: 0 };
  const step = { kind: 'format', end, stream: 0, format: { code: "Y8'", width: 2, height: 2 } };
  expect(commandOf({ bus: '`id`', entities: [], links: [] }, step)).toBe("media-ctl -V '7:0[fmt:Y8/2x2]'");
});

test('text that is shuffled or damaged gives a graph or a clear error', () => {
  const lines = `${sensorAndNode()}\n0/0 -> 0/0 [ACTIVE]\n-> "unicam-image":9 [ENABLED]\npad1: Source`.split('\n');
  const line = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...lines) }, fc.string());
  const property = fc.property(fc.array(line, { maxLength: 60, size: 'max' }), (chosen) => {
    try {
      for (const subject of savedPipelines(chosen.join('\n'), 'text', BA81)) {
        expect(graphText(subject.graph, subject.focus)).not.toMatch(/undefined|NaN/);
        expect(JSON.stringify(pipelineFindings(subject))).not.toMatch(/undefined|NaN/);
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  });
  fc.assert(property, { seed: 15, numRuns: 400 });
});
