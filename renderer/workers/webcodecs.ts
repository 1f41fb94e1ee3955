/** Video through the browser's own decoders. */
import type { Reported, StreamDecoder } from '../../core/codecs/codec';
import { roleIn, SYNTAXES } from '../../core/codecs/video/syntax';
import { Encoding, Quantization } from '../../core/color/colorimetry';
import type { Decoded } from '../../core/decode/picture';
import { Failure } from '../../core/model/failure';
import type { Frame } from '../../core/model/frame';

export const WEB_CODECS: Partial<Record<string, string>> = {
  h264: 'avc1.640033',
  avc1: 'avc1.640033',
  vp8: 'vp8',
  vp9: 'vp09.00.10.08',
  av1: 'av01.0.08M.08',
};

const FORMATS: Partial<Record<string, string>> = {
  I420: 'YU12',
  I420A: 'YU12',
  I422: '422P',
  I444: 'yuv444p',
  NV12: 'NV12',
  RGBA: 'XB24',
  RGBX: 'XB24',
  BGRA: 'XR24',
  BGRX: 'XR24',
};
const MATRICES: Partial<Record<string, number>> = { bt709: Encoding.bt709, 'bt2020-ncl': Encoding.bt2020 };

/** What applies to a stream that says nothing, as for a raw file. Left alone, the browser would assume BT.709. */
const UNTAGGED: VideoColorSpaceInit = {
  matrix: 'smpte170m',
  primaries: 'smpte170m',
  transfer: 'smpte170m',
  fullRange: false,
};
const ANSWER_MILLISECONDS = 10;

async function planesOf(frame: VideoFrame, isKey: true | undefined): Promise<Reported> {
  try {
    const format = FORMATS[frame.format ?? ''] ?? frame.format?.replace(/^I(4\d\d)P(1[02])$/, 'yuv$1p$2le') ?? '';
    const { width, height } = frame.visibleRect ?? { width: frame.codedWidth, height: frame.codedHeight };
    const data = new Uint8Array(frame.allocationSize());
    await frame.copyTo(data);
    const { fullRange, matrix } = frame.colorSpace;
    return {
      data,
      shape: { format, width, height },
      color: { quantization: fullRange ? Quantization.full : undefined, ycbcrEnc: MATRICES[matrix ?? ''] },
      report: { isKey },
    };
  } finally {
    frame.close();
  }
}

export class WebDecoder implements StreamDecoder {
  private readonly decoder: VideoDecoder;
  private readonly ready: Promise<Decoded>[] = [];
  private fed = 0;
  /** The timestamps of the key frames that are in the decoder. */
  private readonly keys = new Set<number>();
  private error?: string;
  private wake = (): void => undefined;

  constructor(private readonly codec: string) {
    this.decoder = new VideoDecoder({
      output: (frame) => {
        const isKey = this.keys.delete(frame.timestamp) || undefined;
        this.ready.push(planesOf(frame, isKey));
        this.wake();
      },
      error: ({ message }) => {
        this.error = message;
        this.wake();
      },
    });
    this.decoder.addEventListener('dequeue', () => this.wake());
    this.decoder.configure({
      codec: WEB_CODECS[codec] ?? '',
      optimizeForLatency: true,
      hardwareAcceleration: 'prefer-software',
      colorSpace: UNTAGGED,
    });
  }

  feed({ data }: Frame): Promise<Decoded[]> {
    const syntax = SYNTAXES[this.codec];
    return this.answer(async () => {
      const isKey = roleIn(syntax, data).start === 'key';
      if (isKey) this.keys.add(this.fed);
      const type = isKey || this.fed === 0 ? 'key' : 'delta';
      this.decoder.decode(
        new EncodedVideoChunk({ type, timestamp: this.fed++, data: syntax.prepare?.(data) ?? data.slice() }),
      );
      const woken = (): Promise<void> => new Promise((resolve) => (this.wake = resolve));
      while (this.decoder.decodeQueueSize > 0 && !this.error) await woken();
      if (this.ready.length === 0 && !this.error)
        await Promise.race([woken(), new Promise((resolve) => setTimeout(resolve, ANSWER_MILLISECONDS))]);
    });
  }

  finish(): Promise<Decoded[]> {
    return this.answer(() => this.decoder.flush());
  }

  close(): void {
    if (this.decoder.state !== 'closed') this.decoder.close();
  }

  private async answer(work: () => Promise<void>): Promise<Decoded[]> {
    await work().catch((error: unknown) => (this.error ??= (error as Error).message));
    if (this.error)
      throw new Failure(
        'decoder-failed',
        `The video decoder failed (${this.error})`,
        'the picture resumes at the next key frame',
      );
    return Promise.all(this.ready.splice(0));
  }
}
