import { GapCounter } from '../../core/analysis/gap-counter';
import { alignUp, sum } from '../../core/common/numbers';
import { planeBytes, type Frame } from '../../core/model/frame';
import type { Finding } from '../../core/model/finding';
import type { Arrival } from '../../core/model/arrival';
import type { ReadingChanges } from '../../core/model/reading';
import type { Control, RecordingTotals, SourceInfo } from '../../core/model/source';
import { BLOCK_BYTES } from '../storage/direct-writer';
import type { Sink } from '../storage/sink';
import type { Delivery } from '../sources/source';
import { lastPayloadAt, packMessages, storedLength, withCompression, type Chunk, type Message } from './chunk';
import { Compressor, ZSTD } from './compression';
import { DiskRoute, WAITING_BYTES } from './disk-route';
import { Channel, type FrameMessage } from './format';
import { FrameMemory, LARGE_FRAME_BYTES } from './frame-memory';
import { Tally } from './tally';
import { McapFileWriter } from './writer';

/** A copy of a recording is a new file, of which these are worked out afresh. */
const ABOUT_THE_FILE = ['recording-cut-short', 'recording-damaged', 'lost-frames'];

export interface RecordingLimits {
  readonly frames?: number;
  readonly seconds?: number;
  readonly bytes?: number;
}

export interface RecorderOptions {
  /** Until it is given a file, it keeps this many seconds. */
  readonly preRoll?: number;
  /** The most memory that waiting frames may take. */
  readonly memory?: number;
  /** Frames come at their own pace, so the CPU that they take counts for more than how soon the file is done. */
  readonly isLive?: boolean;
}

const PRE_ROLL_BYTES = 2 ** 30;
const DEFAULT_STEP = 1_000_000_000n / 30n;
/** What a frame adds to the file beside its chunk's records, and what ends the file; both a little generous. */
const CHUNK_OVERHEAD = 600;
const FILE_OVERHEAD = 4096;

/** The source's note may be waiting, and is written again with the controls and at the end, each time a little longer. */
const NOTES_TO_COME = 4;

interface Entry {
  readonly chunk: Chunk;
  readonly frame?: FrameMessage;
  /** The memory that a frame's chunk lies in. */
  readonly block?: Uint8Array;
  readonly controls?: object;
  readonly isDamaged?: boolean | Promise<boolean>;
}

interface Output {
  readonly sink: Sink;
  readonly writer: McapFileWriter;
  readonly compressor?: Compressor;
  /** Only where frames may be written directly. */
  readonly route?: DiskRoute;
  readonly limits: RecordingLimits;
  since?: bigint;
  accepted: number;
}

const json = (channel: number, value: unknown): Message => ({
  channel,
  parts: [new TextEncoder().encode(JSON.stringify(value))],
});

function arrivalMessage(arrival: Arrival): FrameMessage['arrival'] {
  const { metadata } = arrival;
  return { ...arrival, metadata: metadata && { ...metadata, data: Buffer.from(metadata.data).toString('base64') } };
}

/** Queues frames for the disk without ever making capture wait. When the queue is full, frames are counted as lost. */
export class Recorder {
  /** Set when a write has failed. */
  failure?: { error: unknown };
  private readonly queue: Entry[] = [];
  private readonly memory = new FrameMemory();
  /** The notes that were current when the oldest frame still held was taken. */
  private readonly earlierNotes = new Map<number, Entry>();
  private readonly tally = new Tally();
  /** The times of the frames that may yet turn out to be damaged, oldest first. */
  private readonly unjudged = new Map<Promise<boolean>, bigint>();
  private waitingBytes = 0;
  /** Of the source's note, which is written once more at the end, and of the last frame's description. */
  private noteBytes = { source: 0, frame: 0 };
  private output?: Output;
  private writing?: Promise<void>;
  private wakeWaiter = (): void => undefined;
  private time = BigInt(Date.now()) * 1_000_000n;
  private readonly gaps = new GapCounter();
  private previous?: { timestamp: number };
  private gap = { dropped: 0, lost: 0 };
  private hasReachedLimit = false;
  private isFinished = false;

  constructor(private readonly options: RecorderOptions = {}) {
    if (options.isLive) this.memory.useHugePages();
  }

  get isWriting(): boolean {
    return this.output !== undefined;
  }

  /** It has reached a limit or failed, and takes no more frames. */
  get isDone(): boolean {
    return this.hasReachedLimit || this.failure !== undefined;
  }

  get totals(): RecordingTotals {
    return this.tally.totals(this.output?.writer.position ?? 0, this.gap);
  }

  /** `ending` is what stopped the stream. This note is taken even after a limit, since the last one has the evidence. */
  noteSource(info: SourceInfo, evidence = info.evidence, ending?: Finding): void {
    const { kind, name, device, claim, sizeimage, fps, clockHz } = info;
    this.gaps.follow(info);
    const findings = info.findings.filter(({ code }) => !ABOUT_THE_FILE.includes(code));
    const usb = evidence?.usb ? undefined : info.usb;
    const note = { kind, name, device, format: claim, sizeimage, fps, findings, clockHz, usb, evidence, ending };
    const message = json(Channel.source, note);
    this.noteBytes.source = message.parts[0].length;
    if (!this.failure) this.pushNote(message);
  }

  noteReading(changes: ReadingChanges): void {
    if (!this.isDone) this.pushNote(json(Channel.reading, changes));
  }

  /** All of them at first, and after that those that changed. */
  noteControls(changed: readonly Control[]): void {
    const controls = Object.fromEntries(changed.map(({ name, value }) => [name, value]));
    if (!this.failure) this.pushNote(json(Channel.controls, controls), controls);
  }

  /** Memory for a source to read its next frame into, which spares `add` its copy if the frame has one plane. */
  readonly lend = (length: number): Uint8Array => this.memory.lend(length);

  /** Whether it is done, as it is from the first frame that would pass a limit. */
  endsBefore(frame: Frame): boolean {
    if (this.output && !this.isDone) this.hasReachedLimit = this.wouldPassLimit(this.output, frame);
    return this.isDone;
  }

  add({ frame, claim, gap, arrival }: Delivery, isDamaged: Entry['isDamaged'] = false): void {
    if (this.endsBefore(frame)) return;
    const { previous, output } = this;
    const { sequence, timestamp, flags, field } = frame;
    this.time = this.timeOf(frame);
    this.previous = { timestamp };
    const dropped = this.gaps.add(frame);
    const size = frame.data.length + frame.skipped.length;
    if (previous)
      this.gap = {
        dropped: this.gap.dropped + (gap?.dropped ?? dropped),
        lost: this.gap.lost + (gap?.lost ?? 0),
      };
    if (!output) this.trimPreRoll(size);
    else if (this.waitingBytes > 0 && this.waitingBytes + size > this.capacity) {
      this.gap.lost++;
      output.route?.noteLoss();
      return;
    }

    const planes = frame.planes.map(({ bytesused, dataOffset, length, skipped }) => ({
      bytesused,
      dataOffset,
      length,
      skipped,
    }));
    const message = {
      sequence,
      timestamp,
      flags,
      field,
      planes,
      format: claim,
      ...this.gap,
      arrival: arrival && arrivalMessage(arrival),
    };
    const payloads = planeBytes(frame).map(({ skipped, payload }, plane) => ({
      channel: Channel.firstPlane + plane,
      parts: [skipped, payload],
    }));
    this.gap = { dropped: 0, lost: 0 };
    const description = json(Channel.frame, message);
    this.noteBytes.frame = description.parts[0].length;
    this.push({ ...this.packFrame(description, payloads, frame), frame: message, isDamaged });
    if (isDamaged instanceof Promise) {
      this.unjudged.set(isDamaged, this.time);
      void isDamaged.then(() => this.unjudged.delete(isDamaged));
    }
    if (output && ++output.accepted >= (output.limits.frames ?? Infinity)) this.hasReachedLimit = true;
  }

  /** Starts the file with whatever is held. The limits count from now. */
  writeTo(sink: Sink, limits: RecordingLimits = {}, compress = false): void {
    const writer = new McapFileWriter(sink);
    const compressor = compress ? new Compressor() : undefined;
    const route = this.options.isLive && sink.writeDirect && !compress ? new DiskRoute(writer) : undefined;
    this.output = { sink, writer, limits, compressor, route, accepted: 0 };
    const notes = [...this.earlierNotes.values()].sort((a, b) => Number(a.chunk.time - b.chunk.time));
    this.queue.unshift(...notes);
    this.writing = this.drain(writer.begin());
  }

  /** For sources that can wait: resolves when the next frame may come. */
  async caughtUp(): Promise<void> {
    while (this.writing && this.isAhead) await new Promise<void>((resolve) => (this.wakeWaiter = resolve));
  }

  /** Every frame written stays readable even when this throws. */
  async finish(): Promise<RecordingTotals> {
    const { output } = this;
    this.hasReachedLimit = true;
    this.isFinished = true;
    await this.writing;
    await Promise.all(this.unjudged.keys());
    try {
      if (this.failure) throw this.failure.error;
      await output?.writer.end({ ...this.totals, marks: this.tally.marks });
      return this.totals;
    } finally {
      output?.compressor?.close();
      await output?.sink.close();
    }
  }

  private get capacity(): number {
    const { memory, preRoll } = this.options;
    const waiting = this.output ? (this.output.route?.waitingBytes ?? WAITING_BYTES) : 0;
    return memory ?? (preRoll ? PRE_ROLL_BYTES : 0) + waiting;
  }

  /** A file is read one frame ahead of the disk. A pipe's sender may be a camera, so it is held up as late as can be. */
  private get isAhead(): boolean {
    const { queue, waitingBytes } = this;
    if (!this.options.isLive) return queue.length > 1;
    return queue.length > 1 && waitingBytes > Math.min(WAITING_BYTES, this.capacity / 2);
  }

  /** The file's clock follows the driver's, but never goes back. */
  private timeOf({ timestamp }: Frame): bigint {
    const { previous, time } = this;
    if (!previous) return time;
    if (!timestamp || !previous.timestamp) return time + DEFAULT_STEP;
    return time + BigInt(Math.max(1, Math.round(1000 * (timestamp - previous.timestamp))));
  }

  private wouldPassLimit(output: Output, frame: Frame): boolean {
    const size = frame.data.length + frame.skipped.length;
    const time = this.timeOf(frame);
    const { seconds = Infinity, bytes = Infinity } = output.limits;
    const notes = NOTES_TO_COME * this.noteBytes.source + 2 * this.noteBytes.frame;
    const overhead = CHUNK_OVERHEAD * (output.accepted + 2) + FILE_OVERHEAD + notes;
    const padding = output.route && size >= LARGE_FRAME_BYTES ? BLOCK_BYTES : 0;
    const expected = output.writer.position + this.waitingBytes + size + padding + overhead;
    output.since ??= time;
    return Number(time - output.since) / 1e9 >= seconds - 1e-6 || (output.accepted > 0 && expected > bytes);
  }

  private trimPreRoll(incoming: number): void {
    const [now = this.time] = this.unjudged.values();
    const oldest = now - BigInt(Math.round(1e9 * (this.options.preRoll ?? 0)));
    while (
      this.queue.length > 0 &&
      (this.queue[0].chunk.time < oldest || this.waitingBytes + incoming > this.capacity)
    ) {
      const entry = this.takeOldest();
      if (entry.controls) {
        const controls = { ...this.earlierNotes.get(Channel.controls)?.controls, ...entry.controls };
        this.earlierNotes.set(Channel.controls, {
          controls,
          chunk: packMessages([json(Channel.controls, controls)], entry.chunk.time),
        });
      } else if (!entry.frame) this.earlierNotes.set(entry.chunk.places[0][0], entry);
    }
  }

  private takeOldest(): Entry {
    const [entry] = this.queue.splice(0, 1);
    if (entry.frame) this.waitingBytes -= entry.chunk.size;
    if (entry.block) this.memory.giveBack(entry.block);
    return entry;
  }

  private packFrame(
    description: Message,
    payloads: Message[],
    { data, sequence }: Frame,
  ): Pick<Entry, 'chunk' | 'block'> {
    const messages = [description, ...payloads];
    if (this.output?.route && data.length >= LARGE_FRAME_BYTES) {
      // JSON may end in spaces. They make the chunk end on a block, and so the next one start on one.
      const waiting = sum(this.queue.map(({ chunk }) => chunk.stored[0].length));
      const end = this.output.writer.position + waiting + storedLength(messages);
      const spaces = Buffer.alloc(alignUp(end, BLOCK_BYTES) - end, ' ');
      messages[0] = { ...description, parts: [...description.parts, spaces] };
    }
    const length = storedLength(messages);
    const isOnePiece = payloads.length === 1 && payloads[0].parts[0].length === 0;
    const around = isOnePiece ? this.memory.takeAround(data, lastPayloadAt(messages), length) : undefined;
    const { block, bytes } = around ?? this.memory.take(length);
    return { chunk: packMessages(messages, this.time, sequence, bytes), block };
  }

  private pushNote(message: Message, controls?: object): void {
    this.push({ chunk: packMessages([message], this.time), controls });
  }

  private push(entry: Entry): void {
    if (this.isFinished) return;
    this.queue.push(entry);
    if (entry.frame) this.waitingBytes += entry.chunk.size;
    if (this.output) this.writing ??= this.drain(Promise.resolve());
  }

  /** A frame is written at once, and does not wait to be judged. */
  private count(frame: FrameMessage, time: bigint, isDamaged: Entry['isDamaged']): void {
    const index = this.tally.add(frame, time);
    void Promise.resolve(isDamaged).then((isSo) => isSo && this.tally.addDamage(frame, index));
  }

  /** Gives how many entries it wrote. */
  private async writeOldest({ writer, compressor, route }: Output): Promise<number> {
    const { chunk, frame } = this.queue[0];
    if (route && chunk.size >= LARGE_FRAME_BYTES) return route.write(this.queue.map((entry) => entry.chunk));
    const packed = compressor && frame ? await compressor.compress(chunk.records) : undefined;
    await writer.append(packed ? withCompression(chunk, ZSTD, packed) : chunk);
    return 1;
  }

  private async drain(before: Promise<void>): Promise<void> {
    try {
      await before;
      while (this.output && this.queue.length > 0) {
        for (let left = await this.writeOldest(this.output); left > 0; left--) {
          const { chunk, frame, isDamaged } = this.takeOldest();
          if (frame) this.count(frame, chunk.time, isDamaged);
        }
        this.wakeWaiter();
      }
    } catch (error) {
      this.failure = { error };
    }
    this.writing = undefined;
    this.wakeWaiter();
  }
}
