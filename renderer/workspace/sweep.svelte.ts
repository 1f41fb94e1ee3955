import type { SweepProgress } from '../../core/bridge/measure-commands';
import type { Rect } from '../../core/formats/byte-map';
import type { MeasuredSource } from '../../core/measure/saved';
import type { ReadingChanges } from '../../core/model/reading';
import type { Sight } from './sight';

/** The sweep of a camera's exposure, for photon transfer. The capture thread runs it. */
export class Sweep {
  /** Present while it runs. */
  progress = $state.raw<SweepProgress>();

  constructor(private readonly sight: Pick<Sight, 'call' | 'source'>) {}

  async run(changes: ReadingChanges, region: Rect | undefined): Promise<MeasuredSource> {
    const { call, source } = this.sight;
    this.progress = { done: 0, total: 0 };
    source.expectFrames();
    try {
      return await call('sweep', changes, region);
    } finally {
      this.progress = undefined;
      source.controlsVersion++;
    }
  }

  advance(progress: SweepProgress): void {
    if (this.progress) this.progress = progress;
  }

  stop(): void {
    if (this.progress) this.sight.call('stopSweep').catch(() => undefined);
  }
}
