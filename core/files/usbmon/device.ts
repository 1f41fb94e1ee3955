/** What a capture's control transfers tell of one device. */
import type { UsbDescription } from '../../model/usb';
import { joinBytes } from '../../common/numbers';
import { isUvc } from '../../usb/description';
import { parseDescriptors, readConfiguration } from '../../usb/descriptors';
import { settingsOf } from '../../usb/interfaces';
import { DescriptorType } from '../../usb/records';
import { commitOf, type Commit } from './commit';
import type { Setup, UsbEvent } from './events';
import type { Place } from './packets';

const GET_DESCRIPTOR = { requestType: 0x80, request: 6 };
const SET_CONFIGURATION = { requestType: 0, request: 9 };
const SET_INTERFACE = { requestType: 1, request: 11 };
const STRING_TYPE = 3;
const DeviceField = { size: 18, ids: 8, idsEnd: 12, manufacturer: 14, product: 15, serial: 16 };
const KEPT_TYPES: readonly number[] = [
  DescriptorType.device,
  DescriptorType.configuration,
  STRING_TYPE,
  DescriptorType.bos,
];
const MOST_DESCRIPTORS = 64;
const MOST_OPEN_REQUESTS = 16;

const isRequest = (setup: Setup, { requestType, request }: typeof GET_DESCRIPTOR): boolean =>
  setup.requestType === requestType && setup.request === request;

/** As the value of a request for it. */
const keyOf = (type: number, index = 0): number => (type << 8) | index;

export class CapturedDevice {
  readonly bus: number;
  readonly address: number;
  /** Its first event. */
  readonly from: Place;
  /** The offset in the file from which its address is another device's. */
  until = Infinity;
  lastCommit?: Commit;
  /** The latest step of starting a stream that failed. */
  refusal?: { readonly step: 'commit' | 'alternate setting'; readonly status: number };
  private readonly descriptors = new Map<number, Uint8Array>();
  private readonly open = new Map<number, { setup: Setup; isCommit: boolean }>();
  private configuration?: number;
  private described?: { readonly description?: UsbDescription };

  constructor({ bus, address, place }: UsbEvent) {
    this.bus = bus;
    this.address = address;
    this.from = place;
  }

  /** Undefined unless the capture has its descriptors, and they are a camera's. */
  get description(): UsbDescription | undefined {
    this.described ??= { description: this.describe() };
    return this.described.description;
  }

  /** As sysfs would hold them. */
  get descriptorBytes(): Uint8Array {
    const keys = [...this.descriptors.keys()].filter((key) => key < keyOf(STRING_TYPE)).sort((a, b) => a - b);
    return joinBytes(keys.flatMap((key) => this.descriptors.get(key) ?? []));
  }

  /** The class of the interface that has this endpoint, if the descriptors say. */
  classOf(endpoint: number): number | undefined {
    const settings = settingsOf(readConfiguration(this.descriptorBytes, this.configuration).records);
    return settings.find(({ endpoints }) => endpoints.some(({ address }) => address === endpoint))?.classCode;
  }

  /** Whether this event is an answer that only another device could give. */
  isReplacedAt({ kind, id, data }: UsbEvent): boolean {
    const known = this.descriptors.get(keyOf(DescriptorType.device));
    const setup = kind === 'complete' ? this.open.get(id)?.setup : undefined;
    if (!known || !setup || !isRequest(setup, GET_DESCRIPTOR) || setup.value !== keyOf(DescriptorType.device))
      return false;
    const ids = (bytes: Uint8Array): string => bytes.subarray(DeviceField.ids, DeviceField.idsEnd).join();
    return data.length >= DeviceField.size && ids(data) !== ids(known);
  }

  /** The device that gave such an answer. */
  successor(answer: UsbEvent): CapturedDevice {
    const next = new CapturedDevice(answer);
    next.keep(keyOf(DescriptorType.device), answer.data);
    this.until = answer.place.offset;
    return next;
  }

  addControl(event: UsbEvent): void {
    const { id, setup, status } = event;
    if (setup) {
      const commit = commitOf(event);
      this.lastCommit = commit ?? this.lastCommit;
      if (this.open.size >= MOST_OPEN_REQUESTS) this.open.clear();
      this.open.set(id, { setup, isCommit: commit !== undefined });
      return;
    }
    const asked = this.open.get(id);
    this.open.delete(id);
    if (!asked) return;
    if (asked.isCommit) this.refusal = status === 0 ? undefined : { step: 'commit', status };
    else if (status === 0) this.addAnswer(asked.setup, event.data);
    else if (isRequest(asked.setup, SET_INTERFACE) && asked.setup.value > 0)
      this.refusal = { step: 'alternate setting', status };
  }

  private addAnswer(setup: Setup, data: Uint8Array): void {
    if (isRequest(setup, GET_DESCRIPTOR)) this.keep(setup.value, data);
    if (!isRequest(setup, SET_CONFIGURATION)) return;
    this.configuration = setup.value;
    this.described = undefined;
  }

  /** A host asks for the start of a descriptor before the whole, so the longest answer counts. */
  private keep(key: number, data: Uint8Array): void {
    const type = key >> 8;
    if (!KEPT_TYPES.includes(type) || data[1] !== type) return;
    if (type === DescriptorType.device && (key !== keyOf(type) || data.length < DeviceField.size)) return;
    const known = this.descriptors.get(key);
    if (known ? known.length >= data.length : this.descriptors.size >= MOST_DESCRIPTORS) return;
    this.descriptors.set(
      key,
      Uint8Array.from(type === DescriptorType.device ? data.subarray(0, DeviceField.size) : data),
    );
    this.described = undefined;
  }

  private stringAt(field: number): string | undefined {
    const index = this.descriptors.get(keyOf(DescriptorType.device))?.[field];
    const bytes = index ? this.descriptors.get(keyOf(STRING_TYPE, index)) : undefined;
    if (!bytes) return undefined;
    const units = new Uint16Array(bytes.slice(2, Math.min(bytes[0], bytes.length) & ~1).buffer);
    const text = String.fromCharCode(...units).replace(/\p{C}/gu, ' ');
    return text.trim() || undefined;
  }

  private describe(): UsbDescription | undefined {
    const bos = this.descriptors.get(keyOf(DescriptorType.bos));
    const description = parseDescriptors(this.descriptorBytes, bos, { configuration: this.configuration });
    if (!isUvc(description)) return undefined;
    for (const name of ['manufacturer', 'product', 'serial'] as const) {
      const text = this.stringAt(DeviceField[name]);
      if (text) description[name] = text;
    }
    return description;
  }
}

/** Like "Test Webcam (1209:0001, bus 1 device 2)". */
export function deviceText({ bus, address, description }: CapturedDevice): string {
  const place = `bus ${bus} device ${address}`;
  if (!description) return place;
  return `${description.product ?? 'a camera'} (${description.vendorId}:${description.productId}, ${place})`;
}
