/** Video through the system's ffmpeg, kept running as a child process. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { bytesFor } from '../../core/guess/frame-sizes';
import type { StreamDecoder } from '../../core/codecs/codec';
import { SYNTAXES } from '../../core/codecs/video/syntax';
import type { Decoded } from '../../core/decode/picture';
import { Failure } from '../../core/model/failure';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { FfmpegLog, type Announcement } from './ffmpeg-log';
import { ffmpegOptions } from './ffmpeg-options';

/** These streams do not show where their frames end, so they are wrapped in IVF. */
const IVF_TAGS: Partial<Record<string, string>> = { vp8: 'VP80', vp9: 'VP90', av1: 'AV01', spark: 'FLV1' };

/** With more frames than this unanswered, feeding pauses a little, which bounds the pictures held. */
const MOST_UNANSWERED = 20;
const PAUSE_MILLISECONDS = 400;
const STALL_MILLISECONDS = 30_000;

function ivfHeader(tag: string, { width, height }: Reading): Buffer {
  const header = Buffer.alloc(32);
  header.write(`DKIF\0\0 \0${tag}`);
  [width | (height << 16), 30, 1].forEach((word, index) => header.writeInt32LE(word, 12 + 4 * index));
  return header;
}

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
    private readonly codec: string,
    private readonly format: string,
  ) {}

  async feed({ data }: Frame, reading: Reading): Promise<Decoded[]> {
    this.child ??= this.start(data, reading);
    const { stdin } = this.child;
    const payload = Buffer.from(SYNTAXES[this.codec].prepare?.(data) ?? data);
    if (IVF_TAGS[this.codec]) stdin.write(new Uint8Array(Uint32Array.of(payload.length, this.fed, 0).buffer));
    stdin.write(payload);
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
      'check the format, or look at its bytes',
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
    const child = spawn('ffmpeg', ffmpegOptions(this.codec, this.format, data), { detached: true, env });
    const tag = IVF_TAGS[this.codec];
    if (tag) child.stdin.write(ivfHeader(tag, reading));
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
      const size = bytesFor(this.announced[0].shape);
      if (!size) return this.close();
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
