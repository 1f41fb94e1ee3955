/** An MCAP file whose topics are declared as they are first written, so that none is empty. */
import { McapWriter } from '@mcap/core';
import { version } from '../../../package.json';
import { EXPORTER } from '../../../core/export/foxglove/encodings';
import type { JsonTopic } from '../../../core/export/foxglove/plots';
import { descriptorOf, encodePicture, schemaName, type PictureMessage } from '../../../core/export/foxglove/protobuf';
import type { Sink } from '../../storage/sink';

export const PICTURE_TOPICS = {
  RawImage: '/camera/image',
  CompressedImage: '/camera/compressed',
  CompressedVideo: '/camera/video',
} as const;

/** What all the messages of one frame share. */
export interface Stamp {
  readonly nanoseconds: bigint;
  readonly sequence: number;
}

type Schema = Parameters<McapWriter['registerSchema']>[0];

const jsonBytes = (value: object): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

export class Topics {
  private readonly channels = new Map<string, number>();

  static async start(sink: Sink): Promise<Topics> {
    let position = 0n;
    const writable = {
      position: () => position,
      async write(bytes: Uint8Array): Promise<void> {
        await sink.write([bytes]);
        position += BigInt(bytes.length);
      },
    };
    const writer = new McapWriter({ writable });
    await writer.start({ profile: '', library: `${EXPORTER} ${version} for Foxglove` });
    return new Topics(writer);
  }

  private constructor(private readonly writer: McapWriter) {}

  addPicture(picture: PictureMessage, stamp: Stamp): Promise<void> {
    const { schema } = picture;
    const describe = (): Schema => ({ name: schemaName(schema), encoding: 'protobuf', data: descriptorOf(schema) });
    return this.add(PICTURE_TOPICS[schema], describe, encodePicture(picture, stamp.nanoseconds), stamp);
  }

  addJson({ topic, schemaName: name, properties }: JsonTopic, message: object, stamp: Stamp): Promise<void> {
    const describe = (): Schema => ({ name, encoding: 'jsonschema', data: jsonBytes({ type: 'object', properties }) });
    return this.add(topic, describe, jsonBytes(message), stamp);
  }

  /** The viewers list it among the file's metadata. */
  addFacts(name: string, facts: Record<string, string>): Promise<void> {
    return this.writer.addMetadata({ name, metadata: new Map(Object.entries(facts)) });
  }

  end(): Promise<void> {
    return this.writer.end();
  }

  private async add(topic: string, describe: () => Schema, data: Uint8Array, stamp: Stamp): Promise<void> {
    const channelId = this.channels.get(topic) ?? (await this.declare(topic, describe()));
    const { nanoseconds, sequence } = stamp;
    await this.writer.addMessage({ channelId, sequence, logTime: nanoseconds, publishTime: nanoseconds, data });
  }

  private async declare(topic: string, schema: Schema): Promise<number> {
    const schemaId = await this.writer.registerSchema(schema);
    const messageEncoding = schema.encoding === 'protobuf' ? 'protobuf' : 'json';
    const id = await this.writer.registerChannel({ topic, schemaId, messageEncoding, metadata: new Map() });
    this.channels.set(topic, id);
    return id;
  }
}
