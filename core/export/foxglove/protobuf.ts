/** Foxglove's three picture messages, in Protobuf. Their names and field numbers are those of `@foxglove/schemas`. */
import { PbfReader, PbfWriter } from 'pbf';

/** Protobuf's numbers for the types of fields. */
const Type = { int64: 3, int32: 5, fixed32: 7, string: 9, message: 11, bytes: 12 } as const;

type Fields = Readonly<Record<string, readonly [number: number, type: number]>>;

const TIMESTAMP_FILE = 'google/protobuf/timestamp.proto';
const TIMESTAMP: Fields = { seconds: [1, Type.int64], nanos: [2, Type.int32] };

const MESSAGES = {
  RawImage: {
    timestamp: [1, Type.message],
    frame_id: [7, Type.string],
    width: [2, Type.fixed32],
    height: [3, Type.fixed32],
    encoding: [4, Type.string],
    step: [5, Type.fixed32],
    data: [6, Type.bytes],
  },
  CompressedImage: {
    timestamp: [1, Type.message],
    frame_id: [4, Type.string],
    data: [2, Type.bytes],
    format: [3, Type.string],
  },
  CompressedVideo: {
    timestamp: [1, Type.message],
    frame_id: [2, Type.string],
    data: [3, Type.bytes],
    format: [4, Type.string],
  },
} as const satisfies Record<string, Fields>;

export type PictureSchema = keyof typeof MESSAGES;

export interface RawImage {
  readonly schema: 'RawImage';
  readonly width: number;
  readonly height: number;
  readonly encoding: string;
  /** The stride. */
  readonly step: number;
  readonly data: Uint8Array;
}

export interface Compressed {
  readonly schema: 'CompressedImage' | 'CompressedVideo';
  readonly format: string;
  readonly data: Uint8Array;
}

export type PictureMessage = RawImage | Compressed;

export const schemaName = (schema: PictureSchema): string => `foxglove.${schema}`;

export const pictureSchemaNamed = (name: string): PictureSchema | undefined =>
  (Object.keys(MESSAGES) as PictureSchema[]).find((schema) => schemaName(schema) === name);

/** Field numbers in Protobuf's own descriptor.proto. */
const FileSet = { file: 1 } as const;
const File = { name: 1, package: 2, dependency: 3, message: 4, syntax: 12 } as const;
const Message = { name: 1, field: 2 } as const;
const Field = { name: 1, number: 3, label: 4, type: 5, typeName: 6 } as const;
const LABEL_OPTIONAL = 1;

function describeField([name, [number, type]]: [string, Fields[string]], out: PbfWriter): void {
  out.writeStringField(Field.name, name);
  out.writeVarintField(Field.number, number);
  out.writeVarintField(Field.label, LABEL_OPTIONAL);
  out.writeVarintField(Field.type, type);
  if (type === Type.message) out.writeStringField(Field.typeName, '.google.protobuf.Timestamp');
}

interface ProtoFile {
  readonly path: string;
  readonly packageName: string;
  readonly name: string;
  readonly fields: Fields;
}

function describeMessage({ name, fields }: ProtoFile, out: PbfWriter): void {
  out.writeStringField(Message.name, name);
  for (const field of Object.entries(fields)) out.writeMessage(Message.field, describeField, field);
}

function describeFile(file: ProtoFile, out: PbfWriter): void {
  out.writeStringField(File.name, file.path);
  out.writeStringField(File.package, file.packageName);
  if (file.path !== TIMESTAMP_FILE) out.writeStringField(File.dependency, TIMESTAMP_FILE);
  out.writeMessage(File.message, describeMessage, file);
  out.writeStringField(File.syntax, 'proto3');
}

/** The `FileDescriptorSet` that an MCAP file carries as a channel's schema. */
export function descriptorOf(schema: PictureSchema): Uint8Array {
  const files: ProtoFile[] = [
    { path: TIMESTAMP_FILE, packageName: 'google.protobuf', name: 'Timestamp', fields: TIMESTAMP },
    { path: `foxglove/${schema}.proto`, packageName: 'foxglove', name: schema, fields: MESSAGES[schema] },
  ];
  const out = new PbfWriter();
  for (const file of files) out.writeMessage(FileSet.file, describeFile, file);
  return out.finish();
}

/** A time as the viewers spell it. */
export const splitTime = (nanoseconds: bigint): { sec: number; nsec: number } => ({
  sec: Number(nanoseconds / 1_000_000_000n),
  nsec: Number(nanoseconds % 1_000_000_000n),
});

function writeTimestamp(nanoseconds: bigint, out: PbfWriter): void {
  const { sec, nsec } = splitTime(nanoseconds);
  out.writeVarintField(TIMESTAMP.seconds[0], sec);
  out.writeVarintField(TIMESTAMP.nanos[0], nsec);
}

const FRAME_ID = 'camera';
/** Room for every field but `data`. */
const SMALL_FIELDS_BYTES = 128;

export function encodePicture(picture: PictureMessage, nanoseconds: bigint): Uint8Array {
  const values: Record<string, unknown> = { ...picture, frame_id: FRAME_ID };
  const out = new PbfWriter(new Uint8Array(picture.data.length + SMALL_FIELDS_BYTES));
  for (const [name, [number, type]] of Object.entries<Fields[string]>(MESSAGES[picture.schema])) {
    if (type === Type.message) out.writeMessage(number, writeTimestamp, nanoseconds);
    else if (type === Type.string) out.writeStringField(number, values[name] as string);
    else if (type === Type.fixed32) out.writeFixed32Field(number, values[name] as number);
    else out.writeBytesField(number, picture.data);
  }
  return out.finish();
}

/** Its `data` is a view of the bytes. It throws if they are not Protobuf. */
export function decodePicture(schema: PictureSchema, bytes: Uint8Array): PictureMessage {
  const fields = Object.entries<Fields[string]>(MESSAGES[schema]);
  // Protobuf leaves out a field that is zero or empty.
  const empty = { schema, width: 0, height: 0, step: 0, encoding: '', format: '', data: new Uint8Array(0) };
  function readField(tag: number, values: Record<string, unknown>, reader: PbfReader): void {
    const [name, [, type]] = fields.find(([, [number]]) => number === tag) ?? ['', []];
    if (type === Type.string) values[name] = reader.readString();
    else if (type === Type.fixed32) values[name] = reader.readFixed32();
    else if (type === Type.bytes) values[name] = reader.readBytes();
  }
  return new PbfReader(bytes).readFields(readField, empty);
}
