// Probe and commit: the host proposes a mode, and the camera answers with the nearest one and its bandwidth.
import { join, u16, u32 } from './bytes.mjs';
import { bytesPerPacket } from './profile.mjs';
import { DONE, Reason, Request, Stall } from './requests.mjs';

const BLOCK_SIZES = { 0x100: 26, 0x110: 34, 0x150: 48 };
// Ask for this many times the bandwidth that is needed: the emulator cannot carry a packet in every microframe.
const HEADROOM = 3;

export class Negotiation {
  committed;
  #probed;
  #profile;
  #faults;

  constructor(profile, faults) {
    this.#profile = profile;
    this.#faults = faults;
    this.committed = this.#probed = this.#nearest(1, 1, 0);
  }

  request(name, request, data) {
    const size = BLOCK_SIZES[this.#profile.uvc];
    switch (request) {
      case Request.set: {
        const mode = data.length >= 8 && this.#nearest(data[2], data[3], data.readUInt32LE(4));
        if (!mode) return new Stall(Reason['out-of-range']);
        if (name === 'commit') this.committed = mode;
        else this.#probed = mode;
        return DONE;
      }
      case Request.current:
      case Request.min:
      case Request.max:
        return this.#block(name === 'commit' ? this.committed : this.#probed, size);
      case Request.default:
        return this.#block(this.#nearest(1, 1, 0), size);
      case Request.length:
        return u16(size);
      case Request.info:
        return Buffer.of(3);
      default:
        return new Stall(Reason['invalid-request']);
    }
  }

  /** dwMaxPayloadTransferSize, from which the host picks an alternate setting. */
  payloadSize({ format, frame, interval } = this.committed) {
    const { transfer, alternates, bulkPayload, speed } = this.#profile;
    if (this.#faults.has('payload-size')) return this.#faults.value('payload-size');
    if (transfer === 'bulk') return bulkPayload;
    // Like most real cameras, ask for the whole bus when the size of a frame is not known beforehand.
    if (format.codec) return alternates.at(-1);
    return (
      alternates.find((size) => size >= bytesPerPacket(frame.bytes * HEADROOM, interval, speed)) ?? alternates.at(-1)
    );
  }

  #nearest(formatIndex, frameIndex, wanted) {
    const format = this.#profile.formats[formatIndex - 1];
    const frame = format?.frames[frameIndex - 1];
    if (!frame) return undefined;
    const interval = frame.intervals.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
    return { format, frame, interval, formatIndex, frameIndex };
  }

  #block(mode, size) {
    const compression = Buffer.alloc(10);
    const fields = join(
      [u16(1), mode.formatIndex, mode.frameIndex, u32(mode.interval), compression],
      [u32(mode.frame.bytes), u32(this.payloadSize(mode)), u32(this.#profile.clock), 3],
    );
    return Buffer.concat([fields], size);
  }
}
