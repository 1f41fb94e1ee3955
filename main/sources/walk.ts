/** Walks some of a source's frames, each with its reading and, if wanted, its picture. */
import { amend } from '../../core/model/amend';
import { LiveDecoder } from '../../core/codecs/live-decoder';
import { codecFor, codecNameOf, type Codec } from '../../core/codecs/registry';
import { SeekingDecoder, type FetchFrame } from '../../core/codecs/seeking-decoder';
import { decodedPicture, rawPicture, type Decoded, type Picture } from '../../core/decode/picture';
import { Failure } from '../../core/model/failure';
import { counted } from '../../core/common/numbers';
import type { Reading, ReadingChanges } from '../../core/model/reading';
import type { Delivery, Lend, LiveSource, Source, StoredSource } from './source';

export interface FrameRange {
  readonly first: number;
  /** Infinity for all the rest. */
  readonly last: number;
}

export interface Walked extends Delivery {
  readonly index: number;
  readonly reading: Reading;
  readonly decoded?: Decoded;
  readonly picture?: Picture;
  /** Why there is no picture. */
  readonly failure?: Failure;
}

/** A frame that could not even be read. */
export interface Unreadable {
  readonly index: number;
  readonly failure: Failure;
  readonly frame?: undefined;
}

export interface WalkOptions {
  readonly range: FrameRange;
  readonly changes: ReadingChanges;
  readonly decodes: boolean;
  /** Such frames come with no picture, for the caller to decode elsewhere. */
  readonly leavesCoded?: (reading: Reading) => boolean;
  readonly stop: AbortSignal;
  readonly lend?: Lend;
}

export const readingOf = (source: Source, changes: ReadingChanges, claim = source.info.claim): Reading =>
  amend(amend(claim, source.info.savedChanges ?? {}), changes);

/** These spoil one frame. Any other failure would spoil them all. */
const isLocal = (error: unknown): error is Failure =>
  error instanceof Failure &&
  ['undecodable', 'decoder-failed', 'file-damaged', 'too-large', 'impossible-reading'].includes(error.problem.code);

export function localFailure(error: unknown): Failure {
  if (isLocal(error)) return error;
  throw error;
}

export const loadCodec = async (reading: Reading): Promise<Codec> =>
  codecFor(reading, (await import('../decoders/external')).openExternal);

const withPicture = (item: Walked, decoded: Decoded): Walked => ({
  ...item,
  decoded,
  picture: decodedPicture(decoded, item.reading),
});

const noSuchFrame = (source: Source, index: number, count: number): Failure =>
  new Failure(
    'no-such-frame',
    `${source.info.name} has ${counted(count, 'frame')}, so there is no frame ${index}`,
    count ? `choose from 0 to ${count - 1}` : 'check that the source sends frames',
  );

async function* walkStored(
  source: StoredSource,
  { range, changes, decodes, leavesCoded, stop, lend }: WalkOptions,
): AsyncGenerator<Walked | Unreadable> {
  let held: { index: number; delivery?: Delivery } | undefined;
  const read = async (index: number): Promise<Delivery | undefined> => {
    if (held?.index === index) return held.delivery;
    held = undefined;
    held = { index, delivery: await source.read(index, lend) };
    return held.delivery;
  };
  const frameAt: FetchFrame = async (index) => (await read(index))?.frame;
  const packetAt: FetchFrame = (place) => {
    held = undefined;
    return source.readPacket?.(place)?.frame;
  };
  let decoding: { key: string; decoder: SeekingDecoder } | undefined;
  try {
    await source.approach?.(range.first, stop);
    for (let index = range.first; index <= range.last && !stop.aborted; index++) {
      let delivery;
      try {
        delivery = await read(index);
      } catch (error) {
        yield { index, failure: localFailure(error) };
        continue;
      }
      if (!delivery && (index === range.first || range.last < Infinity))
        throw noSuchFrame(source, index === range.first ? index : range.last, source.count(true).frames);
      if (!delivery) return;
      const item = { ...delivery, index, reading: readingOf(source, changes, delivery.claim) };
      if (leavesCoded?.(item.reading)) {
        yield item;
        continue;
      }
      if (!decodes || !codecNameOf(item.reading)) {
        yield { ...item, picture: decodes ? rawPicture(item.frame, item.reading) : undefined };
        continue;
      }
      const key = JSON.stringify(item.reading);
      const { place = index } = delivery;
      if (decoding?.key !== key) {
        const isTimed = delivery.place !== undefined;
        decoding?.decoder.close();
        decoding = {
          key,
          decoder: new SeekingDecoder(
            await loadCodec(item.reading),
            isTimed ? packetAt : frameAt,
            item.reading,
            isTimed,
          ),
        };
      }
      try {
        if (
          range.last > range.first &&
          (await decoding.decoder.roleAt(place)).hidden &&
          item.frame.data.length > 0 &&
          index + 1 < source.count().frames
        )
          continue;
        const decoded = await decoding.decoder.at(place);
        yield withPicture({ ...item, ...(await read(index)) }, decoded);
      } catch (error) {
        // A stream may hold fewer pictures than buffers.
        if (
          error instanceof Failure &&
          error.problem.code === 'no-such-frame' &&
          index > range.first &&
          range.last === Infinity
        )
          return;
        yield { ...item, ...(await read(index)), failure: localFailure(error) };
      }
    }
  } finally {
    decoding?.decoder.close();
  }
}

async function* everyLiveFrame(
  source: LiveSource,
  { changes, decodes, leavesCoded, stop }: WalkOptions,
): AsyncGenerator<Walked> {
  let decoding: { format: string; decoder: LiveDecoder } | undefined;
  let item: Walked | undefined;
  try {
    for await (const delivery of source.frames(stop)) {
      item = { ...delivery, index: 0, reading: readingOf(source, changes, delivery.claim) };
      if (leavesCoded?.(item.reading)) {
        yield item;
        continue;
      }
      if (!decodes || !codecNameOf(item.reading)) {
        yield { ...item, picture: decodes ? rawPicture(item.frame, item.reading) : undefined };
        continue;
      }
      if (decoding?.format !== item.reading.format) {
        decoding?.decoder.close();
        decoding = { format: item.reading.format, decoder: new LiveDecoder(await loadCodec(item.reading)) };
      }
      const pictures = await decoding.decoder.feed(item.frame, item.reading).catch(localFailure);
      if (pictures instanceof Failure) yield { ...item, failure: pictures };
      else for (const decoded of pictures) yield withPicture(item, decoded);
    }
    if (!item || !decoding || stop.aborted) return;
    const { isWaitingForKey } = decoding.decoder;
    const last = await decoding.decoder.finish();
    if (isWaitingForKey && last.length === 0)
      throw new Failure(
        'undecodable',
        'The stream ended while waiting for a key frame',
        'check the format, or capture for longer',
      );
    for (const decoded of last) yield withPicture(item, decoded);
  } finally {
    decoding?.decoder.close();
  }
}

async function* walkLive(source: LiveSource, options: WalkOptions): AsyncGenerator<Walked> {
  const { range, stop } = options;
  let index = 0;
  for await (const item of everyLiveFrame(source, options)) {
    if (index >= range.first) yield { ...item, index };
    if (index++ >= range.last) return;
  }
  if (!stop.aborted && (index <= range.first || range.last < Infinity))
    throw noSuchFrame(source, Math.max(index, range.first), index);
}

export const walkFrames = (source: Source, options: WalkOptions): AsyncGenerator<Walked | Unreadable> =>
  source.isLive ? walkLive(source, options) : walkStored(source, options);

export async function onePicture(
  source: Source,
  index: number,
  changes: ReadingChanges,
  stop: AbortSignal,
): Promise<Walked & { picture: Picture }> {
  for await (const item of walkFrames(source, { range: { first: index, last: index }, changes, decodes: true, stop })) {
    if (item.frame && item.picture) return { ...item, picture: item.picture };
    throw item.failure;
  }
  throw new Failure('no-frames', 'It was stopped before a frame came', 'run it again');
}
