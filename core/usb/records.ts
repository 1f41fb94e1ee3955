/** Single descriptors as plain records. Bytes and `lsusb` text are both read into these. */
import type { UsbFormat } from '../model/usb';
import { hex, times, viewOf } from '../common/numbers';
import { GUID_SIZE, guidText } from './guids';

export type FormatKind = NonNullable<UsbFormat['kind']>;

export interface InterfaceRecord {
  readonly is: 'interface';
  readonly number: number;
  readonly setting: number;
  readonly classCode: number;
  readonly subclass: number;
}

export interface EndpointRecord {
  readonly is: 'endpoint';
  readonly address: number;
  readonly attributes: number;
  readonly maxPacketSize: number;
  readonly interval: number;
}

export interface FrameRecord {
  readonly is: 'frame';
  readonly index: number;
  readonly width: number;
  readonly height: number;
  /** In 100 ns. Of a continuous range, its two ends. */
  readonly intervals: readonly number[];
}

export interface FormatRecord {
  readonly is: 'format';
  readonly kind: FormatKind;
  readonly index: number;
  readonly frameCount?: number;
  readonly guid?: string;
  /** Only where it is not compressed. */
  readonly bitsPerPixel?: number;
}

export type DescriptorRecord =
  | InterfaceRecord
  | EndpointRecord
  | FormatRecord
  | FrameRecord
  | { readonly is: 'companion'; readonly bytesPerInterval: number; readonly isHighSpeed?: boolean }
  | { readonly is: 'control-header'; readonly version: string; readonly clockHz: number; readonly streams: number[] }
  | { readonly is: 'output-terminal'; readonly id: number }
  | { readonly is: 'extension-unit'; readonly id: number; readonly guid: string; readonly bitmap: number[] }
  | { readonly is: 'stream-header'; readonly formatCount: number; readonly endpoint: number; readonly terminal: number }
  | { readonly is: 'problem'; readonly text: string };

export const DescriptorType = {
  device: 1,
  configuration: 2,
  interface: 4,
  endpoint: 5,
  bos: 0x0f,
  capability: 0x10,
  /** eUSB2, inside a laptop, carries twice the isochronous data of high speed. */
  embeddedCompanion: 0x12,
  classInterface: 0x24,
  companion: 0x30,
  plusCompanion: 0x31,
  logitech: 0x41,
} as const;

export const VIDEO_CLASS = 0x0e;
const VENDOR_CLASS = 0xff;
export const Subclass = { control: 1, streaming: 2 } as const;
export const ControlSubtype = { header: 1, outputTerminal: 3, extensionUnit: 6 } as const;
const INPUT_HEADER = 1;
const SHORTEST_UNIT = 24;

/** By the subtype of a streaming interface's descriptor. */
export const FORMAT_KINDS: Readonly<Partial<Record<number, FormatKind>>> = {
  0x04: 'uncompressed',
  0x06: 'mjpeg',
  0x0a: 'mpeg2-ts',
  0x0c: 'dv',
  0x10: 'frame-based',
  0x12: 'stream-based',
  0x13: 'h264',
  0x15: 'h264',
  0x16: 'vp8',
  0x18: 'vp8',
};

/** Where each subtype of frame keeps its width, its count of intervals and the first of those. */
const FRAME_LAYOUTS: Readonly<Partial<Record<number, { width: number; count: number; intervals: number }>>> = {
  0x05: { width: 5, count: 25, intervals: 26 },
  0x07: { width: 5, count: 25, intervals: 26 },
  0x11: { width: 5, count: 21, intervals: 26 },
  0x14: { width: 4, count: 43, intervals: 44 },
  0x17: { width: 4, count: 30, intervals: 31 },
};

/** 0x0210 as "2.10". */
export const versionText = (bcd: number): string => `${hex(bcd >> 8, 1)}.${hex(bcd & 0xff, 2)}`.toLowerCase();

/** Reads the fields of one descriptor by their offsets. Reading past its end throws a RangeError. */
class Fields {
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  u8 = (at: number): number => this.view.getUint8(at);
  u16 = (at: number): number => this.view.getUint16(at, true);
  u32 = (at: number): number => this.view.getUint32(at, true);
  list = (at: number, count: number): number[] => times(count, (index) => this.u8(at + index));
  guid = (at: number): string => guidText(Uint8Array.from(this.list(at, GUID_SIZE)));

  get length(): number {
    return this.bytes.length;
  }

  get subtype(): number {
    return this.u8(2);
  }
}

function unitRecord({ u8, list, guid }: Fields): DescriptorRecord {
  const pinCount = u8(21);
  const bitmapSizeAt = 22 + pinCount;
  return { is: 'extension-unit', id: u8(3), guid: guid(4), bitmap: list(bitmapSizeAt + 1, u8(bitmapSizeAt)) };
}

/** Older Logitech cameras declare extension units in a descriptor of their own, which the driver reads too. */
function logitechRecord(fields: Fields, owner: InterfaceRecord | undefined): DescriptorRecord | undefined {
  const isControl = owner?.classCode === VIDEO_CLASS && owner.subclass === Subclass.control;
  return isControl && fields.length > SHORTEST_UNIT && fields.subtype === 1 ? unitRecord(fields) : undefined;
}

function controlRecord(fields: Fields): DescriptorRecord | undefined {
  const { u8, u16, u32, list } = fields;
  switch (fields.subtype) {
    case ControlSubtype.header:
      return { is: 'control-header', version: versionText(u16(3)), clockHz: u32(7), streams: list(12, u8(11)) };
    case ControlSubtype.outputTerminal:
      return { is: 'output-terminal', id: u8(3) };
    case ControlSubtype.extensionUnit:
      return unitRecord(fields);
    default:
      return undefined;
  }
}

function formatRecord({ u8, guid }: Fields, kind: FormatKind): FormatRecord {
  const format = { is: 'format', kind, index: u8(3) } as const;
  if (kind === 'dv' || kind === 'mpeg2-ts') return format;
  if (kind === 'stream-based') return { ...format, guid: guid(4) };
  const frameCount = u8(4);
  if (kind !== 'uncompressed' && kind !== 'frame-based') return { ...format, frameCount };
  const variesInSize = kind === 'frame-based' && u8(27) !== 0;
  return { ...format, frameCount, guid: guid(5), bitsPerPixel: variesInSize ? undefined : u8(21) };
}

function streamingRecord(fields: Fields): DescriptorRecord | undefined {
  const { u8, u16, u32, subtype } = fields;
  if (subtype === INPUT_HEADER) return { is: 'stream-header', formatCount: u8(3), endpoint: u8(6), terminal: u8(8) };
  const kind = FORMAT_KINDS[subtype];
  if (kind) return formatRecord(fields, kind);
  const layout = FRAME_LAYOUTS[subtype];
  if (!layout) return undefined;
  // A count of 0 means a range: its shortest interval, its longest and a step.
  const count = u8(layout.count) || 2;
  return {
    is: 'frame',
    index: u8(3),
    width: u16(layout.width),
    height: u16(layout.width + 2),
    intervals: times(count, (index) => u32(layout.intervals + 4 * index)),
  };
}

/** Some early cameras are UVC in all but their class, so a vendor's interface is read too, but never faulted. */
function classRecord(fields: Fields, owner: InterfaceRecord | undefined): DescriptorRecord | undefined {
  if (owner?.classCode !== VIDEO_CLASS && owner?.classCode !== VENDOR_CLASS) return undefined;
  if (owner.subclass === Subclass.control) return controlRecord(fields);
  return owner.subclass === Subclass.streaming ? streamingRecord(fields) : undefined;
}

function anyRecord(fields: Fields, owner: InterfaceRecord | undefined): DescriptorRecord | undefined {
  const { u8, u16, u32 } = fields;
  switch (u8(1)) {
    case DescriptorType.interface:
      return { is: 'interface', number: u8(2), setting: u8(3), classCode: u8(5), subclass: u8(6) };
    case DescriptorType.endpoint:
      return { is: 'endpoint', address: u8(2), attributes: u8(3), maxPacketSize: u16(4), interval: u8(6) };
    case DescriptorType.companion:
      return { is: 'companion', bytesPerInterval: u16(4) };
    case DescriptorType.plusCompanion:
      return { is: 'companion', bytesPerInterval: u32(4) };
    case DescriptorType.embeddedCompanion:
      return { is: 'companion', bytesPerInterval: u32(4), isHighSpeed: true };
    case DescriptorType.classInterface:
      return classRecord(fields, owner);
    case DescriptorType.logitech:
      return logitechRecord(fields, owner);
    default:
      return undefined;
  }
}

/** One descriptor, whose meaning may depend on the interface before it. Those that say nothing of use give undefined. */
export function recordOf(bytes: Uint8Array, owner: InterfaceRecord | undefined): DescriptorRecord | undefined {
  const fields = new Fields(bytes);
  try {
    return anyRecord(fields, owner);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (owner?.classCode === VENDOR_CLASS) return undefined;
    const start = [...bytes.subarray(0, 4)].map((byte) => hex(byte, 2)).join(' ');
    const place = owner ? ` in interface ${owner.number}` : '';
    return { is: 'problem', text: `the descriptor${place} that starts ${start} is too short for its fields` };
  }
}
