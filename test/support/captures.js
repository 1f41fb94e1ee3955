/** usbmon captures as lists of events: taken from the real ones, changed or made up, and written in each kind of file. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const CAPTURES = join(import.meta.dirname, '../vm/captures');
const TRANSFERS = ['isochronous', 'interrupt', 'control', 'bulk'];
const BIG = { maxBuffer: 2 ** 28 };

/** One of the two that stand by themselves. */
export const plainCapture = (name) => execFileSync('xz', ['-dc', join(CAPTURES, `${name}.pcap.xz`)], BIG);

export const unpackCases = (folder) => execFileSync('tar', ['-xf', join(CAPTURES, 'cases.tar.xz'), '-C', folder]);

/** What the emulated camera sends, as one buffer for each frame of an uncompressed mode. */
export function expectedFrames(profile, fourcc, size, count) {
  const script = join(CAPTURES, '../expected-frames.mjs');
  const bytes = execFileSync(process.execPath, [script, profile, fourcc, size, String(count)], BIG);
  return split(bytes, bytes.length / count);
}

export const split = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );

/** Of a file as tcpdump writes it on x86. */
export function eventsOf(pcap) {
  const events = [];
  for (let at = 24; at < pcap.length; at += 16 + pcap.readUInt32LE(at + 8)) {
    const bytes = pcap.subarray(at + 16, at + 16 + pcap.readUInt32LE(at + 8));
    const packets = split(bytes.subarray(64, 64 + 16 * bytes.readUInt32LE(60)), 16).map((descriptor) => ({
      status: descriptor.readInt32LE(0),
      offset: descriptor.readUInt32LE(4),
      length: descriptor.readUInt32LE(8),
    }));
    events.push({
      id: bytes.readBigUInt64LE(0),
      kind: String.fromCharCode(bytes[8]),
      transfer: TRANSFERS[bytes[9]],
      endpoint: bytes[10],
      address: bytes[11],
      bus: bytes.readUInt16LE(12),
      time: bytes.readUInt32LE(16) * 1e6 + bytes.readUInt32LE(24),
      status: bytes.readInt32LE(28),
      length: bytes.readUInt32LE(32),
      setup: bytes[14] === 0 ? bytes.subarray(40, 48) : undefined,
      packets,
      data: Buffer.from(bytes.subarray(64 + 16 * packets.length)),
    });
  }
  return events;
}

/** Numbers as 32-bit words. */
function words(values, isBigEndian) {
  const bytes = Buffer.from(Uint32Array.from(values).buffer);
  return isBigEndian ? bytes.swap32() : bytes;
}

/** Two 16-bit numbers as the word that holds them in that order. */
const halves = (first, second, isBigEndian) => (isBigEndian ? first * 65536 + second : second * 65536 + first);

function eventBytes(event, { isBigEndian = false, linkType = 220 }) {
  const { id, kind, transfer, endpoint, address, bus, time, status = 0, setup, packets = [] } = event;
  const { data = Buffer.alloc(0), length = data.length } = event;
  const header = Buffer.alloc(64);
  const view = new DataView(header.buffer, header.byteOffset);
  view.setBigUint64(0, id, !isBigEndian);
  header.set([kind.charCodeAt(0), TRANSFERS.indexOf(transfer), endpoint, address], 8);
  view.setUint16(12, bus, !isBigEndian);
  header.write(`${setup ? '\0' : '-'}${data.length > 0 ? '\0' : '<'}`, 14);
  view.setBigUint64(16, BigInt(Math.floor(time / 1e6)), !isBigEndian);
  const captured = 16 * packets.length + data.length;
  header.set(
    words([time % 1e6, status, length, captured, 0, packets.length, 1, 0, 0, packets.length], isBigEndian),
    24,
  );
  if (setup) header.set(setup, 40);
  const descriptors = packets.flatMap((packet) => [packet.status, packet.offset, packet.length, 0]);
  return Buffer.concat([header.subarray(0, linkType === 189 ? 48 : 64), words(descriptors, isBigEndian), data]);
}

/** A pcap file without its header, for adding to one. */
export function pcapRecords(events, options = {}) {
  const { isBigEndian, inNanoseconds, snapLength } = options;
  return Buffer.concat(
    events.flatMap((event) => {
      const whole = eventBytes(event, options);
      const kept = whole.subarray(0, snapLength);
      const fraction = (event.time % 1e6) * (inNanoseconds ? 1000 : 1);
      return [words([Math.floor(event.time / 1e6), fraction, kept.length, whole.length], isBigEndian), kept];
    }),
  );
}

export function pcapOf(events, options = {}) {
  const { isBigEndian, inNanoseconds, linkType = 220, snapLength = 262144 } = options;
  const header = [inNanoseconds ? 0xa1b23c4d : 0xa1b2c3d4, halves(2, 4, isBigEndian), 0, 0, snapLength, linkType];
  return Buffer.concat([words(header, isBigEndian), pcapRecords(events, options)]);
}

/** One section. Its first interface is an Ethernet, and statistics end it. */
export function pcapngOf(events, options = {}) {
  const { isBigEndian, linkType = 220 } = options;
  const block = (type, fields, data = Buffer.alloc(0)) => {
    const padding = Buffer.alloc(-data.length & 3);
    const length = 12 + 4 * fields.length + data.length + padding.length;
    return Buffer.concat([words([type, length, ...fields], isBigEndian), data, padding, words([length], isBigEndian)]);
  };
  const packet = (number, time, bytes) =>
    block(6, [number, Math.floor(time / 2 ** 32), time % 2 ** 32, bytes.length, bytes.length], bytes);
  return Buffer.concat([
    block(0x0a0d0d0a, [0x1a2b3c4d, halves(1, 0, isBigEndian), -1, -1]),
    block(1, [halves(1, 0, isBigEndian), 0]),
    block(1, [halves(linkType, 0, isBigEndian), 0]),
    packet(0, 0, Buffer.alloc(70, 'C')),
    ...events.map((event) => packet(1, event.time, eventBytes(event, options))),
    block(5, [1, 0, 0]),
  ]);
}

const MADE_UP = { id: 0n, kind: 'C', bus: 1, address: 2, endpoint: 0x81, time: 1.8e15 };

/** A frame's payloads, each of up to `size` bytes. A `pts` gives them 12-byte headers, and otherwise they have 2. */
export function payloadsOf(frame, { size, fid, pts }) {
  const stamps = pts === undefined ? [] : [...words([pts, pts + 1000]), 0, 0];
  return split(frame, size - 2 - stamps.length).map((data, index, all) => {
    const flags = 0x80 | fid | (index === all.length - 1 ? 2 : 0) | (pts === undefined ? 0 : 0x0c);
    return Buffer.concat([Buffer.from([2 + stamps.length, flags, ...stamps]), data]);
  });
}

/** Completions of 32 packets, each in a slot of `size` bytes. A number in place of a payload is a packet's status. */
export function isochronousEvents(payloads, size, fields = {}) {
  return Array.from({ length: Math.ceil(payloads.length / 32) }, (_, index) => {
    const own = payloads.slice(32 * index, 32 * index + 32);
    const data = Buffer.alloc(size * own.length);
    const packets = own.map((payload, slot) => {
      if (typeof payload === 'number') return { status: payload, offset: slot * size, length: 0 };
      data.set(payload, slot * size);
      return { status: 0, offset: slot * size, length: payload.length };
    });
    const { time } = { ...MADE_UP, ...fields };
    return { ...MADE_UP, transfer: 'isochronous', ...fields, time: time + 4000 * index, packets, data };
  });
}

export const bulkEvents = (transfers, fields = {}) =>
  transfers.map((data) => ({ ...MADE_UP, transfer: 'bulk', ...fields, data }));
