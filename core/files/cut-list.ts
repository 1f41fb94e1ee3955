import type { Cut } from './containers';

/** The places of a file's frames, as bare numbers: a long capture has millions. */
export class CutList {
  /** For each frame: its end, and then the offset and length of each plane. */
  private readonly numbers: number[] = [];
  private readonly starts: number[] = [];

  get length(): number {
    return this.starts.length;
  }

  /** Of the last frame. */
  get end(): number | undefined {
    return this.length > 0 ? this.numbers[this.starts[this.length - 1]] : undefined;
  }

  push({ planes, end }: Cut): void {
    this.starts.push(this.numbers.length);
    this.numbers.push(end);
    for (const { offset, length } of planes) this.numbers.push(offset, length);
  }

  at(index: number): Cut {
    const [end, ...rest] = this.numbers.slice(this.starts[index], this.starts[index + 1]);
    const planes = [];
    for (let at = 0; at < rest.length; at += 2) planes.push({ offset: rest[at], length: rest[at + 1] });
    return { planes, end };
  }
}
