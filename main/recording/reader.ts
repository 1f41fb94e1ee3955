/** Opens a recording, whole or not. */
import { z } from 'zod';
import { Failure } from '../../core/model/failure';
import { CAUSES, type Cause, type Finding } from '../../core/model/finding';
import { evidenceSchema } from '../../core/model/evidence';
import { usbCameraSchema } from '../../core/model/usb';
import { grouped, joinBytes } from '../../core/common/numbers';
import {
  endedEarlyFinding,
  lostFramesFinding,
  recordingCutFinding,
  recordingDamageFinding,
} from '../../core/diagnosis/reports/recordings';
import { changesSchema, count, readingSchema } from '../../core/model/reading-schema';
import type { SourceInfo } from '../../core/model/source';
import { reusedBuffer, type ByteFile } from '../storage/byte-file';
import { isZeros } from '../storage/filler';
import type { Delivery, StoredSource } from '../sources/source';
import { arrivalSchema } from './arrival-schema';
import { checksum } from './checksum';
import { messagesIn, RECORD_HEAD, u64, type ChunkHead } from './chunk';
import { loadZstd, ZSTD } from './compression';
import { chunkHeadAt, readIndex, stringsAt, walkChunks } from './contents';
import { Channel, FORMAT_VERSION, MAGIC, MOST_PLANES, PROFILE, TOTALS_RECORD, VERSION_RECORD } from './format';
import { Tally } from './tally';

const frameSchema = z.object({
  sequence: count,
  timestamp: z.number(),
  flags: count,
  field: count,
  planes: z.array(z.object({ bytesused: count, dataOffset: count, length: count, skipped: count })).max(MOST_PLANES),
  format: readingSchema,
  dropped: count,
  lost: count,
  arrival: arrivalSchema.optional().catch(undefined),
});
const text = z.string();
const cause = z.enum(Object.keys(CAUSES) as Cause[]);
/** A file may be anybody's, so its remedies are only text: nothing in them is run or applied. */
const findingSchema = z.object({
  code: text,
  severity: z.enum(['error', 'warning', 'note']),
  message: text,
  cause: cause.optional().catch(undefined),
  suspects: z.array(cause).optional().catch(undefined),
  remedies: z.array(z.object({ text })).optional().catch(undefined),
});
const sourceSchema = z.object({
  device: z
    .object({ path: text, card: text, driver: text, bus: text, kernel: text, multiplanar: z.boolean() })
    .optional(),
  sizeimage: z.array(count).optional(),
  fps: z.number().positive().optional(),
  findings: z.array(findingSchema),
  clockHz: z.number().positive().optional().catch(undefined),
  usb: usbCameraSchema.shape.description.optional().catch(undefined),
});
const endSchema = z.object({ evidence: evidenceSchema.optional(), ending: findingSchema.optional() });
const controlsSchema = z.record(text, z.union([z.number(), text, z.array(z.number()), z.null()]).catch(null));
const totalsSchema = z.object({
  frames: count,
  dropped: count,
  lost: count,
  errors: count,
  broken: count.optional(),
  late: count.optional(),
  heldUp: count.optional(),
  seconds: z.number(),
  marks: z.array(z.object({ frame: count, kind: z.enum(['dropped', 'lost', 'error']) })),
});

function parsed<T>(schema: z.ZodType<T>, source: string | Uint8Array | undefined): T | undefined {
  try {
    return schema.parse(JSON.parse(typeof source === 'string' ? source : new TextDecoder().decode(source)));
  } catch {
    return undefined;
  }
}

const LONGEST_DESCRIPTION = 2 ** 20;

class Chunks {
  private readonly buffer = reusedBuffer();

  constructor(
    private readonly file: ByteFile,
    private readonly zstd?: Awaited<ReturnType<typeof loadZstd>>,
  ) {}

  /** None if the chunk is damaged. They last until the next call. */
  messagesAt(offset: number, head = chunkHeadAt(this.file, offset)): { channel: number; data: Uint8Array }[] {
    if (!head || offset + head.length > this.file.size) return [];
    try {
      const stored = this.file.readInto(this.buffer(head.length - head.start), offset + head.start);
      const records = head.compression === ZSTD && this.zstd ? this.zstd.decompress(stored, head.size) : stored;
      return checksum(records) === head.crc ? [...messagesIn(records)] : [];
    } catch (error) {
      if (error instanceof Failure) throw error;
      return [];
    }
  }

  firstMessage(offset: number, head: ChunkHead): { channel: number; data: Uint8Array } | undefined {
    if (head.compression) return this.messagesAt(offset, head)[0];
    const start = offset + head.start;
    const recordHead = this.file.peek(start, RECORD_HEAD);
    if (recordHead.length < RECORD_HEAD) return undefined;
    const length = Math.min(RECORD_HEAD + u64(recordHead, 1), head.size, LONGEST_DESCRIPTION);
    return [...messagesIn(this.file.peek(start, length))][0];
  }
}

interface Contents extends Pick<SourceInfo, 'totals' | 'marks'> {
  readonly chunks: Map<number, number[]>;
  readonly findings: Finding[];
}

function recover(file: ByteFile, chunks: Chunks, walk: ReturnType<typeof walkChunks>): Contents {
  const found = new Map<number, number[]>(Object.values(Channel).map((channel) => [channel, []]));
  const tally = new Tally();
  for (const { offset, head } of walk.chunks) {
    const first = chunks.firstMessage(offset, head);
    const frame = first?.channel === Channel.frame ? parsed(frameSchema, first.data) : undefined;
    if (frame) tally.add(frame, head.time);
    if (first && (frame || first.channel < Channel.frame)) found.get(first.channel)?.push(offset);
    else walk.damage.push({ from: offset, to: offset + head.length });
  }
  const totals = tally.totals(file.size);
  const findings = [
    recordingCutFinding(totals.frames),
    ...walk.damage.slice(0, 20).map(({ from, to }) => recordingDamageFinding(from, to)),
  ];
  return { chunks: found, totals, marks: tally.marks, findings };
}

/** False for another kind of MCAP file. It throws for a recording that is too new. */
export function isRecording(file: ByteFile): boolean {
  const { name } = file;
  const header = stringsAt(file, MAGIC.length);
  const [record, , version] = stringsAt(file, header.end).strings;
  if (record === VERSION_RECORD && Number(version) > FORMAT_VERSION) {
    throw new Failure(
      'unsupported',
      `${name} is in version ${version} of the recording format, and this Planescope reads up to ${FORMAT_VERSION}`,
      'update Planescope',
    );
  }
  const [profile, library] = header.strings;
  const isCut = header.end > file.size || library === undefined;
  return isCut || profile === PROFILE || library.startsWith(PROFILE) || record === VERSION_RECORD;
}

function deliveryOf([first, ...payloads]: { channel: number; data: Uint8Array }[]): Delivery | undefined {
  const message = first?.channel === Channel.frame ? parsed(frameSchema, first.data) : undefined;
  if (message?.planes.length !== payloads.length) return undefined;
  const { format: claim, dropped, lost, arrival, ...info } = message;
  const planes = info.planes.map((plane, index) => ({
    ...plane,
    payload: Math.max(0, payloads[index].data.length - plane.skipped),
  }));
  const parts = payloads.map(({ data }, index) => data.subarray(planes[index].skipped));
  const skipped = joinBytes(payloads.map(({ data }, index) => data.subarray(0, planes[index].skipped)));
  return {
    frame: { ...info, planes, data: parts.length === 1 ? parts[0] : joinBytes(parts), skipped },
    claim,
    gap: { dropped, lost },
    arrival,
  };
}

const OPENING_BYTES = 4096;

function noFrame(file: ByteFile, isIndexed: boolean): Failure {
  const cause = `${file.name} holds no complete frame`;
  if (isIndexed) return new Failure('file-damaged', cause, 'record again, and check that the source sends frames');
  const opening = file.peek(MAGIC.length, OPENING_BYTES);
  if (opening.length < OPENING_BYTES || !isZeros(opening))
    return new Failure('file-damaged', cause, 'it was cut short; record again');
  const remedy = 'its data never reached the disk, as after a crash or a power cut; record again';
  return new Failure('file-damaged', `${cause}: zeros follow its MCAP signature`, remedy);
}

export async function openRecording(file: ByteFile): Promise<StoredSource> {
  const { name } = file;
  const index = readIndex(file);
  const walk = index ? undefined : walkChunks(file);
  const heads =
    walk?.chunks.map(({ head }) => head) ??
    index?.chunks
      .get(Channel.frame)
      ?.slice(0, 16)
      .map((offset) => chunkHeadAt(file, offset));
  const chunks = new Chunks(file, heads?.some((head) => !head || head.compression) ? await loadZstd() : undefined);
  const stored = index?.metadata
    .map((offset) => stringsAt(file, offset).strings)
    .find(([record]) => record === TOTALS_RECORD);
  const { marks, ...totals } = parsed(totalsSchema, stored?.[2]) ?? {};
  const contents: Contents = walk
    ? recover(file, chunks, walk)
    : {
        chunks: index?.chunks ?? new Map(),
        findings: [],
        marks,
        totals: 'frames' in totals ? { ...totals, bytes: file.size } : undefined,
      };

  const frames = contents.chunks.get(Channel.frame) ?? [];
  const note = <T>(channel: number, which: number, schema: z.ZodType<T>): T | undefined => {
    const offset = contents.chunks.get(channel)?.at(which);
    return offset === undefined ? undefined : parsed(schema, chunks.messagesAt(offset)[0]?.data);
  };
  let claim: Delivery['claim'] | undefined;
  for (let at = 0; !claim && at < frames.length; at++) claim = deliveryOf(chunks.messagesAt(frames[at]))?.claim;
  if (!claim) throw noFrame(file, index !== undefined);
  const source = note(Channel.source, 0, sourceSchema);
  const { evidence, ending } = note(Channel.source, -1, endSchema) ?? {};
  const findings = [...file.findings, ...contents.findings, ...(source?.findings ?? [])];
  if (contents.totals?.lost) findings.push(lostFramesFinding(contents.totals.lost));
  return {
    isLive: false,
    info: {
      ...source,
      kind: 'recording',
      name,
      claim,
      evidence,
      ending: ending && endedEarlyFinding(ending),
      usb: source?.usb ?? evidence?.usb?.description,
      savedChanges: note(Channel.reading, -1, changesSchema),
      totals: contents.totals,
      marks: contents.marks,
      findings,
    },
    count: () => ({ frames: frames.length, isExact: true }),
    read(at) {
      if (at >= frames.length) return undefined;
      const delivery = deliveryOf(chunks.messagesAt(frames[at]));
      if (delivery) return delivery;
      throw new Failure(
        'file-damaged',
        `Frame ${at} of ${name}, at byte ${grouped(frames[at])}, is damaged`,
        'the other frames can still be read',
      );
    },
    controlNotes() {
      let frame = 0;
      return (contents.chunks.get(Channel.controls) ?? []).map((offset, which) => {
        while (frames[frame] < offset) frame++;
        return { frame, values: note(Channel.controls, which, controlsSchema) ?? {} };
      });
    },
    timeOfDay: (at) => chunkHeadAt(file, frames[at])?.time,
    close: () => file.close(),
  };
}
