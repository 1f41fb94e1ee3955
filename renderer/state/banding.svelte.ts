import { rowProfile } from '../../core/analysis/row-profile';
import { MOST_BANDING_FRAMES, type TimedProfile } from '../../core/diagnosis/banding';
import type { Finding } from '../../core/model/finding';
import { isFlagged } from '../../core/model/frame';
import type { Evidence } from '../../core/model/evidence';
import { call } from '../bridge';
import { analyst } from '../workers/pool';
import { frames } from './frames.svelte';
import { Job } from './job.svelte';
import { panesOf } from './panes.svelte';
import { source } from './source.svelte';

const REST_MILLISECONDS = 2000;

async function evidenceNow(): Promise<Evidence | undefined> {
  const { device, evidence } = source.info ?? {};
  if (!source.isCamera || !device) return evidence;
  const controls = (await call('controls')).map(({ id, name, value, problem }) => {
    return { id, name, problem, value: typeof value === 'number' ? value : undefined };
  });
  return { path: device.path, driver: device.driver, kernel: device.kernel, controls };
}

async function judge(profiles: TimedProfile[]): Promise<Finding[]> {
  const fps = source.info?.fps;
  const found = await analyst.call('banding', profiles, undefined, fps);
  return found.length > 0 ? analyst.call('banding', profiles, await evidenceNow(), fps) : [];
}

/** Watches the frames that are shown for rolling bands. */
class Banding {
  private readonly job = new Job<{ key: string; found: Finding[] }>(() => REST_MILLISECONDS);
  /** After a control has changed, earlier frames say nothing. */
  private readonly key = $derived(`${source.opened?.epoch} ${source.controlsVersion}`);
  private run = { key: '', index: -1, profiles: new Array<TimedProfile>() };

  readonly found = $derived(this.job.value?.key === this.key ? this.job.value.found : []);

  /** Call from an effect. */
  follow(): void {
    const { key } = this;
    const { shown } = frames;
    if (!shown || shown.index === this.run.index || shown.decoded?.lacksReference || isFlagged(shown.frame)) return;
    const { timestamp } = shown.frame;
    const isNext = timestamp ? shown.index > this.run.index : shown.index === this.run.index + 1;
    const earlier = key === this.run.key && isNext ? this.run.profiles.slice(1 - MOST_BANDING_FRAMES) : [];
    const pane = panesOf(shown).at(0);
    const profile = pane?.raster && !pane.problem && rowProfile(pane.raster);
    const profiles = profile ? [...earlier, { profile, timestamp }] : earlier;
    this.run = { key, index: shown.index, profiles };
    this.job.request(undefined, async () => ({ key, found: await judge(profiles) }));
  }
}

export const banding = new Banding();
