import type { BadFrameNote, StreamStatus } from '../../../core/bridge/bridge';
import { clamp } from '../../../core/common/numbers';
import { quietSenderFinding, silenceFinding } from '../../../core/diagnosis/reports/silence';
import { problemOf, type Problem } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { isFlagged, type FrameInfo, type Room } from '../../../core/model/frame';
import { monotonicNow } from '../../../native/ffi/kernel';
import { V4L2 } from '../../../native/v4l2/videodev';
import { evidenceOf, StreamWatch, type BadFrame } from '../../checking/stream-watch';
import { copyOf } from '../../sources/held-frames';
import { isCamera } from '../../sources/open';
import type { Delivery, LiveSource } from '../../sources/source';
import type { LiveRecording } from './live-recording';

const STATUS_MILLISECONDS = 500;
const RECENT_FRAMES = 60;
const RECENT_SECONDS = 5;
const FEWEST_RECENT = 10;
const SILENT_SECONDS = 4;

export interface RunEnd {
  readonly problem?: Problem;
}

/** A stretch of streaming, from start to stop. */
export class LiveRun {
  /** Resolves when the stream is over: to what ended it, unless it was stopped. */
  readonly ended: Promise<RunEnd | undefined>;
  /** A damaged frame is kept in preference to one that merely follows a gap. */
  lastBad?: BadFrame;
  readonly watch: StreamWatch;
  private readonly stopper = new AbortController();
  private lastFrame = performance.now();
  private latency?: number;
  private readonly timestamps: number[] = [];

  constructor(
    private readonly source: LiveSource,
    private readonly recording: LiveRecording,
    private readonly tell: (status: () => StreamStatus) => void,
    private readonly show: (delivery: Delivery, index: number) => void,
    private readonly room: Room,
  ) {
    this.watch = new StreamWatch(source, true);
    this.watch.onBad = (bad) => this.keep(bad);
    this.ended = this.run();
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.ended;
  }

  /** After a control has changed, the earlier rate says nothing. */
  restartPace(): void {
    this.watch.tally.restartPace();
  }

  clearFaults(): void {
    this.watch.tally.clearFaults();
    this.lastBad = undefined;
  }

  status(): StreamStatus {
    const { watch, latency } = this;
    const { timing } = watch.tally;
    // A slow stream's rate is taken over fewer frames, so that a change still shows soon.
    const recent = clamp(Math.round(RECENT_SECONDS * (this.source.info.fps ?? Infinity)), FEWEST_RECENT, RECENT_FRAMES);
    return {
      pace: timing.pace(recent),
      beats: timing.beats,
      latency,
      timestamps: this.timestamps,
      findings: watch.findings(evidenceOf(this.source), recent),
      lastBad: this.lastBadNote(),
      silence: this.silence(),
    };
  }

  private async run(): Promise<RunEnd | undefined> {
    const timer = setInterval(() => this.report(), STATUS_MILLISECONDS);
    let end = {};
    try {
      await this.deliver();
    } catch (error) {
      end = { problem: problemOf(error) };
    }
    clearInterval(timer);
    await this.watch.settled();
    this.watch.close();
    if (this.stopper.signal.aborted) return undefined;
    this.report();
    return end;
  }

  private async deliver(): Promise<void> {
    const { source, recording } = this;
    let index = 0;
    for await (const delivery of source.frames(this.stopper.signal, this.room)) {
      this.noteTime(delivery.frame);
      const isDamaged = this.watch.add(delivery);
      this.show(delivery, index++);
      recording.add(delivery, isDamaged);
      if (!isCamera(source)) await recording.caughtUp();
    }
  }

  /** Only the monotonic clock is shared with this program and with other cameras, and a board has its own. */
  private noteTime({ flags, timestamp }: FrameInfo): void {
    this.lastFrame = performance.now();
    if (!(flags & V4L2.BUF_FLAG_TIMESTAMP_MONOTONIC) || !isCamera(this.source) || this.source.outages) return;
    this.latency = (monotonicNow() - timestamp) / 1000;
    if (this.timestamps.push(timestamp) > RECENT_FRAMES) this.timestamps.shift();
  }

  private keep(bad: BadFrame): void {
    const { source } = this;
    this.recording.trigger();
    const hasBytes = !isCamera(source) || source.wantsBytes() || isFlagged(bad.delivery.frame);
    if (hasBytes && (bad.isDamaged || !this.lastBad?.isDamaged))
      this.lastBad = { ...bad, delivery: copyOf(bad.delivery) };
  }

  private lastBadNote(): BadFrameNote | undefined {
    if (!this.lastBad) return undefined;
    const { delivery, index, isDamaged } = this.lastBad;
    return { index, sequence: delivery.frame.sequence, isDamaged };
  }

  private silence(): Finding | undefined {
    const { source } = this;
    if (isCamera(source) && source.outages?.present) return source.outages.present;
    const seconds = Math.floor((performance.now() - this.lastFrame) / 1000);
    if (seconds < Math.max(SILENT_SECONDS, 3 / (source.info.fps ?? 1))) return undefined;
    if (!isCamera(source)) return quietSenderFinding(seconds);
    const silence = source.silence() ?? { seconds, delivered: 0 };
    // A large frame may take that long over a slow link.
    return source.outages && silence.seconds === 0 ? undefined : silenceFinding(silence, source.evidence());
  }

  private report(): void {
    this.tell(() => this.status());
    void this.recording.report();
  }
}
