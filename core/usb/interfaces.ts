/** A configuration's records, grouped by the interface setting that they follow. */
import { clamp } from '../common/numbers';
import { slotsPerSecond, Speed, type Periodic } from './bandwidth';
import type { DescriptorRecord, EndpointRecord, InterfaceRecord } from './records';

export interface Endpoint extends EndpointRecord {
  companion?: Extract<DescriptorRecord, { is: 'companion' }>;
}

export interface Setting extends InterfaceRecord {
  readonly endpoints: Endpoint[];
  readonly records: DescriptorRecord[];
}

const TRANSFERS = ['control', 'isochronous', 'bulk', 'interrupt'] as const;

export const transferOf = ({ attributes }: Endpoint): (typeof TRANSFERS)[number] => TRANSFERS[attributes & 3];

/** Bits 0 to 10 are a packet's size, and bits 11 and 12 count further packets in the same microframe. */
export function bytesPerInterval({ maxPacketSize, companion }: Endpoint): number {
  const packets = 1 + ((maxPacketSize >> 11) & 3);
  return companion?.bytesPerInterval ?? (maxPacketSize & 0x7ff) * packets;
}

export function periodicOf(endpoint: Endpoint, speed: number): Periodic {
  // Below high speed an interrupt endpoint's interval is in milliseconds. All others are powers of two.
  const isLinear = speed < Speed.high && transferOf(endpoint) === 'interrupt';
  const slots = isLinear ? Math.max(1, endpoint.interval) : 2 ** (clamp(endpoint.interval, 1, 16) - 1);
  return { bytesPerInterval: bytesPerInterval(endpoint), intervalsPerSecond: slotsPerSecond(speed) / slots };
}

export function settingsOf(records: readonly DescriptorRecord[]): Setting[] {
  const settings: Setting[] = [];
  for (const record of records) {
    const setting = settings.at(-1);
    const endpoint = setting?.endpoints.at(-1);
    if (record.is === 'interface') settings.push({ ...record, endpoints: [], records: [] });
    else if (record.is === 'endpoint') setting?.endpoints.push({ ...record });
    else if (record.is !== 'companion') setting?.records.push(record);
    else if (endpoint) endpoint.companion = record;
  }
  return settings;
}

export function recordsOf<Kind extends DescriptorRecord['is']>(
  settings: readonly Pick<Setting, 'records'>[],
  kind: Kind,
): Extract<DescriptorRecord, { is: Kind }>[] {
  return settings
    .flatMap((setting) => setting.records)
    .filter((record): record is Extract<DescriptorRecord, { is: Kind }> => record.is === kind);
}
