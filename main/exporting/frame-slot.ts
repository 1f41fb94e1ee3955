/** Where one frame lies from reading to writing, so that no step has to copy it. */
import { growingMemory, grownTo, SLACK, type Pointer, type Room } from '../../core/decode/scratch';

const FRAME_START: Pointer = 4096;
const SMALLEST_FRAME_PART = 2 ** 20;

/** A slot's frame, as another thread finds it. */
export interface Placed {
  readonly slot: number;
  /** The rest of the memory, in which the frame is converted. */
  readonly room: Room;
  readonly start: Pointer;
  readonly length: number;
}

let slotsMade = 0;

/** A shared memory of the kernels: first the frame, then room to convert it in. One thread uses it at a time. */
export class FrameSlot {
  private readonly number = slotsMade++;
  private readonly memory = growingMemory(true);
  private roomStart = SMALLEST_FRAME_PART;

  /** For a source to read a frame into. */
  bytesFor(length: number): Uint8Array {
    // Doubling moves the room seldom, and pages that are never touched cost nothing.
    while (this.roomStart < FRAME_START + length + SLACK) this.roomStart *= 2;
    return grownTo(this.memory, this.roomStart).subarray(FRAME_START, FRAME_START + length);
  }

  /** Copies the bytes in, unless they were read there. */
  place(data: Uint8Array): Placed {
    const { length } = data;
    let start = data.byteOffset;
    if (data.buffer !== this.memory.buffer) {
      // Shared memory is copied to a byte at a time, unless both ends are aligned alike.
      const skew = data.byteOffset & 7;
      this.bytesFor(skew + length).set(data, skew);
      start = FRAME_START + skew;
    }
    return { slot: this.number, room: { memory: this.memory, from: this.roomStart }, start, length };
  }
}
