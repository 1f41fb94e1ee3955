import { probe } from '../../core/analysis/probe';
import { inspected } from './panes.svelte';
import { view } from './view.svelte';

/** The pixel under the pointer, or else the pinned one, in each pane. */
class Probed {
  readonly each = $derived(
    inspected.panes.map((pane) => {
      const [point, { raster }] = [view.probed, pane];
      return {
        pane,
        probe:
          point && raster && point.x < raster.width && point.y < raster.height
            ? probe(raster, point.x, point.y)
            : undefined,
      };
    }),
  );
  readonly current = $derived(this.each.at(view.hoveredPane) ?? this.each.at(0));
  readonly value = $derived(this.current?.probe);
}

export const probed = new Probed();
