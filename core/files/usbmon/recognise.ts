/** Tells payload headers from other bytes, where no descriptor or commit says where they are. */
import { FLAGS_AT, PAYLOAD_FLAG, ptsOf, SHORTEST_HEADER, standardLength, USUAL_HEADER } from '../../usb/payload';
import type { UsbEvent } from './events';

const STAMPS = PAYLOAD_FLAG.pts | PAYLOAD_FLAG.scr | PAYLOAD_FLAG.endOfHeader;
const FRAMING = PAYLOAD_FLAG.frameId | PAYLOAD_FLAG.endOfFrame;
/** Quiet sound is full of these. */
const ALL_FLAGS = 0xff;
/** So many headers in a row are no accident. One with PTS and SCR counts twice, and so does each after a commit. */
const CONVINCING_RUN = { isochronous: 16, bulk: 4 };
/** Every size of bulk packet that can carry video is a multiple of this. */
const SMALLEST_BULK_PACKET = 64;

export interface Header {
  readonly length: number;
  readonly flags: number;
  readonly pts?: number;
}

export const headerAt = (bytes: Uint8Array, at: number): Header => ({
  length: bytes[at],
  flags: bytes[at + FLAGS_AT],
  pts: ptsOf(bytes, at),
});

/** Stricter than the driver, which takes any length that fits. */
function usualHeaderOf(payload: Uint8Array): Header | undefined {
  if (payload.length < SHORTEST_HEADER || payload[0] > payload.length) return undefined;
  const header = headerAt(payload, 0);
  const { length, flags } = header;
  const hasVendorBytes = length > USUAL_HEADER && (flags & STAMPS) === STAMPS;
  const isUsual = length === standardLength(flags) || length === USUAL_HEADER || hasVendorBytes;
  return isUsual && flags !== ALL_FLAGS ? header : undefined;
}

/** Whether a bulk transfer, which may as well be the middle of a payload, starts with the header after `last`. */
export function startsWithHeader(transfer: Uint8Array, last: Header | undefined): boolean {
  const header = usualHeaderOf(transfer);
  if (!header) return false;
  if (!last) return header.length <= USUAL_HEADER && (header.flags & PAYLOAD_FLAG.endOfHeader) !== 0;
  if ((header.flags ^ last.flags) & STAMPS) return false;
  const isSameFrame = !((header.flags ^ last.flags) & PAYLOAD_FLAG.frameId) && !(last.flags & PAYLOAD_FLAG.endOfFrame);
  return isSameFrame && header.pts !== undefined ? header.pts === last.pts : header.length === last.length;
}

/** `asked` is the size of the request, or else of the largest transfer so far. A short transfer ends a payload. */
export const isShortTransfer = (length: number, asked: number): boolean =>
  length < asked || length === 0 || length % SMALLEST_BULK_PACKET !== 0;

/** Watches an unknown endpoint, which may as well be a microphone's or a disk's, for a run of payloads that make frames. */
export class VideoSniffer {
  private last?: Header;
  private run = 0;
  private hasFraming = false;
  private hasData = false;
  private largest = 0;
  private followsShort = false;

  constructor(private readonly followsCommit: boolean) {}

  /** Gives whether it is video. */
  add(event: UsbEvent): boolean {
    if (event.transfer === 'bulk') return this.addTransfer(event);
    return event.packets.some(({ status, offset, length }) => {
      const isWhole = status === 0 && length > 0 && offset + length <= event.data.length;
      return isWhole && this.addPayload(event.data.subarray(offset, offset + length), CONVINCING_RUN.isochronous);
    });
  }

  private addTransfer({ data, length }: UsbEvent): boolean {
    const startsPayload = this.followsShort || startsWithHeader(data, this.last);
    this.followsShort = isShortTransfer(length, this.largest);
    this.largest = Math.max(this.largest, length);
    return startsPayload && length > 0 && this.addPayload(data, CONVINCING_RUN.bulk);
  }

  private addPayload(payload: Uint8Array, convincingRun: number): boolean {
    const { last } = this;
    const header = usualHeaderOf(payload);
    this.last = header;
    // One in ten runs of random bytes would pass for a header with vendor bytes.
    const isChance =
      header && last && Math.min(header.length, last.length) > USUAL_HEADER && !startsWithHeader(payload, last);
    if (!header || isChance) {
      this.run = 0;
      this.hasFraming = false;
      this.hasData = false;
      return false;
    }
    const isStamped = header.length === USUAL_HEADER && (header.flags & ~FRAMING) === STAMPS;
    this.run += (isStamped ? 2 : 1) * (this.followsCommit ? 2 : 1);
    this.hasFraming ||= isStamped || (last !== undefined && ((header.flags ^ last.flags) & FRAMING) !== 0);
    this.hasData ||= payload.length > header.length;
    return this.run >= convincingRun && this.hasFraming && this.hasData;
  }
}
