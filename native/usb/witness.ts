/** uvcvideo's parameters and counters, and the kernel's log. The last two usually need root. */
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { orNothing } from '../../core/common/or-nothing';
import type { DriverCounters } from '../../core/model/evidence';
import type { UsbCamera } from '../../core/model/usb';
import type { Witness } from '../ffi/kernel';
import { entriesOf, numberAt, textAt } from './attributes';
import { metadataNodeOf, readUsbCamera } from './sysfs';

const PARAMETERS = 'module/uvcvideo/parameters';
const STATISTICS = 'kernel/debug/usb/uvcvideo';
const LONGEST_RECORD = 8192;
/** A log that is being flooded is not followed to its end. */
const MOST_RECORDS = 2000;

export function uvcParameters(sysfs = '/sys'): Record<string, string> | undefined {
  const names = entriesOf(`${sysfs}/${PARAMETERS}`);
  if (names.length === 0) return undefined;
  return Object.fromEntries(names.map((name) => [name, textAt(`${sysfs}/${PARAMETERS}/${name}`) ?? '']));
}

export function uvcCounters({ link, active }: UsbCamera, sysfs = '/sys'): DriverCounters | undefined {
  const device = `${sysfs}/${STATISTICS}/${link.bus}-${link.address}`;
  const text = textAt(`${device}-${active?.interface}/stats`) ?? textAt(`${device}/stats`);
  if (text === undefined) return undefined;
  const count = (name: string): number => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(text)?.[1] ?? 0);
  return {
    frames: count('frames'),
    packets: count('packets'),
    empty: count('empty'),
    errors: count('errors'),
    invalid: count('invalid'),
  };
}

/** Each read gives one record: some numbers, a semicolon, the line, and then lines of keys. */
function readLog(fd: number): string[] {
  const record = Buffer.alloc(LONGEST_RECORD);
  const lines = [];
  for (let count = 0; count < MOST_RECORDS; count++) {
    const length = orNothing(() => readSync(fd, record, 0, record.length, null));
    if (!length) break;
    const [first] = record.toString('utf8', 0, length).split('\n');
    lines.push(first.slice(first.indexOf(';') + 1));
  }
  return lines;
}

export function witnessOf(path: string, seekToEnd: (fd: number) => unknown): Witness {
  let log = orNothing(() => openSync('/dev/kmsg', constants.O_RDONLY | constants.O_NONBLOCK));
  if (log !== undefined) seekToEnd(log);
  return {
    usb: () => readUsbCamera(path),
    metadataNode: () => metadataNodeOf(path),
    parameters: uvcParameters,
    counters: uvcCounters,
    newLogLines: () => (log === undefined ? undefined : readLog(log)),
    addressAt: (port) => numberAt(`/sys/bus/usb/devices/${port}/devnum`),
    close() {
      if (log !== undefined) closeSync(log);
      log = undefined;
    },
  };
}
