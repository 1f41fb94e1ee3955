import type { FrameNotice, Opened, RecordingOptions, StreamStatus, Watching } from '../../../core/bridge/bridge';
import { attempt } from '../../../core/model/failure';
import { infoOf } from '../../../core/model/frame';
import type { ReadingChanges } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import { isPlainJpeg } from '../../checking/stream-watch';
import type { Camera } from '../../sources/camera/camera';
import { setUpControls } from '../../sources/camera/presets';
import { isCamera } from '../../sources/open';
import type { Delivery, Source } from '../../sources/source';
import type { Ring } from '../ring/ring';
import type { Emit } from '../thread';
import { LiveRecording } from './live-recording';
import { LiveRun, type RunEnd } from './live-run';

/** How long the controls wait for a first frame. */
const CONTROLS_MILLISECONDS = 2000;

/** The page's side, which stays while sources come and go. */
export interface Audience {
  readonly emit: Emit;
  readonly ring: Ring;
  watching: Watching;
  recording: { readonly options: RecordingOptions; readonly folder: string };
}

interface Origin {
  readonly epoch: number;
  readonly paths: readonly string[];
  /** Signalled when the source is closed. */
  readonly closed: AbortSignal;
}

/** Carries one open source's frames and news to the page. */
export class Feed {
  readonly closed: AbortSignal;
  readonly recording?: LiveRecording;
  changes: ReadingChanges = {};
  run?: LiveRun;
  /** Noted while it streams, since a camera that has gone cannot be asked. */
  input?: number;
  onUnplugged?: () => void;
  private told: SourceInfo;
  private controlsTimer?: NodeJS.Timeout;
  private hasSetUpControls = false;

  constructor(
    readonly source: Source,
    private readonly origin: Origin,
    private readonly audience: Audience,
  ) {
    this.closed = origin.closed;
    this.told = source.info;
    if (source.isLive) this.recording = new LiveRecording(source, audience.emit, () => audience.recording);
    if (isCamera(source)) this.adopt(source);
  }

  opened(): Opened {
    const { source, changes } = this;
    const { epoch, paths } = this.origin;
    return { epoch, paths, info: source.info, changes, frames: source.isLive ? undefined : source.count().frames };
  }

  setChanges(changes: ReadingChanges): void {
    this.changes = changes;
    this.recording?.noteReading(changes);
  }

  start(): void {
    const { source, recording } = this;
    if (!source.isLive || !recording) return;
    this.tellInfo();
    this.controlsTimer = setTimeout(() => void this.readControls(), CONTROLS_MILLISECONDS);
    this.run = new LiveRun(
      source,
      recording,
      (status) => this.tellStatus(status),
      (delivery, index) => this.show(delivery, index),
      (length) => this.audience.ring.room?.(length),
    );
    void this.run.ended.then((end) => end && this.ended(end));
  }

  /** Stops the stream for some work on the device, and starts it again whatever comes of that. */
  async whileStopped<T>(work: () => T | Promise<T>): Promise<T> {
    await this.stop();
    try {
      return await work();
    } finally {
      this.start();
    }
  }

  async close(): Promise<void> {
    await this.stop();
    await this.recording?.stop();
    this.source.close();
  }

  tellInfo(): void {
    const { info } = this.source;
    if (this.told === info) return;
    this.told = info;
    this.audience.emit({ type: 'info', info });
  }

  /** Puts a frame in the ring. */
  post({ frame, claim, arrival, place }: Delivery, index: number): FrameNotice {
    const takenAt = performance.timeOrigin + performance.now();
    const [ticket] = this.audience.ring.write([[frame.data, frame.skipped]]);
    const facts = arrival && { ...arrival, metadata: undefined };
    this.tellInfo();
    return { epoch: this.origin.epoch, index, place, ticket, info: infoOf(frame), claim, arrival: facts, takenAt };
  }

  private adopt(camera: Camera): void {
    const { audience, recording } = this;
    camera.patienceSeconds = Infinity;
    camera.wantsBytes = () =>
      audience.watching === 'frames' || !!recording?.wantsFrames || isPlainJpeg(camera.info.claim);
    camera.onControlsChange = (changed) => {
      recording?.noteControls(changed);
      audience.emit({ type: 'controls' });
    };
  }

  private async stop(): Promise<void> {
    clearTimeout(this.controlsTimer);
    await this.run?.stop();
  }

  /** It is not even worked out for a page that has paused. */
  private tellStatus(status: () => StreamStatus): void {
    if (this.audience.watching !== 'nothing') this.audience.emit({ type: 'status', status: status() });
  }

  private show(delivery: Delivery, index: number): void {
    const { source, audience } = this;
    if (audience.watching === 'frames') audience.emit({ type: 'frame', notice: this.post(delivery, index) });
    if (index === 0 && isCamera(source)) {
      this.input = source.device.optional('G_INPUT', 0);
      void this.readControls();
    }
  }

  /** Not before the stream has started, which a control that hangs would hold up. */
  private async readControls(): Promise<void> {
    const { source } = this;
    clearTimeout(this.controlsTimer);
    if (!isCamera(source)) return;
    const isFirstTime = !this.hasSetUpControls;
    this.hasSetUpControls = true;
    // If the camera has gone, the stream will tell.
    await attempt(async () => {
      const remarks = isFirstTime ? await setUpControls(source) : [];
      for (const text of remarks) this.audience.emit({ type: 'remark', text });
      if (remarks.length > 0) this.run?.restartPace();
      // Streaming grabs some controls, and their events do not come to us.
      await source.useControls<unknown>((board) => (board.isListed ? board.reread() : board.list()));
    });
  }

  private async ended(end: RunEnd): Promise<void> {
    if (this.closed.aborted) return;
    await this.recording?.stop(end.problem);
    this.audience.emit({ type: 'ended', ...end });
    if (end.problem?.code === 'unplugged') this.onUnplugged?.();
  }
}
