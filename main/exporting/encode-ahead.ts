/**
 * Exports a run of frames that are each encoded alone. Reading, encoding and writing overlap, and the order is kept.
 * This thread encodes for as long as it keeps up with the source and the disk, and then hands over to one for each core.
 */
import { setImmediate } from 'node:timers/promises';
import { codecNameOf } from '../../core/codecs/registry';
import type { Picture } from '../../core/decode/picture';
import { asksForMapping } from '../../core/decode/stretch';
import { frameFindings } from '../../core/diagnosis/frame/checks';
import { EXPORT_KINDS, type ExportOptions } from '../../core/export/encoder';
import { steadyStretch } from '../../core/export/steady-stretch';
import { failureOf } from '../../core/model/failure';
import { infoOf } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import type { Source } from '../sources/source';
import { walkFrames, type Unreadable, type Walked } from '../sources/walk';
import { EncodeThreads, SLOTS_EACH, threadsFor } from './encode-threads';
import { FrameSlot } from './frame-slot';
import type { ExportJob, Receiver } from './job';
import { Pool } from './pool';
import { SlotEncoder, type SlotResult, type SlotTask } from './slot-encoder';

/** One is being written, one waits to be, and one is being read and encoded. */
const FIRST_SLOTS = 3;
/** Threads start once this one has spent more than BUSY_SHARE of WATCHED_MILLISECONDS on encoding. */
const WATCHED_MILLISECONDS = 100;
const BUSY_SHARE = 0.7;
/** At most: a deep frame, its 16-bit RGBA, and the file made of that. */
const BYTES_PER_PIXEL = 24;

/** A stretch that is held from frame to frame must see the pictures in turn. */
const decodesAlone = (reading: Reading): boolean => codecNameOf(reading) === 'jpeg' && !asksForMapping(reading);

function taskOf({ index, frame, reading, arrival }: Walked, picture: Picture | undefined, slot: FrameSlot): SlotTask {
  const placed = slot.place((picture ?? frame).data);
  const shape = picture && { planeSizes: picture.planeSizes, reading: picture.reading, missing: picture.missing };
  return { index, reading, arrival, info: infoOf(frame), placed, shape };
}

class Pipeline {
  private readonly slots = new Pool<FrameSlot>();
  private readonly here: SlotEncoder;
  private readonly options: ExportOptions;
  private readonly steady?: (picture: Picture) => Picture;
  private readonly failed = new AbortController();
  private threads?: EncodeThreads;
  private delivered = Promise.resolve();
  private watched = { since: performance.now(), busy: 0 };

  constructor(
    private readonly source: Source,
    private readonly job: ExportJob,
    private readonly receiver: Receiver,
  ) {
    this.options = { kind: job.kind, depth: job.depth };
    this.here = new SlotEncoder(this.options);
    this.steady = EXPORT_KINDS[job.kind].isRendered ? steadyStretch(job.onRemark) : undefined;
    this.addSlots(FIRST_SLOTS);
  }

  async run(): Promise<void> {
    const { source, job, failed } = this;
    const stop = AbortSignal.any([job.stop, failed.signal]);
    let slot = await this.slots.take();
    const lend = (length: number): Uint8Array => slot.bytesFor(length);
    try {
      for await (const item of walkFrames(source, { ...job, stop, lend, decodes: true, leavesCoded: decodesAlone })) {
        await this.start(item, slot);
        slot = await this.slots.take();
        // The next write must be under way before this thread is busy again.
        await setImmediate();
      }
    } finally {
      await this.delivered;
      await this.threads?.close();
    }
    failed.signal.throwIfAborted();
  }

  private addSlots(count: number): void {
    for (let made = 0; made < count; made++) this.slots.give(new FrameSlot());
  }

  /** Resolves once the item's own bytes are no longer needed. */
  private async start(item: Walked | Unreadable, slot: FrameSlot): Promise<void> {
    const { receiver, job, steady } = this;
    const { index, failure } = item;
    if (!item.frame || failure) return this.inTurn(slot, () => receiver.skip(index, failure!));
    const { frame, reading, decoded, arrival, picture } = item;
    const known = picture && job.onFinding ? frameFindings(frame, reading, decoded, arrival) : [];
    const task = taskOf(item, picture && steady ? steady(picture) : picture, slot);
    const result = this.threads ? this.threads.encode(task) : await this.encodeHere(task);
    this.inTurn(slot, async () => {
      const { findings, parts = [], spoilt, fatal } = await result;
      if (spoilt) return receiver.skip(index, failureOf(spoilt));
      receiver.note(index, [...known, ...findings]);
      if (fatal) throw failureOf(fatal);
      await receiver.write(index, parts);
    });
  }

  private inTurn(slot: FrameSlot, deliver: () => void | Promise<void>): void {
    this.delivered = this.delivered
      .then(() => (this.failed.signal.aborted ? undefined : deliver()))
      .catch((error: unknown) => this.failed.abort(error))
      .finally(() => this.slots.give(slot));
  }

  private async encodeHere(task: SlotTask): Promise<SlotResult> {
    const start = performance.now();
    const result = await this.here.encode(task);
    const now = performance.now();
    this.watched.busy += now - start;
    const elapsed = now - this.watched.since;
    const isDue = elapsed >= WATCHED_MILLISECONDS;
    if (isDue && this.watched.busy > BUSY_SHARE * elapsed) this.startThreads(task);
    // A slot's first frame is slow for reasons that pass, so watching starts afresh after those.
    const hasWarmedUp = task.index - this.job.range.first === FIRST_SLOTS;
    if (!isDue && !hasWarmedUp) return result;
    this.watched = { since: now, busy: 0 };
    return result;
  }

  private startThreads({ index, reading: { width, height } }: SlotTask): void {
    const count = Math.min(threadsFor(BYTES_PER_PIXEL * width * height), this.job.range.last - index);
    if (count < 2) return;
    this.threads = new EncodeThreads(count, this.options);
    this.addSlots(SLOTS_EACH * count - FIRST_SLOTS);
  }
}

export const encodeAhead = (source: Source, job: ExportJob, receiver: Receiver): Promise<void> =>
  new Pipeline(source, job, receiver).run();
