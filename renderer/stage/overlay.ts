/** What is drawn over the pictures: the pixel grid, sample values, padding and markers. */
import { plainDecoder } from '../../core/decode/plain';
import { channelsOf, type Raster } from '../../core/decode/raster';
import { fullScale, isFloat } from '../../core/decode/sample-types';
import { sampleReader } from '../../core/decode/samples';
import type { Rect } from '../../core/formats/byte-map';
import { bayerChannelAt } from '../../core/formats/format';
import type { Focus } from '../workspace/links.svelte';
import type { View } from '../workspace/view.svelte';
import { visibleRegion } from './region';
import { matrixOf, type Tile } from './tiles';

/** The sizes of a pixel, in CSS pixels, from which each is drawn. */
const GRID_FROM = 12;
const VALUES_FROM = 44;
const MARKER = '#ffd84d';
const REGION = '#74b4ff';
const PADDING_TINT = '#ff2fd055';

type Context = CanvasRenderingContext2D;

function onStage(matrix: DOMMatrix, { x, y, width, height }: Rect): [number, number, number, number] {
  const a = matrix.transformPoint({ x, y });
  const b = matrix.transformPoint({ x: x + width, y: y + height });
  return [
    Math.round(Math.min(a.x, b.x)),
    Math.round(Math.min(a.y, b.y)),
    Math.round(Math.abs(a.x - b.x)),
    Math.round(Math.abs(a.y - b.y)),
  ];
}

/** Never too small to see, and edged in black for any background. */
function outline(context: Context, matrix: DOMMatrix, rect: Rect, color: string): void {
  const [x, y, width, height] = onStage(matrix, rect);
  const [growX, growY] = [width, height].map((side) => Math.max(0, 7 * devicePixelRatio - side) / 2);
  for (const [style, thickness] of [
    ['#000', 3.5],
    [color, 1.5],
  ] as const) {
    Object.assign(context, { strokeStyle: style, lineWidth: thickness * devicePixelRatio });
    context.strokeRect(x - growX, y - growY, width + 2 * growX, height + 2 * growY);
  }
}

function drawGrid(context: Context, matrix: DOMMatrix, region: Rect, across: number, down: number): void {
  context.fillStyle = '#80808070';
  const line = (rect: Rect): void => {
    const [x, y, width, height] = onStage(matrix, rect);
    context.fillRect(x, y, width || 1, height || 1);
  };
  for (let x = region.x - (region.x % across); x <= region.x + region.width; x += across)
    line({ ...region, x, width: 0 });
  for (let y = region.y - (region.y % down); y <= region.y + region.height; y += down)
    line({ ...region, y, height: 0 });
}

function drawValues(context: Context, matrix: DOMMatrix, region: Rect, raster: Raster, only: string | undefined): void {
  const read = sampleReader(raster);
  const decode = plainDecoder(raster);
  const step = 12 * devicePixelRatio;
  const channel = channelsOf(raster).find(({ name }) => name === only);
  const { across = 1, down = 1, left = 0, top = 0 } = channel ?? {};
  Object.assign(context, {
    font: `${10 * devicePixelRatio}px "JetBrains Mono Variable"`,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  for (let y = region.y - (region.y % down); y < region.y + region.height; y += down) {
    for (let x = region.x - (region.x % across); x < region.x + region.width; x += across) {
      const row = channel ? y + top : raster.rows.storedRow(y);
      const values = (channel ? [channel.component] : raster.format.components).map((component) => ({
        component,
        value: read(component, x + left, row),
      }));
      const [black, white] = fullScale(raster.format, values[0].component);
      const level = channel
        ? ((values[0].value ?? 0) - black) / (white - black)
        : (decode(x, y)?.rgb.reduce((sum, value, index) => sum + value * [0.3, 0.6, 0.1][index], 0) ?? 0);
      const centre = matrix.transformPoint({ x: x + across / 2, y: y + down / 2 });
      context.fillStyle = level > 0.5 ? '#000' : '#fff';
      values.forEach(({ component, value }, index) => {
        const name =
          channel?.name ?? (raster.bayerOrder ? bayerChannelAt(raster.bayerOrder, x, row) : component.name[0]);
        if (value === undefined) return;
        // A pixel has room for a few digits; the probe has them all.
        const short = isFloat(raster.format) ? Number(value.toPrecision(4)) : value;
        context.fillText(`${name} ${short}`, centre.x, centre.y + (index - (values.length - 1) / 2) * step);
      });
    }
  }
}

function drawTile(context: Context, view: View, tile: Tile, raster: Raster, focus: Focus): void {
  const matrix = matrixOf(view, tile, focus);
  const region = visibleRegion(matrix, tile.clip, raster);
  const { across = 1, down = 1 } = channelsOf(raster).find(({ name }) => name === tile.channel) ?? {};
  const size = (focus.zoom * Math.min(across, down)) / devicePixelRatio;
  const own = tile.pane.raster ?? raster;
  context.fillStyle = PADDING_TINT;
  context.fillRect(...onStage(matrix, { x: own.width, y: 0, width: raster.width - own.width, height: raster.height }));
  context.fillRect(...onStage(matrix, { x: 0, y: own.height, width: own.width, height: raster.height - own.height }));
  if (size >= GRID_FROM) drawGrid(context, matrix, region, across, down);
  if (size >= VALUES_FROM && !tile.against) drawValues(context, matrix, region, raster, tile.channel);
  if (view.region) outline(context, matrix, view.region, REGION);
  for (const point of [view.pinned, view.hovered])
    if (point) outline(context, matrix, { ...point, width: 1, height: 1 }, point === view.pinned ? MARKER : '#fff');
  for (const rect of view.marked) outline(context, matrix, rect, MARKER);
}

export function drawOverlay(canvas: HTMLCanvasElement, view: View, tiles: readonly Tile[], focus: Focus): void {
  const context = canvas.getContext('2d') as Context;
  context.clearRect(0, 0, canvas.width, canvas.height);
  for (const tile of tiles) {
    if (!tile.raster) continue;
    context.save();
    context.beginPath();
    context.rect(tile.clip.x, tile.clip.y, tile.clip.width, tile.clip.height);
    context.clip();
    drawTile(context, view, tile, tile.raster, focus);
    context.restore();
  }
}

/** An empty canvas over the picture would still have to be blended in for every frame. */
export const needsOverlay = (view: View, zoom: number): boolean =>
  view.showsPadding ||
  !!(view.region ?? view.probed) ||
  view.marked.length > 0 ||
  (zoom * (view.channel ? 4 : 1)) / devicePixelRatio >= GRID_FROM;
