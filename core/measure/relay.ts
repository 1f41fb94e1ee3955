/** Measures a stream that does not end. */
import type { Circumstances, Measurement, Shot } from './measurement';
import { Run } from './run';

/**
 * Once a run has its usual frames the next begins, and takes over when it has as many. The first goes on meanwhile.
 * So there is always a result that takes in the newest frame, and no frame counts for longer than two runs.
 */
export class Relay<Result> {
  current: Run<Result>;
  private next?: Run<Result>;

  constructor(
    private readonly measurement: Measurement<Result>,
    private readonly circumstances: Circumstances,
  ) {
    this.current = new Run(measurement, circumstances);
  }

  /** False for a frame of another format or size than those before it. */
  add(shot: Shot): boolean {
    const { usual } = this.measurement.frames;
    if (this.current.frames < usual) return this.current.add(shot);
    this.next ??= new Run(this.measurement, this.circumstances);
    if (!this.next.add(shot)) return false;
    if (this.next.frames < usual) return this.current.add(shot);
    this.current = this.next;
    this.next = undefined;
    return true;
  }
}
