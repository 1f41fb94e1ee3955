/** Records a source from start to finish. */
import { setTimeout as sleep } from 'node:timers/promises';
import { notRecordedFinding } from '../../core/diagnosis/reports/own-work';
import { attempt, Failure, findingOf, problemOf } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { withoutUndefined, type ReadingChanges } from '../../core/model/reading';
import type { RecordingTotals, SourceInfo } from '../../core/model/source';
import { evidenceOf, StreamWatch } from '../checking/stream-watch';
import { walkFrames, type FrameRange } from '../sources/walk';
import { checkWritable, openSink, type Sink, type SinkOptions } from '../storage/sink';
import type { Camera } from '../sources/camera/camera';
import { isCamera } from '../sources/open';
import type { Source } from '../sources/source';
import { Recorder, type RecordingLimits } from './recorder';

/** How long the start of a recording waits for any one control. */
const CONTROL_MILLISECONDS = 2000;

export interface RecordJob extends SinkOptions {
  readonly output: string;
  readonly changes: ReadingChanges;
  readonly stop: AbortSignal;
  readonly range?: FrameRange;
  readonly limits?: RecordingLimits;
  readonly compress?: boolean;
  /** Holds this many seconds, and starts the file at the first bad frame or when stopped. */
  readonly preRoll?: number;
  onFrame?(recorder: Recorder, sink?: Sink): void;
  onFinding?(index: number, found: Finding): void;
}

export interface Recorded {
  readonly totals: RecordingTotals;
  /** What went wrong with a camera's stream, and why. */
  readonly findings: readonly Finding[];
  /** What ended it early. The frames before are in the file. */
  readonly failure?: { error: unknown };
}

/** Runs beside the stream. */
async function followControls(camera: Camera, recorder: Recorder): Promise<void> {
  const listed = await attempt(() => camera.useControls((board) => board.list()));
  if ('problem' in listed) return;
  recorder.noteControls(listed.value);
  // In case the recording is cut short.
  recorder.noteSource(camera.info, camera.evidence());
  camera.onControlsChange = (changed) => recorder.noteControls(changed);
}

async function untilDoneOrStuck(listing: Promise<void>, camera: Camera): Promise<void> {
  const done = listing.then(() => true);
  for (;;) {
    const before = camera.knownControls.length;
    const isDone = await Promise.race([done, sleep(CONTROL_MILLISECONDS, false, { ref: false })]);
    if (isDone || camera.knownControls.length === before) return;
  }
}

export async function record(source: Source, job: RecordJob): Promise<Recorded> {
  checkWritable(job.output, job);
  const watch = new StreamWatch(source, isCamera(source));
  try {
    const whole = source.isLive || job.range ? undefined : source.unedited?.();
    return await recordWatched(whole ?? source, job, watch);
  } finally {
    watch.close();
  }
}

async function recordWatched(source: Source, job: RecordJob, watch: StreamWatch): Promise<Recorded> {
  const { output, changes, stop, range = { first: 0, last: Infinity }, preRoll } = job;
  const recorder = new Recorder({ preRoll, isLive: source.isLive });
  let sink: Sink | undefined;
  // Not before the first frame, so that a camera that will not start leaves no file and spoils none.
  const begin = async (): Promise<void> => {
    sink = await openSink(output, { inPlace: true, ...job });
    recorder.writeTo(sink, job.limits, job.compress);
  };
  let isDue = !preRoll;
  let noted: SourceInfo | undefined;
  let listing: Promise<void> | undefined;
  let failure: Recorded['failure'];
  watch.onBad = () => (isDue = true);
  recorder.noteReading({ ...source.info.savedChanges, ...withoutUndefined(changes) });
  // A webcam's are read after its first frame, since a control that hangs would hold up its start.
  if (isCamera(source) && source.device.identity.driver !== 'uvcvideo') {
    listing = followControls(source, recorder);
    await untilDoneOrStuck(listing, source);
  }
  try {
    for await (const item of walkFrames(source, { range, changes, decodes: false, stop, lend: recorder.lend })) {
      if (!item.frame) {
        job.onFinding?.(item.index, notRecordedFinding(item.failure.problem));
        continue;
      }
      if (recorder.endsBefore(item.frame)) break;
      const isDamaged = watch.add(item);
      if (!sink && isDue) await begin();
      // A bus capture's info also changes with each mark, which is not worth a note.
      const isNews = source.isLive ? noted !== source.info : noted?.findings.length !== source.info.findings.length;
      if (isNews) recorder.noteSource(source.info, evidenceOf(source));
      noted = source.info;
      recorder.add(item, isDamaged);
      if (isCamera(source)) listing ??= followControls(source, recorder);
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
  await listing;
  await watch.settled();
  const evidence = isCamera(source) ? source.evidence() : undefined;
  if (evidence) recorder.noteSource(source.info, evidence, failure && findingOf(problemOf(failure.error)));
  await recorder.finish().catch((error: unknown) => (failure = { error }));
  const { totals } = recorder;
  if (preRoll) watch.tally.keepLast(totals.frames + totals.lost, totals.seconds);
  return { totals, findings: evidence ? watch.findings(evidence) : [], failure };
}

interface TrimJob extends RecordJob {
  /** Stopping keeps what was written. */
  readonly keepsWhenStopped?: boolean;
  onProgress?(frames: number): void;
}

/** Copies a range into a new recording, which is taken away again unless all goes well. */
export async function trim(source: Source, job: TrimJob): Promise<RecordingTotals> {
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
