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

type PacketKind = 'main' | 'stream' | 'syncpoint' | 'index' | 'info';

/** By the first half of their start codes. */
const KINDS: Partial<Record<number, PacketKind>> = {
  0x4e4d7a56: 'main',
  0x4e531140: 'stream',
  0x4e4be4ad: 'syncpoint',
  0x4e58dd67: 'index',
  0x4e49ab68: 'info',
};

/** Undefined where no packet starts. */
export function packetAt(peek: Peek, at: number): { kind: PacketKind; start: number; end: number } | undefined {
  const head = peek(at, 14);
  const kind = KINDS[bigAt(head, 0, 4)];
  const reader = new NutReader(head, 8);
  const length = reader.unsigned();
  const start = at + reader.at + (length > LONGEST_UNCHECKED ? CHECKSUM_BYTES : 0);
  return kind && { kind, start, end: start + length };
}
