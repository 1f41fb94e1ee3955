/** The packets of a pcap or pcapng file. */
import { alignUp, grouped, viewOf } from '../../common/numbers';
import type { FileWindow } from './file-window';

/** Microseconds, nanoseconds, and a variant with longer record headers. */
const PCAP_RECORD_HEADERS = new Map([
  [0xa1b2c3d4, 16],
  [0xa1b23c4d, 16],
  [0xa1b2cd34, 24],
]);
const Pcap = { size: 24, version: 4, linkType: 20 };
const PCAP_VERSION = 2;
const RECORD_LENGTH_AT = 8;

const Block = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 };
const BlockField = { length: 4, body: 8, capturedLength: 20, packet: 28, simplePacket: 12 };
const BYTE_ORDER_MARK = 0x1a2b3c4d;
/** A block's type, and its length at both ends. */
const EMPTY_BLOCK_BYTES = 12;
const MOST_INTERFACES = 1024;
export const LARGEST_PACKET = 2 ** 26;

/** Where a record starts, with all that is needed to read on from there. */
export interface Place {
  readonly offset: number;
  readonly isLittleEndian: boolean;
  /** Of each interface. A pcap file has one. */
  readonly linkTypes: readonly number[];
  /** Absent in pcapng. */
  readonly recordHeaderBytes?: number;
}

export interface Packet {
  readonly place: Place;
  readonly linkType: number;
  /** They last until the window is next used. */
  readonly bytes: Uint8Array;
  /** Where those are in the file. */
  readonly offset: number;
}

/** Why a file cannot be read to its end. */
export interface Flaw {
  readonly isCutShort: boolean;
  /** Like "the record at byte 1,024 has an impossible length". */
  readonly text: string;
}

/** Undefined unless the bytes begin a capture. */
function firstPlace(head: Uint8Array): Place | undefined {
  if (head.length < EMPTY_BLOCK_BYTES) return undefined;
  const view = viewOf(head);
  for (const isLittleEndian of [true, false]) {
    const magic = view.getUint32(0, isLittleEndian);
    if (magic === Block.section && view.getUint32(BlockField.body, isLittleEndian) === BYTE_ORDER_MARK)
      return { offset: 0, isLittleEndian, linkTypes: [] };
    const recordHeaderBytes = PCAP_RECORD_HEADERS.get(magic);
    if (!recordHeaderBytes || view.getUint16(Pcap.version, isLittleEndian) !== PCAP_VERSION) continue;
    // The upper half describes checksums.
    const linkTypes = head.length < Pcap.size ? [] : [view.getUint32(Pcap.linkType, isLittleEndian) & 0xffff];
    return { offset: Pcap.size, isLittleEndian, linkTypes, recordHeaderBytes };
  }
  return undefined;
}

/** From a file's first 12 bytes or more. It is true of a capture of any link, so that reading it can say which. */
export const isUsbCapture = (head: Uint8Array): boolean => firstPlace(head) !== undefined;

export class PacketReader {
  /** Of the next record. */
  place: Place;
  flaw?: Flaw;

  constructor(
    private readonly window: FileWindow,
    from?: Place,
  ) {
    const place = from ?? firstPlace(window.bytes(0, Pcap.size));
    this.place = place ?? { offset: 0, isLittleEndian: true, linkTypes: [] };
    if (!place) this.flaw = { isCutShort: false, text: 'it has no pcap or pcapng header' };
    else if (place.offset > window.file.size) this.flaw = { isCutShort: true, text: 'it ends inside its header' };
  }

  /** Undefined at the end of the file, or at a flaw. */
  next(): Packet | undefined {
    while (!this.flaw && this.place.offset < this.window.file.size) {
      const { recordHeaderBytes } = this.place;
      const packet = recordHeaderBytes ? this.record(recordHeaderBytes) : this.block();
      if (packet) return packet;
    }
    return undefined;
  }

  private record(headerBytes: number): Packet | undefined {
    const { place } = this;
    const header = this.take(headerBytes);
    if (!header) return undefined;
    const length = viewOf(header).getUint32(RECORD_LENGTH_AT, place.isLittleEndian);
    // Zeros, as a crash leaves them, would pass for any number of records.
    if (header.every((byte) => byte === 0)) return this.damaged('is all zeros');
    const record = this.take(headerBytes + length);
    if (!record) return undefined;
    this.place = { ...place, offset: place.offset + record.length };
    const bytes = record.subarray(headerBytes);
    return { place, linkType: place.linkTypes[0], bytes, offset: place.offset + headerBytes };
  }

  private block(): Packet | undefined {
    const head = this.take(EMPTY_BLOCK_BYTES);
    if (!head) return undefined;
    // Each section has its own byte order and interfaces.
    const section = firstPlace(head);
    const place = section && !section.recordHeaderBytes ? { ...section, offset: this.place.offset } : this.place;
    const length = viewOf(head).getUint32(BlockField.length, place.isLittleEndian);
    if (length < EMPTY_BLOCK_BYTES) return this.damaged('has an impossible length');
    const block = this.take(alignUp(length, 4));
    if (!block) return undefined;
    const view = viewOf(block);
    if (view.getUint32(block.length - 4, place.isLittleEndian) !== length) return this.damaged('gives two lengths');

    const type = view.getUint32(0, place.isLittleEndian);
    const packet = this.packetIn(block.subarray(0, -4), type, place);
    const addsInterface = type === Block.interface && place.linkTypes.length < MOST_INTERFACES;
    const linkTypes = addsInterface
      ? [...place.linkTypes, view.getUint16(BlockField.body, place.isLittleEndian)]
      : place.linkTypes;
    this.place = { ...place, linkTypes, offset: place.offset + block.length };
    return packet;
  }

  private packetIn(block: Uint8Array, type: number, place: Place): Packet | undefined {
    if (type !== Block.packet && type !== Block.obsoletePacket && type !== Block.simplePacket) return undefined;
    const { isLittleEndian, linkTypes } = place;
    const isSimple = type === Block.simplePacket;
    const start = isSimple ? BlockField.simplePacket : BlockField.packet;
    if (block.length < start) return this.damaged('is too short for a packet');
    const view = viewOf(block);
    const length = view.getUint32(isSimple ? BlockField.body : BlockField.capturedLength, isLittleEndian);
    if (!isSimple && start + length > block.length) return this.damaged('is shorter than its packet');
    const number =
      type === Block.packet
        ? view.getUint32(BlockField.body, isLittleEndian)
        : view.getUint16(BlockField.body, isLittleEndian);
    const linkType = linkTypes.at(isSimple ? 0 : number);
    if (linkType === undefined) return this.damaged('names an interface that the file does not describe');
    return { place, linkType, bytes: block.subarray(start, start + length), offset: place.offset + start };
  }

  /** The first bytes of the next record. */
  private take(length: number): Uint8Array | undefined {
    const { offset } = this.place;
    if (length > LARGEST_PACKET) return this.damaged('has an impossible length');
    const bytes = offset + length <= this.window.file.size ? this.window.bytes(offset, length) : undefined;
    if (bytes?.length === length) return bytes;
    this.flaw = { isCutShort: true, text: `it ends inside the record at byte ${grouped(offset)}` };
    return undefined;
  }

  private damaged(how: string): undefined {
    this.flaw = { isCutShort: false, text: `the record at byte ${grouped(this.place.offset)} ${how}` };
    return undefined;
  }
}
