import { amend } from '../../core/model/amend';
import type { Picture } from '../../core/decode/picture';
import { withoutUndefined, type Reading, type ReadingChanges } from '../../core/model/reading';
import { MOST_PANES } from '../../core/guess/suspects';
import type { WorkspaceCall } from '../bridge';

/** Another pane: the same frame with more changes, or a picture of its own. */
export interface Comparison {
  readonly changes: ReadingChanges;
  readonly pinned?: { readonly name: string; readonly picture: Picture };
}

export const LAYOUTS = { side: 'Side by side', wipe: 'Wipe', flicker: 'Flicker', difference: 'Difference' } as const;
export type Layout = keyof typeof LAYOUTS;

const SAVE_MILLISECONDS = 400;

/** How the user has chosen to read the frames. The source's claim is only where that starts. */
export class Readings {
  changes = $state.raw<ReadingChanges>({});
  comparisons = $state.raw<readonly Comparison[]>([]);
  /** A set of suspects takes the whole stage, since it includes the present reading. */
  showsOwn = $state(true);
  layout = $state<Layout>('side');
  /** The comparison that the Reading panel edits, and that two-pane layouts use; -1 for the main reading. */
  editing = $state(-1);
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly call: WorkspaceCall) {}

  of(claim: Reading): Reading {
    return amend(claim, this.changes);
  }

  /** For a new source. Pinned pictures stay, to be compared with it. */
  restart(changes: ReadingChanges): void {
    clearTimeout(this.timer);
    this.changes = changes;
    this.compare(
      this.comparisons.filter(({ pinned }) => pinned),
      true,
    );
  }

  setOwn(changes: ReadingChanges): void {
    this.changes = withoutUndefined(changes);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.call('setChanges', this.changes).catch(() => undefined), SAVE_MILLISECONDS);
  }

  /** An undefined value takes that change back. */
  edit(changes: ReadingChanges): void {
    if (this.editing < 0) return this.setOwn({ ...this.changes, ...changes });
    this.comparisons = this.comparisons.map((each, index) =>
      index === this.editing ? { ...each, changes: withoutUndefined({ ...each.changes, ...changes }) } : each,
    );
  }

  compare(comparisons: readonly Comparison[], showsOwn: boolean): void {
    this.comparisons = comparisons;
    this.showsOwn = showsOwn || comparisons.length < 2;
    this.editing = -1;
    if (comparisons.length + Number(this.showsOwn) !== 2) this.layout = 'side';
  }

  add(comparison: Comparison): void {
    this.compare([...(this.showsOwn ? this.comparisons : []).slice(-(MOST_PANES - 2)), comparison], true);
  }

  remove(index: number): void {
    this.compare(
      this.comparisons.filter((_, other) => other !== index),
      this.showsOwn,
    );
  }

  adopt(index: number): void {
    this.setOwn({ ...this.changes, ...this.comparisons[index].changes });
    this.compare([], true);
  }
}
