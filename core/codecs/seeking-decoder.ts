import type { Decoded } from '../decode/picture';
import { Failure } from '../model/failure';
import { BUFFER_FLAG_KEYFRAME, type Frame } from '../model/frame';
import type { Reading } from '../model/reading';
import type { Role, StreamDecoder } from './codec';
import { withSetup } from './live-decoder';
import type { Codec } from './registry';

/** Undefined past the last frame. A frame's bytes need last only until the next call. */
export type FetchFrame = (index: number) => Promise<Frame | undefined> | Frame | undefined;

/** Parameter sets are looked for this far before a key frame, and then at the start of the stream. */
const SETUP_SEARCH = 300;
/** A wanted picture this near is reached by decoding on, without looking for a closer key frame. */
const NEAR = 8;
/** A stream that was joined on the way is searched this far for its first key frame. */
const FIRST_KEY_SEARCH = 1000;
/** ffmpeg 5 loses a picture if the stream ends before it has shown the open key frame at which it started. */
const SHORTEST_OPEN_RUN = 20;

interface Run {
  readonly stream: StreamDecoder;
  readonly key: number;
  /** The next frame to feed, and the number of the first picture in `ready`. */
  next: number;
  number: number;
  ready: Decoded[];
  hasEnded: boolean;
}

const AFTER_REFRESH = 'this stream builds its picture up by intra refresh instead, so choose a later frame';

const waiting = (index: number, remedy: string): Failure =>
  new Failure('undecodable', `Frame ${index} is waiting for a key frame`, remedy);

/** Decodes any frame of a file, from the key frame before it. Frame n is the nth picture in display order. */
export class SeekingDecoder {
  private readonly roles = new Map<number, Role>();
  private run?: Run;

  /** `isTimed` says that frames come from a container, with its key flags and the times at which they are shown. */
  constructor(
    private readonly codec: Codec,
    private readonly fetch: FetchFrame,
    private readonly reading: Reading,
    private readonly isTimed = false,
  ) {}

  /** The number of the first picture that can be decoded, or 0 if none is in sight. */
  async firstPicture(): Promise<number> {
    for (let key = 0; key < FIRST_KEY_SEARCH; key++) {
      const { start, isGradual } = await this.roleAt(key);
      if (isGradual) return (await this.firstWhole(key).catch(() => undefined)) ?? 0;
      if (start) return key + (await this.leadingAfter(key));
    }
    return 0;
  }

  async at(index: number): Promise<Decoded> {
    const picture = await this.decoded(index);
    if (!picture.isPartial) return picture;
    throw waiting(index, AFTER_REFRESH);
  }

  /** Only decoding shows where an intra refresh ends. */
  private async firstWhole(entry: number): Promise<number | undefined> {
    try {
      for (let index = entry; index < entry + FIRST_KEY_SEARCH; index++)
        if (!(await this.decoded(index)).isPartial) return index;
      return undefined;
    } finally {
      this.close();
    }
  }

  private async decoded(index: number): Promise<Decoded> {
    try {
      return await (this.codec.isForgiving ? this.inStep(index) : this.reordered(index));
    } catch (error) {
      if (!this.codec.isForgiving) this.close();
      throw error;
    }
  }

  close(): void {
    this.run?.stream.close();
    this.run = undefined;
  }

  private start(key: number, number: number): Run {
    this.close();
    this.run = { stream: this.codec.open(), key, next: key, number, ready: [], hasEnded: false };
    return this.run;
  }

  async roleAt(index: number): Promise<Role> {
    if (!this.roles.has(index)) {
      const frame = await this.fetch(index);
      if (!frame) return {};
      this.roles.set(index, this.roleOf(frame));
    }
    return this.roles.get(index) ?? {};
  }

  /** H.264's own syntax does not mark the leading pictures of an open group, but a container's times do. */
  private roleOf(frame: Frame): Role {
    const role = this.codec.roleOf(frame, this.reading);
    if (!this.isTimed) return role;
    const isOpenKey = role.start === 'entry' && !role.isGradual && (frame.flags & BUFFER_FLAG_KEYFRAME) !== 0;
    return { ...role, time: frame.timestamp, ...(isOpenKey && { start: 'key', open: true }) };
  }

  /** For decoders that give one picture for each frame, at once. */
  private async inStep(index: number): Promise<Decoded> {
    const resumeAt = this.run && this.run.next <= index ? this.run.next : -1;
    let key = index;
    while (key > Math.max(0, resumeAt, index - this.codec.history) && !(await this.roleAt(key)).start) key--;
    const run = this.run && (key === resumeAt || this.codec.history === 0) ? this.run : this.start(key, key);
    for (let next = key; ; next++) {
      const frame = await this.fetch(next);
      if (!frame) throw new Failure('no-such-frame', `There is no frame ${index}`, 'choose an earlier one');
      run.next = next + 1;
      if (next === index) return (await run.stream.feed(frame, this.reading))[0];
      // A frame that cannot be decoded does not stop those after it.
      await (async () => run.stream.feed(frame, this.reading))().catch(() => undefined);
    }
  }

  /** The frames straight after a key frame that cannot be decoded from it. */
  private async leadingAfter(key: number): Promise<number> {
    const { closed, open, time: keyTime = 0 } = await this.roleAt(key);
    const isLeading = ({ leading, time = Infinity }: Role): boolean => (open ? time < keyTime : !!leading);
    let count = 0;
    while (!closed && isLeading(await this.roleAt(key + 1 + count))) count++;
    return count;
  }

  private async keyFor(index: number): Promise<number> {
    let entry: number | undefined;
    for (let key = index; key >= 0; key--) {
      const { start, open } = await this.roleAt(key);
      if (start && key + (await this.leadingAfter(key)) > index) continue;
      const isNearEnd = open && (await this.roleAt(key + SHORTEST_OPEN_RUN)).time === undefined;
      if (start === 'key' && !isNearEnd) return key;
      if (start) entry = key;
    }
    if (entry !== undefined) return entry;
    let next = index + 1;
    while (!(await this.roleAt(next)).start && this.roles.has(next)) next++;
    if (!this.roles.has(next)) throw waiting(index, 'the stream has none; check the format');
    if ((await this.roleAt(next)).isGradual) throw waiting(index, AFTER_REFRESH);
    throw waiting(index, `the picture starts at frame ${next + (await this.leadingAfter(next))}`);
  }

  private async setupFor(key: number): Promise<Uint8Array | undefined> {
    if ((await this.roleAt(key)).setup) return undefined;
    for (
      let index = key - 1;
      index >= 0;
      index = index === key - SETUP_SEARCH ? Math.min(NEAR, index - 1) : index - 1
    ) {
      const { setup } = await this.roleAt(index);
      if (setup) return setup;
    }
    return undefined;
  }

  private async reordered(index: number): Promise<Decoded> {
    let { run } = this;
    if (!run || index < run.number || index > run.number + NEAR) {
      const key = await this.keyFor(index);
      if (!run || index < run.number || key > run.next) run = this.start(key, key + (await this.leadingAfter(key)));
    }
    for (;;) {
      // A frame that shows no picture of its own stands for the one after it.
      while (run.number < index && (run.ready.length > 0 || (await this.roleAt(run.number)).hidden)) {
        if (!(await this.roleAt(run.number++)).hidden) run.ready.shift();
      }
      if (run.number === index && run.ready.length > 0) return run.ready[0];
      if (run.hasEnded)
        throw new Failure(
          'no-such-frame',
          `The stream ends before a picture for frame ${index}`,
          'choose an earlier frame, or check the format',
        );
      await this.feedNext(run);
    }
  }

  private async feedNext(run: Run): Promise<void> {
    const isFirst = run.next === run.key;
    const [setup, skipped] = isFirst
      ? [await this.setupFor(run.key), await this.leadingAfter(run.key)]
      : [undefined, 0];
    const frame = await this.fetch(run.next);
    run.next += 1 + skipped;
    run.hasEnded = !frame;
    run.ready.push(...(await (frame ? run.stream.feed(withSetup(frame, setup), this.reading) : run.stream.finish())));
    if (skipped > 0) run.stream.skip?.();
  }
}
