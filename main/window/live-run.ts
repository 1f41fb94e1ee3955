import { Timing } from '../../core/analysis/timing';
import { problemOf, type Problem } from '../../core/failure';
import { monotonicNow } from '../../native/kernel';
import { V4L2 } from '../../native/videodev';
import { isCamera } from '../sources/open';
import type { Delivery, LiveSource } from '../sources/source';
import type { LiveRecording } from './live-recording';
import type { Emit } from './thread';

const STATUS_MILLISECONDS = 500;

/** A stretch of streaming, from start to stop. Each frame goes to the recorder before anything else. */
export class LiveRun {
  /** Resolves when the stream is over: to what ended it, unless it was stopped. */
  readonly ended: Promise<{ problem?: Problem } | undefined>;
  private readonly stopper = new AbortController();

  constructor(
    source: LiveSource,
    recording: LiveRecording,
    emit: Emit,
    show: (delivery: Delivery, index: number) => void,
  ) {
    const timing = new Timing();
    let [index, lastFrame, latency] = [0, performance.now(), undefined as number | undefined];
    const report = (): void => {
      const silentSeconds = (performance.now() - lastFrame) / 1000;
      emit({ type: 'status', status: { pace: timing.pace(60), beats: timing.beats, latency, silentSeconds } });
      void recording.report();
    };
    const timer = setInterval(report, STATUS_MILLISECONDS);
    const run = async (): Promise<void> => {
      for await (const delivery of source.frames(this.stopper.signal)) {
        const { flags, timestamp } = delivery.frame;
        latency = flags & V4L2.BUF_FLAG_TIMESTAMP_MONOTONIC ? (monotonicNow() - timestamp) / 1000 : undefined;
        lastFrame = performance.now();
        recording.add(delivery);
        timing.add(delivery.frame);
        show(delivery, index++);
        if (!isCamera(source)) await recording.caughtUp();
      }
    };
    this.ended = run()
      .then(
        () => ({}),
        (error: unknown) => ({ problem: problemOf(error) }),
      )
      .then((end) => {
        clearInterval(timer);
        if (this.stopper.signal.aborted) return undefined;
        report();
        return end;
      });
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.ended;
  }
}
