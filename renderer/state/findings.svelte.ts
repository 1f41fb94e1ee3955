import { frameFindings } from '../../core/analysis/frame-findings';
import { paceFindings } from '../../core/analysis/timing';
import { inOrder } from '../../core/diagnosis/diagnose';
import { sentence } from '../../core/failure';
import { finding, type Finding } from '../../core/finding';
import { formatOf } from '../../core/formats/table';
import { counted } from '../../core/numbers';
import { analyst } from '../workers/pool';
import { frames } from './frames.svelte';
import { Job } from './job.svelte';
import { inspected } from './panes.svelte';
import { playback } from './playback.svelte';
import { source } from './source.svelte';

const LIVE_REST_MILLISECONDS = 2500;

/** The diagnosis that runs by itself. */
class Findings {
  private readonly content = new Job<{ key: string; found: Finding[] }>((took) =>
    playback.isPaused ? 0 : Math.max(LIVE_REST_MILLISECONDS, 20 * took),
  );
  /** Findings about content are kept while only the frame changes. */
  private readonly key = $derived(JSON.stringify([source.opened?.epoch, inspected.main?.reading]));

  readonly list = $derived.by((): Finding[] => {
    const [{ steady }, { main }, { info, status }] = [frames, inspected, source];
    const faults = status
      ? [
          status.pace.flagged && `${counted(status.pace.flagged, 'frame')} flagged as errors`,
          status.pace.empty && counted(status.pace.empty, 'empty frame'),
        ].filter(Boolean)
      : [];
    const note = main && !main.problem && formatOf(main.reading.format).note;
    return inOrder([
      ...(info?.findings ?? []),
      ...(main?.problem
        ? [finding('error', main.problem.code, sentence(main.problem))]
        : steady && main
          ? frameFindings(
              steady.frame,
              main.reading,
              main.raster?.picture.data === steady.frame.data ? undefined : steady.decoded,
            )
          : []),
      ...(status ? paceFindings(status.pace, info?.device && info.fps) : []),
      ...(faults.length > 0 ? [finding('warning', 'faulty-frames', `So far: ${faults.join(' and ')}.`)] : []),
      ...(this.content.value?.key === this.key ? this.content.value.found : []),
      ...(note ? [finding('note', 'format-note', note)] : []),
    ]);
  });

  /** Call from an effect. */
  examine(): void {
    const [{ steady, earlier }, { main }, { key }] = [frames, inspected, this];
    if (!steady || !main?.raster || main.problem) return;
    const [{ picture }, before] = [main.raster, earlier.find(({ index }) => index !== steady.index)];
    const isDecoded = picture.data !== steady.frame.data;
    const backed = { leases: [...steady.leases, ...(before?.leases ?? [])] };
    this.content.request(backed, async () => ({
      key,
      found: await analyst.call('diagnose', picture, isDecoded, (isDecoded ? before?.decoded : before?.frame)?.data),
    }));
  }
}

export const findings = new Findings();
