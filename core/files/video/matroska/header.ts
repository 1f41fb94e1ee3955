/** The header of a Matroska or WebM file: its clock and its video tracks. */
import { Quantization } from '../../../color/colorimetry';
import { joinBytes } from '../../../common/numbers';
import { Field } from '../../../model/v4l2-names';
import type { Peek } from '../../containers';
import { readBitmapHeader } from '../bitmap-header';
import { nameIn, recordAt, tagAt } from '../bytes';
import { colorFromCodes, FIELD_ORDERS } from '../colour';
import { readSampleEntry } from '../mp4/sample-entry';
import { badHeader, type Coding } from '../track';
import { childrenOf, elementAt, Fields, Id, type Element } from './ebml';

export interface MatroskaStream {
  readonly number: number;
  readonly coding: Coding;
  readonly fps?: number;
  /** The bytes that were taken off the start of every frame. */
  readonly prefix?: Uint8Array;
  readonly isDeflated?: boolean;
  /** Its frames are encrypted, or compressed in a way that is not undone here. */
  readonly isSealed: boolean;
}

export interface MatroskaHeader {
  readonly streams: MatroskaStream[];
  readonly tickSeconds: number;
  readonly firstCluster: number;
  readonly end: number;
}

export const VIDEO_TRACK = 1;
const Compression = { zlib: 0, headerStripping: 3 } as const;
const Scope = { frames: 1, setup: 2 } as const;
const USUAL_TICK_NANOSECONDS = 1e6;
const RANGES: Partial<Record<number, number>> = { 1: Quantization.limited, 2: Quantization.full };

/** Tags that mean another layout to GStreamer than to Microsoft and ffmpeg, and ours for that layout. */
const GSTREAMER_TAGS = new Map([
  ['AYUV', 'y408'],
  ['Y1\0\x0a', 'GRAY10_LE32'],
]);

interface Encoding extends Pick<MatroskaStream, 'prefix' | 'isDeflated' | 'isSealed'> {
  readonly setupPrefix?: Uint8Array;
}

/** Two ways to encode a track's content are undone here: zlib on its frames, and taking the same first bytes off. */
function encodingOf(entry: Fields): Encoding {
  const encodings = entry.inside(Id.contentEncodings).all(Id.contentEncoding);
  if (encodings.length === 0) return { isSealed: false };
  const encoding = new Fields(encodings[0]);
  if (encodings.length > 1 || encoding.number(Id.encodingType)) return { isSealed: true };
  const compression = encoding.inside(Id.contentCompression);
  const algorithm = compression.number(Id.compressionAlgorithm) ?? Compression.zlib;
  const scope = encoding.number(Id.encodingScope) ?? Scope.frames;
  if (algorithm === Compression.zlib && scope === Scope.frames) return { isDeflated: true, isSealed: false };
  if (algorithm !== Compression.headerStripping) return { isSealed: true };
  const bytes = compression.bytes(Id.compressionSettings);
  return {
    prefix: scope & Scope.frames ? bytes : undefined,
    setupPrefix: scope & Scope.setup ? bytes : undefined,
    isSealed: false,
  };
}

function codecOf(entry: Fields, video: Fields, writer: string, stripped?: Uint8Array): Coding {
  const id = nameIn(entry.bytes(Id.codecId) ?? new Uint8Array(0));
  const stored = entry.bytes(Id.codecPrivate) ?? new Uint8Array(0);
  const setup = stripped && stored.length > 0 ? joinBytes([stripped, stored]) : stored;
  if (id === 'V_MS/VFW/FOURCC') return readBitmapHeader(setup);
  if (id === 'V_QUICKTIME') return readSampleEntry(setup);
  const fourcc = id === 'V_UNCOMPRESSED' && video.bytes(Id.uncompressedFourcc);
  const width = video.number(Id.pixelWidth) ?? 0;
  const height = video.number(Id.pixelHeight) ?? 0;
  const tag = fourcc ? tagAt(fourcc, 0) : id;
  const meant = writer.startsWith('GStreamer') ? GSTREAMER_TAGS.get(tag) : undefined;
  return { tag: meant ?? tag, width, height, setup };
}

function fieldOf(video: Fields): number | undefined {
  if (video.number(Id.flagInterlaced) !== 1) return undefined;
  return FIELD_ORDERS[video.number(Id.fieldOrder) ?? 0] ?? Field.interlaced;
}

function streamOf(entry: Fields, writer: string): MatroskaStream {
  const video = entry.inside(Id.video);
  const colour = video.inside(Id.colour);
  const range = RANGES[colour.number(Id.range) ?? 0];
  const color = colorFromCodes(
    colour.number(Id.primaries),
    colour.number(Id.transfer),
    colour.number(Id.matrix),
    range,
  );
  const nanoseconds = entry.number(Id.defaultDuration);
  const { setupPrefix, ...encoding } = encodingOf(entry);
  return {
    number: entry.number(Id.trackNumber) ?? 0,
    coding: { ...codecOf(entry, video, writer, setupPrefix), color, field: fieldOf(video) },
    fps: nanoseconds ? 1e9 / nanoseconds : undefined,
    ...encoding,
  };
}

function segmentOf(peek: Peek): Element {
  for (const element of childrenOf(peek, 0, Infinity)) if (element.id === Id.segment) return element;
  throw badHeader('The Matroska file has no segment');
}

export function readMatroskaHeader(peek: Peek, isPipe: boolean): MatroskaHeader {
  const segment = segmentOf(peek);
  const found = new Map<number, Element>();
  let firstCluster = segment.start;
  for (const element of childrenOf(peek, segment.start, Infinity)) {
    if (element.id === Id.cluster) break;
    if (!found.has(element.id)) found.set(element.id, element);
    firstCluster = element.end;
  }
  const fieldsOf = (element?: Element): Fields => new Fields(element && recordAt(peek, element.start, element.end));

  /** An editor that makes a part of the header longer moves it to the end of the file. */
  function moved(id: number): Element | undefined {
    const seeks = fieldsOf(found.get(Id.seekHead)).all(Id.seek);
    const seek = seeks.map((body) => new Fields(body)).find((fields) => fields.number(Id.seekId) === id);
    const element = seek && !isPipe ? elementAt(peek, segment.start + (seek.number(Id.seekPosition) ?? 0)) : undefined;
    return element?.id === id ? element : undefined;
  }

  const tracks = found.get(Id.tracks) ?? moved(Id.tracks);
  if (!tracks) throw badHeader('The Matroska header has no list of tracks');
  const entries = fieldsOf(tracks).all(Id.trackEntry);
  const videos = entries.map((body) => new Fields(body)).filter((entry) => entry.number(Id.trackType) === VIDEO_TRACK);
  const info = fieldsOf(found.get(Id.info) ?? moved(Id.info));
  const writer = nameIn(info.bytes(Id.muxingApp) ?? new Uint8Array(0));
  return {
    streams: videos.map((entry) => streamOf(entry, writer)),
    tickSeconds: (info.number(Id.timestampScale) || USUAL_TICK_NANOSECONDS) / 1e9,
    firstCluster,
    end: segment.end,
  };
}
