import { lightened, MOST_MAPS, MOST_PROFILES, timedProfile, type TimedProfile } from '../../core/diagnosis/run/subject';
import type { Finding } from '../../core/model/finding';
import { isFlagged } from '../../core/model/frame';
import type { Evidence } from '../../core/model/evidence';
import { Job } from './job.svelte';
import type { Shown } from './shown';
import type { Sight } from './sight';

const REST_MILLISECONDS = 2000;

async function evidenceNow({ source, call }: Sight): Promise<Evidence | undefined> {
  const { device, evidence } = source.info ?? {};
  if (!source.isCamera || !device) return evidence;
  const controls = (await call('controls')).map(({ id, name, value, problem }) => {
    return { id, name, problem, value: typeof value === 'number' ? value : undefined };
  });
  return { path: device.path, driver: device.driver, kernel: device.kernel, controls };
}

async function judge(sight: Sight, profiles: TimedProfile[]): Promise<Finding[]> {
  const { analyst } = sight.crew;
  // Repeats are found where two frames' bytes are at hand.
  const run = { frames: profiles.length, repeats: 0, profiles: lightened(profiles), fps: sight.source.info?.fps };
  const found = await analyst.call('diagnoseRun', run);
  return found.length > 0 ? analyst.call('diagnoseRun', { ...run, evidence: await evidenceNow(sight) }) : [];
}

/** Watches the frames that are shown for bands, and for brightness that alternates. */
export class Banding {
  private readonly job = new Job<{ key: string; found: Finding[] }>(() => REST_MILLISECONDS);
  /** After a control has changed, earlier frames say nothing. */
  private readonly key = $derived.by(() => `${this.sight.source.opened?.epoch} ${this.sight.source.controlsVersion}`);
  private run = { key: '', index: -1, profiles: new Array<TimedProfile>() };
  /** A judgement looks at the maps of only the newest frames, so none are made while it rests. */
  private restsUntil = 0;
  private mapsInRow = 0;

  readonly found = $derived(this.job.value?.key === this.key ? this.job.value.found : []);

  constructor(private readonly sight: Sight) {}

  /** Call from an effect. */
  follow(): void {
    const { key } = this;
    const { shown } = this.sight.frames;
    if (!shown || shown.index === this.run.index || shown.decoded?.lacksReference || isFlagged(shown.frame)) return;
    const { timestamp } = shown.frame;
    const isNext = timestamp ? shown.index > this.run.index : shown.index === this.run.index + 1;
    const earlier = key === this.run.key && isNext ? this.run.profiles.slice(1 - MOST_PROFILES) : [];
    const hasBrokenOff = earlier.length === 0;
    if (hasBrokenOff || this.sight.playback.isPaused) this.restsUntil = 0;
    const isResting = performance.now() < this.restsUntil;
    const profile = this.profileOf(shown, !isResting);
    const profiles = profile ? [...earlier, profile] : earlier;
    this.run = { key, index: shown.index, profiles };
    if (isResting) this.mapsInRow = 0;
    else this.mapsInRow++;
    if (this.mapsInRow < Math.min(MOST_MAPS, profiles.length)) return;
    if (profiles.length >= MOST_MAPS) this.restsUntil = performance.now() + REST_MILLISECONDS;
    this.job.request(undefined, async () => ({ key, found: await judge(this.sight, profiles) }));
  }

  private profileOf(shown: Shown, isMapped: boolean): TimedProfile | undefined {
    const { raster, problem, shrink = 1 } = this.sight.inspected.staged.at(0) ?? {};
    const profile = raster && !problem ? timedProfile(raster, shown.frame.timestamp, isMapped) : undefined;
    return raster && profile && { ...profile, height: shrink * raster.reading.height };
  }
}
