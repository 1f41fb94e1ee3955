/** Two ways to bring frames to the measuring worker: as they are shown, or from a file. */
import { clamp } from '../../core/common/numbers';
import { attempt, type Outcome } from '../../core/model/failure';
import type { Gathered, Report, Traits } from '../workers/measure';
import type { Hold } from '../workspace/buffers';
import type { Shown } from '../workspace/shown';
import { pause } from '../workspace/job.svelte';
import type { Readings } from '../workspace/readings.svelte';
import type { Sight } from '../workspace/sight';
import type { Inbox } from './inbox';

/** Figures that change faster cannot be read. A score is watched as a bar, and must keep up with the hand. */
const UPDATE_MILLISECONDS = 330;
const SCORE_MILLISECONDS = 100;

export interface Span {
  readonly first: number;
  readonly last: number;
}

export interface Feeding {
  readonly sight: Sight & { readonly readings: Readings };
  readonly traits: Traits;
  readonly stop: AbortSignal;
  onGathered(gathered: Gathered): void;
  onOutcome(outcome: Outcome<Report>): void;
}

async function add(feeding: Feeding, index: number, hold: Hold<Shown> | undefined): Promise<Gathered> {
  const { crew, readings } = feeding.sight;
  try {
    const shown = hold?.value;
    const candidate = shown && {
      frame: shown.frame,
      reading: readings.of(shown.claim),
      decoded: shown.decoded,
      arrival: shown.arrival,
    };
    const gathered = await crew.measurer.call('add', index, candidate);
    feeding.onGathered(gathered);
    return gathered;
  } finally {
    hold?.release();
  }
}

async function read(feeding: Feeding): Promise<Outcome<Report>> {
  const outcome = await attempt(() => feeding.sight.crew.measurer.call('read'));
  feeding.onOutcome(outcome);
  return outcome;
}

/** Until it is stopped, or the frames change their shape. */
export async function feedShown(feeding: Feeding, inbox: Inbox): Promise<void> {
  const { sight, traits, stop } = feeding;
  const { fewest, usual } = traits.frames;
  let gathered: Gathered = { frames: 0, damaged: 0 };
  let isUnread = false;
  let due = 0;
  while (gathered.changedAt === undefined) {
    const hold = await inbox.take(UPDATE_MILLISECONDS);
    if (stop.aborted) return hold?.release();
    const start = performance.now();
    if (hold) {
      gathered = await add(feeding, hold.value.index, hold);
      isUnread = true;
    }
    const added = performance.now();
    const hasStopped = sight.playback.isPaused || sight.source.hasEnded;
    const isReady = gathered.frames >= fewest || gathered.damaged >= usual || hasStopped;
    if (isUnread && isReady && (added >= due || usual === 1)) {
      const outcome = await read(feeding);
      const hasScore = 'value' in outcome && outcome.value.sheet.score !== undefined;
      due = (usual === 1 ? start : added) + (hasScore ? SCORE_MILLISECONDS : UPDATE_MILLISECONDS);
      isUnread = false;
    }
    // It rests as long as it worked, which leaves the picture its share of two cores, but not past the next update.
    const took = added - start;
    const spare = due - performance.now();
    if (usual === 1) await pause(spare);
    else if (!traits.wantsEveryFrame) await pause(clamp(spare - took, 0, took));
  }
}

/** The picture stays where it is. */
export async function feedStored(feeding: Feeding, { first, last }: Span): Promise<void> {
  const { sight, stop } = feeding;
  for (let index = first; index <= last && index < sight.playback.count; index++) {
    const hold = await sight.playback.peek(index);
    if (stop.aborted) return hold?.release();
    if (index >= sight.playback.count) break;
    const { changedAt } = await add(feeding, index, hold);
    if (changedAt !== undefined) break;
  }
  if (!stop.aborted) await read(feeding);
}
