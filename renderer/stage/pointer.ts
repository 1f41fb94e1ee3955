/** The mouse and the keys on the stage: probing, panning, zooming and selecting. */
import { clamp } from '../../core/common/numbers';
import type { Point } from '../workspace/links.svelte';
import type { View } from '../workspace/view.svelte';
import { matrixOf, type Tile } from './tiles';

const CLICK_SLACK = 3;
export const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export class StagePointer {
  private drag?: { tile: Tile; start: Point; from: Point; selects: boolean; hasMoved: boolean };

  constructor(
    private readonly view: View,
    private readonly tiles: () => readonly Tile[],
  ) {}

  down = (event: PointerEvent): void => {
    const tile = this.tileAt(event);
    if (!tile || event.button > 1) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.drag = {
      tile,
      start: { x: event.offsetX, y: event.offsetY },
      from: this.inPicture(tile, event),
      selects: event.shiftKey,
      hasMoved: false,
    };
  };

  move = (event: PointerEvent): void => {
    const { drag } = this;
    if (!drag) return this.hover(event);
    drag.hasMoved ||= Math.hypot(event.offsetX - drag.start.x, event.offsetY - drag.start.y) > CLICK_SLACK;
    if (!drag.hasMoved) return;
    const to = this.inPicture(drag.tile, event);
    if (drag.selects) {
      const a = this.pixelOf(drag.tile, drag.from);
      const b = this.pixelOf(drag.tile, to);
      this.view.region = {
        x: Math.min(a.x, b.x),
        y: Math.min(a.y, b.y),
        width: Math.abs(a.x - b.x) + 1,
        height: Math.abs(a.y - b.y) + 1,
      };
    } else
      this.view.focus = {
        ...this.view.current,
        x: this.view.current.x + drag.from.x - to.x,
        y: this.view.current.y + drag.from.y - to.y,
      };
  };

  up = (event: PointerEvent): void => {
    const isClick = this.drag && !this.drag.hasMoved;
    this.drag = undefined;
    this.hover(event);
    if (isClick) this.view.pinned = this.view.hovered;
  };

  leave = (): void => (this.view.hovered = undefined);

  wheel = (event: WheelEvent): void => {
    const tile = this.tileAt(event);
    event.preventDefault();
    if (tile) this.view.zoomTo(this.view.current.zoom * 2 ** (-event.deltaY / 300), this.inPicture(tile, event));
  };

  /** Arrows move the probe, by ten with Alt; with Shift they grow a region from it. The view follows. */
  key = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    const [tile] = this.tiles();
    if (!arrow || !tile) return;
    event.preventDefault();
    const from = this.view.pinned ?? this.view.current;
    const step = event.altKey ? 10 : 1;
    const to = this.pixelOf(tile, { x: from.x + step * arrow.x, y: from.y + step * arrow.y });
    this.view.pinned = to;
    this.view.hovered = undefined;
    const { x, y } = this.view.region ?? this.pixelOf(tile, from);
    if (event.shiftKey)
      this.view.region = {
        x: Math.min(x, to.x),
        y: Math.min(y, to.y),
        width: Math.abs(to.x - x) + 1,
        height: Math.abs(to.y - y) + 1,
      };
    const reach = Math.min(tile.area.width, tile.area.height) / 2 / this.view.current.zoom - 1;
    if (this.view.focus)
      this.view.focus = {
        ...this.view.focus,
        x: clamp(this.view.focus.x, to.x - reach, to.x + reach),
        y: clamp(this.view.focus.y, to.y - reach, to.y + reach),
      };
  };

  private hover(event: MouseEvent): void {
    const tile = this.tileAt(event);
    const point = tile && this.inPicture(tile, event);
    const pixel = tile && point && this.pixelOf(tile, point);
    if (!tile || !point || pixel?.x !== Math.floor(point.x) || pixel.y !== Math.floor(point.y)) return this.leave();
    this.view.hoveredPane = tile.paneIndex;
    if (this.view.hovered?.x !== pixel.x || this.view.hovered.y !== pixel.y) this.view.hovered = pixel;
  }

  private tileAt({ offsetX, offsetY }: MouseEvent): Tile | undefined {
    const x = offsetX * devicePixelRatio;
    const y = offsetY * devicePixelRatio;
    return this.tiles().find(
      ({ clip, raster }) => raster && x >= clip.x && x < clip.x + clip.width && y >= clip.y && y < clip.y + clip.height,
    );
  }

  private inPicture(tile: Tile, { offsetX, offsetY }: MouseEvent): Point {
    return matrixOf(this.view, tile, this.view.current)
      .inverse()
      .transformPoint({ x: offsetX * devicePixelRatio + 0.01, y: offsetY * devicePixelRatio + 0.01 });
  }

  private pixelOf({ pane: { raster } }: Tile, { x, y }: Point): Point {
    return {
      x: clamp(Math.floor(x), 0, (raster?.width ?? 1) - 1),
      y: clamp(Math.floor(y), 0, (raster?.height ?? 1) - 1),
    };
  }
}
