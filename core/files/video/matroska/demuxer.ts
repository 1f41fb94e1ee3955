/** Matroska and WebM, from block to block. Cues give times and not frame numbers, so they are of no use here. */
import { signExtend } from '../../../codecs/bits';
import { damaged, type Peek } from '../../containers';
import { bigAt, search } from '../bytes';
import { unsupportedVideo, type Cursor, type Demuxer, type Input, type Packet, type Step, type Track } from '../track';
import { childrenOf, elementAt, Id, numberAt, widthOf, type Element } from './ebml';
import { readMatroskaHeader, type MatroskaHeader, type MatroskaStream } from './header';

interface MatroskaCursor extends Cursor {
  /** The cluster's time, from which its blocks count theirs. */
  readonly ticks: number;
}

const KEY_FRAME = 0x80;
const LACING = 0x06;
const CLUSTER_MARK = Uint8Array.of(0x1f, 0x43, 0xb6, 0x75);
const PASSED_OVER = new Set<number>([
  ...[Id.ebml, Id.seekHead, Id.info, Id.tracks, Id.cues, Id.tags, Id.chapters, Id.attachments],
  ...[Id.position, Id.previousSize, Id.silentTracks, Id.crc, Id.void],
]);

class MatroskaTrack implements Track<MatroskaCursor> {
  readonly coding;
  readonly fps;
  readonly start;
  readonly tickSeconds;
  readonly isCutShort;
  private readonly peek: Peek;

  constructor(
    input: Input,
    header: MatroskaHeader,
    private readonly stream: MatroskaStream,
  ) {
    this.peek = input.window();
    this.coding = stream.coding;
    this.fps = stream.fps;
    this.tickSeconds = header.tickSeconds;
    this.start = { at: header.firstCluster, ticks: 0 };
    this.isCutShort = header.end > input.size && header.end < Infinity;
  }

  /** Clusters are entered whatever their sizes say, since a recorder may never have written those. */
  step({ at, ticks }: MatroskaCursor): Step<MatroskaCursor> | undefined {
    const element = elementAt(this.peek, at);
    if (!element) return undefined;
    const { id, start, end } = element;
    if (id === Id.cluster || id === Id.segment) return { next: { at: start, ticks } };
    const next = { at: end, ticks };
    if (id === Id.timestamp && end - start <= 8)
      return { next: { at: end, ticks: bigAt(this.peek(start, end - start), 0, end - start) } };
    if (end < Infinity && id === Id.simpleBlock) return { next, packet: this.packetIn(element, ticks) };
    if (end < Infinity && id === Id.blockGroup) return { next, packet: this.packetInGroup(element, ticks) };
    if (end < Infinity && PASSED_OVER.has(id)) return { next };
    throw damaged('An element of the Matroska file has no proper header', at);
  }

  resume({ at, ticks }: MatroskaCursor): MatroskaCursor | undefined {
    const found = search(this.peek, at + 1, CLUSTER_MARK);
    return found === undefined ? undefined : { at: found, ticks };
  }

  private packetInGroup({ start, end }: Element, ticks: number): Packet | undefined {
    const children = [...childrenOf(this.peek, start, end)];
    const block = children.find(({ id }) => id === Id.block);
    const packet = block && this.packetIn(block, ticks);
    return packet && { ...packet, isKey: !children.some(({ id }) => id === Id.referenceBlock) };
  }

  /** A block starts with its track's number, 16 bits of time and a byte of flags. */
  private packetIn({ start, end }: Element, ticks: number): Packet | undefined {
    const { number, prefix, isSealed } = this.stream;
    const head = this.peek(start, Math.min(end - start, 11));
    const width = widthOf(head[0]);
    const offset = start + width + 3;
    if (offset >= end || numberAt(head, 0) !== number) return undefined;
    const flags = head[width + 2];
    if (isSealed) throw unsupportedVideo("The Matroska track's frames are encrypted, or compressed a second time");
    if (flags & LACING) throw damaged('A block of video claims to hold several frames', start);
    const time = (ticks + signExtend(bigAt(head, width, 2), 16)) * this.tickSeconds;
    return { offset, length: end - offset, time, isKey: (flags & KEY_FRAME) !== 0, prefix };
  }
}

export const demuxMatroska: Demuxer = (input) => {
  const header = readMatroskaHeader(input.window(), input.size === Infinity);
  return header.streams.map((stream) => new MatroskaTrack(input, header, stream));
};
