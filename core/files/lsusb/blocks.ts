/**
 * Finds the fields of `lsusb -v` in text, and groups them by device and descriptor.
 *
 * Mail and forums re-indent, wrap and join its lines and put prose between them, so only the order of the fields is used.
 */
import { grouped } from '../../common/numbers';
import { checkText, tooMuchText } from '../saved-text';
import { tidyText } from '../text';

/** A webcam has about 1,000 fields in 100 descriptors. */
export const MOST_FIELDS = 100_000;
export const MOST_DESCRIPTORS = 4096;

/** One descriptor's fields. A field like `bmControls( 2)` is kept as `bmControls[2]`. */
export class Block {
  readonly values = new Map<string, string>();
  /** The words after a value, like a string or a vendor's name. */
  readonly remarks = new Map<string, string>();
  /** Where `lsusb` knew no better than to print them. */
  bytes?: Uint8Array;

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** NaN where it is missing. */
  number(name: string): number {
    return Number(this.values.get(name));
  }

  /** As far as its items follow one another. */
  list(name: string): number[] {
    const items: number[] = [];
    while (this.has(`${name}[${items.length}]`)) items.push(this.number(`${name}[${items.length}]`));
    return items;
  }
}

export interface DeviceText {
  /** From the line that starts with "Bus". */
  ids?: { vendorId: string; productId: string; name: string };
  speed?: number;
  readonly blocks: Block[];
}

/** Each of these is in a descriptor only once, so a second one begins another even if lines were left out. */
const LEADING = `bLength bDescriptorType bDescriptorSubtype bcdUSB bConfigurationValue bInterfaceNumber bEndpointAddress
  bUnitID bFormatIndex bFrameIndex guidExtensionCode guidFormat`.split(/\s+/);
const OTHERS =
  `idVendor idProduct bcdDevice iManufacturer iProduct iSerial iSerialNumber bNumConfigurations wTotalLength
  bNumInterfaces MaxPower bAlternateSetting bInterfaceClass bInterfaceSubClass bmAttributes wMaxPacketSize bInterval
  bMaxBurst Mult wBytesPerInterval bcdUVC dwClockFrequency bInCollection baInterfaceNr bTerminalID bNumControls
  bControlSize bmControls bNumFormats bEndPointAddress bTerminalLink bNumFrameDescriptors bBitsPerPixel bVariableSize
  wWidth wHeight bFrameIntervalType dwFrameInterval dwMinFrameInterval dwMaxFrameInterval bDevCapabilityType
  wSpeedsSupported`.split(/\s+/);
const NAMED = ['idVendor', 'idProduct', 'iManufacturer', 'iProduct', 'iSerial'];
const RESPELT: Partial<Record<string, string>> = { bEndPointAddress: 'bEndpointAddress', iSerialNumber: 'iSerial' };

const VALUE = String.raw`0x[\da-fA-F]{1,8}|\{[-\s\da-fA-F]{32,80}\}|[\da-f]{1,2}\.[\da-f]{2}\b|\d{1,10}(?:\.\d+)?`;
const TOKEN = new RegExp(
  [
    String.raw`\bBus\s+\d+\s+Device\s+\d+:\s+ID\s+(?<vendorId>[\da-f]{4}):(?<productId>[\da-f]{4})`,
    String.raw`Negotiated\s+speed:[^(]{0,40}\((?<speed>[\d.]+)\s*(?<prefix>[MG])bps`,
    String.raw`(?<dump>UNRECOGNIZED|(?:INTERFACE|DEVICE)\s+CLASS|Invalid\s+desc\s+subtype):(?<pairs>(?:\s+[\da-f]{2}\b){1,255})`,
    String.raw`\b(?<name>${[...LEADING, ...OTHERS].join('|')})(?:\s*\(\s*(?<item>\d+)\s*\)\s*|\s+)(?<value>${VALUE})`,
  ].join('|'),
  'g',
);

const ENTITIES: Record<string, string> = { nbsp: ' ', '#160': ' ', gt: '>', lt: '<', amp: '&', quot: '"' };

function withoutQuotedPrintable(text: string): string {
  if (!/=(20|0D)?\r?\n|=C2=A0/.test(text.replace(/==+/g, ''))) return text;
  return text.replace(/=\r?\n/g, '').replace(/=20|=09|=0D|(=C2)?=A0/g, ' ');
}

function withoutHtml(text: string): string {
  if (!/&nbsp;|&#160;|<br ?\/?>|<\/(pre|div|p)>/.test(text)) return text;
  return text
    .replace(/<(br ?\/?|\/div|\/p)>\n?/g, '\n')
    .replace(/<\/?[a-z][^<>]{0,200}>/g, '')
    .replace(/&(nbsp|#160|gt|lt|amp|quot);/g, (_, name: string) => ENTITIES[name]);
}

const plainText = (text: string): string =>
  withoutHtml(tidyText(withoutQuotedPrintable(text)))
    .replace(/^[ \t>|]+/gm, '')
    .replace(/[ \t]+/g, ' ');

/** `between` runs from a value to the next field. One stray line in it was wrapped; more are someone's prose. */
function remarkIn(between: string): string {
  const lines = between.split('\n').map((line) => line.trim());
  return (lines.length === 3 ? `${lines[0]} ${lines[1]}` : lines[0]).trim();
}

function speedOf(digits: string, prefix: string): number {
  if (prefix === 'G') return 1000 * Number(digits);
  // Low speed is printed as 1.
  return Math.max(1.5, Number(digits));
}

const CLASS_INTERFACE = 0x24;

class Reader {
  readonly devices: DeviceText[] = [{ blocks: [] }];
  /** Whether the last device's line followed another with nothing between, as in the list of plain `lsusb`. */
  private isListed = false;

  get device(): DeviceText {
    return this.devices[this.devices.length - 1];
  }

  busLine(ids: DeviceText['ids']): void {
    const { blocks, ids: previous } = this.device;
    this.isListed = blocks.length === 0 && previous !== undefined && previous.productId !== ids?.productId;
    this.nextDevice().ids = ids;
  }

  speed(speed: number): void {
    this.nextDevice().speed = speed;
  }

  field(name: string, value: string, remark: string): void {
    // The last line of a list says nothing about a fragment that follows it.
    if (this.isListed) delete this.device.ids;
    this.isListed = false;
    let block = this.device.blocks.at(-1);
    if (!block || name === 'bLength' || (LEADING.includes(name) && block.has(name))) block = this.nextBlock();
    if (block.has(name)) return;
    block.values.set(name, value);
    if (remark) block.remarks.set(name, remark);
    if (name === 'idVendor') this.beginDeviceAt(block);
  }

  /** A dump is a whole descriptor, or the rest of one whose first three fields were printed. */
  dump(bytes: number[], isRest: boolean): void {
    const block = isRest ? this.device.blocks.at(-1) : this.nextBlock();
    if (!block) return;
    const length = block.has('bLength') ? block.number('bLength') : bytes.length + 3;
    const whole = isRest ? [length, CLASS_INTERFACE, block.number('bDescriptorSubtype'), ...bytes] : bytes;
    block.bytes = Uint8Array.from(whole.slice(0, whole[0]));
  }

  private nextBlock(): Block {
    const block = new Block();
    this.device.blocks.push(block);
    return block;
  }

  private nextDevice(): DeviceText {
    if (this.device.blocks.length > 0) this.devices.push({ blocks: [] });
    return this.device;
  }

  /** For a device descriptor with no "Bus" line before it. */
  private beginDeviceAt(block: Block): void {
    if (this.device.blocks.length === 1) return;
    this.device.blocks.pop();
    this.devices.push({ blocks: [block] });
  }
}

function tokensIn(text: string, source: string): RegExpExecArray[] {
  const tokens = [];
  for (const token of text.matchAll(TOKEN))
    if (tokens.push(token) > MOST_FIELDS) throw tooMuchText(source, `${grouped(MOST_FIELDS)} fields`);
  return tokens;
}

export function devicesIn(given: string, source: string): DeviceText[] {
  checkText(given, source);
  const text = plainText(given);
  const tokens = tokensIn(text, source);
  const reader = new Reader();
  tokens.forEach((token, index) => {
    const found = token.groups as Partial<Record<string, string>>;
    const end = token.index + token[0].length;
    const after = (): string => text.slice(end, tokens.at(index + 1)?.index);
    const { vendorId, productId = '', speed, prefix = '', dump, pairs = '', name = '', item, value = '' } = found;
    if (vendorId) return reader.busLine({ vendorId, productId, name: after().split('\n')[0].trim() });
    if (speed) return reader.speed(speedOf(speed, prefix));
    if (dump) {
      const bytes = pairs
        .trim()
        .split(/\s+/)
        .map((pair) => parseInt(pair, 16));
      return reader.dump(bytes, dump.startsWith('Invalid'));
    }
    // A text that ends in a long number may have ended inside it.
    if (end === text.length && /^(dw|w|id)/.test(name)) return;
    const spelt = RESPELT[name] ?? name;
    const key = item === undefined ? spelt : `${spelt}[${Number(item)}]`;
    reader.field(key, value, NAMED.includes(spelt) ? remarkIn(after()) : '');
  });
  if (reader.devices.some(({ blocks }) => blocks.length > MOST_DESCRIPTORS))
    throw tooMuchText(source, `${grouped(MOST_DESCRIPTORS)} descriptors in one device`);
  return reader.devices.filter(({ blocks }) => blocks.length > 0);
}
