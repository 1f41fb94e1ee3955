/** A container that comes through a pipe, as from "ffmpeg … -f nut -". */
import { needsEveryFrame } from '../../../core/codecs/registry';
import { cutShortFinding, damagedFileFinding } from '../../../core/diagnosis/reports/files';
import type { FileKind } from '../../../core/files/kind';
import { Contents, lengthOf } from '../../../core/files/video/content';
import { tidyRate } from '../../../core/files/video/rate';
import type { Coding, Input, Packet, Track } from '../../../core/files/video/track';
import { chooseTrack } from '../../../core/files/video/tracks';
import { Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { bareFrame } from '../../../core/model/frame';
import { checkFrameBytes } from '../../../core/model/limits';
import { withoutUndefined } from '../../../core/model/reading';
import type { SourceInfo } from '../../../core/model/source';
import { OtherCodecDecoder } from '../../decoders/other-codec';
import { copyOf } from '../held-frames';
import type { Incoming } from '../incoming';
import type { Delivery, LiveSource } from '../source';
import { decodedDelivery, decodedNote } from './decoded-frames';
import { microseconds, type VideoOptions } from './stored-track';

type Note = (found: Finding) => void;

async function* packetsOf(incoming: Incoming, track: Track, note: Note): AsyncGenerator<[Packet, Uint8Array]> {
  let cursor = track.start;
  let count = 0;
  try {
    while (cursor.at < Infinity) {
      incoming.forgetBefore(cursor.at);
      const step = await incoming.parse(() => track.step(cursor));
      if (!step) return;
      const { packet, next } = step;
      cursor = next;
      if (!packet) continue;
      checkFrameBytes(packet.length);
      const bytes = await incoming.parse((peek) => peek(packet.offset, packet.length));
      if (bytes.length < packet.length) return note(cutShortFinding(count));
      count++;
      yield [packet, bytes];
    }
  } catch (error) {
    if (!(error instanceof Failure) || count === 0) throw error;
    note(damagedFileFinding(error.problem));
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

export async function openVideoPipe(
  kind: FileKind,
  incoming: Incoming,
  name: string,
  options: VideoOptions,
): Promise<LiveSource> {
  const input: Input = { size: Infinity, window: () => incoming.peek };
  const { track, findings } = await incoming.parse(() => chooseTrack(kind, input, name, options.mode?.input));
  let contents: Contents | undefined;
  let info: SourceInfo = { kind: 'pipe', name, claim: { format: '', width: 0, height: 0 }, findings };
  const note: Note = (found) => {
    info = { ...info, findings: [...info.findings, found] };
  };

  async function* storedFrames(): AsyncGenerator<Delivery> {
    let sequence = 0;
    let latest = 0;
    for await (const [packet, bytes] of packetsOf(incoming, track, note)) {
      contents ??= new Contents(track, lengthOf(packet), options);
      const { data, claim } = contents.frameOf(packet, bytes);
      // B-frames come after pictures that are shown later, and that is no step back in time.
      latest = needsEveryFrame(claim) ? Math.max(latest, packet.time) : packet.time;
      yield { frame: { ...bareFrame(data, sequence++), timestamp: microseconds(latest) }, claim };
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

  let frames = storedFrames();
  let first = await firstOf(frames);
  contents?.first.findings.forEach(note);
  if (!contents?.first.format) {
    frames = decodedFrames(first, frames, track.coding);
    first = await firstOf(frames);
    note(decodedNote(track.coding, first));
  }
  const fps = tidyRate(track.fps ?? (track.slotSeconds && 1 / track.slotSeconds));
  info = withoutUndefined({ ...info, claim: first.claim, fps });

  function close(): void {
    incoming.close();
    void frames.return(undefined).catch(() => undefined);
  }

  return {
    isLive: true,
    get info() {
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
