/** Puts a camera's description together from its records, and notes where they contradict each other. */
import type { ExtensionUnit, UsbDescription, UsbFormat, UsbStream } from '../model/usb';
import { counted, hex, times } from '../common/numbers';
import { frameBytes, Speed } from './bandwidth';
import { formatsOf } from './formats';
import { unitNameOf } from './guids';
import { bytesPerInterval, periodicOf, recordsOf, settingsOf, transferOf, type Setting } from './interfaces';
import { Subclass, VIDEO_CLASS, type DescriptorRecord } from './records';

export type Identity = Omit<UsbDescription, 'streams' | 'extensionUnits' | 'problems'>;

const LARGEST_FULL_SPEED_PACKET = 1023;
const LARGEST_FULL_SPEED_BULK_PACKET = 64;
const MOST_PROBLEMS = 12;

/** The slowest link on which these endpoints are allowed. */
function speedOfEndpoints(settings: readonly Setting[]): number {
  const endpoints = settings.flatMap((setting) => setting.endpoints);
  if (endpoints.some(({ companion }) => companion && !companion.isHighSpeed)) return Speed.super;
  const needsHighSpeed = endpoints.some((endpoint) => {
    const largest = transferOf(endpoint) === 'bulk' ? LARGEST_FULL_SPEED_BULK_PACKET : LARGEST_FULL_SPEED_PACKET;
    return bytesPerInterval(endpoint) > largest;
  });
  return needsHighSpeed ? Speed.high : Speed.full;
}

/** Small packets are allowed at full and at high speed. Modes that full speed could not carry tell the two apart. */
function likelySpeed(least: number, formats: readonly UsbFormat[]): number {
  const exceedsFullSpeed = formats.some((format) =>
    format.sizes.some((size) => (frameBytes(format, size) ?? 0) * size.rates[0] > (Speed.full * 1e6) / 8),
  );
  return exceedsFullSpeed ? Math.max(least, Speed.high) : least;
}

/** A camera has other endpoints at each speed. Undefined where they would do for two. */
function impliedSpeed({ usbVersion, capableSpeed = 0 }: Identity, settings: readonly Setting[]): number | undefined {
  const version = parseFloat(usbVersion ?? '');
  if (Number.isNaN(version)) return undefined;
  const least = speedOfEndpoints(settings);
  if (least === Speed.super) return capableSpeed > Speed.super ? undefined : Speed.super;
  if (version >= 3) return undefined;
  if (least === Speed.high) return Speed.high;
  // At high speed, every bulk endpoint has packets of 512 bytes.
  const hasBulk = settings.some(({ endpoints }) => endpoints.some((endpoint) => transferOf(endpoint) === 'bulk'));
  return hasBulk || version < 2 ? Speed.full : undefined;
}

const isControl = (setting: Setting): boolean =>
  setting.subclass === Subclass.control &&
  (setting.classCode === VIDEO_CLASS || recordsOf([setting], 'control-header').length > 0);

const isStreaming = (setting: Setting): boolean =>
  setting.subclass === Subclass.streaming &&
  (setting.classCode === VIDEO_CLASS || recordsOf([setting], 'stream-header').length > 0);

const streamsNamedBy = (control: Setting): number[] => recordsOf([control], 'control-header').at(0)?.streams ?? [];

function unitsOf(control: Setting): ExtensionUnit[] {
  return recordsOf([control], 'extension-unit').map(({ id, guid, bitmap }) => {
    const isSet = (bit: number): boolean => (bitmap[bit >> 3] & (1 << (bit & 7))) !== 0;
    const bits = times(8 * bitmap.length, (bit) => bit).filter(isSet);
    const name = unitNameOf(guid);
    return { id, controlInterface: control.number, guid, selectors: bits.map((bit) => bit + 1), ...(name && { name }) };
  });
}

interface Found {
  readonly stream: UsbStream;
  /** The driver makes its nodes in the order of the output terminals. */
  readonly rank: number;
  readonly problems: string[];
}

function streamOf(
  own: readonly Setting[],
  controls: readonly Setting[],
  speedFor: (formats: UsbFormat[]) => number,
): Found {
  const { number } = own[0];
  const place = `interface ${number}`;
  const header = recordsOf(own, 'stream-header').at(0);
  const control = controls.find((setting) => streamsNamedBy(setting).includes(number));
  const { formats, problems } = formatsOf(
    own.flatMap((setting) => setting.records),
    place,
  );
  const all = own.flatMap(({ setting, endpoints }) => endpoints.map((endpoint) => ({ setting, endpoint })));
  const address = header?.endpoint ?? all.at(0)?.endpoint.address ?? 0;
  const carriers = all.filter(({ endpoint }) => endpoint.address === address);
  const speed = speedFor(formats);
  const alternates = carriers
    .filter(({ endpoint }) => transferOf(endpoint) === 'isochronous' && bytesPerInterval(endpoint) > 0)
    .map(({ setting, endpoint }) => ({ setting, ...periodicOf(endpoint, speed) }));
  const isBulk = carriers.some(({ endpoint }) => transferOf(endpoint) === 'bulk');

  if (!header) problems.push(`${place} has no input header`);
  if (header && header.formatCount !== formats.length) {
    problems.push(`${place} declares ${counted(header.formatCount, 'format')} and has ${formats.length}`);
  }
  if (header && !isBulk && alternates.length === 0) {
    problems.push(`${place} sends on endpoint 0x${hex(address, 2)}, which none of its settings has`);
  }
  if (!control) problems.push(`no control interface names streaming ${place}`);

  const stream: UsbStream = {
    interface: number,
    ...(control && { controlInterface: control.number }),
    endpoint: address,
    transfer: isBulk ? 'bulk' : 'isochronous',
    clockHz: (control && recordsOf([control], 'control-header')[0].clockHz) ?? 0,
    alternates,
    formats,
  };
  const terminals = recordsOf(control ? [control] : [], 'output-terminal');
  const position = terminals.findIndex(({ id }) => id === header?.terminal);
  return { stream, rank: position < 0 ? terminals.length : position, problems };
}

function controlProblems(control: Setting, streams: readonly UsbStream[]): string[] {
  const place = `control interface ${control.number}`;
  if (recordsOf([control], 'control-header').length === 0) return [`${place} has no header`];
  const missing = streamsNamedBy(control).filter((number) => !streams.some((stream) => stream.interface === number));
  const ids = recordsOf([control], 'extension-unit').map(({ id }) => id);
  const doubled = ids.filter((id, index) => ids.indexOf(id) !== index);
  return [
    ...missing.map((number) => `${place} names streaming interface ${number}, which is not there`),
    ...doubled.map((id) => `${place} has two extension units numbered ${id}`),
  ];
}

function shortened(problems: readonly string[]): string[] {
  const distinct = [...new Set(problems)];
  if (distinct.length <= MOST_PROBLEMS) return distinct;
  return [...distinct.slice(0, MOST_PROBLEMS), `${distinct.length - MOST_PROBLEMS} more are left out`];
}

/** `records` are those of one configuration. */
export function describeCamera(identity: Identity, records: readonly DescriptorRecord[]): UsbDescription {
  const settings = settingsOf(records);
  const controls = settings.filter((setting) => setting.setting === 0 && isControl(setting));
  const leastSpeed = speedOfEndpoints(settings);
  const inferred = identity.speed === undefined ? impliedSpeed(identity, settings) : undefined;
  const speedFor = (formats: UsbFormat[]): number => identity.speed ?? inferred ?? likelySpeed(leastSpeed, formats);

  const numbers = new Set(settings.filter(isStreaming).map((setting) => setting.number));
  const found = [...numbers].map((number) => {
    const own = settings.filter((setting) => setting.number === number);
    return streamOf(own, controls, speedFor);
  });
  found.sort((a, b) => (a.stream.controlInterface ?? 0) - (b.stream.controlInterface ?? 0) || a.rank - b.rank);
  const streams = found.map(({ stream }) => stream);

  const speedOfVersion = parseFloat(identity.usbVersion ?? '') >= 3 ? Speed.super : 0;
  const capableSpeed = Math.max(identity.capableSpeed ?? 0, speedOfVersion, leastSpeed > Speed.full ? leastSpeed : 0);
  const uvcVersion = recordsOf(controls, 'control-header').at(0)?.version;
  return {
    ...identity,
    ...(inferred && { speed: inferred, isSpeedInferred: true }),
    ...(uvcVersion && { uvcVersion }),
    ...(capableSpeed > 0 && { capableSpeed }),
    streams,
    extensionUnits: controls.flatMap(unitsOf),
    problems: shortened([
      ...recordsOf([{ records: [...records] }], 'problem').map(({ text }) => text),
      ...controls.flatMap((control) => controlProblems(control, streams)),
      ...found.flatMap(({ problems }) => problems),
    ]),
  };
}

/** Whether it has any of the video class's interfaces. */
export const isUvc = ({ streams, extensionUnits, uvcVersion }: UsbDescription): boolean =>
  streams.length > 0 || extensionUnits.length > 0 || uvcVersion !== undefined;
