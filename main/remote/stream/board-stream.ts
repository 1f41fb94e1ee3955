/** A stream that `v4l2-ctl` runs on a board, in an ssh session of its own. */
import { randomUUID } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { clamp, sum } from '../../../core/common/numbers';
import { CROPPED_BY_TOOL, lostLinkFinding } from '../../../core/diagnosis/reports/boards';
import type { Undelivered } from '../../../core/model/evidence';
import { Failure, failureFrom } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { checkFrameBytes } from '../../../core/model/limits';
import type { Stream, StreamOptions, Taken } from '../../../native/ffi/frame-stream';
import { monotonicNow, Poll } from '../../../native/ffi/kernel';
import type { Board } from '../board';
import { pause, Session } from '../ssh/session';
import { lastWords } from '../ssh/words';
import type { Tool } from '../v4l2/tool';
import { Backlog } from './backlog';
import { Commentary } from './commentary';
import { croppingOf } from './cropping';
import { Cutter, garbled, type Shape } from './cutter';
import { FRAME_PIPE, stopScript, streamScript } from './script';

const START_MILLISECONDS = 30_000;
/** Versions before 1.16 do not say when they have started. One that has not failed by then is taken to have. */
const OLD_START_MILLISECONDS = 1500;
const LOOK_MILLISECONDS = 4;
const LONGEST_GREETING = 2 ** 16;
/** What may come, beyond a few frames, with no report to account for it. */
const SPARE_BYTES = 2 ** 25;
const MOST_BUFFERS = 32;

/** By board, the script that ends a stream which a lost connection may have left holding its node. */
const leftovers = new WeakMap<Board, string>();

function shapeOf(tool: Tool, sizeimage: readonly number[]): Shape {
  const { format, compose } = tool.state.now();
  if (!format) return { sizeimage, field: 0 };
  const { pixelformat, width, height, field, bytesperline } = format.pix;
  const mayCrop = compose && sizeimage.length === 1 && tool.board.knows('--stream-to-hdr');
  const claim = { format: pixelformat, width, height, strides: [bytesperline] };
  return { sizeimage, field, cropping: mayCrop ? croppingOf(claim, compose, sizeimage[0]) : undefined };
}

function optionsFor(board: Board, { cropping }: Shape, buffers: number): string[] {
  return [
    '--verbose',
    `--stream-mmap=${buffers}`,
    `--stream-to${cropping ? '-hdr' : ''}=${FRAME_PIPE}`,
    ...['--stream-no-query', '--stream-show-delta-now'].filter((option) => board.knows(option)),
  ];
}

export class BoardStream implements Stream {
  readonly buffers: number;
  lastPieceAt?: number;
  private readonly board: Board;
  private readonly token = randomUUID();
  private readonly commentary = new Commentary(this.token);
  private readonly backlog = new Backlog();
  private readonly cutter: Cutter;
  private readonly session: Session;
  private readonly frameBytes: number;
  /** What the user's start-up files print, until the token has come. */
  private greeting?: Buffer = Buffer.alloc(0);
  private hasAllBytes = false;
  private isStopped = false;
  private waited = 0;
  private wake?: () => void;

  constructor(tool: Tool, { sizeimage, buffers = 0 }: StreamOptions) {
    const { board } = tool;
    this.board = board;
    this.buffers = clamp(buffers, 1, MOST_BUFFERS);
    this.frameBytes = sum(sizeimage);
    checkFrameBytes(this.frameBytes);
    board.need('cat', 'sleep', 'grep');
    this.endLeftover();
    const shape = shapeOf(tool, sizeimage);
    this.cutter = new Cutter(shape);
    this.session = new Session(board.address, 'frames');
    this.session.input.write(streamScript(tool.command(optionsFor(board, shape, this.buffers)), this.token));
    this.session.child.stdout?.on('data', (piece: Buffer) => this.addPiece(piece));
    this.session.child.stdout?.on('close', () => (this.hasAllBytes = true));
    board.streams++;
    try {
      this.awaitStart();
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  get flaw(): Finding | undefined {
    return this.cutter.isCropped ? CROPPED_BY_TOOL : undefined;
  }

  async poll(milliseconds: number): Promise<number> {
    const start = monotonicNow();
    // Signals and timers must get their turn, even when frames are waiting.
    await breathe();
    try {
      while (!this.isFrameReady() && !this.isOver && monotonicNow() - start < 1000 * milliseconds) await this.news();
    } finally {
      this.waited += monotonicNow() - start;
    }
    if (this.isFrameReady()) return Poll.frame;
    return this.isOver ? Poll.error : 0;
  }

  take(wantsBytes = true): Taken | undefined {
    const next = this.isFrameReady() ? this.commentary.reports.shift() : undefined;
    if (!next && this.isOver) throw this.ending();
    if (!next) return undefined;
    const { report, heardAt } = next;
    const frame = this.cutter.cut(report, wantsBytes);
    const arrival = this.backlog.add(
      report,
      heardAt,
      monotonicNow(),
      this.waited + 1000 * this.board.blockedMilliseconds,
    );
    const lacksBytes =
      frame.data.length === 0 && frame.planes.some(({ bytesused, dataOffset }) => bytesused > dataOffset);
    return { frame, arrival: lacksBytes ? { ...arrival, lacksBytes } : arrival };
  }

  /** `v4l2-ctl` keeps the end of a frame back until it writes the next. */
  undelivered(): Undelivered {
    return { begun: Math.min(1, this.commentary.reports.length), sizes: [] };
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    const { board, commentary } = this;
    board.changes++;
    if (commentary.pid && !commentary.hasEnded) leftovers.set(board, stopScript(commentary.pid, this.token));
    try {
      this.endLeftover();
    } catch (error) {
      // Without a connection, the board's watchdog does it.
      if (!(error instanceof Failure)) throw error;
    } finally {
      board.streams--;
      this.session.end();
    }
  }

  private get isOver(): boolean {
    const { commentary, hasAllBytes, isStopped, session } = this;
    return isStopped || (hasAllBytes && (commentary.hasEnded || session.errors.isClosed));
  }

  private endLeftover(): void {
    const script = leftovers.get(this.board);
    if (script) this.board.run(script);
    leftovers.delete(this.board);
  }

  private awaitStart(): void {
    const { commentary, session } = this;
    let deadline = performance.now() + START_MILLISECONDS;
    let isBeating = false;
    while (!commentary.hasStarted && performance.now() < deadline) {
      if (commentary.hasEnded || session.errors.isClosed) throw this.ending();
      pause();
      commentary.add(session.errors.read());
      // Not sooner, or the shell would read the beats as part of its script.
      if (isBeating || !commentary.pid) continue;
      isBeating = true;
      session.startBeating('\n');
      if (!this.board.knows('--stream-to-hdr')) deadline = performance.now() + OLD_START_MILLISECONDS;
    }
  }

  private addPiece(piece: Buffer): void {
    const { bytes } = this.cutter;
    bytes.add(this.greeting ? this.afterGreeting(this.greeting, piece) : piece);
    if (bytes.length > 0) this.lastPieceAt = performance.now();
    const next = this.commentary.reports.at(0);
    const wanted = next ? this.cutter.bytesWanted(next.report) : this.frameBytes;
    if (bytes.length < wanted) return;
    // From here on ssh holds the board back, until `news` is awaited again.
    if (bytes.length > wanted + this.frameBytes) this.session.child.stdout?.pause();
    this.wake?.();
  }

  private afterGreeting(greeting: Buffer, piece: Buffer): Buffer {
    const all = Buffer.concat([greeting.subarray(-LONGEST_GREETING), piece]);
    const line = `${this.token}\n`;
    const start = all.indexOf(line);
    this.greeting = start < 0 ? all : undefined;
    return all.subarray(start < 0 ? all.length : start + line.length);
  }

  private isFrameReady(): boolean {
    const { commentary, cutter, session } = this;
    if (commentary.reports.length === 0 || this.hasAllBytes) commentary.add(session.errors.read());
    const next = commentary.reports.at(0);
    if (commentary.error instanceof Failure) throw commentary.error;
    if (!next && cutter.bytes.length > 4 * this.frameBytes + SPARE_BYTES)
      throw garbled('bytes come with no word of their frames');
    if (!next) return false;
    cutter.check(next.report);
    return cutter.bytes.length >= cutter.bytesWanted(next.report);
  }

  /** Until a frame's bytes have come, or it is time to look for its report. */
  private news(): Promise<void> {
    this.session.child.stdout?.resume();
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, LOOK_MILLISECONDS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private ending(): Error {
    const { commentary } = this;
    const { board } = this.board.address;
    if (commentary.error) return commentary.error;
    if (!commentary.hasEnded) return failureFrom('disconnected', lostLinkFinding(board));
    const cause = `v4l2-ctl on ${board} has ended (${lastWords(commentary.text) || 'it did not say why'})`;
    return new Failure('device-error', cause, 'read "dmesg" on the board');
  }
}
