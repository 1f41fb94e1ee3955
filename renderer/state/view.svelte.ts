import type { ChannelStyle } from '../../core/decode/channel-view';
import type { Rect } from '../../core/formats/byte-map';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const ALL_CHANNELS = '*';

/** How the panes are looked at. They all share it, which is what links them. */
class View {
  /** Screen pixels for each of the picture's, and the point at each pane's centre. Absent to fit. */
  focus = $state.raw<Point & { zoom: number }>();
  /** What fitting comes to at present. */
  fitted = $state.raw({ x: 0, y: 0, zoom: 1 });
  /** In the screen's own pixels. */
  stage = $state.raw({ width: 1, height: 1 });
  turns = $state(0);
  flipsAcross = $state(false);
  flipsDown = $state(false);
  /** A channel's name, `ALL_CHANNELS`, or empty for the colours. */
  channel = $state('');
  style = $state.raw<ChannelStyle>({});
  showsPadding = $state(false);
  zebra = $state(false);
  peaking = $state(false);
  wipe = $state(0.5);
  gain = $state(8);

  hovered = $state.raw<Point>();
  /** The pane that the probe reads. */
  hoveredPane = $state(0);
  pinned = $state.raw<Point>();
  region = $state.raw<Rect>();
  /** The pixels of the byte that the hex view points at. */
  marked = $state.raw<readonly Rect[]>([]);

  readonly probed = $derived(this.hovered ?? this.pinned);
  readonly current = $derived(this.focus ?? this.fitted);

  /** `around` stays where it is on the screen. */
  zoomTo(
    wanted: number,
    around: Point = this.pinned ? { x: this.pinned.x + 0.5, y: this.pinned.y + 0.5 } : this.current,
  ): void {
    const { x, y, zoom: before } = this.current;
    const zoom = Math.min(64 * devicePixelRatio, Math.max(Math.min(1, this.fitted.zoom) / 2, wanted));
    this.focus = {
      zoom,
      x: around.x + ((x - around.x) * before) / zoom,
      y: around.y + ((y - around.y) * before) / zoom,
    };
  }

  /** To the next power of two. */
  stepZoom(direction: 1 | -1): void {
    const power = Math.log2(this.current.zoom);
    this.zoomTo(2 ** (direction > 0 ? Math.floor(power + 1.01) : Math.ceil(power - 1.01)));
  }

  restart(): void {
    [this.focus, this.hovered, this.pinned, this.region, this.marked, this.channel, this.style] = [
      undefined,
      undefined,
      undefined,
      undefined,
      [],
      '',
      {},
    ];
  }
}

export const view = new View();
