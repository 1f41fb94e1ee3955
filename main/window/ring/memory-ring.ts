import type { RingName, Ticket } from '../../../core/bridge/ring';
import { joinBytes } from '../../../core/common/numbers';
import { Places } from './places';

/** Where no file can be made: it keeps copies, and the page asks for each by a message. */
export class MemoryRing {
  /** By their stamps. */
  private readonly records = new Map<number, Uint8Array>();
  private readonly places = new Places(({ stamp }) => this.records.delete(stamp));

  constructor(private readonly name: RingName) {}

  write(records: readonly (readonly Uint8Array[])[]): Ticket[] {
    this.places.sweep();
    return records.map((parts) => {
      const bytes = joinBytes(parts);
      const place = this.places.take(bytes.length);
      this.records.set(place.stamp, bytes);
      return { ...place, ring: this.name, isPinnable: false };
    });
  }

  read({ stamp }: Ticket): Uint8Array | undefined {
    return this.records.get(stamp);
  }
}
