/** Records a source from start to finish. */
import { Failure } from '../../core/failure';
import { finding, type Finding } from '../../core/finding';
import { withoutUndefined, type ReadingChanges } from '../../core/reading';
import type { RecordingTotals, SourceInfo } from '../../core/source';
import type { ExportJob } from '../export';
import { walkFrames, type FrameRange } from '../frames';
import { checkWritable, openSink, type Sink, type SinkOptions } from '../sink';
import { isCamera } from '../sources/open';
import type { Source } from '../sources/source';
import { Recorder, type RecordingLimits } from './recorder';
import { isFaulty } from './tally';

export interface RecordJob extends SinkOptions {
  readonly output: string;
  readonly changes: ReadingChanges;
  readonly stop: AbortSignal;
  readonly range?: FrameRange;
  readonly limits?: RecordingLimits;
  readonly compress?: boolean;
  /** Holds this many seconds, and starts the file at the first faulty frame or when stopped. */
  readonly preRoll?: number;
  onFrame?(recorder: Recorder, sink?: Sink): void;
  onFinding?(index: number, found: Finding): void;
}

export interface Recorded {
  readonly totals: RecordingTotals;
  /** What ended it early. The frames before are in the file. */
  readonly failure?: { error: unknown };
}

export async function record(source: Source, job: RecordJob): Promise<Recorded> {
  const { output, changes, stop, range = { first: 0, last: Infinity }, preRoll } = job;
  checkWritable(output, job);
  const recorder = new Recorder({ preRoll });
  let sink: Sink | undefined;
  // Not before the first frame, so that a camera that will not start leaves no file and spoils none.
  const begin = async (): Promise<void> =>
    recorder.writeTo((sink = await openSink(output, { inPlace: true, ...job })), job.limits, job.compress);
  let noted: SourceInfo | undefined;
  let failure: Recorded['failure'];
  recorder.noteReading({ ...source.info.savedChanges, ...withoutUndefined(changes) });
  try {
    if (isCamera(source)) {
      recorder.noteControls(source.controls());
      source.onControlsChange = (changed) => recorder.noteControls(changed);
    }
    for await (const item of walkFrames(source, { range, changes, decodes: false, stop })) {
      if (!item.frame) {
        job.onFinding?.(item.index, finding('error', 'skipped', `Left out: ${item.failure.message}`));
        continue;
      }
      if (!sink && (!preRoll || isFaulty(item.frame))) await begin();
      if (noted !== source.info) recorder.noteSource((noted = source.info));
      recorder.add(item);
      job.onFrame?.(recorder, sink);
      if (recorder.isDone) break;
      if (!isCamera(source)) await recorder.caughtUp();
    }
  } catch (error) {
    if (!noted) throw error;
    failure = { error };
  }
  if (!noted) throw new Failure('no-frames', 'It was stopped before a frame came', 'nothing was written');
  if (!sink) await begin();
  await recorder.finish().catch((error: unknown) => (failure = { error }));
  return { totals: recorder.totals, failure };
}

/** Copies a range into a new recording, which is taken away again unless all goes well. */
export async function trim(source: Source, job: ExportJob): Promise<RecordingTotals> {
  let sink: Sink | undefined;
  const onFrame = (recorder: Recorder, opened?: Sink): void => {
    sink = opened;
    job.onProgress?.(recorder.totals.frames);
  };
  const { totals, failure } = await record(source, { ...job, onFrame });
  if (!failure && (!job.stop.aborted || job.keepsWhenStopped)) return totals;
  await sink?.discard();
  throw failure?.error ?? new Failure('cancelled', 'The export was cancelled', 'no file was left');
}
