import { setTimeout as sleep } from 'node:timers/promises';
import { Timing, type Beat } from '../../core/analysis/timing';
import type { Commands, FrameNotice, Opened, RecordingOptions } from '../../core/bridge';
import { Failure, problemOf } from '../../core/failure';
import { infoOf } from '../../core/frame';
import type { ReadingChanges } from '../../core/reading';
import type { Control, DeviceEntry, IoctlRecord, ModeRequest, Modes, SourceInfo } from '../../core/source';
import { applyControls, defaultValues, setControl, storedValues } from '../../native/controls';
import type { Device } from '../../native/device';
import { listDevices } from '../../native/discovery';
import { modesOf } from '../../native/modes';
import { canCapture, systemKernel } from '../../native/system';
import type { Camera } from '../sources/camera';
import { isCamera, openSource, type OpenRequest } from '../sources/open';
import type { Delivery, Source } from '../sources/source';
import { LiveRecording } from './live-recording';
import { LiveRun } from './live-run';
import type { RingWriter } from './ring';
import type { Emit } from './thread';

const REPLUG_MILLISECONDS = 1000;
const PACING_FRAMES = 300;

interface Current {
  readonly source: Source;
  readonly paths: readonly string[];
  /** Signalled when the source is closed. */
  readonly closed: AbortSignal;
  readonly recording?: LiveRecording;
  changes: ReadingChanges;
  run?: LiveRun;
  told: SourceInfo;
  input?: number;
}

/** What the window has open. It lives in the capture thread, so a recording outlasts a crash of the page. */
export class Session {
  private current?: Current;
  private epoch = 0;
  private closer = new AbortController();
  private isWatching = true;
  private recordingSettings = { options: {} as RecordingOptions, folder: '' };
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly emit: Emit,
    private readonly ring: RingWriter,
  ) {}

  async devices(): Promise<DeviceEntry[]> {
    return canCapture ? listDevices(await systemKernel()) : [];
  }

  /** `startWith` replaces the changes that the request would leave for the reading. */
  async open(request: OpenRequest, startWith?: ReadingChanges): Promise<Opened> {
    void this.close();
    const closed = this.closer.signal;
    return this.inTurn(async () => {
      const { source, changes } = await openSource({ ...request, partial: true, keepsListening: true }, closed);
      const recording = source.isLive ? new LiveRecording(source, this.emit, () => this.recordingSettings) : undefined;
      const current = (this.current = {
        source,
        paths: request.paths,
        closed,
        recording,
        changes: {},
        told: source.info,
      });
      this.epoch++;
      this.setChanges({ ...source.info.savedChanges, ...(startWith ?? changes) });
      if (isCamera(source)) {
        source.patienceSeconds = Infinity;
        source.wantsBytes = () => this.isWatching || !!recording?.wantsFrames;
        source.onControlsChange = (changed) => {
          recording?.noteControls(changed);
          this.emit({ type: 'controls' });
        };
      }
      this.stream(current);
      return this.opened() as Opened;
    });
  }

  close(): Promise<void> {
    this.closer.abort();
    this.closer = new AbortController();
    return this.inTurn(async () => {
      const { current } = this;
      this.current = undefined;
      await current?.run?.stop();
      await current?.recording?.stop();
      current?.source.close();
    });
  }

  opened(): Opened | undefined {
    if (!this.current) return undefined;
    const { source, paths, changes } = this.current;
    return {
      epoch: this.epoch,
      paths,
      info: source.info,
      changes,
      frames: source.isLive ? undefined : source.count().frames,
    };
  }

  seek(index: number, changes: ReadingChanges): ReturnType<Commands['seek']> {
    const source = this.current?.source;
    if (!source || source.isLive) throw new Failure('unsupported', 'No file is open', 'open one');
    source.reslice?.(changes);
    const delivery = source.read(index);
    return { notice: delivery && this.post(delivery, index), frames: source.count().frames };
  }

  /** The timing of a file's first frames. */
  pacing(): Beat[] {
    const [source, timing, deadline] = [this.current?.source, new Timing(), performance.now() + 1000];
    for (let index = 0; source?.isLive === false && index < PACING_FRAMES && performance.now() < deadline; index++) {
      const delivery = source.read(index);
      if (!delivery) break;
      timing.add(delivery.frame);
    }
    return timing.beats;
  }

  setWatching(isWatching: boolean): void {
    this.isWatching = isWatching;
  }

  setChanges(changes: ReadingChanges): void {
    if (!this.current) return;
    this.current.changes = changes;
    this.current.recording?.noteReading(changes);
  }

  modes(): Modes {
    return this.camera.use(modesOf);
  }

  /** Streams again afterwards, even if the driver refuses the request. */
  setMode(request: ModeRequest): Promise<void> {
    return this.inTurn(async () => {
      const { camera, current } = this;
      await current?.run?.stop();
      try {
        camera.setMode(request);
      } finally {
        if (current) this.stream(current);
      }
    });
  }

  controls(): readonly Control[] {
    return this.camera.controls();
  }

  setControl(name: string, value: string): void {
    this.changeControls((device) => {
      const control = this.controls().find((known) => known.name === name);
      if (control) setControl(device, control, value);
    });
  }

  /** With no values, the defaults. Gives the names of those refused. */
  applyControls(values?: Record<string, string>): string[] {
    return this.changeControls((device) => applyControls(device, values ?? defaultValues(this.controls())));
  }

  controlValues(): Record<string, string> {
    return storedValues(this.controls());
  }

  ioctlLog(): IoctlRecord[] {
    return isCamera(this.current?.source) ? this.camera.device.log.records() : [];
  }

  configureRecording(options: RecordingOptions, folder: string): void {
    const { preRoll, onError } = this.recordingSettings.options;
    this.recordingSettings = { options, folder };
    if (options.preRoll !== preRoll || options.onError !== onError) this.current?.recording?.rearm();
  }

  async startRecording(): Promise<void> {
    if (!this.current?.recording)
      throw new Failure('unsupported', 'Only a live source can be recorded', 'use Export to copy a range of a file');
    await this.current.recording.start();
  }

  async stopRecording(): Promise<void> {
    await this.current?.recording?.stop();
  }

  private get camera(): Camera {
    const source = this.current?.source;
    if (isCamera(source)) return source;
    throw new Failure('unsupported', 'No camera is open', 'choose one');
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private changeControls<T>(change: (device: Device) => T): T {
    const { camera } = this;
    try {
      return camera.use(change);
    } finally {
      camera.rereadControls();
      this.tellInfo();
    }
  }

  private tellInfo(): void {
    const { current } = this;
    if (current && current.told !== current.source.info)
      this.emit({ type: 'info', info: (current.told = current.source.info) });
  }

  private post({ frame, claim }: Delivery, index: number): FrameNotice {
    const takenAt = performance.timeOrigin + performance.now();
    const [ticket] = this.ring.write([[frame.data, frame.skipped]]);
    this.tellInfo();
    return { epoch: this.epoch, index, ticket, info: infoOf(frame), claim, takenAt };
  }

  private stream(current: Current): void {
    const { source, recording, closed } = current;
    if (!source.isLive || !recording) return;
    this.tellInfo();
    const show = (delivery: Delivery, index: number): void => {
      if (index === 0 && isCamera(source)) {
        current.input = source.device.optional('G_INPUT', 0);
        // Streaming grabs some controls, and their events do not come to us.
        source.rereadControls();
      }
      if (this.isWatching) this.emit({ type: 'frame', notice: this.post(delivery, index) });
    };
    // A paused window keeps the figures of the moment, and rests.
    const emit: Emit = (event) => (this.isWatching || event.type !== 'status') && this.emit(event);
    current.run = new LiveRun(source, recording, emit, show);
    void current.run.ended.then(async (end) => {
      if (!end || closed.aborted) return;
      await recording.stop();
      this.emit({ type: 'ended', ...end });
      if (end.problem?.code === 'unplugged')
        await this.resume(current).catch((error: unknown) => this.emit({ type: 'ended', problem: problemOf(error) }));
    });
  }

  /** Waits for an unplugged camera, which may come back under another number, and puts it in its old mode. */
  private async resume({ source, closed, input, changes }: Current): Promise<void> {
    const { device, claim, fps } = source.info;
    // The old handle would keep the node's number taken, or the node dead.
    source.close();
    while (!closed.aborted) {
      await sleep(REPLUG_MILLISECONDS);
      const alike = (await this.devices()).filter(
        ({ kind, card, bus }) => kind === 'capture' && card === device?.card && bus === device.bus,
      );
      const back = alike.find(({ path }) => path === device?.path) ?? alike.at(0);
      if (!back || closed.aborted) continue;
      const { format, width, height, strides, field } = claim;
      const opened = await this.open(
        { paths: [back.path], changes: {}, mode: { format, width, height, strides, field, fps, input } },
        changes,
      );
      return this.emit({ type: 'opened', opened });
    }
  }
}
