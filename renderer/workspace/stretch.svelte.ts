import { followed, isLost } from '../../core/analysis/stretch-follow';
import { whiteLevel, type Raster } from '../../core/decode/raster';
import { isWide } from '../../core/decode/sample-types';
import { isDepth, isGrey, isOffScale, unmapped, type RangeInUse } from '../../core/decode/stretch';
import { layoutKey, type Reading, type ReadingChanges, type SampleRange } from '../../core/model/reading';
import type { Crew } from '../workers/crew';
import type { Shown } from './shown';
import { Job } from './job.svelte';
import type { Source } from './source.svelte';

const LOOK_MILLISECONDS = 500;
/** A picture that comes to use this much of its range no longer needs a stretch. */
const WELL_EXPOSED = 0.5;

interface Fit {
  /** The source and the layout that it is for. */
  readonly key: string;
  readonly range: SampleRange;
  /** Whether it applies when the user has not said. */
  readonly isAdvised: boolean;
  readonly isDepth: boolean;
}

/** The stretch that the window chooses for grey data. It is never saved: only what the user chooses is. */
export class Stretch {
  private fit = $state.raw<Fit>();
  /** What the last look found. Absent until a frame that is not blank has been judged. */
  private seen?: SampleRange;
  private refits = $state(0);
  private refitsDone = 0;
  private isPaused = false;
  private readonly judging = new Job<void>();
  private readonly looking = new Job<void>(() => (this.isPaused ? 0 : LOOK_MILLISECONDS));

  constructor(
    private readonly source: Source,
    private readonly crew: Crew,
  ) {}

  /** What must be added to a reading to give the picture that is shown. */
  changesFor(reading: Reading): ReadingChanges {
    const { stretch, colormap } = reading;
    const fit = this.fit?.key === this.keyOf(reading) ? this.fit : undefined;
    // Until the worker has found the range, so that the page's own thread never looks for it.
    if (!fit) return stretch === 'auto' ? { stretch: 'off' } : {};
    if (stretch === 'off' || (!stretch && !fit.isAdvised)) return {};
    return {
      stretch: typeof stretch === 'object' ? stretch : fit.range,
      ...(fit.isDepth && !colormap && { colormap: 'turbo' }),
    };
  }

  applyTo(reading: Reading): Reading {
    return { ...reading, ...this.changesFor(reading) };
  }

  /** Takes the range afresh, from the frame on the screen. */
  refit(): void {
    this.refits++;
  }

  /** Call from an effect, with the main pane. */
  follow(
    shown: Shown | undefined,
    pane: { reading: Reading; raster?: Raster; isBytes?: boolean } | undefined,
    isPaused: boolean,
  ): void {
    this.isPaused = isPaused;
    if (!shown || !pane?.raster || pane.isBytes || !isGrey(pane.raster)) return;
    if (pane.raster.colors[0].bits <= 8 && pane.reading.stretch !== 'auto') return;
    const raster = unmapped(pane.raster);
    const key = this.keyOf(pane.reading);
    const isDecoded = raster.picture.data !== shown.frame.data;
    const { refits } = this;
    if (this.isJudged(key)) this.looking.request(shown, () => this.look(key, raster, refits));
    else this.judging.request(shown, () => this.judge(key, raster, isDecoded));
  }

  private isJudged(key: string): boolean {
    return this.fit?.key === key && this.seen !== undefined;
  }

  private async judge(key: string, raster: Raster, isDecoded: boolean): Promise<void> {
    if (this.isJudged(key)) return;
    const { analyst } = this.crew;
    const [used, isAdvised] = await Promise.all([
      analyst.call('rangeInUse', raster.picture),
      analyst.call('opensStretched', raster.picture, isDecoded),
    ]);
    this.seen = used.distinct > 1 ? used.range : undefined;
    this.hold({ key, range: used.range, isAdvised, isDepth: isDepth(raster) });
  }

  private async look(key: string, raster: Raster, refits: number): Promise<void> {
    const used = await this.crew.analyst.call('rangeInUse', raster.picture);
    if (this.fit?.key === key) this.move(this.fit, used, raster, refits);
  }

  private move(fit: Fit, { range: seen, distinct }: RangeInUse, raster: Raster, refits: number): void {
    if (distinct < 2) return;
    const before = this.seen ?? seen;
    this.seen = seen;
    // Stepping through a file keeps the range, so that its frames can be compared.
    const isAfresh = refits !== this.refitsDone || (this.isPaused && isLost(fit.range, seen));
    this.refitsDone = refits;
    if (this.isPaused && !isAfresh) return;
    const range = isAfresh ? seen : followed(fit.range, seen, before);
    const isMeasure = isWide(raster.format) && isOffScale(raster, { range, distinct });
    const fillsScale = !isMeasure && range[1] - range[0] > WELL_EXPOSED * whiteLevel(raster);
    this.hold({ ...fit, range, isAdvised: fit.isAdvised && (fit.isDepth || !fillsScale) });
  }

  /** A new fit paints the picture again, which looks at it again. */
  private hold(fit: Fit): void {
    if (JSON.stringify(fit) !== JSON.stringify(this.fit)) this.fit = fit;
  }

  private keyOf(reading: Reading): string {
    const { swapBytes, part, blackLevel, whiteLevel: white, develop } = reading;
    return JSON.stringify([this.source.opened?.epoch, layoutKey(reading), swapBytes, part, blackLevel, white, develop]);
  }
}
