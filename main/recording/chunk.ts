/** MCAP chunks that hold one frame or one note, laid out by hand so that a frame is copied once at most. */
import { joinBytes, sum, viewOf } from '../../core/common/numbers';
import { checksum, PIECE_BYTES } from './checksum';

export const Opcode = {
  header: 1,
  footer: 2,
  schema: 3,
  channel: 4,
  message: 5,
  chunk: 6,
  messageIndex: 7,
  chunkIndex: 8,
  metadata: 12,
  metadataIndex: 13,
  dataEnd: 15,
} as const;

export const RECORD_HEAD = 9;
const MESSAGE_HEAD = RECORD_HEAD + 22;
/** The index of a channel that has one message. */
export const MESSAGE_INDEX = RECORD_HEAD + 22;
/** With an empty compression name. */
export const CHUNK_HEAD = RECORD_HEAD + 40;

export interface Message {
  readonly channel: number;
  readonly parts: readonly Uint8Array[];
}

export interface Chunk {
  readonly time: bigint;
  readonly size: number;
  readonly crc: number;
  readonly compression: string;
  readonly records: Uint8Array;
  /** All that goes into the file, as pieces: the head, the records and their indexes. One piece, unless compressed. */
  readonly stored: readonly Uint8Array[];
  /** Where each channel's message is in the uncompressed records. */
  readonly places: readonly (readonly [channel: number, offset: number])[];
}

const lengthOf = ({ parts }: Message): number => MESSAGE_HEAD + sum(parts.map((part) => part.length));

/** Where the bytes of the last message start in an uncompressed chunk. */
export const lastPayloadAt = (messages: readonly Message[]): number =>
  CHUNK_HEAD + sum(messages.slice(0, -1).map(lengthOf)) + MESSAGE_HEAD;

/** What an uncompressed chunk takes in the file, with its head and its indexes. */
export const storedLength = (messages: readonly Message[]): number =>
  CHUNK_HEAD + sum(messages.map(lengthOf)) + MESSAGE_INDEX * messages.length;

/** A part that already lies at its place in `stored` is left there. */
export function packMessages(
  messages: readonly Message[],
  time: bigint,
  sequence = 0,
  stored: Uint8Array = new Uint8Array(storedLength(messages)),
): Chunk {
  const records = stored.subarray(CHUNK_HEAD, CHUNK_HEAD + sum(messages.map(lengthOf)));
  const view = viewOf(records);
  let at = 0;
  let crc = 0;
  const places = messages.map((message) => {
    const start = at;
    view.setUint8(at, Opcode.message);
    view.setBigUint64(at + 1, BigInt(lengthOf(message) - RECORD_HEAD), true);
    view.setUint16(at + 9, message.channel, true);
    view.setUint32(at + 11, sequence, true);
    view.setBigUint64(at + 15, time, true);
    view.setBigUint64(at + 23, time, true);
    crc = checksum(records.subarray(at, at + MESSAGE_HEAD), crc);
    at += MESSAGE_HEAD;
    for (const part of message.parts) {
      const isInPlace = part.buffer === records.buffer && part.byteOffset === records.byteOffset + at;
      for (let done = 0; done < part.length; done += PIECE_BYTES) {
        const piece = part.subarray(done, done + PIECE_BYTES);
        const target = Buffer.from(records.buffer, records.byteOffset + at, piece.length);
        // `set` copies shared memory a byte at a time, unless both ends are aligned alike.
        if (!isInPlace) target.fill(piece);
        crc = checksum(target, crc);
        at += piece.length;
      }
    }
    return [message.channel, start] as const;
  });
  const chunk = { time, size: records.length, crc, compression: '', records, places };
  stored.set(chunkHead(chunk));
  stored.set(joinBytes(messageIndexes(chunk)), CHUNK_HEAD + records.length);
  return { ...chunk, stored: [stored] };
}

export function withCompression(plain: Chunk, compression: string, records: Uint8Array): Chunk {
  const chunk = { ...plain, compression, records };
  return { ...chunk, stored: [chunkHead(chunk), records, ...messageIndexes(chunk)] };
}

function chunkHead({ time, size, crc, compression, records }: Omit<Chunk, 'stored'>): Uint8Array {
  const head = Buffer.alloc(CHUNK_HEAD + compression.length);
  head[0] = Opcode.chunk;
  head.writeBigUInt64LE(BigInt(head.length - RECORD_HEAD + records.length), 1);
  head.writeBigUInt64LE(time, 9);
  head.writeBigUInt64LE(time, 17);
  head.writeBigUInt64LE(BigInt(size), 25);
  head.writeUInt32LE(crc, 33);
  head.writeUInt32LE(compression.length, 37);
  head.write(compression, 41);
  head.writeBigUInt64LE(BigInt(records.length), 41 + compression.length);
  return head;
}

/** They follow the chunk, one for each of its messages. */
function messageIndexes({ time, places }: Omit<Chunk, 'stored'>): Uint8Array[] {
  return places.map(([channel, offset]) => {
    const index = Buffer.alloc(MESSAGE_INDEX);
    index[0] = Opcode.messageIndex;
    index.writeBigUInt64LE(BigInt(MESSAGE_INDEX - RECORD_HEAD), 1);
    index.writeUInt16LE(channel, 9);
    index.writeUInt32LE(MESSAGE_INDEX - 15, 11);
    index.writeBigUInt64LE(time, 15);
    index.writeBigUInt64LE(BigInt(offset), 23);
    return index;
  });
}

export const u64 = (bytes: Uint8Array, at: number): number => Number(viewOf(bytes).getBigUint64(at, true));

export interface ChunkHead {
  readonly time: bigint;
  readonly size: number;
  readonly crc: number;
  readonly compression: string;
  /** Of the records, from the chunk's start; and the chunk's whole length. */
  readonly start: number;
  readonly length: number;
}

/** Undefined unless the bytes start one of our chunks. Its fields must agree in so many ways that this also finds one in damage. */
export function parseChunkHead(bytes: Uint8Array): ChunkHead | undefined {
  if (bytes.length < CHUNK_HEAD + 4 || bytes[0] !== Opcode.chunk) return undefined;
  const view = viewOf(bytes);
  const time = view.getBigUint64(9, true);
  const named = view.getUint32(37, true);
  if (time !== view.getBigUint64(17, true) || named > 4) return undefined;
  const start = CHUNK_HEAD + named;
  const length = RECORD_HEAD + u64(bytes, 1);
  const size = u64(bytes, 25);
  if (u64(bytes, 41 + named) !== length - start || (named === 0 && size !== length - start)) return undefined;
  return {
    time,
    size,
    crc: view.getUint32(33, true),
    compression: String.fromCharCode(...bytes.subarray(41, 41 + named)),
    start,
    length,
  };
}

/** A message that the bytes cut short is given as far as it goes. */
export function* messagesIn(records: Uint8Array): Generator<{ channel: number; data: Uint8Array }> {
  for (let at = 0; at + MESSAGE_HEAD <= records.length; at += RECORD_HEAD + u64(records, at + 1)) {
    const data = records.subarray(at + MESSAGE_HEAD, at + RECORD_HEAD + u64(records, at + 1));
    if (records[at] === Opcode.message) yield { channel: viewOf(records).getUint16(at + 9, true), data };
  }
}
