import { grouped } from '../../common/numbers';
import type { Rect } from '../../formats/byte-map';
import type { Marking, Sheet } from '../sheet';
import type { DefectLine, Defects } from './result';

const MOST_RINGS = 500;
const COLUMNS = [{ name: 'x' }, { name: 'y' }, { name: 'kind' }, { name: 'channel' }];

function lineMarking({ axis, at }: DefectLine, area: Rect): Marking {
  const { x, y, width, height } = axis === 'column' ? { ...area, x: at, width: 1 } : { ...area, y: at, height: 1 };
  const points = [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
  return { kind: 'outline', points, label: `${axis} ${at}` };
}

export function showDefects({ pixels, lines, threshold, area }: Defects): Sheet {
  const count = (wanted: string): string => grouped(pixels.filter(({ kind }) => kind === wanted).length);
  const perMillion = (1e6 * pixels.length) / (area.width * area.height);
  const worst = pixels.toSorted((a, b) => Math.abs(b.excess) - Math.abs(a.excess)).slice(0, MOST_RINGS);
  const lineFigures =
    lines.length > 0 ? [{ label: 'Whole lines', value: lines.map(({ axis, at }) => `${axis} ${at}`).join(', ') }] : [];
  return {
    figures: [
      { label: 'Defects', value: `${grouped(pixels.length)} (${perMillion.toFixed(1)} in a million)` },
      { label: 'Hot, dead, stuck', value: ['hot', 'dead', 'stuck'].map(count).join(', ') },
      ...lineFigures,
      { label: 'Counted from', value: `${Number(threshold.toPrecision(3))} DN` },
    ],
    tables: [
      {
        title: 'Pixels',
        columns: [...COLUMNS, { name: 'value', digits: 1 }, { name: 'excess', digits: 1 }],
        rows: pixels.map(({ x, y, kind, channel, value, excess }) => [x, y, kind, channel, value, excess]),
      },
    ],
    markings: [
      ...worst.map(({ x, y, kind }): Marking => ({ kind: 'ring', at: { x: x + 0.5, y: y + 0.5 }, label: kind })),
      ...lines.map((line) => lineMarking(line, area)),
    ],
  };
}
