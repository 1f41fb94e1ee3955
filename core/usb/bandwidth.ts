/** What links and endpoints can carry, and what they reserve. */
import type { UsbAlternate, UsbFormat, UsbStream } from '../model/usb';

/** In Mbit/s. */
export const Speed = { low: 1.5, full: 12, high: 480, super: 5000, superPlus: 10000 } as const;

/** A payload's header with PTS and SCR. */
const HEADER_BYTES = 12;
const FRAMES_PER_SECOND = 1000;
const MICROFRAMES_PER_SECOND = 8000;

/** An isochronous or interrupt endpoint. */
export type Periodic = Pick<UsbAlternate, 'bytesPerInterval' | 'intervalsPerSecond'>;

export const speedText = (speed: number): string => (speed >= 1000 ? `${speed / 1000} Gbit/s` : `${speed} Mbit/s`);

export const slotsPerSecond = (speed: number): number =>
  speed >= Speed.high ? MICROFRAMES_PER_SECOND : FRAMES_PER_SECOND;

/** The picture bytes that an alternate setting can carry. */
export const bytesPerSecond = ({ bytesPerInterval, intervalsPerSecond }: Periodic): number =>
  Math.max(0, bytesPerInterval - HEADER_BYTES) * intervalsPerSecond;

/** The most that bulk transfers carry on an idle bus: 19 packets of 64 bytes a frame, or 13 of 512 a microframe. */
function bulkBytesPerSecond(speed: number): number {
  if (speed < Speed.high) return 19 * 64 * FRAMES_PER_SECOND;
  if (speed === Speed.high) return 13 * 512 * MICROFRAMES_PER_SECOND;
  return signalledBytesPerSecond(speed);
}

/** 5 Gbit/s spends 10 bits on a byte, and the faster links 132 on 16. */
function signalledBytesPerSecond(speed: number): number {
  const bitsPerByte = speed === Speed.super ? 10 : 132 / 16;
  return (speed * 1e6) / bitsPerByte;
}

/** The most picture bytes that a stream can carry. A bulk stream's depends on the link. */
export function streamBytesPerSecond(stream: UsbStream, speed: number | undefined): number | undefined {
  if (stream.transfer === 'bulk') return speed === undefined ? undefined : bulkBytesPerSecond(speed);
  return stream.alternates.length > 0 ? Math.max(...stream.alternates.map(bytesPerSecond)) : undefined;
}

/** Undefined for a compressed format. */
export function frameBytes(format: UsbFormat, size: { width: number; height: number }): number | undefined {
  return format.bitsPerPixel ? (size.width * size.height * format.bitsPerPixel) / 8 : undefined;
}

/** The share of one slot's reservable time that so many bytes take, with the overhead that Linux reckons. */
function slotShare(bytes: number, busSpeed: number): number {
  if (busSpeed < Speed.high) return (8268 + 779.7 * bytes) / 900_000;
  // Only eUSB2 at twice the rate has more than three packets of 1,024 bytes.
  if (busSpeed === Speed.high) return (645 + 19.44 * (bytes > 3072 ? bytes / 2 : bytes)) / 100_000;
  const packetOverhead = 32 * Math.ceil(bytes / 1024);
  return (bytes + packetOverhead) / ((0.9 * signalledBytesPerSecond(busSpeed)) / MICROFRAMES_PER_SECOND);
}

/** A hub passes a full-speed packet to a high-speed bus in pieces of this size. */
const SPLIT_BYTES = 188;

/**
 * The share, from 0 to 1, that an isochronous endpoint takes of what a bus can reserve: 0.6 for 3,060 bytes at high
 * speed. It is that of its busiest slot, since a camera needs room in every one.
 */
export function busShare(endpoint: Periodic, busSpeed: number, deviceSpeed = busSpeed): number {
  if (endpoint.bytesPerInterval === 0) return 0;
  const isSplit = deviceSpeed < Speed.high && busSpeed === Speed.high;
  const bytes = isSplit ? Math.min(SPLIT_BYTES, endpoint.bytesPerInterval) : endpoint.bytesPerInterval;
  return slotShare(bytes, busSpeed);
}

/** Interrupt endpoints are polled seldom and take turns, so theirs is an average. */
export function interruptShare(endpoint: Periodic, busSpeed: number): number {
  return (busShare(endpoint, busSpeed) * endpoint.intervalsPerSecond) / slotsPerSecond(busSpeed);
}
