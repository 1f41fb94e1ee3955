/** Reads descriptors as sysfs holds them: the device descriptor, then each whole configuration. */
import type { UsbDescription } from '../model/usb';
import { grouped, hex, viewOf } from '../common/numbers';
import { Speed } from './bandwidth';
import { describeCamera, type Identity } from './description';
import {
  DescriptorType,
  recordOf,
  versionText,
  VIDEO_CLASS,
  type DescriptorRecord,
  type InterfaceRecord,
} from './records';

export interface DescriptorOptions {
  /** The active `bConfigurationValue`. Without it, the first configuration that has a video interface is read. */
  readonly configuration?: number;
  /** The link's, in Mbit/s. Without it, the endpoints' intervals are read at the speed that their sizes suggest. */
  readonly speed?: number;
}

export interface Configuration {
  readonly value: number;
  /** In units of 2 mA, or of 8 mA at SuperSpeed. */
  readonly power: number;
  readonly records: DescriptorRecord[];
}

const Device = { size: 18, usbVersion: 2, vendorId: 8, productId: 10, release: 12 };
const Config = { size: 9, totalLength: 2, value: 5, power: 8 };
const Capability = { kind: 2, speeds: 4, superSpeed: 3, superSpeedPlus: 10, fiveGigabits: 0x8 };

const typeOf = (descriptor: Uint8Array): number => descriptor[1];
const hasDeviceDescriptor = (bytes: Uint8Array): boolean =>
  bytes.length >= Device.size && typeOf(bytes) === DescriptorType.device;

/** Ends at the first descriptor whose length cannot be right. */
function split(bytes: Uint8Array, start: number): { descriptors: Uint8Array[]; problem?: string } {
  const descriptors: Uint8Array[] = [];
  for (let at = start; at < bytes.length; at += bytes[at]) {
    const length = bytes[at];
    const place = `the descriptor at byte ${grouped(at)}`;
    if (length < 2) return { descriptors, problem: `${place} has a length of ${length}, so the rest cannot be read` };
    if (at + length > bytes.length) return { descriptors, problem: `${place} is cut short` };
    descriptors.push(bytes.subarray(at, at + length));
  }
  return { descriptors };
}

function configurationOf([head, ...rest]: readonly Uint8Array[]): Configuration {
  const records: DescriptorRecord[] = [];
  let owner: InterfaceRecord | undefined;
  let length = head.length;
  for (const descriptor of rest) {
    const record = recordOf(descriptor, owner);
    if (record?.is === 'interface') owner = record;
    if (record) records.push(record);
    length += descriptor.length;
  }
  const declared = viewOf(head).getUint16(Config.totalLength, true);
  if (length < declared) {
    const text = `the configuration declares ${grouped(declared)} bytes and has ${grouped(length)}`;
    records.unshift({ is: 'problem', text });
  }
  return { value: head[Config.value], power: head[Config.power], records };
}

/** Any device's, whether or not it is a camera. */
export function readConfiguration(bytes: Uint8Array, value?: number): Configuration {
  const { descriptors, problem } = split(bytes, hasDeviceDescriptor(bytes) ? Device.size : 0);
  const groups: Uint8Array[][] = [];
  for (const descriptor of descriptors) {
    if (typeOf(descriptor) === DescriptorType.configuration && descriptor.length >= Config.size) groups.push([]);
    groups.at(-1)?.push(descriptor);
  }
  const all = groups.map(configurationOf);
  if (all.length === 0)
    all.push({ value: 0, power: 0, records: [{ is: 'problem', text: 'there is no configuration' }] });
  if (problem) all[all.length - 1].records.unshift({ is: 'problem', text: problem });
  const hasVideo = ({ records }: Configuration): boolean =>
    records.some((record) => record.is === 'interface' && record.classCode === VIDEO_CLASS);
  return all.find((configuration) => configuration.value === value) ?? all.find(hasVideo) ?? all[0];
}

/** The speed above 480 Mbit/s that one descriptor of the BOS claims, or 0. */
function speedOfCapability(descriptor: Uint8Array): number {
  if (typeOf(descriptor) !== DescriptorType.capability) return 0;
  return capabilitySpeed(descriptor[Capability.kind], descriptor[Capability.speeds]);
}

/** From `bDevCapabilityType` and `wSpeedsSupported`. */
export function capabilitySpeed(kind: number, speeds: number): number {
  if (kind === Capability.superSpeedPlus) return Speed.superPlus;
  return kind === Capability.superSpeed && speeds & Capability.fiveGigabits ? Speed.super : 0;
}

function identityOf(bytes: Uint8Array): Identity {
  if (!hasDeviceDescriptor(bytes)) return { vendorId: '0000', productId: '0000' };
  const word = (at: number): number => viewOf(bytes).getUint16(at, true);
  return {
    vendorId: hex(word(Device.vendorId), 4).toLowerCase(),
    productId: hex(word(Device.productId), 4).toLowerCase(),
    release: versionText(word(Device.release)),
    usbVersion: versionText(word(Device.usbVersion)),
  };
}

/** Never throws: what is cut or contradictory is left out, and named in `problems`. */
export function parseDescriptors(bytes: Uint8Array, bos?: Uint8Array, options: DescriptorOptions = {}): UsbDescription {
  const identity = identityOf(bytes);
  const { power, records } = readConfiguration(bytes, options.configuration);
  if (!hasDeviceDescriptor(bytes)) records.unshift({ is: 'problem', text: 'the device descriptor is missing' });
  const isSuperSpeed = parseFloat(identity.usbVersion ?? '') >= 3;
  const capabilities = bos ? split(bos, 0).descriptors : [];
  const capableSpeed = capabilities.reduce((fastest, next) => Math.max(fastest, speedOfCapability(next)), 0);
  return describeCamera(
    {
      ...identity,
      milliamps: power * (isSuperSpeed ? 8 : 2),
      ...(capableSpeed > 0 && { capableSpeed }),
      ...(capabilities.length > 0 && { hasBos: true }),
      ...(options.speed !== undefined && { speed: options.speed }),
    },
    records,
  );
}
