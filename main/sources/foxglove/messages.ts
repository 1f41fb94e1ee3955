/** Finds the picture messages of an MCAP file by its indexes, and reads them one at a time. */
import { McapIndexedReader, type McapTypes } from '@mcap/core';
import { byteSize, grouped, viewOf } from '../../../core/common/numbers';
import { pictureSchemaNamed, type PictureSchema } from '../../../core/export/foxglove/protobuf';
import { Failure } from '../../../core/model/failure';
import { checkFrameBytes } from '../../../core/model/limits';
import { CHUNK_HEAD, RECORD_HEAD, u64 } from '../../recording/chunk';
import { loadZstd, ZSTD } from '../../recording/compression';
import type { ByteFile } from '../../storage/byte-file';

type ChunkIndex = McapTypes.TypedMcapRecords['ChunkIndex'];

export interface PictureTopic {
  readonly channel: number;
  readonly name: string;
  readonly schema: PictureSchema;
}

export interface Place {
  readonly topic: PictureTopic;
  readonly nanoseconds: bigint;
  readonly chunk: ChunkIndex;
  /** Among the chunk's uncompressed records. */
  readonly offset: number;
}

export const LONGEST_INDEX = 2 ** 26;
/** A message index has a channel and a length, and then a time and an offset for each message. */
const INDEX_HEAD = RECORD_HEAD + 6;
const INDEX_ENTRY = 16;
/** A message has a channel, a sequence number and two times before its data. */
const SEQUENCE_AT = RECORD_HEAD + 2;
const DATA_AT = RECORD_HEAD + 22;

export async function readSummary(file: ByteFile): Promise<McapIndexedReader> {
  const readable = {
    size: () => Promise.resolve(BigInt(file.size)),
    read(offset: bigint, size: bigint): Promise<Uint8Array> {
      if (size <= LONGEST_INDEX) return Promise.resolve(file.peek(Number(offset), Number(size)));
      const cause = `${file.name} has an index of over ${byteSize(LONGEST_INDEX)}, which is the limit`;
      throw new Failure('too-large', cause, 'cut out a part of it with "mcap filter"');
    },
  };
  try {
    return await McapIndexedReader.Initialize({ readable });
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(
      'unsupported',
      `${file.name} is an MCAP file, but not a Planescope recording, and its index is missing or damaged`,
      'give it one with "mcap recover", or open it with the program that made it',
    );
  }
}

export function pictureTopics({ channelsById, schemasById }: McapIndexedReader): PictureTopic[] {
  return [...channelsById.values()].flatMap(({ id, topic, schemaId, messageEncoding }) => {
    const schema = pictureSchemaNamed(schemasById.get(schemaId)?.name ?? '');
    return schema && messageEncoding === 'protobuf' ? [{ channel: id, name: topic, schema }] : [];
  });
}

function* placesIn(file: ByteFile, chunk: ChunkIndex, topic: PictureTopic): Generator<Place> {
  const start = chunk.messageIndexOffsets.get(topic.channel);
  const head = start === undefined ? undefined : file.peek(Number(start), INDEX_HEAD);
  if (head?.length !== INDEX_HEAD) return;
  const length = viewOf(head).getUint32(INDEX_HEAD - 4, true);
  const entries = file.peek(Number(start) + INDEX_HEAD, length > Number(chunk.messageIndexLength) ? 0 : length);
  for (let at = 0; at + INDEX_ENTRY <= entries.length; at += INDEX_ENTRY)
    yield { topic, chunk, nanoseconds: viewOf(entries).getBigUint64(at, true), offset: u64(entries, at + 8) };
}

/** In the order of their times. */
export function placesOf(file: ByteFile, summary: McapIndexedReader, topics: readonly PictureTopic[]): Place[] {
  const sound = summary.chunkIndexes.filter(({ messageIndexLength }) => messageIndexLength <= LONGEST_INDEX);
  const places = sound.flatMap((chunk) => topics.flatMap((topic) => [...placesIn(file, chunk, topic)]));
  return places.sort((a, b) => Number(a.nanoseconds - b.nanoseconds));
}

export type ReadMessage = (place: Place) => { sequence: number; data: Uint8Array };

export async function messageReader(file: ByteFile, places: readonly Place[]): Promise<ReadMessage> {
  const other = places.find(({ chunk }) => chunk.compression && chunk.compression !== ZSTD)?.chunk.compression;
  if (other)
    throw new Failure(
      'unsupported',
      `${file.name} is compressed with ${other}, which Planescope does not unpack`,
      'write it again with "mcap compress --compression zstd"',
    );
  const zstd = places.some(({ chunk }) => chunk.compression) ? await loadZstd() : undefined;
  let held: { chunk: ChunkIndex; records: Uint8Array } | undefined;

  function recordsOf(chunk: ChunkIndex): Uint8Array {
    const size = Number(chunk.uncompressedSize);
    checkFrameBytes(Math.max(size, Number(chunk.compressedSize)));
    const start = Number(chunk.chunkStartOffset) + CHUNK_HEAD + chunk.compression.length;
    const stored = file.peek(start, Number(chunk.compressedSize));
    try {
      return zstd && chunk.compression ? zstd.decompress(stored, size) : stored;
    } catch {
      return new Uint8Array(0);
    }
  }

  return ({ chunk, offset }) => {
    if (held?.chunk !== chunk) held = { chunk, records: recordsOf(chunk) };
    const record = held.records.subarray(offset);
    if (record.length < DATA_AT) throw damagedMessage(file, chunk);
    const sequence = viewOf(record).getUint32(SEQUENCE_AT, true);
    return { sequence, data: record.subarray(DATA_AT, RECORD_HEAD + u64(record, 1)) };
  };
}

export const damagedMessage = (file: ByteFile, chunk: ChunkIndex): Failure =>
  new Failure(
    'file-damaged',
    `${file.name} is damaged in its chunk at byte ${grouped(Number(chunk.chunkStartOffset))}`,
    'the other frames can still be read',
  );
