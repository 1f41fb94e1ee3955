/** Video through the system's ffmpeg, kept running as a child process. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { PALETTE_BYTES } from '../../core/files/video/raw-frames';
import { bytesFor } from '../../core/guess/frame-sizes';
import type { StreamDecoder } from '../../core/codecs/codec';
import type { Decoded } from '../../core/decode/picture';
import { Failure } from '../../core/model/failure';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { sizeText } from '../../core/model/source';
import type { Feeding } from './ffmpeg-feeding';
import { FfmpegLog, type Announcement } from './ffmpeg-log';

/** With more frames than this unanswered, feeding pauses a little, which bounds the pictures held. */
const MOST_UNANSWERED = 20;
const PAUSE_MILLISECONDS = 400;
const STALL_MILLISECONDS = 30_000;
const NO_DECODER = /Decoder .* not found|no decoder found/;

export class FfmpegDecoder implements StreamDecoder {
  private child?: ChildProcessWithoutNullStreams;
  /** Pictures that the log has announced, and bytes that have come for them. */
  private readonly announced: Announcement[] = [];
  private readonly chunks: Buffer[] = [];
  private buffered = 0;
  private readonly ready: Decoded[] = [];
  private fed = 0;
  private unanswered = 0;
  private hasAnswered = false;
  private hasExited = false;
  private readonly log = new FfmpegLog();
  private wake = (): void => undefined;

  constructor(
    private readonly format: string,
    private readonly feeding: Feeding,
  ) {}

  async feed({ data }: Frame, reading: Reading): Promise<Decoded[]> {
    this.child ??= this.start(data, reading);
    const { stdin } = this.child;
    stdin.write(this.feeding.wrap(data, this.fed));
    this.fed++;
    if (!(await this.until(() => !stdin.writableNeedDrain, STALL_MILLISECONDS))) throw this.failure('stopped reading');
    if (++this.unanswered > MOST_UNANSWERED && !(await this.until(() => this.ready.length > 0, PAUSE_MILLISECONDS)))
      this.unanswered = 0;
    if (this.hasExited && this.ready.length === 0) throw this.failure('gave up on');
    return this.ready.splice(0);
  }

  async finish(): Promise<Decoded[]> {
    this.child?.stdin.end();
    if (this.child && !(await this.until(() => false, STALL_MILLISECONDS))) throw this.failure('hung on');
    if (this.child && !this.hasAnswered) throw this.failure('found no picture in');
    return this.ready.splice(0);
  }

  close(): void {
    this.child?.kill('SIGKILL');
  }

  private failure(what: string): Failure {
    this.close();
    const { lastComplaint } = this.log;
    return new Failure(
      'decoder-failed',
      `ffmpeg ${what} the ${this.format} stream${lastComplaint && ` (${lastComplaint})`}`,
      NO_DECODER.test(lastComplaint)
        ? 'this ffmpeg does not know the codec, so try a newer one'
        : 'check the format, or look at its bytes',
    );
  }

  /** False if the time ran out before the condition held or ffmpeg ended. */
  private async until(holds: () => boolean, milliseconds: number): Promise<boolean> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.wake();
    }, milliseconds);
    while (!holds() && !this.hasExited && !isLate) await new Promise<void>((resolve) => (this.wake = resolve));
    clearTimeout(timer);
    return !isLate;
  }

  private start(data: Uint8Array, reading: Reading): ChildProcessWithoutNullStreams {
    // Colour codes would hide the log's words.
    const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
    const child = spawn('ffmpeg', this.feeding.options(data), { detached: true, env });
    child.stdin.write(this.feeding.head(reading));
    child.stdin.on('error', () => undefined).on('drain', () => this.wake());
    child
      .on('error', () => undefined)
      .on('close', () => {
        this.hasExited = true;
        this.wake();
      });
    child.stdout.on('data', (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.buffered += chunk.length;
      this.assemble();
    });
    createInterface({ input: child.stderr }).on('line', (line) => {
      const announcement = this.log.read(line);
      if (!announcement) return;
      this.announced.push(announcement);
      this.assemble();
    });
    return child;
  }

  private assemble(): void {
    while (this.announced.length > 0) {
      const { shape } = this.announced[0];
      const samples = bytesFor(shape);
      if (!samples) {
        this.log.lastComplaint = `its pictures are ${sizeText(shape)} ${shape.format}, which Planescope cannot hold`;
        return this.close();
      }
      const size = samples + (shape.format === 'PAL8' ? PALETTE_BYTES : 0);
      if (this.buffered < size) return;
      const joined = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
      this.chunks.splice(0, Infinity, joined.subarray(size));
      this.ready.push({ ...this.announced.splice(0, 1)[0], data: joined.subarray(0, size) });
      this.buffered -= size;
      this.unanswered = Math.max(0, this.unanswered - 1);
      this.hasAnswered = true;
      this.wake();
    }
  }
}
