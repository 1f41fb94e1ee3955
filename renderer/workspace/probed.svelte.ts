import { probe, type Probe } from '../../core/analysis/probe';
import type { Inspected, Pane } from './panes.svelte';
import type { View } from './view.svelte';

/** The pixel under the pointer, or else the pinned one, in each pane. */
export class Probed {
  readonly each = $derived.by(() => this.inspected.panes.map((pane) => ({ pane, probe: this.probeOf(pane) })));
  readonly current = $derived.by(() => this.each.at(this.view.hoveredPane) ?? this.each.at(0));
  readonly value = $derived(this.current?.probe);
  /** Like "120,80  Y 235 U 128 V 128 → 255 255 255". */
  readonly text = $derived.by(() => {
    if (!this.value) return undefined;
    const { x, y, rgb, samples, noData } = this.value;
    const stored = samples.map(
      ({ component, channel, value, text }) => `${channel ?? component} ${value === null ? '–' : text}`,
    );
    return `${x},${y} \u00a0${stored.join(' ')} → ${noData ? 'no data' : (rgb?.join(' ') ?? 'missing')}`;
  });

  constructor(
    private readonly inspected: Inspected,
    private readonly view: View,
  ) {}

  private probeOf({ raster }: Pane): Probe | undefined {
    const point = this.view.probed;
    const isInside = point && raster && point.x < raster.width && point.y < raster.height;
    return isInside ? probe(raster, point.x, point.y) : undefined;
  }
}
