import { times } from '../../../core/common/numbers';
import type { FileOptions } from '../../../core/files/identify';
import { Contents, type Content } from '../../../core/files/video/content';
import { unpackedFrame } from '../../../core/files/video/packed-frames';
import { PacketIndex } from '../../../core/files/video/packet-index';
import { tidyRate, usualStep } from '../../../core/files/video/rate';
import { shownOnly } from '../../../core/files/video/shown-only';
import type { Packet, Track } from '../../../core/files/video/track';
import { Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { bareFrame, BUFFER_FLAG_KEYFRAME } from '../../../core/model/frame';
import { checkFrameBytes } from '../../../core/model/limits';
import type { ModeRequest } from '../../../core/model/source';
import { reusedBuffer, type ByteFile } from '../../storage/byte-file';
import type { Delivery } from '../source';
import { wholePacket } from './whole-packet';

export interface VideoOptions extends FileOptions {
  /** Its `input` picks among the video tracks. */
  readonly mode?: ModeRequest;
}

/** The rate and the length of a whole frame are taken from this many packets. */
const PACKETS_SAMPLED = 121;
/** Or from this many, if each must be unpacked to tell. */
const PACKETS_UNPACKED = 3;
const MOST_FINDINGS = 12;

export const microseconds = (seconds: number): number => Math.max(0, Math.round(1e6 * seconds));

/** The same list, if it has the finding or is full. */
export function withFinding(findings: readonly Finding[], found: Finding): readonly Finding[] {
  const isKnown = findings.some(({ message }) => message === found.message);
  return isKnown || findings.length >= MOST_FINDINGS ? findings : [...findings, found];
}

/** One video track of a file: its packets in the order in which they are stored, and what is found on the way. */
export class StoredTrack {
  /** Replaced whenever one is added. */
  findings: readonly Finding[];
  readonly content: Content;
  readonly fps?: number;
  /** Only the packets that hold a picture to show. */
  readonly pictures: PacketIndex;
  private readonly packets: PacketIndex;
  private readonly contents: Contents;
  /** The time that each frame takes, if the container marks the frames that were dropped. */
  private readonly slotSeconds?: number;
  private readonly buffer = reusedBuffer();

  constructor(
    readonly file: ByteFile,
    readonly track: Track,
    options: VideoOptions,
    findings: readonly Finding[],
  ) {
    const note = (found: Finding): void => this.note(found);
    this.findings = [...file.findings, ...findings];
    this.packets = new PacketIndex(track, file.size, note);
    const sampled = times(PACKETS_SAMPLED, (number) => this.packets.packet(number) ?? []).flat();
    if (sampled.length === 0) throw this.emptiness();
    this.contents = new Contents(track, this.usualLength(sampled), options);
    this.content = this.contents.first;
    this.content.findings.forEach(note);

    const step = usualStep(sampled.map(({ time }) => time)) ?? track.slotSeconds;
    this.fps = tidyRate(track.fps ?? (step && 1 / step));
    // Some writers count time in finer ticks, and fill those between frames with empty chunks.
    if (step && track.slotSeconds && step < 1.5 * track.slotSeconds) this.slotSeconds = track.slotSeconds;
    const hidesSome = this.content.format?.id === 'VP80';
    const shown = shownOnly(track, (packet) => this.firstByteOf(packet));
    this.pictures = hidesSome ? new PacketIndex(shown, file.size, note) : this.packets;
  }

  note(found: Finding): void {
    this.findings = withFinding(this.findings, found);
  }

  packet(place: number): Packet | undefined {
    return this.packets.packet(place);
  }

  /** As a driver would count it, with gaps where the container says that frames were dropped. */
  sequenceOf(index: number, time: number): number {
    return this.slotSeconds ? Math.round(time / this.slotSeconds) : index;
  }

  /** With the packet's own time, and its key flag where times tell the order of display. */
  read(place: number): Delivery | undefined {
    const packet = this.packet(place);
    if (!packet) return undefined;
    const { data, claim } = this.contents.frameOf(packet, this.bytesOf(place) ?? new Uint8Array(0));
    const flags = packet.isKey && !this.track.slotSeconds ? BUFFER_FLAG_KEYFRAME : 0;
    return { frame: { ...bareFrame(data, place), timestamp: microseconds(packet.time), flags }, claim };
  }

  private whole(packet: Packet): Uint8Array {
    checkFrameBytes(packet.length);
    const stored = this.file.readInto(this.buffer(packet.length), packet.offset);
    return wholePacket(this.track, packet, stored, (found) => this.note(found));
  }

  private firstByteOf(packet: Packet): number {
    return (this.track.isDeflated ? this.whole(packet) : (packet.prefix ?? this.file.peek(packet.offset, 1)))[0];
  }

  private usualLength(packets: readonly Packet[]): number {
    const lengths = this.track.isDeflated
      ? packets.slice(0, PACKETS_UNPACKED).map((packet) => this.whole(packet).length)
      : packets.map(({ length, prefix }) => length + (prefix?.length ?? 0));
    return lengths.sort((a, b) => a - b)[lengths.length >> 1];
  }

  private bytesOf(place: number): Uint8Array | undefined {
    const read = (at: number): Uint8Array | undefined => {
      const packet = this.packet(at);
      return packet && this.whole(packet);
    };
    const mayBePacked = this.content.format?.id === 'MPG4' && this.track.coding.dialect === 'bitmap';
    return mayBePacked ? unpackedFrame(read, place) : read(place);
  }

  emptiness(): Failure {
    const why = this.findings.find(({ severity }) => severity !== 'note')?.message.replace(/(; .*|\. .*|\.)$/, '');
    const cause = `${this.file.name} holds no whole frame${why ? `. ${why}` : ''}`;
    return new Failure('file-too-short', cause, 'check that it was finished, and copied whole');
  }
}
