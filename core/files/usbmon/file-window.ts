/** A file that can be read at any place. */
export interface CaptureFile {
  readonly size: number;
  /** Gives the part of `target` that the file had bytes for. */
  readInto(target: Uint8Array, offset: number): Uint8Array;
}

const WINDOW_BYTES = 2 ** 18;

/** Serves many small reads, mostly in order, from one buffer. */
export class FileWindow {
  private buffer = new Uint8Array(WINDOW_BYTES);
  private held: Uint8Array = new Uint8Array(0);
  private start = 0;

  constructor(readonly file: CaptureFile) {}

  /** Fewer bytes where the file ends. They last until the next call. */
  bytes(offset: number, length: number): Uint8Array {
    const isHeld = offset >= this.start && offset + length <= this.start + this.held.length;
    if (!isHeld) {
      if (length > this.buffer.length) this.buffer = new Uint8Array(2 * length);
      this.held = this.file.readInto(this.buffer, offset);
      this.start = offset;
    }
    return this.held.subarray(offset - this.start, offset - this.start + length);
  }
}
