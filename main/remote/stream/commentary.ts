/** Follows all that a stream's script and its `v4l2-ctl` say beside the frames. */
import { monotonicNow, SystemError } from '../../../native/ffi/kernel';
import { openingErrorIn, refusalIn } from '../errors';
import { printable } from '../ssh/words';
import { garbled } from './cutter';
import { ReportReader, type Report } from './reports';

const LONGEST_LINE = 1000;
const LINES_KEPT = 8;
/** Tiny frames may run far ahead of their bytes, but not this far. */
const MOST_REPORTS = 100_000;
const STREAM_CALLS = 'REQBUFS|QUERYBUF|QBUF|DQBUF|STREAMON';

export class Commentary {
  readonly reports: { readonly report: Report; readonly heardAt: number }[] = [];
  /** Of `v4l2-ctl`. */
  pid?: number;
  hasStarted = false;
  /** `v4l2-ctl` has ended by itself, and the connection has not. */
  hasEnded = false;
  error?: Error;
  private readonly reader = new ReportReader();
  private readonly others: string[] = [];
  private partial = '';

  constructor(private readonly token: string) {}

  /** The latest lines that meant nothing to us. */
  get text(): string {
    return this.others.join('\n');
  }

  add(text: string): void {
    const lines = (this.partial + text).split('\n');
    this.partial = lines.pop()?.slice(-LONGEST_LINE) ?? '';
    for (const line of lines) this.addLine(printable(line.slice(0, LONGEST_LINE)));
  }

  private addLine(line: string): void {
    const report = this.reader.add(line);
    if (report) return this.addReport(report);
    if (line.includes(`${this.token} pid `)) this.pid = Number(/\d{1,9}$/.exec(line)?.[0]) || undefined;
    else if (line.endsWith(`${this.token} ended`)) this.hasEnded = true;
    else if (line.includes('VIDIOC_STREAMON returned 0')) this.hasStarted = true;
    else if (line.endsWith(': qbuf error')) this.error ??= new SystemError('EIO', 'VIDIOC_QBUF');
    else if (/^\d+ != \d+$/.test(line)) this.error ??= garbled('a frame was not written whole');
    else this.addOther(line);
  }

  private addReport(report: Report): void {
    this.hasStarted = true;
    if (this.reports.length < MOST_REPORTS) this.reports.push({ report, heardAt: monotonicNow() });
    else this.error ??= garbled('frames are announced and do not come');
  }

  private addOther(line: string): void {
    this.error ??= refusalIn(line, STREAM_CALLS) ?? openingErrorIn(line);
    if (/^\s*(VIDIOC_|$)/.test(line)) return;
    if (this.others.push(line) > LINES_KEPT) this.others.shift();
  }
}
