/** From the fields that `lsusb -v` prints to the records that the bytes would give. */
import {
  ControlSubtype,
  FORMAT_KINDS,
  recordOf,
  Subclass,
  VIDEO_CLASS,
  type DescriptorRecord,
  type FormatKind,
  type InterfaceRecord,
} from '../../usb/records';
import type { Block } from './blocks';
import type { GuidReader } from './guid-order';

const cut = (what: string): DescriptorRecord => ({ is: 'problem', text: `${what} is cut short` });

const LARGEST_FIELD = 2 ** 32 - 1;
const fitsField = (value: number): boolean => Number.isInteger(value) && value <= LARGEST_FIELD;

/** A field that is missing reads as NaN. */
function whole(record: DescriptorRecord, what: string): DescriptorRecord {
  const isWhole = Object.values(record).every((value) => typeof value !== 'number' || fitsField(value));
  return isWhole ? record : cut(what);
}

function interfaceRecord(block: Block): DescriptorRecord {
  const record = {
    is: 'interface',
    number: block.number('bInterfaceNumber'),
    setting: block.number('bAlternateSetting'),
    classCode: block.number('bInterfaceClass'),
    subclass: block.number('bInterfaceSubClass'),
  } as const;
  return whole(record, 'an interface');
}

function endpointRecords(block: Block): DescriptorRecord[] {
  const maxPacketSize = block.number('wMaxPacketSize');
  const address = block.number('bEndpointAddress');
  const attributes = block.number('bmAttributes');
  const endpoint = whole(
    { is: 'endpoint', address, attributes, maxPacketSize, interval: block.number('bInterval') },
    'an endpoint',
  );
  if (endpoint.is === 'problem' || !block.has('bMaxBurst')) return [endpoint];
  // Most versions leave out wBytesPerInterval, which is at most this.
  const most = maxPacketSize * (1 + block.number('bMaxBurst')) * (1 + (block.number('Mult') || 0));
  return [
    endpoint,
    whole({ is: 'companion', bytesPerInterval: block.number('wBytesPerInterval') || most }, 'an endpoint'),
  ];
}

function controlHeader(block: Block): DescriptorRecord {
  const clockHz = Math.round(1e6 * block.number('dwClockFrequency'));
  const version = block.values.get('bcdUVC') ?? '';
  return whole({ is: 'control-header', version, clockHz, streams: block.list('baInterfaceNr') }, 'a control header');
}

function unitRecords(block: Block, guidIn: GuidReader): DescriptorRecord[] {
  const guid = guidIn(block, 'guidExtensionCode');
  const id = block.number('bUnitID');
  if (!guid || !Number.isInteger(id)) return [cut('an extension unit')];
  const bitmap = block.list('bmControls');
  const unit = { is: 'extension-unit', id, guid, bitmap } as const;
  const size = block.has('bControlSize') ? block.number('bControlSize') : 1;
  return bitmap.length < size ? [unit, cut(`extension unit ${id}`)] : [unit];
}

function streamHeader(block: Block): DescriptorRecord {
  const record = {
    is: 'stream-header',
    formatCount: block.number('bNumFormats'),
    endpoint: block.number('bEndpointAddress'),
    terminal: block.number('bTerminalLink'),
  } as const;
  return whole(record, 'an input header');
}

const WITH_GUIDS: readonly FormatKind[] = ['uncompressed', 'frame-based', 'stream-based'];

function formatRecord(block: Block, guidIn: GuidReader): DescriptorRecord {
  const guid = guidIn(block, 'guidFormat');
  const unstated = block.has('bVariableSize') ? 'frame-based' : 'uncompressed';
  const kind = FORMAT_KINDS[block.number('bDescriptorSubtype')] ?? (guid ? unstated : undefined);
  if (!kind || (WITH_GUIDS.includes(kind) && !guid)) return cut('a format');
  const isFixedSize = kind === 'uncompressed' || block.number('bVariableSize') === 0;
  const record = {
    is: 'format',
    kind,
    index: block.number('bFormatIndex') || 0,
    guid,
    frameCount: block.has('bNumFrameDescriptors') ? block.number('bNumFrameDescriptors') : undefined,
    bitsPerPixel: isFixedSize && block.has('bBitsPerPixel') ? block.number('bBitsPerPixel') : undefined,
  } as const;
  return whole(record, 'a format');
}

function frameRecord(block: Block): DescriptorRecord {
  const range = ['dwMinFrameInterval', 'dwMaxFrameInterval'].filter((name) => block.has(name));
  const record = {
    is: 'frame',
    index: block.number('bFrameIndex'),
    width: block.number('wWidth'),
    height: block.number('wHeight'),
    intervals: [...block.list('dwFrameInterval'), ...range.map((name) => block.number(name))],
  } as const;
  return whole(record, 'a size');
}

/** Which of the video class's interfaces a descriptor with these fields belongs in, if any. */
function subclassOf(block: Block): number | undefined {
  if (block.has('bcdUVC') || block.has('guidExtensionCode')) return Subclass.control;
  const isStreaming = ['bNumFormats', 'bFormatIndex', 'guidFormat', 'bFrameIndex'].some((name) => block.has(name));
  return isStreaming ? Subclass.streaming : undefined;
}

function recordsOfBlock(block: Block, owner: InterfaceRecord | undefined, guidIn: GuidReader): DescriptorRecord[] {
  if (block.bytes) return [recordOf(block.bytes, owner) ?? []].flat();
  if (block.has('bInterfaceNumber')) return [interfaceRecord(block)];
  if (block.has('wMaxPacketSize')) return endpointRecords(block);
  if (block.has('bcdUVC')) return [controlHeader(block)];
  if (block.has('guidExtensionCode')) return unitRecords(block, guidIn);
  if (block.has('bNumFormats')) return [streamHeader(block)];
  if (block.has('bFormatIndex') || block.has('guidFormat')) return [formatRecord(block, guidIn)];
  if (block.has('bFrameIndex')) return [frameRecord(block)];
  const isOutput = block.has('bTerminalID') && block.number('bDescriptorSubtype') === ControlSubtype.outputTerminal;
  return isOutput ? [whole({ is: 'output-terminal', id: block.number('bTerminalID') }, 'a terminal')] : [];
}

/** Where a fragment lacks the interface that its descriptors are in, the usual one stands in, and `isFragment` is set. */
export function recordsOfBlocks(
  blocks: readonly Block[],
  guidIn: GuidReader,
): { records: DescriptorRecord[]; isFragment: boolean } {
  const records: DescriptorRecord[] = [];
  let owner: InterfaceRecord | undefined;
  let isFragment = false;
  for (const block of blocks) {
    const subclass = subclassOf(block);
    if (subclass && (owner?.classCode !== VIDEO_CLASS || owner.subclass !== subclass)) {
      const number = subclass === Subclass.control ? 0 : 1;
      owner = { is: 'interface', number, setting: 0, classCode: VIDEO_CLASS, subclass };
      records.push(owner);
      isFragment = true;
    }
    for (const record of recordsOfBlock(block, owner, guidIn)) {
      if (record.is === 'interface') owner = record;
      records.push(record);
    }
  }
  return { records, isFragment };
}
