/** A container that comes through a pipe, as from "ffmpeg … -f nut -". */
import { needsEveryFrame } from '../../../core/codecs/registry';
import { cutShortFinding, damagedFileFinding } from '../../../core/diagnosis/reports/files';
import { resumedAfter } from '../../../core/diagnosis/reports/videos';
import { damaged, type Peek } from '../../../core/files/containers';
import type { FileKind } from '../../../core/files/kind';
import { Contents } from '../../../core/files/video/content';
import { MP4 } from '../../../core/files/video/kinds';
import { boxesIn } from '../../../core/files/video/mp4/boxes';
import { isAllInFragments } from '../../../core/files/video/mp4/demuxer';
import { tidyRate } from '../../../core/files/video/rate';
import { formatOfCoding } from '../../../core/files/video/tags';
import {
  isDamage,
  type Coding,
  type Cursor,
  type Input,
  type Packet,
  type Step,
  type Track,
} from '../../../core/files/video/track';
import { chooseTrack } from '../../../core/files/video/tracks';
import { Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { bareFrame } from '../../../core/model/frame';
import { MAX_FRAME_BYTES } from '../../../core/model/limits';
import { withoutUndefined } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import { monotonicNow } from '../../../native/ffi/kernel';
import { OtherCodecDecoder } from '../../decoders/other-codec';
import { savedPipe } from '../../storage/scratch';
import { copyOf } from '../held-frames';
import { reachOf, type Incoming } from '../incoming';
import type { Delivery, Source, StoredSource } from '../source';
import { decodedDelivery, decodedNote } from './decoded-frames';
import { withDisplayTimes } from './display-times';
import { openVideo } from './open';
import { microseconds, withFinding, type VideoOptions } from './stored-track';
import { wholePacket } from './whole-packet';

const HEADER_REACH = reachOf('a header');

type Note = (found: Finding) => void;

export interface VideoPipe {
  readonly incoming: Incoming;
  readonly name: string;
  /** It gains one if the archive that the pipe carries breaks. */
  readonly ofArchive: readonly Finding[];
}

async function* packetsOf(incoming: Incoming, track: Track, note: Note): AsyncGenerator<[Packet, Uint8Array]> {
  let count = 0;

  async function soundStep(cursor: Cursor): Promise<Step | undefined> {
    try {
      const step = await incoming.parse(() => track.step(cursor));
      if (step?.packet && step.packet.length > MAX_FRAME_BYTES) throw damaged('A length is too large', cursor.at);
      return step;
    } catch (error) {
      if (!isDamage(error)) throw error;
      const next = await incoming.parse(() => track.resume?.(cursor));
      if (!next && count === 0) throw error;
      note(next ? resumedAfter(error.problem.cause, count) : damagedFileFinding(error.problem));
      return next && { next };
    }
  }

  for (let cursor = track.start; cursor.at < Infinity;) {
    incoming.forgetBefore(cursor.at);
    const step = await soundStep(cursor);
    if (!step) return;
    const { packet, next, flaw } = step;
    if (flaw) note(flaw);
    cursor = next;
    if (!packet) continue;
    const bytes = await incoming.parse((peek) => peek(packet.offset, packet.length));
    if (bytes.length < packet.length) return note(cutShortFinding(count));
    count++;
    yield [packet, bytes];
  }
}

async function* decodedFrames(
  first: Delivery,
  rest: AsyncGenerator<Delivery>,
  coding: Coding,
): AsyncGenerator<Delivery> {
  const decoder = new OtherCodecDecoder(coding);
  const waiting: Delivery[] = [];
  try {
    for (let packet: Delivery | undefined = first; ; packet = await nextOf(rest)) {
      if (packet) waiting.push(packet);
      for (const decoded of await (packet ? decoder.feed(packet.frame, packet.claim) : decoder.finish())) {
        const own = waiting.shift();
        if (own && !decoded.missing) yield decodedDelivery(decoded, own);
      }
      if (!packet) return;
    }
  } finally {
    decoder.close();
  }
}

async function nextOf(frames: AsyncGenerator<Delivery>): Promise<Delivery | undefined> {
  const next = await frames.next();
  return next.done ? undefined : next.value;
}

function isPredicted(coding: Coding): boolean {
  const format = formatOfCoding(coding);
  return format !== undefined && needsEveryFrame({ format, width: 0, height: 0 });
}

/** Of an MP4, or 0 if it does not say. */
function endOfFrames(peek: Peek): number {
  for (const { type, end } of boxesIn(peek, { start: 0, end: Infinity }))
    if (type === 'mdat') return end < Infinity ? end : 0;
  return 0;
}

async function openSaved(kind: FileKind, pipe: VideoPipe, options: VideoOptions): Promise<StoredSource> {
  const stated = await pipe.incoming.parse(endOfFrames, HEADER_REACH);
  const file = await savedPipe(pipe.incoming.whole(), pipe.name, pipe.ofArchive, stated);
  try {
    return await openVideo(kind, file, options);
  } catch (error) {
    file.close();
    throw error;
  }
}

export async function openVideoPipe(kind: FileKind, pipe: VideoPipe, options: VideoOptions): Promise<Source> {
  const { incoming, name, ofArchive } = pipe;
  const input: Input = { size: Infinity, window: () => incoming.peek };
  if (kind === MP4 && !(await incoming.parse(() => isAllInFragments(input), HEADER_REACH)))
    return openSaved(kind, pipe, options);
  const { track, findings } = await incoming.parse(
    () => chooseTrack(kind, input, name, options.mode?.input),
    HEADER_REACH,
  );
  let contents: Contents | undefined;
  let info: SourceInfo = { kind: 'pipe', name, claim: { format: '', width: 0, height: 0 }, findings };
  const note: Note = (found) => {
    const noted = withFinding(info.findings, found);
    if (noted !== info.findings) info = { ...info, findings: noted };
  };

  /** A webcam's first frame is often short, and then says nothing of the header. */
  function judgeAgain(before: Contents, frameBytes: number): void {
    if (before.first.format?.kind !== 'raw' || frameBytes <= before.frameBytes) return;
    contents = new Contents(track, frameBytes, options);
    info = { ...info, findings: info.findings.filter((found) => !before.first.findings.includes(found)) };
    contents.first.findings.forEach(note);
  }

  async function* storedFrames(): AsyncGenerator<Delivery> {
    let sequence = 0;
    for await (const [packet, bytes] of packetsOf(incoming, track, note)) {
      const whole = wholePacket(track, packet, bytes, note);
      if (contents && sequence === 1) judgeAgain(contents, whole.length);
      contents ??= new Contents(track, whole.length, options);
      const { data, claim } = contents.frameOf(packet, whole);
      const timestamp = track.isUntimed ? monotonicNow() : microseconds(packet.time);
      yield { frame: { ...bareFrame(data, sequence++), timestamp }, claim };
    }
  }

  async function firstOf(frames: AsyncGenerator<Delivery>): Promise<Delivery> {
    const delivery = await nextOf(frames);
    if (delivery) return copyOf(delivery);
    throw new Failure(
      'file-too-short',
      `${name} ended before its first whole frame`,
      'check the program that sends it',
    );
  }

  let frames = isPredicted(track.coding) ? withDisplayTimes(storedFrames()) : storedFrames();
  let first = await firstOf(frames);
  contents?.first.findings.forEach(note);
  if (!contents?.first.format) {
    frames = decodedFrames(first, frames, track.coding);
    first = await firstOf(frames);
    note(decodedNote(track.coding, first));
  }
  const fps = tidyRate(track.fps ?? (track.slotSeconds && 1 / track.slotSeconds));
  info = withoutUndefined({ ...info, claim: first.claim, statesLayout: true, fps });

  function close(): void {
    incoming.close();
    void frames.return(undefined).catch(() => undefined);
  }

  return {
    isLive: true,
    get info() {
      ofArchive.forEach(note);
      return info;
    },
    close,
    async *frames(stop) {
      stop.addEventListener('abort', close);
      yield first;
      yield* frames;
    },
  };
}
