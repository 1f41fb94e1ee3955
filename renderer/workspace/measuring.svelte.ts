import { untrack } from 'svelte';
import { codecNameOf } from '../../core/codecs/registry';
import { clamp } from '../../core/common/numbers';
import { Turns } from '../../core/common/turns';
import type { Circumstances } from '../../core/measure/measurement';
import type { ListedMeasurement } from '../../core/measure/measurements';
import { savedText, type SavedKind } from '../../core/measure/saved';
import { SETTLING_FRAMES } from '../../core/measure/sound-shot';
import { attempt, failureOf, problemOf, type Outcome } from '../../core/model/failure';
import { feedShown, feedStored, type Feeding, type Span } from '../measure/feeding';
import { Inbox } from '../measure/inbox';
import type { Gathered, Report, Traits } from '../workers/measure';
import { decodingKey } from './decoding';
import { isOnlyPreview } from './shown';
import { Sweep } from './sweep.svelte';
import type { View } from './view.svelte';

export type Corners = NonNullable<Circumstances['corners']>;

/** Enough to bridge the time that a result takes to work out. */
const MOST_WAITING = 6;
const NOTHING: Gathered = { frames: 0, damaged: 0 };

/** The measurement that follows one workspace's picture. */
export class Measuring {
  chosen = $state.raw<ListedMeasurement>();
  traits = $state.raw<Traits>();
  /** Where the user placed a target's corners. */
  corners = $state.raw<Corners>();
  /** Of a file: all its frames, or its marked range, in place of a few from the present one on. */
  takesAll = $state(false);
  outcome = $state.raw<Outcome<Report>>();
  /** The outcome is of circumstances that have changed since. It stays up until the next is ready. */
  isStale = $state(false);
  gathered = $state.raw(NOTHING);
  /** The highest score so far. */
  best = $state<number>();
  showsMarkings = $state(true);
  /** Whether the view is on the screen. Nothing is measured otherwise. */
  isWatched = $state(false);

  readonly report = $derived(this.outcome && 'value' in this.outcome ? this.outcome.value : undefined);
  readonly problem = $derived(this.outcome && 'problem' in this.outcome ? this.outcome.problem : undefined);

  readonly sweep: Sweep;
  /** Photon transfer needs many exposures, and a camera can be made to give them. */
  readonly sweeps = $derived.by(() => this.chosen?.name === 'transfer' && this.sight.source.isCamera);

  /** The frames of a file that stands still. Absent where the frames are taken as they are shown. */
  readonly span = $derived.by((): Span | undefined => {
    const { source, playback } = this.sight;
    if (!source.isStored || !playback.isPaused || !this.traits) return undefined;
    if (this.takesAll) return playback.range ?? { first: 0, last: Infinity };
    const { usual } = this.traits.frames;
    const first = clamp(playback.count - usual, 0, playback.position);
    return { first, last: first + usual - 1 };
  });

  private resets = $state(0);
  /** Counts the times that the frames' numbers began again: a stream was restarted, or a file looped. */
  private laps = $state(0);
  /** What the last start was for. */
  private begun = { subject: '', key: '' };
  private inbox?: Inbox;
  /** The number of the last frame that was offered, and how many more must pass before one is. */
  private lastIndex?: number;
  private unsettled = 0;
  private controlsVersion = 0;
  private readonly turns = new Turns();

  /** Equal while scores can be compared, as they can after a focus control was moved. Empty with nothing to do. */
  readonly subject = $derived.by(() => {
    const { source, frames, readings, view } = this.sight;
    const { shown } = frames;
    if (!this.isWatched || !this.traits || !shown || this.sweeps) return '';
    const reading = readings.of(shown.claim);
    if (codecNameOf(reading) && shown.decodedFor !== decodingKey(reading)) return '';
    return JSON.stringify([this.chosen?.name, source.opened?.epoch, reading, view.region, this.corners, this.resets]);
  });

  /** Equal while frames can be measured together. */
  private readonly key = $derived.by(() => {
    const { info, controlsVersion } = this.sight.source;
    return this.subject && JSON.stringify([this.subject, info?.fps, controlsVersion, this.span]);
  });

  constructor(private readonly sight: Feeding['sight'] & { readonly view: View }) {
    this.sweep = new Sweep(sight);
  }

  async choose(listed: ListedMeasurement): Promise<void> {
    if (listed === this.chosen) return;
    this.sweep.stop();
    this.chosen = listed;
    this.traits = undefined;
    this.forget();
    const traits = await this.sight.crew.measurer.call('traits', listed.name);
    if (this.chosen === listed) this.traits = traits;
  }

  /** For a new source, or another measurement. */
  forget(): void {
    this.outcome = undefined;
    this.isStale = false;
    this.corners = undefined;
    this.gathered = NOTHING;
  }

  reset(): void {
    this.resets++;
    if (this.sweeps) this.forget();
  }

  /** A refusal takes the result's place. Any other failure, or a stop, leaves the last result up. */
  async runSweep(): Promise<void> {
    const { crew, readings, view } = this.sight;
    const outcome = await attempt(async () => {
      const measured = await this.sweep.run(readings.changes, view.region);
      return crew.measurer.call('report', 'transfer', measured);
    });
    if ('problem' in outcome && outcome.problem.code !== 'cannot-measure') throw failureOf(outcome.problem);
    if (this.sweeps) this.adopt(outcome);
  }

  async save(kind: SavedKind): Promise<string | undefined> {
    const { chosen, report } = this;
    if (!chosen || !report) return undefined;
    return this.sight.call('saveMeasurement', chosen.name, kind, savedText(kind, chosen, report, report.sheet));
  }

  /** Call from an effect, and give it what this returns. */
  follow(): (() => void) | undefined {
    if (!this.key) return undefined;
    void this.laps;
    const stopper = new AbortController();
    const stopDemanding = this.sight.frames.demandExact();
    untrack(() => this.begin(stopper.signal));
    return () => {
      stopDemanding();
      stopper.abort();
      this.inbox?.close();
      this.inbox = undefined;
    };
  }

  /** Call from an effect. */
  takeShown(): void {
    const { shown } = this.sight.frames;
    if (!shown || !this.inbox || isOnlyPreview(shown) || shown.index === this.lastIndex) return;
    const hasGoneBack = shown.index < (this.lastIndex ?? 0);
    this.lastIndex = shown.index;
    if (hasGoneBack) untrack(() => this.laps++);
    else if (this.unsettled > 0) this.unsettled--;
    else this.inbox.offer(shown);
  }

  private begin(stop: AbortSignal): void {
    const { chosen, traits, span, sight } = this;
    if (!chosen || !traits) return;
    if (this.key !== this.begun.key || !this.outcome) this.isStale = true;
    if (this.subject !== this.begun.subject) this.best = undefined;
    this.begun = { subject: this.subject, key: this.key };
    this.gathered = NOTHING;
    const feeding: Feeding = {
      sight,
      traits,
      stop,
      onGathered: (gathered) => {
        if (!stop.aborted) this.gathered = gathered;
      },
      onOutcome: (outcome) => {
        if (!stop.aborted) this.adopt(outcome);
      },
    };
    const feed = span ? () => feedStored(feeding, span) : this.listen(feeding);
    void this.turns.take(async () => {
      if (stop.aborted) return;
      try {
        const ofSource = await sight.call('circumstances', sight.readings.changes);
        const circumstances = { ...ofSource, region: sight.view.region, corners: this.corners };
        await sight.crew.measurer.call('start', chosen.name, circumstances, !span);
        await feed();
      } catch (error) {
        feeding.onOutcome({ problem: problemOf(error) });
      }
    });
  }

  /** Gives the work that measures the frames which come from now on. */
  private listen(feeding: Feeding): () => Promise<void> {
    const { source, playback, frames } = this.sight;
    const inbox = new Inbox(feeding.traits.wantsEveryFrame ? MOST_WAITING : 1);
    if (this.controlsVersion !== source.controlsVersion) this.unsettled = SETTLING_FRAMES;
    this.controlsVersion = source.controlsVersion;
    this.inbox = inbox;
    const shown = isOnlyPreview(frames.shown) ? undefined : frames.shown;
    this.lastIndex = shown?.index;
    const isSettled = this.unsettled === 0 || playback.isPaused || source.hasEnded;
    if (shown && isSettled) inbox.offer(shown);
    return () => feedShown(feeding, inbox).finally(() => inbox.close());
  }

  private adopt(outcome: Outcome<Report>): void {
    this.outcome = outcome;
    this.isStale = false;
    const score = this.report?.sheet.score;
    if (score !== undefined) this.best = Math.max(score, this.best ?? score);
  }
}
