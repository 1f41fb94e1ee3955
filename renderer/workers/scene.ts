/** Draws the stage's layers. Only the rows that a view shows are decoded, at the size that it shows them. */
import { subtract } from '../../core/analysis/difference';
import type { ChannelStyle } from '../../core/decode/channel-view';
import type { Picture } from '../../core/decode/picture';
import { channelsOf, rasterOf } from '../../core/decode/raster';
import { render, type RenderOptions, type Rgba } from '../../core/decode/render';
import type { Rect } from '../../core/formats/byte-map';
import { visibleRegion } from '../stage/region';
import { checkerboard, peaking, zebra } from './effects';

export interface Layer {
  readonly picture: Picture;
  /** Shows this channel alone. */
  readonly channel?: string;
  readonly style?: ChannelStyle;
  /** Shows the difference from this picture. */
  readonly against?: { readonly picture: Picture; readonly gain: number };
  readonly zebra?: boolean;
  readonly peaking?: boolean;
  /** From the picture's pixels to the canvas's, and the part of the canvas that is this layer's. */
  readonly matrix: readonly number[];
  readonly clip: Rect;
}

export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly background: string;
  readonly layers: readonly Layer[];
}

type Context = OffscreenCanvasRenderingContext2D;

const tile = new OffscreenCanvas(1, 1);
const tileContext = tile.getContext('2d', { willReadFrequently: true }) as Context;

function place(
  context: Context,
  { width, height, data }: Rgba,
  matrix: DOMMatrix,
  region: Rect,
  clip: Rect,
  isOpaque: boolean,
): void {
  const image = new ImageData(data, width, height);
  if (isOpaque && matrix.a > 0 && matrix.a <= 1 && matrix.d > 0 && matrix.d <= 1) {
    const corner = matrix.transformPoint(region);
    const x = Math.round(corner.x);
    const y = Math.round(corner.y);
    return context.putImageData(image, x, y, clip.x - x, clip.y - y, clip.width, clip.height);
  }
  if (tile.width < width || tile.height < height)
    Object.assign(tile, { width: Math.max(tile.width, width), height: Math.max(tile.height, height) });
  tileContext.putImageData(image, 0, 0);
  context.save();
  context.beginPath();
  context.rect(clip.x, clip.y, clip.width, clip.height);
  context.clip();
  context.setTransform(matrix);
  context.imageSmoothingEnabled = false;
  if (!isOpaque) {
    const pattern = context.createPattern(checkerboard(), 'repeat');
    pattern?.setTransform(matrix.inverse());
    context.fillStyle = pattern ?? 'grey';
    context.fillRect(region.x, region.y, region.width, region.height);
  }
  context.drawImage(tile, 0, 0, width, height, region.x, region.y, region.width, region.height);
  context.restore();
}

function paintLayer(context: Context, layer: Layer): void {
  const raster = rasterOf(layer.picture);
  const other = layer.against && rasterOf(layer.against.picture);
  const channel = other ? undefined : channelsOf(raster).find(({ name }) => name === layer.channel);
  const matrix = new DOMMatrix([...layer.matrix]).scale(channel?.across ?? 1, channel?.down ?? 1);
  const size = channel ?? {
    width: Math.min(raster.width, other?.width ?? Infinity),
    height: Math.min(raster.height, other?.height ?? Infinity),
  };
  const region = visibleRegion(matrix, layer.clip, size);
  if (region.width === 0 || region.height === 0) return;
  const across = Math.hypot(matrix.a, matrix.b);
  const down = Math.hypot(matrix.c, matrix.d);
  const within = {
    width: Math.max(1, Math.round(region.width * across)),
    height: Math.max(1, Math.round(region.height * down)),
  };
  const options: RenderOptions = { region, within, channel, style: layer.style };
  const subtrahend = other && render(other, options).data.slice();
  const image = render(raster, options);
  if (subtrahend && layer.against) subtract(image, subtrahend, layer.against.gain);
  if (layer.peaking) peaking(image);
  if (layer.zebra) zebra(image, Math.max(1, Math.round(5 / Math.max(1, across))));
  place(context, image, matrix, region, layer.clip, (layer.picture.reading.alpha ?? 'ignore') === 'ignore');
}

/** Equal for scenes that cover the same pixels. */
function outlineOf({ layers, ...rest }: Scene): string {
  const covered = layers.map(({ picture, against, channel, matrix, clip }) => [
    picture.reading,
    against?.picture.reading,
    channel,
    matrix,
    clip,
  ]);
  return JSON.stringify([rest, covered]);
}

const outlines = new WeakMap<OffscreenCanvas, string>();

/** The canvas is opaque, and its margins are left alone if they can be: that halves the compositor's work. */
export function draw(canvas: OffscreenCanvas, scene: Scene): void {
  const { width, height, background, layers } = scene;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d', { alpha: false, willReadFrequently: true }) as Context;
  const outline = outlineOf(scene);
  context.fillStyle = background;
  if (outlines.get(canvas) !== outline) context.fillRect(0, 0, width, height);
  outlines.set(canvas, outline);
  for (const layer of layers) paintLayer(context, layer);
}

/** Has the code for a usual picture compiled while the page is still being built. */
export function warmUp(): void {
  const size = { width: 32, height: 2 };
  const picture = { data: new Uint8Array(256), planeSizes: [], reading: { format: 'YUYV', width: 42, height: 3 } };
  const layer = { picture, matrix: [0.75, 0, 0, 0.75, 0, 0], clip: { x: 0, y: 0, ...size } };
  draw(new OffscreenCanvas(1, 1), { ...size, background: 'black', layers: [layer] });
}
