/** The marks, totals and findings of a capture, as its frames are found. */
import { CAPTURE_CUT } from '../../diagnosis/reports/bus-captures';
import type { Finding } from '../../model/finding';
import { framesLost } from '../../model/frame';
import type { Mark, RecordingTotals } from '../../model/source';
import type { Assembled } from './assembler';
import type { Verdict } from './faults';

/** A timeline has no use for more. */
const MOST_MARKS = 10_000;
const MOST_OF_ONE_CODE = 8;

export class Ledger {
  readonly marks: Mark[] = [];
  readonly findings: Finding[] = [];
  frames = 0;
  /** Counts the changes to `marks` and `findings`. */
  version = 0;
  private readonly marked = new Set<number>();
  private dropped = 0;
  private errors = 0;
  private firstTime = 0;
  private last?: Pick<Assembled, 'sequence' | 'time'>;

  add({ sequence, time }: Assembled, verdict: Verdict): void {
    const frame = this.frames++;
    const dropped = this.last ? framesLost(this.last.sequence, sequence) : 0;
    if (dropped > 0) this.mark({ frame, kind: 'dropped' });
    this.markFaults(frame, verdict);
    this.dropped += dropped;
    this.errors += Number(verdict.isFlagged);
    if (!this.last) this.firstTime = time;
    this.last = { sequence, time };
  }

  markFaults(frame: number, { faults }: Verdict): void {
    this.noteCuts(faults);
    if (faults.length === 0 || this.marked.has(frame) || this.marks.length >= MOST_MARKS) return;
    this.marked.add(frame);
    this.mark({ frame, kind: 'error' });
  }

  noteCuts(faults: Verdict['faults']): void {
    if (faults.some(({ kind }) => kind === 'cut')) this.note(CAPTURE_CUT);
  }

  /** Each is kept once. */
  note(...findings: readonly Finding[]): void {
    for (const found of findings) {
      const alike = this.findings.filter(({ code }) => code === found.code);
      if (alike.length >= MOST_OF_ONE_CODE || alike.some(({ message }) => message === found.message)) continue;
      this.findings.push(found);
      this.version++;
    }
  }

  totals(bytes: number): RecordingTotals {
    const { frames, dropped, errors } = this;
    const seconds = Math.max(0, (this.last?.time ?? 0) - this.firstTime) / 1e6;
    return { frames, dropped, lost: 0, errors, bytes, seconds };
  }

  private mark(mark: Mark): void {
    if (this.marks.length >= MOST_MARKS) return;
    this.marks.push(mark);
    this.version++;
  }
}
