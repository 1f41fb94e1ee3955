/** Sees a board's stream through a lost connection. */
import { setTimeout as sleep } from 'node:timers/promises';
import { notBackFinding, reconnectingFinding, resumedFinding } from '../../../core/diagnosis/reports/boards';
import { Failure, failureFrom } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import type { Remote } from '../../../native/ffi/kernel';

const RETRY_MILLISECONDS = 1000;
/** For a command, which must end. It lets a small board start again. */
const WAITING_SECONDS = 45;

export const isDisconnected = (error: unknown): boolean =>
  error instanceof Failure && error.problem.code === 'disconnected';

export class Outages {
  /** Hears of each loss as it happens. */
  onLoss?: (found: Finding) => void;
  private count = 0;
  private seconds = 0;
  /** While no frame has come since a loss. */
  private since?: number;

  constructor(private readonly remote: Remote) {}

  /** While the connection is down. */
  get present(): Finding | undefined {
    return this.since === undefined ? undefined : reconnectingFinding(this.remote.address, Math.floor(this.lasted));
  }

  get findings(): Finding[] {
    return this.count > 0 ? [resumedFinding(this.remote.address, this.count, this.seconds)] : [];
  }

  /** Gives whether the frame ends an outage. */
  noteFrame(): boolean {
    if (this.since === undefined) return false;
    this.count++;
    this.seconds += this.lasted;
    this.since = undefined;
    return true;
  }

  noteStop(): void {
    this.since = undefined;
  }

  /** Until the board answers again, or `stop`. A refused login is not tried again. */
  async outlast(stop: AbortSignal, isPatient: boolean): Promise<void> {
    let isRetry = this.since !== undefined;
    this.since ??= performance.now();
    if (!isRetry && !stop.aborted) this.onLoss?.(reconnectingFinding(this.remote.address, 0));
    while (!stop.aborted) {
      if (!isPatient && this.lasted > WAITING_SECONDS)
        throw failureFrom('disconnected', notBackFinding(this.remote.address, WAITING_SECONDS));
      try {
        if (isRetry) await sleep(RETRY_MILLISECONDS, undefined, { signal: stop });
        return await this.remote.reconnect(stop);
      } catch (error) {
        if (!stop.aborted && !isDisconnected(error)) throw error;
      }
      isRetry = true;
    }
  }

  private get lasted(): number {
    return (performance.now() - (this.since ?? 0)) / 1000;
  }
}
