import { framesLost, planeBytes } from '../../core/model/frame';
import type { Finding } from '../../core/model/finding';
import type { Arrival } from '../../core/model/arrival';
import type { ReadingChanges } from '../../core/model/reading';
import type { Control, RecordingTotals, SourceInfo } from '../../core/model/source';
import type { Sink } from '../storage/sink';
import type { Delivery } from '../sources/source';
import { packMessages, type Chunk, type Message } from './chunk';
import { Compressor, ZSTD } from './compression';
import { Channel, type FrameMessage } from './format';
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
}

export const WAITING_BYTES = 256 * 2 ** 20;
export const PRE_ROLL_BYTES = 2 ** 30;
const DEFAULT_STEP = 1_000_000_000n / 30n;
/** What a frame adds to the file beside its chunk's records, and what ends the file; both a little generous. */
const CHUNK_OVERHEAD = 600;
const FILE_OVERHEAD = 4096;

/** The source's note may be waiting, and is written again with the controls and at the end, each time a little longer. */
const NOTES_TO_COME = 4;

interface Entry {
  readonly chunk: Chunk;
  readonly frame?: FrameMessage;
  readonly controls?: object;
  readonly isDamaged?: boolean | Promise<boolean>;
}

const plainBytes = (size: number): Uint8Array => new Uint8Array(size);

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
  private readonly spare: ArrayBufferLike[] = [];
  /** The notes that were current when the oldest frame still held was taken. */
  private readonly earlierNotes = new Map<number, Entry>();
  private readonly tally = new Tally();
  /** The times of the frames that may yet turn out to be damaged, oldest first. */
  private readonly unjudged = new Map<Promise<boolean>, bigint>();
  private waitingBytes = 0;
  /** Of the source's note, which is written once more at the end, and of the last frame's description. */
  private noteBytes = { source: 0, frame: 0 };
  private output?: {
    sink: Sink;
    writer: McapFileWriter;
    compressor?: Compressor;
    limits: RecordingLimits;
    since?: bigint;
    accepted: number;
  };
  private writing?: Promise<void>;
  private wakeWaiter = (): void => undefined;
  private time = BigInt(Date.now()) * 1_000_000n;
  private previous?: { sequence: number; timestamp: number };
  private gap = { dropped: 0, lost: 0 };
  private hasReachedLimit = false;
  private isFinished = false;

  constructor(private readonly options: RecorderOptions = {}) {}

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
    const findings = info.findings.filter(({ code }) => !ABOUT_THE_FILE.includes(code));
    const usb = evidence?.usb ? undefined : info.usb;
    const note = { kind, name, device, format: claim, sizeimage, fps, findings, clockHz, usb, evidence, ending };
    const message = json(Channel.source, note);
    this.noteBytes.source = message.parts[0].length;
    if (!this.failure) this.push([message]);
  }

  noteReading(changes: ReadingChanges): void {
    if (!this.isDone) this.push([json(Channel.reading, changes)]);
  }

  /** All of them at first, and after that those that changed. */
  noteControls(changed: readonly Control[]): void {
    const controls = Object.fromEntries(changed.map(({ name, value }) => [name, value]));
    if (!this.failure) this.push([json(Channel.controls, controls)], { controls });
  }

  add({ frame, claim, gap, arrival }: Delivery, isDamaged: Entry['isDamaged'] = false): void {
    if (this.isDone) return;
    const { previous, output } = this;
    const { sequence, timestamp, flags, field } = frame;
    // The file's clock follows the driver's, but never goes back.
    if (previous)
      this.time +=
        timestamp && previous.timestamp
          ? BigInt(Math.max(1, Math.round(1000 * (timestamp - previous.timestamp))))
          : DEFAULT_STEP;
    this.previous = { sequence, timestamp };
    const size = frame.data.length + frame.skipped.length;
    if (output && this.wouldPassLimit(output, size)) {
      this.hasReachedLimit = true;
      return;
    }
    if (previous)
      this.gap = {
        dropped: this.gap.dropped + (gap?.dropped ?? framesLost(previous.sequence, sequence)),
        lost: this.gap.lost + (gap?.lost ?? 0),
      };
    if (!output) this.trimPreRoll(size);
    else if (this.waitingBytes > 0 && this.waitingBytes + size > this.capacity) {
      this.gap.lost++;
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
    this.push([description, ...payloads], { frame: message, isDamaged });
    if (isDamaged instanceof Promise) {
      this.unjudged.set(isDamaged, this.time);
      void isDamaged.then(() => this.unjudged.delete(isDamaged));
    }
    if (output && ++output.accepted >= (output.limits.frames ?? Infinity)) this.hasReachedLimit = true;
  }

  /** Starts the file with whatever is held. The limits count from now. */
  writeTo(sink: Sink, limits: RecordingLimits = {}, compress = false): void {
    const writer = new McapFileWriter(sink);
    this.output = { sink, writer, limits, compressor: compress ? new Compressor() : undefined, accepted: 0 };
    const notes = [...this.earlierNotes.values()].sort((a, b) => Number(a.chunk.time - b.chunk.time));
    this.queue.unshift(...notes);
    this.writing = this.drain(writer.begin());
  }

  /** For sources that can wait: resolves when there is little left to write. */
  async caughtUp(): Promise<void> {
    while (this.writing && this.queue.length > 2) await new Promise<void>((resolve) => (this.wakeWaiter = resolve));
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
    return memory ?? (preRoll ? PRE_ROLL_BYTES : 0) + (this.output ? WAITING_BYTES : 0);
  }

  private wouldPassLimit(output: NonNullable<Recorder['output']>, size: number): boolean {
    const { seconds = Infinity, bytes = Infinity } = output.limits;
    const notes = NOTES_TO_COME * this.noteBytes.source + 2 * this.noteBytes.frame;
    const overhead = CHUNK_OVERHEAD * (output.accepted + 2) + FILE_OVERHEAD + notes;
    const expected = output.writer.position + this.waitingBytes + size + overhead;
    output.since ??= this.time;
    return Number(this.time - output.since) / 1e9 >= seconds - 1e-6 || (output.accepted > 0 && expected > bytes);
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
          chunk: packMessages([json(Channel.controls, controls)], entry.chunk.time, 0, plainBytes),
        });
      } else if (!entry.frame) this.earlierNotes.set(entry.chunk.places[0][0], entry);
    }
  }

  private takeOldest(): Entry {
    const [entry] = this.queue.splice(0, 1);
    if (entry.frame) this.waitingBytes -= entry.chunk.size;
    if (entry.frame && this.spare.length < 16) this.spare.push(entry.chunk.records.buffer);
    return entry;
  }

  private allocate(size: number): Uint8Array {
    const buffer = this.spare.pop();
    const fits = buffer && buffer.byteLength >= size && buffer.byteLength < 2 * size + 8192;
    return new Uint8Array(fits ? buffer : new ArrayBuffer(size + 4096), 0, size);
  }

  private push(messages: Message[], about: Omit<Entry, 'chunk'> = {}): void {
    if (this.isFinished) return;
    const { frame } = about;
    const chunk = packMessages(
      messages,
      this.time,
      frame?.sequence ?? 0,
      frame ? (size) => this.allocate(size) : plainBytes,
    );
    this.queue.push({ chunk, ...about });
    if (frame) this.waitingBytes += chunk.size;
    if (this.output) this.writing ??= this.drain(Promise.resolve());
  }

  /** A frame is written at once, and does not wait to be judged. */
  private count(frame: FrameMessage, time: bigint, isDamaged: Entry['isDamaged']): void {
    const index = this.tally.add(frame, time);
    void Promise.resolve(isDamaged).then((isSo) => isSo && this.tally.addDamage(frame, index));
  }

  private async drain(before: Promise<void>): Promise<void> {
    try {
      await before;
      while (this.output && this.queue.length > 0) {
        const { writer, compressor } = this.output;
        const { chunk, frame, isDamaged } = this.queue[0];
        await writer.append(
          compressor && frame
            ? { ...chunk, compression: ZSTD, records: await compressor.compress(chunk.records) }
            : chunk,
        );
        if (frame) this.count(frame, chunk.time, isDamaged);
        this.takeOldest();
        this.wakeWaiter();
      }
    } catch (error) {
      this.failure = { error };
    }
    this.writing = undefined;
    this.wakeWaiter();
  }
}
