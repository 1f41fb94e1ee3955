/** NUT's numbers, which take 7 bits from each byte, and the packets that hold its headers. */
import type { Peek } from '../../containers';
import { bigAt } from '../bytes';

export class NutReader {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get isOverrun(): boolean {
    return this.at > this.bytes.length;
  }

  unsigned(): number {
    let value = 0;
    do value = Math.min(Number.MAX_SAFE_INTEGER, 128 * value + (this.bytes[this.at] & 127));
    while (this.bytes[this.at++] & 128);
    return value;
  }

  /** They count 0, 1, -1, 2, -2. */
  signed(): number {
    const code = this.unsigned();
    return code % 2 ? (code + 1) / 2 : -code / 2;
  }

  counted(): Uint8Array {
    const length = this.unsigned();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}

/** Every start code begins with "N", and no frame does. */
export const PACKET_MARK = 0x4e;
export const SYNCPOINT_CODE = Uint8Array.of(0x4e, 0x4b, 0xe4, 0xad, 0xee, 0xca, 0x45, 0x69);
export const CHECKSUM_BYTES = 4;
const LONGEST_UNCHECKED = 4096;

/** A start code, a length with its 8 bytes of stuffing at most, and a checksum. */
const LONGEST_PACKET_HEADER = 30;
const POLYNOMIAL = 0x04c11db7;

/** Whether the bytes end with their own CRC-32, which here starts from 0 and takes the high bit first. */
export function isChecksumRight(bytes: Uint8Array): boolean {
  let rest = 0;
  for (const byte of bytes) {
    rest ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) rest = (rest << 1) ^ (rest < 0 ? POLYNOMIAL : 0);
  }
  return rest === 0;
}

export interface NutPacket {
  readonly kind: 'main' | 'stream' | 'syncpoint' | 'other';
  readonly start: number;
  readonly end: number;
}

/** By the first half of their start codes. */
const KINDS: Partial<Record<number, NutPacket['kind']>> = {
  0x4e4d7a56: 'main',
  0x4e531140: 'stream',
  0x4e4be4ad: 'syncpoint',
};

/** Undefined where no packet starts. Kinds that are not known must be passed over, so only a checksum tells damage. */
export function packetAt(peek: Peek, at: number): NutPacket | undefined {
  const head = peek(at, LONGEST_PACKET_HEADER);
  const reader = new NutReader(head, 8);
  const length = reader.unsigned();
  if (head[0] !== PACKET_MARK || length < CHECKSUM_BYTES) return undefined;
  const isLong = length > LONGEST_UNCHECKED;
  const start = at + reader.at + (isLong ? CHECKSUM_BYTES : 0);
  const checked = isLong ? head.subarray(0, start - at) : peek(start, length);
  const isCut = !isLong && checked.length < length;
  const kind = KINDS[bigAt(head, 0, 4)] ?? 'other';
  return isCut || isChecksumRight(checked) ? { kind, start, end: start + length } : undefined;
}
