/** Matroska and WebM, from block to block. Cues give times and not frame numbers, so they are of no use here. */
import { signExtend } from '../../../codecs/bits';
import { damaged, type Peek } from '../../containers';
import { bigAt, search } from '../bytes';
import { unsupportedVideo, type Demuxer, type Input, type Packet, type Step, type Track } from '../track';
import { childrenOf, elementAt, Id, numberAt, widthOf, type Element } from './ebml';
import { readMatroskaHeader, type MatroskaHeader, type MatroskaStream } from './header';
import { lacesIn } from './lacing';
import { isSoundUnknown, PASSED_OVER, type Place } from './unknown';

interface MatroskaCursor extends Place {
  /** The cluster's time, from which its blocks count theirs. */
  readonly ticks: number;
  /** How many frames of a laced block have been given. */
  readonly taken?: number;
}

const KEY_FRAME = 0x80;
const CLUSTER_MARK = Uint8Array.of(0x1f, 0x43, 0xb6, 0x75);

class MatroskaTrack implements Track<MatroskaCursor> {
  readonly coding;
  readonly fps;
  readonly start;
  readonly tickSeconds;
  readonly isCutShort;
  readonly isDeflated;
  private readonly peek: Peek;

  constructor(
    input: Input,
    header: MatroskaHeader,
    private readonly stream: MatroskaStream,
  ) {
    this.peek = input.window();
    this.coding = stream.coding;
    this.fps = stream.fps;
    this.isDeflated = stream.isDeflated;
    this.tickSeconds = header.tickSeconds;
    this.start = { at: header.firstCluster, ticks: 0 };
    this.isCutShort = header.end > input.size && header.end < Infinity;
  }

  /** Clusters are entered whatever their sizes say, since a recorder may never have written those. */
  step(cursor: MatroskaCursor): Step<MatroskaCursor> | undefined {
    const { at, ticks, clusterEnd, lacksTime, taken = 0 } = cursor;
    const element = elementAt(this.peek, at);
    if (!element) return undefined;
    const { id, start, end } = element;
    if (id === Id.segment) return { next: { at: start, ticks } };
    if (id === Id.cluster) return { next: { at: start, ticks, clusterEnd: end, lacksTime: true } };
    if (id === Id.timestamp && end - start <= 8)
      return { next: { at: end, ticks: bigAt(this.peek(start, end - start), 0, end - start), clusterEnd } };
    const next = { at: end, ticks, clusterEnd, lacksTime };
    if (end < Infinity && (id === Id.simpleBlock || id === Id.blockGroup)) {
      const packets = id === Id.simpleBlock ? this.packetsIn(element, ticks) : this.packetsInGroup(element, ticks);
      return { next: taken + 1 < packets.length ? { ...cursor, taken: taken + 1 } : next, packet: packets.at(taken) };
    }
    if (end < Infinity && PASSED_OVER.has(id)) return { next };
    if (isSoundUnknown(this.peek, cursor, this.stream.number)) return { next };
    throw damaged('An element of the Matroska file has no proper header', at);
  }

  resume({ at, ticks }: MatroskaCursor): MatroskaCursor | undefined {
    const found = search(this.peek, at + 1, CLUSTER_MARK);
    return found === undefined ? undefined : { at: found, ticks };
  }

  private packetsInGroup({ start, end }: Element, ticks: number): Packet[] {
    const children = [...childrenOf(this.peek, start, end)];
    const block = children.find(({ id }) => id === Id.block);
    const isKey = !children.some(({ id }) => id === Id.referenceBlock);
    return block ? this.packetsIn(block, ticks).map((packet) => ({ ...packet, isKey })) : [];
  }

  /** A block starts with its track's number, 16 bits of time and a byte of flags. */
  private packetsIn({ start, end }: Element, ticks: number): Packet[] {
    const { number, prefix, isSealed } = this.stream;
    const head = this.peek(start, Math.min(end - start, 11));
    const width = widthOf(head[0]);
    const offset = start + width + 3;
    if (offset >= end || numberAt(head, 0) !== number) return [];
    const flags = head[width + 2];
    if (isSealed)
      throw unsupportedVideo("The Matroska track's frames are encrypted, or compressed with other than zlib");
    const time = (ticks + signExtend(bigAt(head, width, 2), 16)) * this.tickSeconds;
    const isKey = (flags & KEY_FRAME) !== 0;
    const laces = lacesIn(this.peek, flags, offset, end);
    if (laces.length > 1 && !this.fps)
      throw unsupportedVideo('The Matroska track has several frames in a block, and no rate to time them by');
    const period = this.fps ? 1 / this.fps : 0;
    return laces.map((lace, index) => ({ ...lace, time: time + index * period, isKey, prefix }));
  }
}

export const demuxMatroska: Demuxer = (input) => {
  const header = readMatroskaHeader(input.window(), input.size === Infinity);
  return header.streams.map((stream) => new MatroskaTrack(input, header, stream));
};
