/** The focus meter: the newest frame's score, beside the best so far. */
import * as words from '../../diagnosis/measuring/focus';
import { lightRows } from '../light/rows';
import type { Circumstances, Measured, Measurement, Meter, Shot } from '../measurement';
import type { Sheet } from '../sheet';
import { focusOf, type Focus } from './score';

export interface FocusResult {
  /** Of the newest frame. Scores compare only within one scene. */
  readonly score: number;
  readonly best: number;
  /** Counted from the first frame that was measured. */
  readonly bestFrame: number;
  /** The newest frames' scores. A black frame has none. */
  readonly history: readonly { readonly frame: number; readonly score: number | null }[];
}

const MOST_HISTORY = 600;
const FEWEST_STEPS = 6;
const MOST_CLIPPED = 0.02;
/** Under this share of the noise, a score is within what the noise leaves over. */
const LEAST_DETAIL = 0.1;

const scoreText = (score: number): string => String(Number(score.toPrecision(3)));
const shareText = (score: number, best: number): string => `${Math.round(best > 0 ? (100 * score) / best : 0)}%`;

class FocusMeter implements Meter<FocusResult> {
  private readonly history: FocusResult['history'][number][] = [];
  private newest?: Focus;
  private frames = 0;
  private best = 0;
  private bestFrame = 0;

  constructor(private readonly circumstances: Circumstances) {}

  add({ raster }: Shot): void {
    const frame = this.frames++;
    this.newest = focusOf(lightRows(raster, this.circumstances));
    const score = this.newest?.score ?? null;
    this.history.push({ frame, score });
    if (this.history.length > MOST_HISTORY) this.history.shift();
    if (score === null || score <= this.best) return;
    this.best = score;
    this.bestFrame = frame;
  }

  glance(): string {
    const score = this.newest?.score ?? 0;
    return `score ${scoreText(score)}, ${shareText(score, this.best)} of the best`;
  }

  read(): Measured<FocusResult> {
    const { newest, best, bestFrame, history } = this;
    if (!newest && best === 0) throw words.tooDark();
    const { score = 0, noise = 0, steps = 0, clipped = 0 } = newest ?? {};
    const findings = [
      ...(score <= LEAST_DETAIL * noise || steps < FEWEST_STEPS ? [words.NO_DETAIL] : []),
      ...(clipped > MOST_CLIPPED ? [words.clippedFinding(clipped)] : []),
    ];
    return { result: { score, best, bestFrame, history: [...history] }, findings };
  }
}

function show({ score, best, bestFrame, history }: FocusResult): Sheet {
  const figures = [{ label: 'Score', value: scoreText(score) }];
  const columns = [{ name: 'frame' }, { name: 'score', digits: 3 }];
  const tables = [{ title: 'Scores', columns, rows: history.map((each) => [each.frame, each.score]) }];
  if (history.length === 1) return { score, figures, tables };
  figures.push(
    { label: 'Best so far', value: `${scoreText(best)}, at frame ${bestFrame}` },
    { label: 'Of the best', value: shareText(score, best) },
  );
  const x = history.map(({ frame }) => frame);
  const series = [{ name: 'score', values: history.map((each) => each.score) }];
  return { score, figures, tables, plots: [{ title: 'Focus', xLabel: 'frame', yLabel: 'score', x, series }] };
}

export const measurement: Measurement<FocusResult> = {
  // The window then scores the very frame that it shows, and keeps the best itself.
  frames: { fewest: 1, usual: 1 },
  fixed: ['focus'],
  start: (circumstances) => new FocusMeter(circumstances),
  show,
};
