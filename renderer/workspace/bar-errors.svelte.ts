import { Job } from './job.svelte';
import type { Sight } from './sight';

const LIVE_REST_MILLISECONDS = 1000;

/** While readings are compared and colour bars are in view: how far each pane's bars are from true. */
export class BarErrors {
  private readonly job = new Job<{ key: string; errors: (number | undefined)[] }>((took) =>
    this.sight.playback.isPaused ? 0 : Math.max(LIVE_REST_MILLISECONDS, 50 * took),
  );
  /** The errors are kept while only the frame changes. */
  private readonly key = $derived.by(() =>
    JSON.stringify([this.sight.source.opened?.epoch, this.sight.inspected.panes.map(({ reading }) => reading)]),
  );
  /** In 8-bit steps, pane by pane. */
  readonly errors = $derived.by(() => (this.job.value?.key === this.key ? this.job.value.errors : []));

  constructor(private readonly sight: Sight) {}

  /** Call from an effect. */
  follow(): void {
    const { frames, inspected, crew } = this.sight;
    const { panes } = inspected;
    if (panes.length < 2) return;
    const { key } = this;
    const pictures = panes.map(({ raster }) => raster?.picture);
    this.job.request(frames.steady, async () => ({ key, errors: await crew.analyst.call('barErrors', pictures) }));
  }
}
