/** Draws what a measurement marks on the picture. `matrix` leads from the picture's pixels to the stage's. */
import { colormapOf } from '../../core/color/colormaps';
import type { Marking, Point } from '../../core/measure/sheet';
import { cssColor } from '../widgets/css-color';

type Context = CanvasRenderingContext2D;
export type MapMarking = Extract<Marking, { kind: 'map' }>;

export const mapColor = colormapOf('viridis');

const INK = '#ffd84d';
const MAP_OPACITY = 0.8;
/** In CSS pixels. */
const RING_RADIUS = 7;
const LABEL_SIZE = 11;
/** More labels would hide the picture. */
const MOST_LABELS = 40;

/** Edged in black, for any background. */
function stroke(context: Context, path: Path2D): void {
  context.strokeStyle = '#000b';
  context.lineWidth = 3 * devicePixelRatio;
  context.stroke(path);
  context.strokeStyle = INK;
  context.lineWidth = 1.25 * devicePixelRatio;
  context.stroke(path);
}

function write(context: Context, text: string, x: number, y: number): void {
  context.strokeStyle = '#000d';
  context.lineWidth = 3 * devicePixelRatio;
  context.strokeText(text, x, y);
  context.fillStyle = '#fff';
  context.fillText(text, x, y);
}

function polygon(points: readonly Point[]): Path2D {
  const path = new Path2D();
  for (const { x, y } of points) path.lineTo(x, y);
  path.closePath();
  return path;
}

function drawRing(context: Context, matrix: DOMMatrix, at: Point, label: string | undefined): void {
  const { x, y } = matrix.transformPoint({ x: Math.floor(at.x) + 0.5, y: Math.floor(at.y) + 0.5 });
  const radius = Math.max(RING_RADIUS * devicePixelRatio, Math.hypot(matrix.a, matrix.b));
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  stroke(context, path);
  if (label) write(context, label, x, y - radius - 0.75 * LABEL_SIZE * devicePixelRatio);
}

/** A filled outline is a patch, whose label goes inside it if there is room. Any other has its label above. */
function drawOutline(context: Context, matrix: DOMMatrix, outline: Extract<Marking, { kind: 'outline' }>): void {
  const { label, fill } = outline;
  const points = outline.points.map((point) => matrix.transformPoint(point));
  const path = polygon(points);
  if (fill) {
    context.fillStyle = `rgb(${fill.join(' ')})`;
    context.fill(path);
    // A bold edge would keep the eye from comparing the colour with its surround.
    context.strokeStyle = '#fff9';
    context.lineWidth = 1;
    context.stroke(path);
  } else {
    stroke(context, path);
  }
  if (!label) return;
  const left = Math.min(...points.map(({ x }) => x));
  const right = Math.max(...points.map(({ x }) => x));
  const top = Math.min(...points.map(({ y }) => y));
  const bottom = Math.max(...points.map(({ y }) => y));
  const line = LABEL_SIZE * devicePixelRatio;
  if (!fill) write(context, label, (left + right) / 2, Math.max(line, top - 0.75 * line));
  else if (context.measureText(label).width < right - left)
    write(context, label, (left + right) / 2, (top + bottom) / 2);
}

function drawMap(context: Context, matrix: DOMMatrix, { over, columns, values, range }: MapMarking): void {
  const [low, high] = range;
  const cells = new OffscreenCanvas(columns, Math.ceil(values.length / columns));
  const brush = cells.getContext('2d') as OffscreenCanvasRenderingContext2D;
  values.forEach((value, place) => {
    if (!Number.isFinite(value)) return;
    brush.fillStyle = cssColor(mapColor((value - low) / (high - low || 1)));
    brush.fillRect(place % columns, Math.floor(place / columns), 1, 1);
  });
  context.save();
  context.setTransform(matrix);
  context.globalAlpha = MAP_OPACITY;
  context.imageSmoothingEnabled = false;
  context.drawImage(cells, over.x, over.y, over.width, over.height);
  context.restore();
}

export function drawMarkings(context: Context, matrix: DOMMatrix, markings: readonly Marking[]): void {
  context.font = `600 ${LABEL_SIZE * devicePixelRatio}px "Inter Variable"`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  const hasLabels = markings.length <= MOST_LABELS;
  for (const marking of markings) {
    if (marking.kind === 'map') drawMap(context, matrix, marking);
    else if (marking.kind === 'outline') drawOutline(context, matrix, marking);
    else drawRing(context, matrix, marking.at, hasLabels ? marking.label : undefined);
  }
}
