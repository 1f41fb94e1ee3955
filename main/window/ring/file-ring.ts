import { readSync, writevSync } from 'node:fs';
import { orNothing } from '../../../core/common/or-nothing';
import {
  isStillStored,
  MAPPED_BYTES,
  pagesForRing,
  SLOTS,
  STAMP_BYTES,
  TABLE_BYTES,
  type RingName,
  type Ticket,
} from '../../../core/bridge/ring';
import { bytesOf, sum } from '../../../core/common/numbers';
import { Failure } from '../../../core/model/failure';
import { canCapture } from '../../../native/ffi/system';
import { Places, type Place } from './places';

/** Mapping takes a moment, which the first pictures must not wait for. */
const FRAMES_BEFORE_MAPPING = 8;

const lengthOf = (parts: readonly Uint8Array[]): number => sum(parts.map((part) => part.length));

/** A file in memory. Once it is mapped, a source fills it directly and the page paints from it, with no copy between. */
export class FileRing {
  private readonly places = new Places((place) => this.retire(place));
  private mapped?: { readonly bytes: Uint8Array; readonly stamps: Int32Array };
  private lent?: Place;
  private roomsAsked = 0;
  /** How far the file has memory behind it. Touching a mapping past that, when none is left, would end the process. */
  private backed = 0;

  constructor(
    private readonly name: RingName,
    private readonly fd: number,
  ) {}

  write(records: readonly (readonly Uint8Array[])[]): Ticket[] {
    this.places.sweep();
    return records.map((parts) => {
      const length = lengthOf(parts);
      const place = this.lentTo(parts) ?? this.copyIn(parts, length);
      this.setStamp(place.slot, place.stamp);
      const isPinnable = this.mapped !== undefined && place.offset + length <= MAPPED_BYTES;
      return { ...place, ring: this.name, length, isPinnable };
    });
  }

  read(ticket: Ticket): Uint8Array | undefined {
    const { slot, offset, length } = ticket;
    const stored = new Int32Array(1);
    readSync(this.fd, stored, 0, STAMP_BYTES, STAMP_BYTES * slot);
    if (!isStillStored(ticket, stored[0]) || offset + length > this.backed) return undefined;
    const bytes = new Uint8Array(length);
    if (length > 0) readSync(this.fd, bytes, 0, length, offset);
    return bytes;
  }

  room(length: number): Uint8Array | undefined {
    // Where the file cannot be mapped, frames go on being copied.
    if (++this.roomsAsked === FRAMES_BEFORE_MAPPING && canCapture) this.map().catch(() => undefined);
    if (!this.mapped) return undefined;
    this.lent = undefined;
    this.places.sweep();
    const place = this.places.take(length);
    const end = place.offset + length;
    if (end > MAPPED_BYTES) return undefined;
    this.backUpTo(end);
    this.lent = place;
    return this.mapped.bytes.subarray(place.offset, end);
  }

  async map(): Promise<void> {
    const { overlay } = await import('../../../native/ffi/overlay');
    const bytes = new Uint8Array(pagesForRing(false));
    this.backUpTo(TABLE_BYTES);
    overlay(bytes, this.fd, 'write');
    this.mapped = { bytes, stamps: new Int32Array(bytes.buffer, 0, SLOTS) };
  }

  /** The place that was lent, if the parts already lie there in their order. */
  private lentTo(parts: readonly Uint8Array[]): Place | undefined {
    let offset = this.lent?.offset;
    for (const part of parts.filter(({ length }) => length > 0)) {
      if (part.buffer !== this.mapped?.bytes.buffer || part.byteOffset !== offset) return undefined;
      offset += part.length;
    }
    return offset === this.lent?.offset ? undefined : this.lent;
  }

  private copyIn(parts: readonly Uint8Array[], length: number): Place {
    const place = this.places.take(length);
    this.backUpTo(place.offset);
    this.put(parts, place.offset);
    return place;
  }

  private retire(place: Place): boolean {
    if (place === this.lent) return false;
    if (this.mapped) return Atomics.compareExchange(this.mapped.stamps, place.slot, place.stamp, 0) !== -place.stamp;
    this.setStamp(place.slot, 0);
    return true;
  }

  private setStamp(slot: number, stamp: number): void {
    if (this.mapped) Atomics.store(this.mapped.stamps, slot, stamp);
    else this.put([bytesOf(Int32Array.of(stamp))], STAMP_BYTES * slot);
  }

  private backUpTo(end: number): void {
    if (end > this.backed) this.put([new Uint8Array(end - this.backed)], this.backed);
  }

  private put(parts: readonly Uint8Array[], offset: number): void {
    const length = lengthOf(parts);
    const written = length && orNothing(() => writevSync(this.fd, parts, offset));
    if (written !== length) {
      throw new Failure(
        'disk-full',
        'There is no room in shared memory to pass frames to the window',
        'free some of /dev/shm, or choose a smaller size',
      );
    }
    this.backed = Math.max(this.backed, offset + length);
  }
}
