/** Bytes as they came, in pieces, until it is known which frame they belong to. */
export class ByteQueue {
  length = 0;
  private pieces: Uint8Array[] = [];

  add(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.length += piece.length;
  }

  /** Leaves them in the queue. */
  peek(from: number, count: number): Buffer {
    const bytes = Buffer.alloc(count);
    let start = 0;
    for (const piece of this.pieces) {
      const part = piece.subarray(Math.max(0, from - start), Math.max(0, from + count - start));
      if (part.length > 0) bytes.set(part, Math.max(0, start - from));
      start += piece.length;
      if (start >= from + count) break;
    }
    return bytes;
  }

  /** Takes bytes off the front, into `target` if there is one. */
  take(count: number, target?: Uint8Array): void {
    let taken = 0;
    let used = 0;
    while (taken < count) {
      const piece = this.pieces[used];
      const part = piece.subarray(0, count - taken);
      target?.set(part, taken);
      taken += part.length;
      if (part.length === piece.length) used++;
      else this.pieces[used] = piece.subarray(part.length);
    }
    this.pieces = this.pieces.slice(used);
    this.length -= count;
  }
}
