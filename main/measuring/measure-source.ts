/** Feeds a source's sound frames to a measurement. */
import { codecNameOf } from '../../core/codecs/registry';
import { changedModeFinding, damagedFramesFinding } from '../../core/diagnosis/measuring/conditions';
import type { Circumstances, Measurement, Shot } from '../../core/measure/measurement';
import { Run } from '../../core/measure/run';
import type { MeasuredSource } from '../../core/measure/saved';
import { SETTLING_FRAMES, soundShot } from '../../core/measure/sound-shot';
import type { Finding } from '../../core/model/finding';
import type { ReadingChanges } from '../../core/model/reading';
import { evidenceOf } from '../checking/stream-watch';
import { isCamera } from '../sources/open';
import type { Source } from '../sources/source';
import { readingOf, walkFrames, type FrameRange, type Unreadable, type Walked } from '../sources/walk';

/** Sound frames that have not come after this many times their number never will. */
const MOST_TRIES = 4;

export interface MeasureJob extends Pick<Circumstances, 'region' | 'corners' | 'fps'> {
  /** By default all of a file, and as many of a camera's next as the measurement usually takes. */
  readonly range?: FrameRange;
  readonly changes: ReadingChanges;
  readonly stop: AbortSignal;
  onFrame?(frames: number, glance?: string): void;
}

/** Undefined for a frame that is damaged. */
export const shotOf = (item: Walked | Unreadable): Shot | undefined => item.frame && soundShot(item);

export async function circumstancesOf(source: Source, job: Omit<MeasureJob, 'stop'>): Promise<Circumstances> {
  if (isCamera(source)) await source.useControls((board) => board.list());
  const { region, corners, fps, changes } = job;
  return {
    region,
    corners,
    fps: isCamera(source) ? (source.info.fps ?? fps) : (fps ?? source.info.fps),
    controls: evidenceOf(source)?.controls,
    isCompressed: codecNameOf(readingOf(source, changes)) !== undefined,
  };
}

export async function measureSource<Result>(
  source: Source,
  measurement: Measurement<Result>,
  job: MeasureJob,
): Promise<MeasuredSource<Result>> {
  const { changes, stop } = job;
  const { first, last } = job.range ?? { first: 0, last: isCamera(source) ? measurement.frames.usual - 1 : Infinity };
  const wanted = last - first + 1;
  const start = first + SETTLING_FRAMES;
  const range = isCamera(source) ? { first: start, last: start + MOST_TRIES * wanted } : { first, last };
  const run = new Run(measurement, await circumstancesOf(source, job));
  const leftOut: Finding[] = [];
  let damaged = 0;
  let failure;
  for await (const item of walkFrames(source, { range, changes, decodes: true, stop })) {
    const shot = shotOf(item);
    failure ??= item.failure;
    if (!shot) {
      damaged++;
    } else if (!run.add(shot)) {
      leftOut.push(changedModeFinding(item.index));
      break;
    }
    job.onFrame?.(run.frames, run.glance());
    if (run.frames >= wanted) break;
  }
  if (run.frames === 0 && failure) throw failure;
  if (damaged > 0) leftOut.push(damagedFramesFinding(damaged));
  const { result, findings } = run.read();
  return { result, frames: run.frames, findings: [...leftOut, ...findings] };
}
