/** Video through the system's ffmpeg, kept running as a child process. */
import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { bytesFor } from '../../core/analysis/frame-sizes';
import type { StreamDecoder } from '../../core/codecs/codec';
import { SYNTAXES } from '../../core/codecs/video/syntax';
import { Encoding, Quantization } from '../../core/color/colorimetry';
import type { Decoded } from '../../core/decode/picture';
import { Failure } from '../../core/failure';
import { parseFormat } from '../../core/formats/names';
import type { Frame } from '../../core/frame';
import type { Reading } from '../../core/reading';

const DEMUXERS: Partial<Record<string, string>> = {
  h264: 'h264',
  avc1: 'h264',
  hevc: 'hevc',
  h263: 'h263',
  mpeg2: 'mpegvideo',
  mpeg4: 'm4v',
  vc1: 'vc1',
  rcv: 'vc1test',
  dv: 'dv',
};
/** These streams do not show where their frames end, so they are wrapped in IVF. */
const IVF_TAGS: Partial<Record<string, string>> = { vp8: 'VP80', vp9: 'VP90', av1: 'AV01', spark: 'FLV1' };
const PIXEL_FORMATS = [
  ...['420p', '422p', '444p', '440p'].flatMap((kind) => [
    `yuv${kind}`,
    `yuvj${kind}`,
    `yuv${kind}10le`,
    `yuv${kind}12le`,
  ]),
  'yuv411p',
  'gray',
  'gray10le',
  'gray12le',
  'gbrp',
];
const MATRICES: Partial<Record<string, number>> = {
  bt709: Encoding.bt709,
  bt2020nc: Encoding.bt2020,
  bt2020c: Encoding.constantLuminance,
  smpte240m: Encoding.smpte240m,
};

/** With more frames than this unanswered, feeding pauses a little, which bounds the pictures held. */
const MOST_UNANSWERED = 20;
const [PAUSE_MILLISECONDS, STALL_MILLISECONDS] = [400, 30_000];

let passThrough: string[] | undefined;

/** The option that keeps every frame was renamed in ffmpeg 5.1. */
function passThroughOption(format: string): string[] {
  if (passThrough) return passThrough;
  const { stdout, error } = spawnSync('ffmpeg', ['-version'], { encoding: 'utf8', timeout: STALL_MILLISECONDS });
  if (error)
    throw new Failure(
      'decoder-missing',
      `${format} is decoded by ffmpeg, which is not installed`,
      'install the ffmpeg package',
    );
  return (passThrough = [/version n?([0-4]\.|5\.0)/.test(stdout) ? '-vsync' : '-fps_mode', 'passthrough']);
}

function inputOptions(codec: string, data: Uint8Array): string[] {
  if (codec !== 'mpeg') return ['-probesize', '32', '-analyzeduration', '0', '-f', DEMUXERS[codec] ?? 'ivf'];
  const isElementary = data[0] === 0 && data[2] === 1 && data[3] === 0xb3;
  return ['-analyzeduration', '500000', '-f', isElementary ? 'mpegvideo' : data[0] === 0x47 ? 'mpegts' : 'mpeg'];
}

function ivfHeader(tag: string, { width, height }: Reading): Buffer {
  const header = Buffer.alloc(32);
  header.write(`DKIF\0\0 \0${tag}`);
  [width | (height << 16), 30, 1].forEach((word, index) => header.writeInt32LE(word, 12 + 4 * index));
  return header;
}

export class FfmpegDecoder implements StreamDecoder {
  private child?: ChildProcessWithoutNullStreams;
  /** Pictures that the log has announced, and bytes that have come for them. */
  private readonly announced: Omit<Decoded, 'data'>[] = [];
  private readonly chunks: Buffer[] = [];
  private buffered = 0;
  private readonly ready: Decoded[] = [];
  private fed = 0;
  private unanswered = 0;
  private hasAnswered = false;
  private hasExited = false;
  private lastComplaint = '';
  private wake = (): void => undefined;

  constructor(
    private readonly codec: string,
    private readonly format: string,
  ) {}

  async feed({ data }: Frame, reading: Reading): Promise<Decoded[]> {
    const { stdin } = (this.child ??= this.start(data, reading));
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
    return new Failure(
      'decoder-failed',
      `ffmpeg ${what} the ${this.format} stream${this.lastComplaint && ` (${this.lastComplaint})`}`,
      'check the format, or look at its bytes',
    );
  }

  /** False if the time ran out before the condition held or ffmpeg ended. */
  private async until(holds: () => boolean, milliseconds: number): Promise<boolean> {
    let isLate = false;
    const timer = setTimeout(() => ((isLate = true), this.wake()), milliseconds);
    while (!holds() && !this.hasExited && !isLate) await new Promise<void>((resolve) => (this.wake = resolve));
    clearTimeout(timer);
    return !isLate;
  }

  private start(data: Uint8Array, reading: Reading): ChildProcessWithoutNullStreams {
    const input = [
      '-thread_type',
      'slice',
      '-protocol_whitelist',
      'pipe',
      ...inputOptions(this.codec, data),
      '-i',
      'pipe:0',
    ];
    const filters = `format=${PIXEL_FORMATS.join('|')},showinfo=checksum=0`;
    const output = [
      '-map',
      '0:v:0',
      '-vf',
      filters,
      ...passThroughOption(this.format),
      '-autoscale',
      '0',
      '-threads',
      '1',
      '-flush_packets',
      '1',
      '-f',
      'rawvideo',
      'pipe:1',
    ];
    const child = spawn(
      'ffmpeg',
      ['-hide_banner', '-nostats', '-loglevel', 'repeat+level+info', '-noautorotate', ...input, ...output],
      { detached: true },
    );
    const tag = IVF_TAGS[this.codec];
    if (tag) child.stdin.write(ivfHeader(tag, reading));
    child.stdin.on('error', () => undefined).on('drain', () => this.wake());
    child.on('error', () => undefined).on('close', () => ((this.hasExited = true), this.wake()));
    child.stdout.on('data', (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.buffered += chunk.length;
      this.assemble();
    });
    let shape: Decoded['shape'] | undefined;
    createInterface({ input: child.stderr }).on('line', (line) => {
      const [, name, width, height] = / fmt:(\w+) .* s:(\d+)x(\d+) /.exec(line) ?? [];
      const [, range, matrix] = /color_range:(\w+) color_space:(\w+)/.exec(line) ?? [];
      if (name) shape = { format: parseFormat(name).id, width: Number(width), height: Number(height) };
      if (range && shape)
        this.announced.push({
          shape,
          color: { quantization: range === 'pc' ? Quantization.full : undefined, ycbcrEnc: MATRICES[matrix] },
        });
      this.lastComplaint = /\[(?:error|fatal)\] (.{1,120})/.exec(line)?.[1].trim() ?? this.lastComplaint;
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
      [this.buffered, this.unanswered, this.hasAnswered] = [
        this.buffered - size,
        Math.max(0, this.unanswered - 1),
        true,
      ];
      this.wake();
    }
  }
}
