/** Two cameras behind a deserialiser. The text is as media-ctl 1.32 prints it, and the rules are those of Linux's link validation. */
import { expect, test } from 'vitest';
import { pipelineFindings } from '../../../core/diagnosis/pipeline/checks';
import { refusedStartFinding } from '../../../core/diagnosis/reports/pipelines';
import { configure } from '../../../core/pipeline/configure';
import { graphText } from '../../../core/pipeline/describe';
import { cameraPartsOf } from '../../../core/pipeline/paths';
import { parseMediaCtl } from '../../../core/pipeline/text/parse';

const [FIRST_NODE, SECOND_NODE] = [5, 6];
const BOTH_CAMERAS = ['0/0 -> 2/0 [ACTIVE]', '1/0 -> 2/1 [ACTIVE]'];
const ONE_CAMERA = ['0/0 -> 2/0 [ACTIVE]', '1/0 -> 2/1 [INACTIVE]'];
const BOTH_NODES = ['0/0 -> 1/0 [ACTIVE]', '0/1 -> 2/0 [ACTIVE]'];
const ONE_NODE = ['0/0 -> 1/0 [ACTIVE]'];

function subdevice(id, name, routes, pads) {
  const active = routes.filter((route) => route.includes('[ACTIVE]')).join(' ');
  const padLines = pads.flatMap((link, pad) => {
    const routed = [...active.matchAll(new RegExp(String.raw`\b${pad}/(\d)`, 'g'))].map(([, stream]) => stream);
    const formats = (routes.length > 0 ? routed : [0]).map(
      (stream) => `\t\t[stream:${stream} fmt:UYVY8_1X16/640x480 field:none]`,
    );
    return [`\tpad${pad}: ${link ? 'SOURCE' : 'SINK'}`, ...formats, link && `\t\t-> ${link} [ENABLED,IMMUTABLE]`];
  });
  return [
    `- entity ${id}: ${name} (${pads.length} pads, ${pads.length} links, ${routes.length} routes)`,
    `  type V4L2 subdev subtype ${pads.length > 1 ? 'Unknown' : 'Sensor'} flags 0`,
    ...routes.map((route) => `\t\t${route}`),
    ...padLines,
  ];
}

const node = (id) => [`- entity ${id}: ch${id} (1 pad, 1 link)`, `device node name /dev/video${id}`, '\tpad0: SINK'];

function boardWith(deserialiser, receiver) {
  const lines = [
    ...subdevice(1, 'left', [], ['"des":0']),
    ...subdevice(2, 'right', [], ['"des":1']),
    ...subdevice(3, 'des', deserialiser, ['', '', '"rx":0']),
    ...subdevice(4, 'rx', receiver, ['', '"ch5":0', '"ch6":0']),
    ...node(FIRST_NODE),
    ...node(SECOND_NODE),
  ];
  return parseMediaCtl(lines.join('\n'), 'text')[0];
}

const faultsOf = (graph, focus) => pipelineFindings({ graph, focus }).filter(({ severity }) => severity !== 'note');

/** It grants every format. */
function rigFor(graph, refusal) {
  const now = structuredClone(graph);
  const entityOf = (id) => now.entities.find((entity) => entity.id === id);
  return {
    read: () => structuredClone(now),
    apply({ kind, entity, end, stream, format }) {
      if (kind === 'video') entityOf(entity).video = format;
      else entityOf(end.entity).pads[end.pad].streams.find((each) => each.stream === stream).format = format;
    },
    sizes: () => [],
    formatsFor: () => [],
    tryStream: () => refusal,
  };
}

test('a source may send more streams than its sink takes', () => {
  expect(faultsOf(boardWith(BOTH_CAMERAS, BOTH_NODES))).toEqual([]);
  expect(faultsOf(boardWith(BOTH_CAMERAS, ONE_NODE))).toEqual([]);
});

test("a stream with no source stops the other camera's node too, and the remedy switches its route off", () => {
  const graph = boardWith(ONE_CAMERA, BOTH_NODES);
  const refusal = { call: 'VIDIOC_STREAMON', errno: 'EINVAL' };
  const found = refusedStartFinding({ graph, focus: FIRST_NODE }, '/dev/video5', refusal);
  expect(found).toMatchObject({ code: 'stream-without-source', cause: 'pipeline', link: { sink: { name: 'rx' } } });
  expect(found.message).toContain('"rx":0 takes stream 1, but "des":2 sends only stream 0.');
  expect(found.remedies.map(({ command, text }) => command ?? text)).toEqual([
    `media-ctl -R '"rx"[0/0->1/0[1],0/1->2/0[0]]'`,
    'route stream 1 to "des":2 with "media-ctl -R"',
  ]);
  expect(graphText(graph)).toContain('=> "rx":0 (immutable)  <<< lacks stream 1');
});

test('a sink that takes the wrong stream is moved to the one that it is sent', () => {
  const [found] = faultsOf(boardWith(['1/0 -> 2/1 [ACTIVE]'], ONE_NODE));
  expect(found.remedies[0].command).toBe(`media-ctl -R '"rx"[0/1->1/0[1]]'`);
});

test('a sub-device with no routes takes stream 0', () => {
  expect(faultsOf(boardWith(['1/0 -> 2/1 [ACTIVE]'], []))).toMatchObject([{ code: 'stream-without-source' }]);
});

test("each node has its own stream's sensor", () => {
  const graph = boardWith(BOTH_CAMERAS, BOTH_NODES);
  expect([FIRST_NODE, SECOND_NODE].map((id) => cameraPartsOf(graph, id)[0].name)).toEqual(['left', 'right']);
});

test("configuring sets the node's own stream on each pad, and leaves the other camera alone", () => {
  const rig = rigFor(boardWith(BOTH_CAMERAS, BOTH_NODES));
  const { steps } = configure(rig, SECOND_NODE, { size: { width: 320, height: 240 } });
  const set = steps.flatMap(({ end, stream }) => (end ? `${end.name}:${end.pad}/${stream}` : []));
  expect(set).toEqual(['right:0/0', 'des:1/0', 'des:2/1', 'rx:0/1', 'rx:2/0']);
});

test('configuring names a stream with no source as the reason that it failed', () => {
  const rig = rigFor(boardWith(ONE_CAMERA, BOTH_NODES), 'VIDIOC_STREAMON: EINVAL');
  expect(() => configure(rig, FIRST_NODE, {})).toThrow('"rx":0 takes stream 1');
});
