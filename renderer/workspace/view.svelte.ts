import type { ChannelStyle } from '../../core/decode/channel-view';
import type { Rect } from '../../core/formats/byte-map';
import { Aim, Pointing, type Focus, type Links, type Point } from './links.svelte';

export const ALL_CHANNELS = '*';

/** How the panes are looked at. They all share it, which is what links them. */
export class View {
  /** What fitting comes to at present. */
  fitted = $state.raw<Focus>({ x: 0, y: 0, zoom: 1 });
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

  /** The pane that the probe reads. */
  hoveredPane = $state(0);
  /** The pixels of the byte that the hex view points at. */
  marked = $state.raw<readonly Rect[]>([]);

  readonly probed = $derived(this.hovered ?? this.pinned);
  readonly current = $derived(this.focus ?? this.fitted);

  private readonly own = { aim: new Aim(), pointing: new Pointing() };
  private readonly aim = $derived.by(() => this.links.aim ?? this.own.aim);
  private readonly pointing = $derived.by(() => this.links.pointing ?? this.own.pointing);

  constructor(private readonly links: Links) {}

  get focus(): Focus | undefined {
    return this.aim.focus;
  }

  set focus(focus: Focus | undefined) {
    this.aim.focus = focus;
  }

  get hovered(): Point | undefined {
    return this.pointing.hovered;
  }

  set hovered(point: Point | undefined) {
    this.pointing.hovered = point;
  }

  get pinned(): Point | undefined {
    return this.pointing.pinned;
  }

  set pinned(point: Point | undefined) {
    this.pointing.pinned = point;
  }

  get region(): Rect | undefined {
    return this.pointing.region;
  }

  set region(rect: Rect | undefined) {
    this.pointing.region = rect;
  }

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

  /** For a new source. What is linked belongs to the others too, and stays. */
  restart(): void {
    const { aim, pointing } = this.own;
    aim.focus = undefined;
    pointing.hovered = undefined;
    pointing.pinned = undefined;
    pointing.region = undefined;
    this.marked = [];
    this.channel = '';
    this.style = {};
  }
}
