import type { Commands, FrameNotice, Opened, RecordingOptions, Survey } from '../../core/bridge/bridge';
import type { DoctorReport } from '../../core/diagnosis/doctor/report';
import { attempt, Failure, problemOf } from '../../core/model/failure';
import { infoOf } from '../../core/model/frame';
import { defaultValues, storedValues } from '../../core/model/standard-controls';
import { Turns } from '../../core/common/turns';
import type { NodeEntry } from '../../core/model/nodes';
import type { ReadingChanges } from '../../core/model/reading';
import type { Control, IoctlRecord, ModeRequest, Modes, SourceInfo } from '../../core/model/source';
import type { ControlBoard } from '../../native/v4l2/controls/board';
import { listDevices } from '../../native/v4l2/discovery';
import { modesOf } from '../../native/v4l2/modes';
import { canCapture, systemKernel } from '../../native/ffi/system';
import { isPlainJpeg } from '../checking/stream-watch';
import { survey } from '../checking/survey';
import { doctor, reportFile } from '../checking/doctor/doctor';
import type { Camera } from '../sources/camera/camera';
import { setUpControls } from '../sources/camera/presets';
import { isCamera, openSource, type OpenRequest } from '../sources/open';
import { pacingOf } from '../sources/pacing';
import type { Delivery, Source } from '../sources/source';
import { LiveRecording } from './live-recording';
import { LiveRun } from './live-run';
import { awaitReturn } from './replug';
import type { RingWriter } from './ring';
import type { Emit } from './thread';

/** How long the controls wait for a first frame. */
const CONTROLS_MILLISECONDS = 2000;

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
  hasSetUpControls?: boolean;
}

/** What the window has open. It lives in the capture thread, so a recording outlasts a crash of the page. */
export class Session {
  private current?: Current;
  private epoch = 0;
  private closer = new AbortController();
  private isWatching = true;
  private recordingSettings = { options: {} as RecordingOptions, folder: '' };
  private readonly turns = new Turns();
  private doctoring = new AbortController();
  private report?: DoctorReport;

  constructor(
    private readonly emit: Emit,
    private readonly ring: RingWriter,
  ) {}

  async devices(): Promise<NodeEntry[]> {
    return canCapture ? listDevices(await systemKernel()) : [];
  }

  /** `startWith` replaces the changes that the request would leave for the reading. */
  async open(request: OpenRequest, startWith?: ReadingChanges): Promise<Opened> {
    void this.close();
    const closed = this.closer.signal;
    return this.turns.take(async () => {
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
        source.wantsBytes = () => this.isWatching || !!recording?.wantsFrames || isPlainJpeg(source.info.claim);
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
    this.stopDoctor();
    this.closer = new AbortController();
    return this.turns.take(async () => {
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

  async pacing(): Promise<ReturnType<Commands['pacing']>> {
    const { source, closed } = this.current ?? {};
    return source?.isLive === false && closed ? pacingOf(source, closed) : { beats: [] };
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
    return this.turns.take(async () => {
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
    return this.camera.knownControls;
  }

  setControls(values: Readonly<Record<string, string>>): Promise<string[]> {
    return this.changeControls((board) => board.assign(Object.entries(values)));
  }

  retryControl(name: string): Promise<void> {
    return this.camera.useControls((board) => board.retry(name));
  }

  /** With no values, the defaults. Gives the names of those refused. */
  applyControls(values?: Record<string, string>): Promise<string[]> {
    return this.changeControls(async (board) => board.apply(values ?? defaultValues(await board.list())));
  }

  async controlValues(): Promise<Record<string, string>> {
    return storedValues(await this.camera.useControls((board) => board.list()));
  }

  /** Only a recording or a bus capture says anything of how its frames came. */
  async survey(): Promise<Survey> {
    const { source, closed } = this.current ?? {};
    const isStream = source?.info.kind === 'recording' || source?.info.marks !== undefined;
    if (source?.isLive !== false || !closed || !isStream) return { findings: [] };
    const surveyed = await survey(source, closed);
    // A bus capture finds its marks as it is read.
    this.tellInfo();
    return surveyed;
  }

  lastBadFrame(): FrameNotice | undefined {
    const bad = this.current?.run?.lastBad;
    return bad && this.post(bad.delivery, bad.index);
  }

  clearFaults(): void {
    const run = this.current?.run;
    run?.clearFaults();
    if (run) this.emit({ type: 'status', status: run.status() });
  }

  /** The picture stands still meanwhile. */
  doctor(allRates: boolean): Promise<DoctorReport> {
    this.doctoring = new AbortController();
    const stop = this.doctoring.signal;
    return this.turns.take(async () => {
      const { camera, current } = this;
      if (current?.recording?.isWriting)
        throw new Failure('busy', 'The camera is being recorded', 'stop the recording first');
      await current?.run?.stop();
      try {
        this.report = await doctor(camera, {
          scope: { allRates },
          wantsPictures: true,
          stop,
          onProgress: (progress) => this.emit({ type: 'doctor', progress }),
        });
        return this.report;
      } finally {
        if (current) this.stream(current);
      }
    });
  }

  stopDoctor(): void {
    this.doctoring.abort();
  }

  doctorReportFile(hasPictures: boolean): Uint8Array {
    if (!this.report) throw new Failure('unsupported', 'There is no report yet', 'let the doctor try the camera first');
    return reportFile(this.report, hasPictures);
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

  private async changeControls<T>(change: (board: ControlBoard) => Promise<T>): Promise<T> {
    const { camera, current } = this;
    try {
      return await camera.useControls((board) => change(board).finally(() => board.reread()));
    } finally {
      current?.run?.restartPace();
      this.tellInfo();
    }
  }

  /** Not before the stream has started, which a control that hangs would hold up. */
  private async readControls(camera: Camera, current: Current): Promise<void> {
    const isFirstTime = !current.hasSetUpControls;
    current.hasSetUpControls = true;
    // If the camera has gone, the stream will tell.
    await attempt(async () => {
      const remarks = isFirstTime ? await setUpControls(camera) : [];
      for (const text of remarks) this.emit({ type: 'remark', text });
      if (remarks.length > 0) current.run?.restartPace();
      // Streaming grabs some controls, and their events do not come to us.
      await camera.useControls((board) => (board.isListed ? board.reread() : board.list().then(() => undefined)));
    });
  }

  private tellInfo(): void {
    const { current } = this;
    if (current && current.told !== current.source.info)
      this.emit({ type: 'info', info: (current.told = current.source.info) });
  }

  private post({ frame, claim, arrival }: Delivery, index: number): FrameNotice {
    const takenAt = performance.timeOrigin + performance.now();
    const [ticket] = this.ring.write([[frame.data, frame.skipped]]);
    this.tellInfo();
    const { metadata: _metadata, ...facts } = arrival ?? {};
    return { epoch: this.epoch, index, ticket, info: infoOf(frame), claim, arrival: facts, takenAt };
  }

  private stream(current: Current): void {
    const { source, recording, closed } = current;
    if (!source.isLive || !recording) return;
    this.tellInfo();
    const readControls = (): unknown => isCamera(source) && !closed.aborted && this.readControls(source, current);
    const waiting = setTimeout(readControls, CONTROLS_MILLISECONDS);
    const show = (delivery: Delivery, index: number): void => {
      if (index === 0 && isCamera(source)) {
        current.input = source.device.optional('G_INPUT', 0);
        clearTimeout(waiting);
        readControls();
      }
      if (this.isWatching) this.emit({ type: 'frame', notice: this.post(delivery, index) });
    };
    // A paused window keeps the figures of the moment, and rests.
    const emit: Emit = (event) => (this.isWatching || event.type !== 'status') && this.emit(event);
    current.run = new LiveRun(source, recording, emit, show);
    void current.run.ended.then(async (end) => {
      if (!end) clearTimeout(waiting);
      if (!end || closed.aborted) return;
      await recording.stop(end.problem);
      this.emit({ type: 'ended', ...end });
      if (end.problem?.code === 'unplugged')
        await this.resume(current).catch((error: unknown) => this.emit({ type: 'ended', problem: problemOf(error) }));
    });
  }

  /** Opens an unplugged camera again when it is back, in its old mode. */
  private async resume({ source, closed, input, changes }: Current): Promise<void> {
    const { device, claim, fps } = source.info;
    if (!device || !isCamera(source)) return;
    const { preferredFps } = source;
    // The old handle would keep the node's number taken, or the node dead.
    source.close();
    const path = await awaitReturn(device, () => this.devices(), closed);
    if (!path) return;
    const { format, width, height, strides, field } = claim;
    const mode = { format, width, height, strides, field, fps, input };
    const opened = await this.open({ paths: [path], changes: {}, mode }, changes);
    // The old rate was asked for by us, and must not stick to later modes.
    this.camera.preferredFps = preferredFps;
    this.emit({ type: 'opened', opened });
  }
}
