/** The MCAP file around the chunks: header, indexes and summary. */
import { McapRecordBuilder } from '@mcap/core';
import { crc32 } from 'node:zlib';
import { version } from '../../package.json';
import { joinBytes, sum } from '../../core/common/numbers';
import type { Sink } from '../storage/sink';
import { CHUNK_HEAD, MESSAGE_INDEX, Opcode, type Chunk } from './chunk';
import { Channel, FORMAT_VERSION, PROFILE, TOPICS, TOTALS_RECORD, VERSION_RECORD } from './format';

const ANY_OBJECT = new TextEncoder().encode('{"type":"object","properties":{}}');
const FOOTER_BEFORE_CRC = 25;
const STATISTICS_OPCODE = 11;

function built(write: (builder: McapRecordBuilder) => unknown): Uint8Array {
  const builder = new McapRecordBuilder();
  write(builder);
  return builder.buffer;
}

const schemas = (builder: McapRecordBuilder): unknown =>
  builder.writeSchema({ id: 1, name: 'planescope.Object', encoding: 'jsonschema', data: ANY_OBJECT });

/** The topics from `first` up to the `last`, by their channels. */
const channels = (first: number, last: number): Uint8Array =>
  built((builder) => {
    for (let id = first; id <= last; id++) {
      const isJson = id < Channel.firstPlane;
      const messageEncoding = isJson ? 'json' : 'application/octet-stream';
      builder.writeChannel({
        id,
        topic: TOPICS[id - 1],
        schemaId: Number(isJson),
        messageEncoding,
        metadata: new Map(),
      });
    }
  });

const lastChannelOf = ({ places }: Chunk): number => Math.max(...places.map(([channel]) => channel));

export class McapFileWriter {
  position = 0;
  private readonly chunkIndexes = new McapRecordBuilder();
  private readonly metadataIndexes = new McapRecordBuilder();
  private readonly counts = new Map<number, bigint>();
  private chunks = 0;
  /** Later planes are declared only once they are used, since Lichtblick raises an error for each. */
  private lastChannel: number = Channel.firstPlane;
  private span?: { messageStartTime: bigint; messageEndTime: bigint };

  constructor(private readonly sink: Sink) {}

  async begin(): Promise<void> {
    await this.write(
      built((builder) => {
        builder.writeMagic();
        builder.writeHeader({ profile: PROFILE, library: `planescope ${version}` });
      }),
    );
    await this.writeMetadata(VERSION_RECORD, { version: String(FORMAT_VERSION) });
    await this.write(built(schemas), channels(1, this.lastChannel));
  }

  async append(chunk: Chunk): Promise<void> {
    const last = lastChannelOf(chunk);
    if (last > this.lastChannel) await this.write(channels(this.lastChannel + 1, last));
    this.lastChannel = Math.max(this.lastChannel, last);
    await this.sink.write(chunk.stored);
    this.enter(chunk);
  }

  /** Writes the first of these uncompressed chunks, as many as can go past the kernel's cache, and gives their number. */
  async appendDirect(chunks: readonly Chunk[]): Promise<number> {
    if (chunks.some((chunk) => lastChannelOf(chunk) > this.lastChannel)) return 0;
    const count = (await this.sink.writeDirect?.(chunks.flatMap(({ stored }) => stored))) ?? 0;
    for (const chunk of chunks.slice(0, count)) this.enter(chunk);
    return count;
  }

  async end(totals: object): Promise<void> {
    await this.writeMetadata(TOTALS_RECORD, { json: JSON.stringify(totals) });
    // Each chunk has its own checksum; 0 says that there is none of them all together.
    await this.write(built((builder) => builder.writeDataEnd({ dataSectionCrc: 0 })));
    const statistics = {
      messageCount: [...this.counts.values()].reduce((total, count) => total + count, 0n),
      schemaCount: 1,
      channelCount: this.lastChannel,
      attachmentCount: 0,
      metadataCount: 2,
      chunkCount: this.chunks,
      ...(this.span ?? { messageStartTime: 0n, messageEndTime: 0n }),
      channelMessageCounts: this.counts,
    };
    const groups: [number, Uint8Array][] = [
      [Opcode.schema, built(schemas)],
      [Opcode.channel, channels(1, this.lastChannel)],
      [STATISTICS_OPCODE, built((builder) => builder.writeStatistics(statistics))],
      [Opcode.metadataIndex, this.metadataIndexes.buffer],
      [Opcode.chunkIndex, this.chunkIndexes.buffer],
    ];
    let at = this.position;
    const offsets = built((builder) => {
      for (const [groupOpcode, { length }] of groups) {
        builder.writeSummaryOffset({ groupOpcode, groupStart: BigInt(at), groupLength: BigInt(length) });
        at += length;
      }
    });
    const summary = joinBytes([...groups.map(([, bytes]) => bytes), offsets]);
    const footer = (summaryCrc: number): Uint8Array =>
      built((builder) => {
        builder.writeFooter({ summaryStart: BigInt(this.position), summaryOffsetStart: BigInt(at), summaryCrc });
        builder.writeMagic();
      });
    await this.write(summary, footer(crc32(footer(0).subarray(0, FOOTER_BEFORE_CRC), crc32(summary))));
  }

  /** For a chunk that has just been written. */
  private enter({ time, compression, records, size, places }: Chunk): void {
    const chunkStart = this.position;
    const chunkLength = CHUNK_HEAD + compression.length + records.length;
    const messageIndexOffsets = new Map(
      places.map(([channel], place) => [channel, BigInt(chunkStart + chunkLength + MESSAGE_INDEX * place)]),
    );
    this.position += chunkLength + MESSAGE_INDEX * places.length;
    for (const [channel] of places) this.counts.set(channel, (this.counts.get(channel) ?? 0n) + 1n);
    this.chunks++;
    this.span = { messageStartTime: this.span?.messageStartTime ?? time, messageEndTime: time };
    this.chunkIndexes.writeChunkIndex({
      messageStartTime: time,
      messageEndTime: time,
      chunkStartOffset: BigInt(chunkStart),
      chunkLength: BigInt(chunkLength),
      messageIndexOffsets,
      messageIndexLength: BigInt(MESSAGE_INDEX * places.length),
      compression,
      compressedSize: BigInt(records.length),
      uncompressedSize: BigInt(size),
    });
  }

  private async writeMetadata(name: string, fields: Record<string, string>): Promise<void> {
    const record = built((builder) => builder.writeMetadata({ name, metadata: new Map(Object.entries(fields)) }));
    this.metadataIndexes.writeMetadataIndex({ name, offset: BigInt(this.position), length: BigInt(record.length) });
    await this.write(record);
  }

  private async write(...parts: Uint8Array[]): Promise<void> {
    await this.sink.write(parts);
    this.position += sum(parts.map((part) => part.length));
  }
}
