import type { Decoded } from '../decode/picture';
import type { Frame } from '../model/frame';
import { joinBytes } from '../common/numbers';
import type { Reading } from '../model/reading';
import type { Codec } from './registry';
import type { StreamDecoder } from './codec';

export const withSetup = (frame: Frame, setup: Uint8Array | undefined): Frame =>
  setup ? { ...frame, data: joinBytes([setup, frame.data]) } : frame;

/** Decodes frames as they come, joining the stream at the first place that it can. */
export class LiveDecoder {
  private stream?: StreamDecoder;
  private setup?: Uint8Array;
  private skipsLeading = false;
  private isRefreshing = false;

  constructor(private readonly codec: Codec) {}

  get isWaitingForKey(): boolean {
    return this.stream === undefined || this.isRefreshing;
  }

  async feed(frame: Frame, reading: Reading): Promise<Decoded[]> {
    const { codec } = this;
    if (codec.isForgiving) {
      this.stream ??= codec.open();
      return this.stream.feed(frame, reading);
    }
    const role = codec.roleOf(frame, reading);
    this.setup = role.setup ?? this.setup;
    const isJoining = !this.stream;
    if (isJoining ? !role.start : this.skipsLeading && role.leading) {
      this.stream?.skip?.();
      return [];
    }
    if (!role.hidden) this.skipsLeading = isJoining && !role.closed;
    if (isJoining) this.isRefreshing = !!role.isGradual;
    try {
      this.stream ??= codec.open();
      const setup = isJoining && !role.setup ? this.setup : undefined;
      return this.wholeOf(await this.stream.feed(withSetup(frame, setup), reading));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  async finish(): Promise<Decoded[]> {
    const rest = this.wholeOf((await this.stream?.finish()) ?? []);
    this.close();
    return rest;
  }

  /** The next frames wait for a key frame, as they must after a gap. */
  close(): void {
    this.stream?.close();
    this.stream = undefined;
  }

  private wholeOf(pictures: Decoded[]): Decoded[] {
    const whole = pictures.filter(({ isPartial }) => !isPartial);
    if (whole.length > 0) this.isRefreshing = false;
    return whole;
  }
}
