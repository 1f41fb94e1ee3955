/** EBML, the elements that Matroska is made of. RFC 8794 and RFC 9559. */
import { peekInto, type Peek } from '../../containers';
import { bigAt } from '../bytes';

export const Id = {
  ebml: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  seek: 0x4dbb,
  seekId: 0x53ab,
  seekPosition: 0x53ac,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  muxingApp: 0x4d80,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  defaultDuration: 0x23e383,
  codecId: 0x86,
  codecPrivate: 0x63a2,
  contentEncodings: 0x6d80,
  contentEncoding: 0x6240,
  encodingScope: 0x5032,
  encodingType: 0x5033,
  contentCompression: 0x5034,
  compressionAlgorithm: 0x4254,
  compressionSettings: 0x4255,
  video: 0xe0,
  flagInterlaced: 0x9a,
  fieldOrder: 0x9d,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  uncompressedFourcc: 0x2eb524,
  colour: 0x55b0,
  matrix: 0x55b1,
  range: 0x55b9,
  transfer: 0x55ba,
  primaries: 0x55bb,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  referenceBlock: 0xfb,
  cues: 0x1c53bb6b,
  tags: 0x1254c367,
  chapters: 0x1043a770,
  attachments: 0x1941a469,
  position: 0xa7,
  previousSize: 0xab,
  silentTracks: 0x5854,
  crc: 0xbf,
  void: 0xec,
} as const;

export interface Element {
  /** 0 for bytes that are no element. */
  readonly id: number;
  readonly start: number;
  /** Infinity where the size is unknown, as a live recorder writes it. */
  readonly end: number;
}

const LONGEST_HEAD = 12;

/** A number's first byte has a zero bit for each byte that follows. */
export const widthOf = (first: number): number => Math.clz32(first) - 23;

export function numberAt(bytes: Uint8Array, at: number): number {
  const width = widthOf(bytes[at]);
  return (bytes[at] & (0xff >> width)) * 256 ** (width - 1) + bigAt(bytes, at + 1, width - 1);
}

/** Undefined at the end of the data. */
export function elementAt(peek: Peek, at: number): Element | undefined {
  const head = peek(at, LONGEST_HEAD);
  if (head.length < 2) return undefined;
  const idWidth = widthOf(head[0]);
  if (idWidth > 4 || head[idWidth] === 0) return { id: 0, start: at, end: at };
  const headBytes = idWidth + widthOf(head[idWidth]);
  if (head.length < headBytes) return undefined;
  const size = numberAt(head, idWidth);
  const isUnknown = size >= 128 ** (headBytes - idWidth) - 1;
  const start = at + headBytes;
  return { id: bigAt(head, 0, idWidth), start, end: isUnknown ? Infinity : start + size };
}

const MOST_CHILDREN = 4096;

export function* childrenOf(peek: Peek, start: number, end: number): Generator<Element> {
  let at = start;
  for (let count = 0; at < end && count < MOST_CHILDREN; count++) {
    const child = elementAt(peek, at);
    if (!child?.id) return;
    yield child;
    at = child.end;
  }
}

/** The children of an element that is held in memory. */
export class Fields {
  private readonly children: Element[];

  constructor(private readonly body: Uint8Array = new Uint8Array(0)) {
    this.children = [...childrenOf(peekInto(body), 0, body.length)];
  }

  all(id: number): Uint8Array[] {
    return this.children.filter((child) => child.id === id).map(({ start, end }) => this.body.subarray(start, end));
  }

  bytes(id: number): Uint8Array | undefined {
    return this.all(id).at(0);
  }

  number(id: number): number | undefined {
    const bytes = this.bytes(id);
    return bytes && bigAt(bytes, 0, Math.min(8, bytes.length));
  }

  inside(id: number): Fields {
    return new Fields(this.bytes(id));
  }
}
