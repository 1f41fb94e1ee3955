import type { Opened, RecordingOptions, Survey, Watching, WorkspaceCommands } from '../../../core/bridge/bridge';
import type { Ticket } from '../../../core/bridge/ring';
import { closedFailure, Failure, problemOf } from '../../../core/model/failure';
import type { NodeEntry } from '../../../core/model/nodes';
import { Turns } from '../../../core/common/turns';
import type { ReadingChanges } from '../../../core/model/reading';
import { listNodes } from '../../pipeline/listing';
import { canCapture, systemKernel } from '../../../native/ffi/system';
import { survey } from '../../checking/survey';
import { isCamera, openSource, type OpenRequest } from '../../sources/open';
import { pacingOf } from '../../sources/pacing';
import type { Ring } from '../ring/ring';
import type { Emit } from '../thread';
import { Feed, type Audience } from './feed';
import { awaitReturn } from './replug';

type Answer<Name extends keyof WorkspaceCommands> = ReturnType<WorkspaceCommands[Name]>;

/** What one workspace has open. It lives in a capture thread, so a recording outlasts a crash of the page. */
export class Session {
  feed?: Feed;
  /** Why the last source did not open. Saved text is in it, since a pipe cannot be read twice. */
  refusal?: unknown;
  /** Opening, closing and whatever stops the stream happen in the order asked. */
  readonly turns = new Turns();
  private readonly audience: Audience;
  private epoch = 0;
  private lingering = Promise.resolve();
  private closer = new AbortController();

  constructor(emit: Emit, ring: Ring) {
    this.audience = { emit, ring, watching: 'frames', recording: { options: {}, folder: '' } };
  }

  async devices(): Promise<NodeEntry[]> {
    return canCapture ? listNodes(await systemKernel()) : [];
  }

  /** `startWith` replaces the changes that the request would leave for the reading. */
  open(request: OpenRequest, startWith?: ReadingChanges): Promise<Opened> {
    void this.close();
    const closed = this.closer.signal;
    return this.turns.take(async () => {
      const opening = openSource({ ...request, partial: true, keepsListening: true }, closed);
      opening.catch((error: unknown) => (this.refusal = error));
      const { source, changes } = await opening;
      this.epoch++;
      const feed = new Feed(source, { epoch: this.epoch, paths: request.paths, closed }, this.audience);
      this.feed = feed;
      feed.onUnplugged = () => void this.resume(feed);
      feed.setChanges({ ...source.info.savedChanges, ...(startWith ?? changes) });
      feed.start();
      return feed.opened();
    });
  }

  close(): Promise<void> {
    this.closer.abort();
    this.closer = new AbortController();
    return this.turns.take(async () => {
      const { feed } = this;
      this.feed = undefined;
      this.refusal = undefined;
      await feed?.close();
      const source = feed?.source;
      if (isCamera(source)) this.lingering = this.lingering.then(() => source.device.settled());
    });
  }

  /** The thread must not be ended while a control that hangs is still being waited for. */
  async end(): Promise<void> {
    await this.close();
    await this.lingering;
  }

  opened(): Opened | undefined {
    return this.feed?.opened();
  }

  async seek(index: number, changes: ReadingChanges, isPlace = false): Promise<Answer<'seek'>> {
    const { feed } = this;
    if (!feed || feed.source.isLive) throw new Failure('unsupported', 'No file is open', 'open one');
    const { source } = feed;
    source.reslice?.(changes);
    if (!isPlace && source.approach) {
      await source.approach(index, feed.closed);
      if (feed !== this.feed) throw closedFailure();
      source.reslice?.(changes);
    }
    const reading = isPlace ? source.readPacket?.(index) : source.read(index);
    // Bytes that are ready last only until the next read, which must not get in first.
    const delivery = reading instanceof Promise ? await reading : reading;
    if (feed !== this.feed) throw closedFailure();
    // Counting reads on for a moment, and a decoder that asks for many packets has no use for it.
    return { notice: delivery && feed.post(delivery, index), frames: isPlace ? 0 : source.count().frames };
  }

  async pacing(): Promise<Answer<'pacing'>> {
    const { feed } = this;
    return feed?.source.isLive === false ? pacingOf(feed.source, feed.closed) : { beats: [] };
  }

  /** Only a recording or a bus capture says anything of how its frames came. */
  async survey(): Promise<Survey> {
    const { feed } = this;
    if (!feed || feed.source.isLive) return { findings: [] };
    const { kind, marks } = feed.source.info;
    if (kind !== 'recording' && !marks) return { findings: [] };
    const surveyed = await survey(feed.source, feed.closed);
    // A bus capture finds its marks as it is read.
    feed.tellInfo();
    return surveyed;
  }

  readRecord(ticket: Ticket): Uint8Array | undefined {
    return this.audience.ring.read(ticket);
  }

  lastBadFrame(): Answer<'lastBadFrame'> {
    const bad = this.feed?.run?.lastBad;
    return bad && this.feed?.post(bad.delivery, bad.index);
  }

  vouch(vouchers: readonly string[]): void {
    this.feed?.run?.watch.vouchers.hear(vouchers);
  }

  clearFaults(): void {
    const run = this.feed?.run;
    if (!run) return;
    run.clearFaults();
    this.audience.emit({ type: 'status', status: run.status() });
  }

  setWatching(watching: Watching): void {
    this.audience.watching = watching;
  }

  setChanges(changes: ReadingChanges): void {
    this.feed?.setChanges(changes);
  }

  configureRecording(options: RecordingOptions, folder: string): void {
    const before = this.audience.recording.options;
    this.audience.recording = { options, folder };
    if (options.preRoll !== before.preRoll || options.onError !== before.onError) this.feed?.recording?.rearm();
  }

  async startRecording(): Promise<void> {
    const recording = this.feed?.recording;
    if (!recording)
      throw new Failure('unsupported', 'Only a live source can be recorded', 'use Export to copy a range of a file');
    await recording.start();
  }

  async stopRecording(): Promise<void> {
    await this.feed?.recording?.stop();
  }

  private async resume(unplugged: Feed): Promise<void> {
    try {
      const opened = await this.reopen(unplugged);
      if (opened) this.audience.emit({ type: 'opened', opened });
    } catch (error) {
      this.audience.emit({ type: 'ended', problem: problemOf(error) });
    }
  }

  /** Opens a camera again when it is back, in its old mode. */
  private async reopen({ source, closed, input, changes }: Feed): Promise<Opened | undefined> {
    const { device, claim, fps } = source.info;
    if (!device || !isCamera(source)) return undefined;
    // The old handle would keep the node's number taken, or the node dead.
    source.close();
    const { kernel } = source.device;
    const list = async (): Promise<NodeEntry[]> => (kernel.remote ? listNodes(kernel) : this.devices());
    const path = await awaitReturn(device, list, closed);
    if (!path) return undefined;
    const { format, width, height, strides, field } = claim;
    const mode = { format, width, height, strides, field, fps, input };
    const opened = await this.open({ paths: [path], changes: {}, mode }, changes);
    // The old rate was asked for by us, and must not stick to later modes.
    const returned = this.feed?.source;
    if (isCamera(returned)) returned.preferredFps = source.preferredFps;
    return opened;
  }
}
