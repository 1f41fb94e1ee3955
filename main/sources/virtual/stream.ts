/** One run of the virtual camera: its frames fill the queued buffers as time passes. */
import { joinBytes } from '../../../core/common/numbers';
import type { Band } from '../../../core/patterns/patterns';
import { monotonicNow } from '../../../native/ffi/kernel';
import type { Controls } from './controls';
import { MJPEG, type Mode } from './modes';
import { developerFor, type Develop, type Shot } from './pictures';
import { expose } from './sensor';

const SKIPS_EVERY = 3;
const LOSES_EVERY = 5;
/** The picture bytes in one isochronous payload of a USB 2 webcam. */
const PAYLOAD_BYTES = 3060;

interface Filled {
  readonly index: number;
  readonly sequence: number;
  /** In microseconds of the monotonic clock. */
  readonly time: number;
  readonly shot: Shot;
  readonly losesPacket: boolean;
}

export interface Dequeued extends Filled {
  /** Of each memory plane. */
  readonly bytesUsed: readonly number[];
  readonly isFlagged: boolean;
}

/** What follows a lost payload moves up into its place. */
function withoutPayload(bytes: Uint8Array, sequence: number): Uint8Array {
  const length = Math.min(PAYLOAD_BYTES, bytes.length >> 2);
  const start = Math.floor((bytes.length * (2 + (sequence % 3))) / 6);
  return joinBytes([bytes.subarray(0, start), bytes.subarray(start + length)]);
}

export class VirtualStream {
  private readonly develop: Develop;
  private readonly start: number;
  private readonly filled: Filled[] = [];
  /** The next exposure: its number, and its time from the start. */
  private number = 0;
  private elapsed = 0;
  private sequence = 0;
  private lastShot: Shot;
  private dequeued?: Filled;
  private planes?: Uint8Array[];

  /** It takes its buffers from `empty`, which the caller adds to. */
  constructor(
    private readonly mode: Mode,
    private readonly period: number,
    private readonly controls: Controls,
    private readonly empty: number[],
    bands: readonly Band[],
  ) {
    this.develop = developerFor(mode.reading, bands);
    this.lastShot = { number: 0, lighting: expose(controls, period, 0).lighting };
    // The first picture is slow to draw, and must not make the second late.
    this.develop(this.lastShot);
    this.start = monotonicNow();
  }

  get isFrameReady(): boolean {
    return this.filled.length > 0;
  }

  /** In microseconds. */
  get untilNext(): number {
    return this.start + this.elapsed - monotonicNow();
  }

  isDone(index: number): boolean {
    return this.filled.some((buffer) => buffer.index === index);
  }

  /** Does what the camera would have done since the last call. */
  catchUp(): void {
    const now = monotonicNow();
    while (this.start + this.elapsed <= now) {
      const { fault } = this.controls;
      const { interval, lighting } = expose(this.controls, this.period, this.elapsed);
      if (fault !== 'frozen') this.lastShot = { number: this.number, lighting };
      this.number++;
      const isSkipped = fault === 'skipped-frames' && this.number % SKIPS_EVERY === 0;
      if (!isSkipped) this.send(fault === 'lost-packets' && this.number % LOSES_EVERY === 0);
      this.elapsed += interval;
    }
  }

  /** Like uvcvideo with nodrop=1, it flags an uncompressed frame that is short. It cannot tell that a JPEG is. */
  dequeue(): Dequeued | undefined {
    const buffer = this.filled.shift();
    if (!buffer) return undefined;
    this.dequeued = buffer;
    this.planes = undefined;
    const isJpeg = this.mode.reading.format === MJPEG;
    const isWhole = !isJpeg && !buffer.losesPacket;
    const bytesUsed = isWhole ? this.mode.buffers.map(({ size }) => size) : this.bytes().map(({ length }) => length);
    return { ...buffer, bytesUsed, isFlagged: buffer.losesPacket && !isJpeg };
  }

  /** The memory planes of the frame last dequeued. They are drawn only if they are asked for. */
  bytes(): Uint8Array[] {
    if (this.planes || !this.dequeued) return this.planes ?? [];
    const { shot, losesPacket, sequence } = this.dequeued;
    const data = this.develop(shot);
    this.planes = this.mode.buffers.map(({ start, size }) => data.subarray(start, start + size));
    if (losesPacket) this.planes[0] = withoutPayload(this.planes[0], sequence);
    return this.planes;
  }

  /** Like a real driver, it counts the frames for which no buffer was waiting, and drops them. */
  private send(losesPacket: boolean): void {
    const sequence = this.sequence++;
    const index = this.empty.shift();
    if (index === undefined) return;
    const time = Math.round(this.start + this.elapsed);
    this.filled.push({ index, sequence, time, shot: this.lastShot, losesPacket });
  }
}
