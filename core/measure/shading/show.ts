import { times } from '../../common/numbers';
import type { Plot, Sheet } from '../sheet';
import type { Shading } from './result';

const CORNERS = ['top left', 'top right', 'bottom left', 'bottom right'];

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function diagonalPlot({ channels, columns }: Shading): Plot {
  const rows = channels[0].map.length / columns;
  const cells = times(rows, (row) => row * columns + Math.round((row * (columns - 1)) / (rows - 1)));
  return {
    title: 'From top left to bottom right',
    xLabel: 'share of the way to the corner',
    yLabel: 'share of the centre',
    x: times(rows, (row) => (2 * row + 1) / rows - 1),
    series: channels.map(({ name, map }) => ({ name, values: cells.map((cell) => map[cell]) })),
  };
}

export function showShading(shading: Shading): Sheet {
  const { channels, colour, peak, columns, area } = shading;
  const { name, cornerRatio, stops, map } = channels.find((each) => each.name === shading.main) ?? channels[0];
  const colourFigures = colour
    ? [{ label: 'Colour shading', value: `R/G ${percent(colour.red)}, B/G ${percent(colour.blue)}` }]
    : [];
  const range = [Math.min(0.9, ...map), Math.max(...map)] as const;
  return {
    figures: [
      { label: `Corners against the centre (${name})`, value: `${percent(cornerRatio)}, ${stops.toFixed(2)} stops` },
      ...colourFigures,
      { label: 'Brightest at', value: `${Math.round(peak.x)},${Math.round(peak.y)}` },
    ],
    tables: [
      {
        title: 'Against the centre',
        columns: [{ name: 'channel' }, ...['corners', 'stops', ...CORNERS].map((each) => ({ name: each, digits: 3 }))],
        rows: channels.map((each) => [each.name, each.cornerRatio, each.stops, ...each.corners]),
      },
    ],
    plots: [diagonalPlot(shading)],
    markings: [
      { kind: 'map', over: area, columns, values: map, range, label: `${name} against the centre` },
      { kind: 'ring', at: peak, label: 'brightest' },
    ],
  };
}
