/** The cameras in saved `lsusb -v` text. */
import { Failure } from '../../model/failure';
import type { UsbDescription } from '../../model/usb';
import { counted, grouped, hex, sum } from '../../common/numbers';
import { Speed } from '../../usb/bandwidth';
import { describeCamera, isUvc, type Identity } from '../../usb/description';
import { capabilitySpeed } from '../../usb/descriptors';
import { withPresumedOffered } from '../../usb/offered';
import { DescriptorType, VIDEO_CLASS } from '../../usb/records';
import { Block, devicesIn, type DeviceText } from './blocks';
import { guidReader } from './guid-order';
import { recordsOfBlocks } from './records';

const DEVICE_QUALIFIER = 6;
const COMPANION_BYTES = 6;
/** Before 2023, `lsusb` did not print the descriptor that follows a control interface's endpoint. */
const UNPRINTED_BYTES = 5;
const CLASS_ENDPOINT = 0x25;
/** An endpoint at the end of the text, or else an alternate setting with its endpoint. Less may just be unprinted. */
const LEAST_MISSED = { atEnd: 7, within: 16 };

function stringOf(device: Block, field: string): string | undefined {
  const text = device.number(field) > 0 ? device.remarks.get(field) : undefined;
  return text === '(error)' || text === '--' ? undefined : text;
}

function idOf(device: Block, field: string): string | undefined {
  const id = device.number(field);
  return Number.isInteger(id) && id <= 0xffff ? hex(id, 4).toLowerCase() : undefined;
}

function capableSpeedOf(blocks: readonly Block[]): number {
  return blocks.reduce((fastest, block) => {
    // Only a device that can do high speed has a qualifier.
    const isQualifier = block.number('bDescriptorType') === DEVICE_QUALIFIER && block.has('bcdUSB');
    const claimed = capabilitySpeed(block.number('bDevCapabilityType'), block.number('wSpeedsSupported'));
    return Math.max(fastest, claimed, isQualifier ? Speed.high : 0);
  }, 0);
}

/** Without root, old versions print no strings, but still the names that their list has for the ids. */
function identityOf({ ids, speed, blocks }: DeviceText, configuration: Block | undefined): Identity {
  const device = blocks.find((block) => block.has('idVendor')) ?? new Block();
  const capabilities = blocks.filter((block) => block.has('bDevCapabilityType'));
  const isBosCut = capabilities.at(-1) === blocks.at(-1) && capabilities.length < 2;
  const optional = {
    manufacturer: stringOf(device, 'iManufacturer') ?? device.remarks.get('idVendor'),
    product: stringOf(device, 'iProduct') ?? device.remarks.get('idProduct') ?? ids?.name,
    serial: stringOf(device, 'iSerial'),
    release: device.values.get('bcdDevice'),
    usbVersion: device.values.get('bcdUSB'),
    milliamps: Math.round(configuration?.number('MaxPower') ?? 0),
    capableSpeed: capableSpeedOf(blocks),
    hasBos: capabilities.length > 0 && !isBosCut,
    speed,
  };
  return {
    vendorId: idOf(device, 'idVendor') ?? ids?.vendorId ?? '0000',
    productId: idOf(device, 'idProduct') ?? ids?.productId ?? '0000',
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value)),
  };
}

const isOutsideConfigurations = (block: Block): boolean =>
  block.has('bcdUSB') || block.has('bDevCapabilityType') || block.number('bDescriptorType') === DescriptorType.bos;

const hasVideo = (blocks: readonly Block[]): boolean =>
  blocks.some((block) => block.number('bInterfaceClass') === VIDEO_CLASS);

/** The first that has a video interface. */
function videoConfiguration(blocks: readonly Block[]): Block[] {
  const groups: Block[][] = [[]];
  for (const block of blocks.filter((each) => !isOutsideConfigurations(each))) {
    if (block.has('bConfigurationValue')) groups.push([]);
    groups[groups.length - 1].push(block);
  }
  return groups.find(hasVideo) ?? groups.flat();
}

function isBegunOnly(block: Block): boolean {
  if (block.bytes) return false;
  return (
    !block.has('bDescriptorType') ||
    (block.number('bDescriptorType') === DescriptorType.endpoint && !block.has('bInterval'))
  );
}

function missingBytes(blocks: readonly Block[]): number {
  const printsAll = blocks.some(
    (block) => block.number('bDescriptorType') === CLASS_ENDPOINT && block.number('bLength') === UNPRINTED_BYTES,
  );
  const lengths = blocks.map((block) => {
    if (block === blocks.at(-1) && isBegunOnly(block)) return 0;
    const companion = block.has('bMaxBurst') ? COMPANION_BYTES : 0;
    const unprinted = block.has('bcdUVC') && !printsAll ? UNPRINTED_BYTES : 0;
    return (block.bytes?.length ?? (block.number('bLength') || 0)) + companion + unprinted;
  });
  return blocks[0].number('wTotalLength') - sum(lengths);
}

function cameraOf(device: DeviceText): UsbDescription {
  const blocks = videoConfiguration(device.blocks);
  const configuration = blocks.at(0)?.has('bConfigurationValue') ? blocks[0] : undefined;
  const { records, isFragment } = recordsOfBlocks(blocks, guidReader(device.blocks));
  const description = withPresumedOffered(describeCamera(identityOf(device, configuration), records));
  const missing = configuration ? missingBytes(blocks) : NaN;
  const hasStart = device.blocks.some((block) => block.has('idVendor')) && configuration && !isFragment;
  const cuts = records.flatMap((record) => (record.is === 'problem' ? [record.text] : []));
  const leastMissed = blocks.at(-1) === device.blocks.at(-1) ? LEAST_MISSED.atEnd : LEAST_MISSED.within;
  if (hasStart && !(missing >= leastMissed)) return { ...description, isWhole: missing <= 0 && cuts.length === 0 };

  // What is left out makes the rest seem contradictory, which would blame the camera.
  const lack = hasStart
    ? `the text is cut, and lacks ${grouped(missing)} of the ${grouped(configuration.number('wTotalLength'))} bytes that it should describe`
    : 'the text is only a part of what "lsusb -v" prints';
  return { ...description, problems: [lack, ...new Set(cuts)].slice(0, 4) };
}

/** `offered` is what Linux 7.2's driver would say. `name` is for the message if the text has no camera. */
export function parseLsusb(text: string, name: string): UsbDescription[] {
  const devices = devicesIn(text, name);
  const cameras = devices.map(cameraOf).filter((camera, index) => isUvc(camera) || hasVideo(devices[index].blocks));
  if (cameras.length > 0) return cameras;
  const remedy = 'save the whole output of "sudo lsusb -v" with the camera plugged in';
  if (devices.length > 0) {
    const cause = `${name} describes ${counted(devices.length, 'USB device')}, and no video interface`;
    throw new Failure('not-a-camera', cause, remedy);
  }
  if (!text.trim()) throw new Failure('file-too-short', `${name} is empty`, remedy);
  const isList = /Bus \d+ Device \d+|Driver=/.test(text);
  const cause = isList
    ? `${name} lists USB devices without their descriptors`
    : `${name} is not the output of "lsusb -v"`;
  throw new Failure('unsupported', cause, remedy);
}
