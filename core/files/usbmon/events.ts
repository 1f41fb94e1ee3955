/** usbmon's events: each tells that a request was submitted to the bus, or that it came back. */
import { viewOf } from '../../common/numbers';
import type { Packet, Place } from './packets';

/** The size of an event's header, by link type. */
const HEADER_BYTES = new Map([
  [220, 64],
  [189, 48],
]);

const Field = {
  id: 0,
  kind: 8,
  transfer: 9,
  endpoint: 10,
  address: 11,
  bus: 12,
  setupFlag: 14,
  seconds: 16,
  microseconds: 24,
  status: 28,
  length: 32,
  capturedLength: 36,
  setup: 40,
  packetCount: 44,
  descriptorCount: 60,
};
const Descriptor = { size: 16, status: 0, offset: 4, length: 8 };
const MOST_DESCRIPTORS = 128;
/** What one interval can carry on the fastest link. */
const LARGEST_ISOCHRONOUS_PACKET = 2 ** 18;
const LARGEST_TRANSFER = 2 ** 27;
const SETUP_BYTES = 8;
/** EREMOTEIO: the data is good, but less than a request with URB_SHORT_NOT_OK asked for. libusb sets that flag. */
const SHORT_READ = -121;

const KINDS: Readonly<Partial<Record<string, UsbEvent['kind']>>> = { S: 'submit', C: 'complete', E: 'error' };
const TRANSFERS = ['isochronous', 'interrupt', 'control', 'bulk'] as const;
export const ENDPOINT_IN = 0x80;

export interface Setup {
  readonly requestType: number;
  readonly request: number;
  readonly value: number;
  readonly index: number;
}

export interface IsochronousPacket {
  readonly status: number;
  /** In the event's data, which may have been cut before it. */
  readonly offset: number;
  readonly length: number;
}

export interface UsbEvent {
  readonly place: Place;
  /** Shared by a request's two events, and used again afterwards. */
  readonly id: number;
  readonly kind: 'submit' | 'complete' | 'error';
  readonly transfer: (typeof TRANSFERS)[number];
  readonly bus: number;
  readonly address: number;
  readonly endpoint: number;
  /** In microseconds since 1970. */
  readonly time: number;
  /** 0, or a negative errno. A short bulk transfer has 0. */
  readonly status: number;
  /** The bytes asked for, or on completion those that came. */
  readonly length: number;
  readonly setup?: Setup;
  /** As much as was captured. It lasts until the next packet is read. */
  readonly data: Uint8Array;
  /** Where that is in the file. */
  readonly dataOffset: number;
  /** Of an isochronous completion. */
  readonly packets: readonly IsochronousPacket[];
  /** It had more packets than the capture describes. */
  readonly lacksPackets: boolean;
}

export const isUsbmon = (linkType: number): boolean => HEADER_BYTES.has(linkType);

/** ENOENT, ENODEV, ECONNRESET and ESHUTDOWN: the host took the request back, or the device has gone. */
export const isCancelled = ({ status }: UsbEvent): boolean => [-2, -19, -104, -108].includes(status);

/** Whether it is on an endpoint of a kind that can carry a camera's video. */
export const mayBeVideo = ({ transfer, endpoint }: UsbEvent): boolean =>
  (transfer === 'isochronous' || transfer === 'bulk') && endpoint > ENDPOINT_IN;

/** Whether the capture holds less of a completion than came over the bus. */
export function isCut({ transfer, packets, lacksPackets, data, length }: UsbEvent): boolean {
  if (transfer !== 'isochronous') return data.length < length;
  return lacksPackets || packets.some((packet) => packet.length > 0 && packet.offset + packet.length > data.length);
}

/** The setup packet is as it was on the bus, whatever the file's byte order. */
function setupOf(bytes: Uint8Array): Setup {
  const view = viewOf(bytes);
  return { requestType: bytes[0], request: bytes[1], value: view.getUint16(2, true), index: view.getUint16(4, true) };
}

/** Ends at the first descriptor that is cut or cannot be right. */
function packetsOf(body: Uint8Array, count: number, isLittleEndian: boolean): IsochronousPacket[] {
  const view = viewOf(body);
  const packets: IsochronousPacket[] = [];
  for (let at = 0; packets.length < count && at + Descriptor.size <= body.length; at += Descriptor.size) {
    const length = view.getUint32(at + Descriptor.length, isLittleEndian);
    if (length > LARGEST_ISOCHRONOUS_PACKET) break;
    const status = view.getInt32(at + Descriptor.status, isLittleEndian);
    packets.push({ status, offset: view.getUint32(at + Descriptor.offset, isLittleEndian), length });
  }
  return packets;
}

/** Undefined for a packet that is no usbmon event. */
export function eventOf({ place, linkType, bytes, offset }: Packet): UsbEvent | undefined {
  const headerBytes = HEADER_BYTES.get(linkType);
  if (!headerBytes || bytes.length < headerBytes) return undefined;
  const { isLittleEndian } = place;
  const view = viewOf(bytes);
  const u32 = (at: number): number => view.getUint32(at, isLittleEndian);
  const lowHalf = (at: number): number => u32(isLittleEndian ? at : at + 4);
  const highHalf = (at: number): number => u32(isLittleEndian ? at + 4 : at);
  const kind = KINDS[String.fromCharCode(bytes[Field.kind])];
  const transfer = TRANSFERS.at(bytes[Field.transfer]);
  if (!kind || !transfer || u32(Field.length) > LARGEST_TRANSFER) return undefined;

  const body = bytes.subarray(headerBytes, headerBytes + u32(Field.capturedLength));
  const hasPackets = transfer === 'isochronous' && kind === 'complete';
  const packetCount = hasPackets ? u32(Field.packetCount) : 0;
  const statesCount = hasPackets && headerBytes > Field.descriptorCount;
  const described = statesCount ? u32(Field.descriptorCount) : Math.min(packetCount, MOST_DESCRIPTORS);
  const packets = packetsOf(body, described, isLittleEndian);
  const hasSetup = transfer === 'control' && kind === 'submit' && bytes[Field.setupFlag] === 0;
  const status = view.getInt32(Field.status, isLittleEndian);
  return {
    place,
    // It is a kernel address, whose top bits never differ.
    id: (highHalf(Field.id) & 0xfffff) * 2 ** 32 + lowHalf(Field.id),
    kind,
    transfer,
    bus: view.getUint16(Field.bus, isLittleEndian),
    address: bytes[Field.address],
    endpoint: bytes[Field.endpoint],
    time: lowHalf(Field.seconds) * 1e6 + u32(Field.microseconds),
    status: transfer === 'bulk' && status === SHORT_READ ? 0 : status,
    length: u32(Field.length),
    setup: hasSetup ? setupOf(bytes.subarray(Field.setup, Field.setup + SETUP_BYTES)) : undefined,
    data: body.subarray(described * Descriptor.size),
    dataOffset: offset + headerBytes + described * Descriptor.size,
    packets,
    lacksPackets: packets.length < Math.max(packetCount, described),
  };
}
