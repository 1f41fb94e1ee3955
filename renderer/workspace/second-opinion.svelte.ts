import { besideSecondOpinion } from '../../core/diagnosis/dump/consequences';
import type { Finding } from '../../core/model/finding';
import { Job } from './job.svelte';
import type { Sight } from './sight';

/** The guesser's view of a raw dump, as `planescope check` has it. It is asked once for each reading. */
export class SecondOpinion {
  private readonly job = new Job<{ key: string; better?: Finding }>();
  private askedFor?: string;

  constructor(private readonly sight: Sight) {}

  /** `key` stands for the source and its reading, and `found` is what a frame showed under them. */
  ask(key: string, found: readonly Finding[]): void {
    const { readings, call } = this.sight;
    if (!this.isDump || key === this.askedFor) return;
    this.askedFor = key;
    const { changes } = readings;
    this.job.request(undefined, async () => ({ key, better: await call('secondOpinion', changes, found) }));
  }

  beside(key: string, found: readonly Finding[]): readonly Finding[] {
    const reading = this.sight.inspected.main?.reading;
    const { value } = this.job;
    return this.isDump && reading && value?.key === key ? besideSecondOpinion(reading, value.better, found) : found;
  }

  private get isDump(): boolean {
    const { isStored, info } = this.sight.source;
    return isStored && info?.isHeaderless === true;
  }
}
