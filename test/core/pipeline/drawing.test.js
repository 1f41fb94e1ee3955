import Elk from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { pipelineFindings } from '../../../core/diagnosis/pipeline/checks.ts';
import { emphasisOf } from '../../../core/pipeline/drawing/emphasis.ts';
import { layOut } from '../../../core/pipeline/drawing/layout.ts';
import { graphSvg } from '../../../core/pipeline/drawing/svg.ts';
import { savedPipelines } from '../../../core/pipeline/text/saved.ts';
import { BoardText, crossbarBoard, smallBoard, streamsBoard } from '../../support/board-graphs.js';

const svgOf = (text, asked) => graphSvg(savedPipelines(text, 'text', asked));
const all = (svg, pattern) => [...svg.matchAll(pattern)].map(([, found]) => found);
const wrongWords = (svg) => all(svg, /<tspan class="wrong-error">(.*?)</g);

function layoutOf(text, node, isPart = false) {
  const [subject] = savedPipelines(text, 'text', { node });
  const emphasis = emphasisOf(subject, pipelineFindings(subject));
  return layOut(new Elk(), subject.graph, emphasis, isPart ? emphasis.used : undefined);
}

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

describe('a drawing', () => {
  test('has every entity, the formats of its pads, and each kind of link', async () => {
    const svg = await svgOf(smallBoard());
    expect(all(svg, /class="name".*?>(.*?)</g)).toHaveLength(9);
    for (const text of ['SRGGB16_1X16 640x480', 'crop 3280x2464+8+8', 'raw xfer:none 601 full-range', '/dev/video0'])
      expect(svg).toContain(`>${text}<`);
    const [drawing] = svg.split('class="key"');
    expect(all(drawing, /class="wire (\w+)/g).sort()).toEqual([
      ...Array(5).fill('disabled'),
      'enabled',
      'immutable',
      'immutable',
    ]);
  });

  test('marks what differs at both ends of a link, and nothing else', async () => {
    expect(wrongWords(await svgOf(smallBoard()))).toEqual(['3280x2464', '640x480']);
    const agreed = smallBoard().replaceAll('3280x2464', '640x480');
    expect(wrongWords(await svgOf(agreed))).toEqual([]);
    const asked = { node: '/dev/video0', format: 'BA81', width: 640, height: 480 };
    expect(wrongWords(await svgOf(agreed, asked))).toEqual(['SRGGB10_1X10', 'BA81']);
  });

  test('keeps names as text, in a file that XML can hold', async () => {
    const [{ graph }] = savedPipelines(smallBoard(), 'text');
    const name = '</text><script>&"\x01\ud800';
    const entities = graph.entities.map((entity) => ({ ...entity, name }));
    const svg = await graphSvg([{ graph: { ...graph, model: name, entities } }]);
    expect(svg).toContain('&#60;/text&#62;&#60;script&#62;&#38;&#34;\ufffd\ufffd');
    expect(svg).not.toMatch(/<script|&(?!#\d+;)/);
  });

  test('shows routes and streams, and folds the pads that are alike', async () => {
    const svg = await svgOf(streamsBoard());
    for (const text of ['route 0/1 → 2/0', '1: META_8 3280x2', '2–8', '2303 off']) expect(svg).toContain(`>${text}<`);
  });

  test('of 62 entities has the path on top, no card on another, and every link in a wire', async () => {
    const { cards, wires, hubs, emphasis } = await layoutOf(crossbarBoard(), '/dev/video5');
    expect(cards).toHaveLength(62);
    const boxes = [...cards, ...hubs];
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    expect(new Set(wires.flatMap(({ links }) => links)).size).toBe(235);
    expect(wires.length).toBeLessThan(100);
    const path = cards.filter(({ entity }) => emphasis.used.has(entity.id)).sort((a, b) => a.x - b.x);
    expect(path.map(({ title }) => title)).toEqual(['imx219 4-0010', 'phy2', 'decoder1', 'writer5', 'capture5']);
    expect(Math.max(...path.map(({ y }) => y))).toBeLessThan(300);
    expect([...emphasis.faults.keys()]).toMatchObject([{ source: { name: 'decoder1' }, enabled: false }]);
  });

  test('can keep to what is in use', async () => {
    const { cards, hubs } = await layoutOf(streamsBoard(), undefined, true);
    expect([cards.map(({ title }) => title).sort(), hubs]).toEqual([['CSI2 3', 'Capture 24', 'ov01a10 20-0036'], []]);
  });

  test('is made of text that is cut short or runs in a circle, and refused where it could not be read', async () => {
    expect(await svgOf(smallBoard().split('- entity 4')[0])).toContain('not in the text');
    const board = new BoardText('ring');
    const pads = [{ direction: 'Sink' }, { direction: 'Source' }];
    for (const name of ['a', 'b']) board.subdev(name, pads);
    for (const [from, to] of ['ab', 'ba', 'aa']) board.link(from, 1, to, 0, 'ENABLED');
    expect(await svgOf(String(board))).not.toContain('NaN');
    for (let more = 0; more < 400; more++) board.subdev(`spare${more}`, pads);
    await expect(svgOf(String(board))).rejects.toThrow('402 entities and 3 links is too large to draw');
  });
});
