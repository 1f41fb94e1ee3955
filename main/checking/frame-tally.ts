import type { Finding } from '../../core/model/finding';

const FRAMES_LISTED = 20;

export type FrameFinding = Finding & { readonly frames: readonly number[] };

/** Findings of one kind, with the frames that have them. */
export class FrameTally {
  private readonly kinds = new Map<string, { first: Finding; frames: number[]; count: number }>();

  add(index: number, findings: readonly Finding[]): void {
    for (const found of findings) {
      const key = [found.code, found.severity, JSON.stringify(found.mend)].join();
      const kind = this.kinds.get(key) ?? { first: found, frames: [], count: 0 };
      if (kind.count++ < FRAMES_LISTED) kind.frames.push(index);
      this.kinds.set(key, kind);
    }
  }

  findings(total: number): FrameFinding[] {
    return [...this.kinds.values()].map(({ first, frames, count }) => {
      const where = total > 1 ? `Frame ${frames[0]}${count > 1 ? ` and ${count - 1} more` : ''}: ` : '';
      return { ...first, message: where + first.message, frames, count };
    });
  }
}
