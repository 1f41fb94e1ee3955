// A running stream: takes frames on time, and hands them out as UVC payloads.
import { join, u16, u32 } from './bytes.mjs';
import { openFrames } from './frames.mjs';
import { withoutHuffmanTables } from './jpeg.mjs';

const Flag = { frameId: 1, endOfFrame: 2, pts: 4, scr: 8, error: 0x40, endOfHeader: 0x80 };
export const HEADER_SIZE = 12;
// uvcvideo sees nothing until a whole request of 32 packets is done, so a frame's end needs as many idle ones behind it.
const IDLE_PAYLOADS = 32;
const PTS_KEPT = 8;
const NOTHING = Buffer.alloc(0);

export class Stream {
  /** What `uvc-cam streams` prints. The times are in milliseconds, and a busy host makes `took` exceed `planned`. */
  record;
  #camera;
  #mode;
  #payloadSize;
  #onData;
  #timer;
  #stopped = false;
  #number = 0;
  #frameId = 0;
  #payloads = [];
  /** Takes the frame that fell due while the last one was still being sent. */
  #overdue;
  /** Of a bulk payload that spans several requests. */
  #rest;

  constructor(camera, mode, payloadSize, onData) {
    this.#camera = camera;
    this.#mode = mode;
    this.#payloadSize = Math.max(payloadSize, HEADER_SIZE + 1);
    this.#onData = onData;
    this.record = { width: mode.frame.width, frames: 0, period: 0, planned: 0, took: 0, firstPts: [] };
    openFrames(mode).then(
      (frameAt) => this.#schedule(frameAt, performance.now()),
      (error) => console.error(`uvc-vm: ${error.message}`),
    );
  }

  stop() {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  /** The answer to a request for `length` bytes, or undefined if there is nothing to send yet. */
  read(length) {
    if (this.#overdue && !this.#sending()) this.#overdue();
    if (!this.#rest && this.#payloads.length === 0) return undefined;
    if (this.#camera.profile.transfer === 'isochronous') {
      // QEMU makes empty requests of those that the guest has cancelled, and aborts if one is answered with data.
      const fits = HEADER_SIZE + this.#payloads[0].data.length <= length;
      return fits ? this.#withHeader(this.#payloads.shift()) : NOTHING;
    }

    this.#rest ??= { bytes: this.#withHeader(this.#payloads.shift()), offset: 0 };
    const data = this.#rest.bytes.subarray(this.#rest.offset, this.#rest.offset + length);
    this.#rest.offset += data.length;
    // The host knows that a payload has ended by its full size or by a short answer, be it an empty one.
    if (data.length < length || this.#rest.offset === this.#payloadSize) this.#rest = undefined;
    return data;
  }

  /** Whether any of the last frame is left, besides idle payloads. */
  #sending() {
    return this.#payloads[0]?.data.length > 0;
  }

  #schedule(frameAt, last) {
    if (this.#stopped) return;
    const period = Math.max(this.#mode.interval / 1e4, this.#camera.controls.exposure());
    const since = performance.now();
    // A frame clock makes up for a late frame, but an exposure takes its whole time.
    const due = period > this.#mode.interval / 1e4 ? since + period : Math.max(last + period, since);
    const take = () => {
      this.#overdue = undefined;
      this.record.period = period;
      this.record.planned += period;
      this.record.took += performance.now() - since;
      if (!this.#camera.faults.has('silent')) this.#capture(frameAt);
      this.#schedule(frameAt, due);
    };
    this.#timer = setTimeout(
      () => {
        // A guest that falls behind gets a lower rate and not damaged frames, so that tests can compare bytes.
        if (this.#sending()) this.#overdue = take;
        else take();
        this.#onData();
      },
      Math.max(0, due - performance.now()),
    );
  }

  #capture(frameAt) {
    const { faults, profile } = this.#camera;
    const number = this.#number++;
    const strikes = (fault) => faults.strikes(fault, number);
    if (strikes('skip-frames')) return;

    let bytes = frameAt(faults.has('freeze') ? 0 : number);
    if (strikes('no-huffman') && this.#mode.format.fourcc === 'MJPG') bytes = withoutHuffmanTables(bytes);
    if (strikes('truncate')) bytes = bytes.subarray(0, Math.floor(bytes.length * 0.6));
    if (strikes('extra-bytes')) bytes = join(bytes, Buffer.alloc(1024));

    if (!faults.has('stuck-fid')) this.#frameId ^= Flag.frameId;
    const idle = { flags: this.#frameId, pts: this.#clock(), data: NOTHING };
    if (this.record.frames++ < PTS_KEPT) this.record.firstPts.push(idle.pts % 2 ** 32);
    const payloads = split(bytes, this.#payloadSize - HEADER_SIZE).map((data) => ({ ...idle, data }));
    const middle = (payloads.length - 1) >> 1;
    if (!faults.has('no-eof')) payloads.at(-1).flags |= Flag.endOfFrame;
    if (strikes('error-bit')) payloads[middle].flags |= Flag.error;
    if (strikes('lose-packets')) payloads.splice(middle, 1);
    if (profile.transfer === 'isochronous') payloads.push(...Array(IDLE_PAYLOADS).fill(idle));

    this.#payloads = payloads;
  }

  #withHeader({ flags, pts, data }) {
    if (this.#camera.faults.has('no-timestamps')) {
      // Bulk payloads must keep their size, so the header stays as long as it was.
      return join(HEADER_SIZE, flags | Flag.endOfHeader, Buffer.alloc(HEADER_SIZE - 2), data);
    }
    const busFrame = Math.floor(performance.now()) & 0x7ff;
    return join(
      HEADER_SIZE,
      flags | Flag.endOfHeader | Flag.pts | Flag.scr,
      u32(pts),
      u32(this.#clock()),
      u16(busFrame),
      data,
    );
  }

  #clock() {
    return Math.floor((performance.now() / 1000) * this.#camera.profile.clock);
  }
}

const split = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) || 1 }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
