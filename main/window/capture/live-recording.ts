import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { RecordingOptions } from '../../../core/bridge/bridge';
import { attempt, failureOf, findingOf, problemOf, type Problem } from '../../../core/model/failure';
import { typedName } from '../../../core/formats/names';
import { Turns } from '../../../core/common/turns';
import type { ReadingChanges } from '../../../core/model/reading';
import { sizeText, type Control, type SourceInfo } from '../../../core/model/source';
import { evidenceOf } from '../../checking/stream-watch';
import { withFile } from '../../storage/file-errors';
import { Recorder } from '../../recording/recorder';
import { openSink, type Sink } from '../../storage/sink';
import { isCamera } from '../../sources/open';
import type { Delivery, LiveSource } from '../../sources/source';
import type { Emit } from '../thread';

/** Like `2026-01-31_14.05.09.123_video0_YUYV_1280x720.mcap`. */
function fileName({ claim, kind, device }: SourceInfo): string {
  const now = new Date();
  const local = new Date(now.getTime() - 60_000 * now.getTimezoneOffset());
  const time = local.toISOString().slice(0, 23).replace('T', '_').replaceAll(':', '.');
  const node = kind === 'device' && device ? basename(device.path) : kind;
  const names = [node, typedName(claim.format), sizeText(claim)].map((name) => name.replace(/[^\w-]/g, '_'));
  return `${time}_${names.join('_')}.mcap`;
}

/** Two sources of one kind may start within a millisecond. */
async function createFile(folder: string, info: SourceInfo): Promise<{ path: string; sink: Sink }> {
  withFile(folder, 'write', () => mkdirSync(folder, { recursive: true }));
  for (;;) {
    const path = join(folder, fileName(info));
    const outcome = await attempt(() => openSink(path, { inPlace: true }));
    if ('value' in outcome) return { path, sink: outcome.value };
    if (outcome.problem.code !== 'file-exists') throw failureOf(outcome.problem);
  }
}

/** The window's record button and pre-roll, for one live source. */
export class LiveRecording {
  private recorder?: Recorder;
  private noted?: SourceInfo;
  private file?: { path: string; sink: Sink };
  /** Starting and stopping happen in the order asked. */
  private readonly turns = new Turns();
  private isTriggered = false;
  private changes: ReadingChanges = {};

  constructor(
    private readonly source: LiveSource,
    private readonly emit: Emit,
    private readonly settings: () => { options: RecordingOptions; folder: string },
  ) {}

  get wantsFrames(): boolean {
    return this.recorder !== undefined || !!this.settings().options.preRoll;
  }

  get isWriting(): boolean {
    return this.file !== undefined;
  }

  add(delivery: Delivery, isDamaged: boolean | Promise<boolean>): void {
    const { source } = this;
    if (this.settings().options.preRoll) this.recorder ??= this.createRecorder();
    const { recorder } = this;
    if (!recorder) return;
    if (this.noted !== source.info) recorder.noteSource(source.info, evidenceOf(source));
    this.noted = source.info;
    recorder.add(delivery, isDamaged);
    if (recorder.isDone) void this.stop();
  }

  /** Hears of each bad frame. The first may start the recording. */
  trigger(): void {
    const { preRoll, onError } = this.settings().options;
    if (!preRoll || !onError || this.isTriggered) return;
    this.isTriggered = true;
    this.start().catch((error: unknown) => this.emit({ type: 'recorded', problem: problemOf(error) }));
  }

  /** For sources that can wait for the disk. */
  async caughtUp(): Promise<void> {
    await this.recorder?.caughtUp();
  }

  noteReading(changes: ReadingChanges): void {
    this.recorder?.noteReading(changes);
    this.changes = changes;
  }

  noteControls(changed: readonly Control[]): void {
    this.recorder?.noteControls(changed);
  }

  /** Drops a pre-roll that was held under other options. */
  rearm(): void {
    if (this.file) return;
    this.recorder = undefined;
    this.isTriggered = false;
  }

  start(): Promise<void> {
    return this.turns.take(async () => {
      if (this.file) return;
      const { options, folder } = this.settings();
      const recorder = this.recorder ?? this.createRecorder();
      this.recorder = recorder;
      this.file = await createFile(folder, this.source.info);
      // A change of options may have dropped it meanwhile.
      this.recorder = recorder;
      recorder.writeTo(this.file.sink, options, options.compress);
      await this.report();
    });
  }

  /** `ending` is what stopped the stream. */
  stop(ending?: Problem): Promise<void> {
    return this.turns.take(async () => {
      const { recorder, file } = this;
      if (!recorder || !file) return;
      this.recorder = undefined;
      this.file = undefined;
      if (isCamera(this.source))
        recorder.noteSource(this.source.info, this.source.evidence(), ending && findingOf(ending));
      const outcome = await attempt(() => recorder.finish());
      const { totals } = recorder;
      if (totals.frames === 0) await file.sink.discard();
      this.emit({
        type: 'recorded',
        ...(totals.frames > 0 && { path: file.path, totals }),
        ...('problem' in outcome && outcome),
      });
    });
  }

  async report(): Promise<void> {
    const { recorder, file } = this;
    const freeBytes = (await file?.sink.freeBytes()) ?? 0;
    if (recorder && file && file === this.file)
      this.emit({ type: 'recording', status: { path: file.path, totals: recorder.totals, freeBytes } });
  }

  private createRecorder(): Recorder {
    const recorder = new Recorder({ preRoll: this.settings().options.preRoll, isLive: true });
    this.noted = undefined;
    recorder.noteReading(this.changes);
    if (isCamera(this.source)) recorder.noteControls(this.source.knownControls);
    return recorder;
  }
}
