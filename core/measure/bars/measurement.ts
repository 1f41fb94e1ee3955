/** Colour bars: ranks the readings by the frame whose bars are truest. */
import type { Vector } from '../../color/matrix';
import { clamp } from '../../common/numbers';
import * as words from '../../diagnosis/measuring/bars';
import { mendOf, readingName, swapFindings } from '../../diagnosis/picture/bars';
import { flagsOf } from '../../model/reading-flags';
import type { Circumstances, Measured, Measurement, Meter, Shot } from '../measurement';
import type { Point, Swatch } from '../sheet';
import { searchForBars, UNLIKE, type Verdict } from './judge';
import { BAR_NAMES } from './patterns';
import { hasColor, roughRgb } from './pixels';
import type { BarsResult } from './result';
import { show } from './show';

function swatchOf(rgb: Vector): Swatch {
  const [red, green, blue] = rgb.map((level) => Math.round(255 * clamp(level, 0, 1)));
  return [red, green, blue];
}

function outlineOf(places: readonly Point[]): Point[] {
  const ends = (values: number[]): number[] => [Math.min(...values), Math.max(...values)];
  const [left, right] = ends(places.map(({ x }) => x));
  const [top, bottom] = ends(places.map(({ y }) => y));
  return [
    { x: left, y: top },
    { x: right, y: top },
    { x: right, y: bottom },
    { x: left, y: bottom },
  ];
}

function resultOf(verdict: Verdict, isDecoded: boolean): BarsResult {
  const { ranked, tied, own, pattern, sighting, isExact } = verdict;
  const [best] = ranked;
  const toRgb = roughRgb(own.raster);
  return {
    readings: ranked.map((each) => ({
      flags: flagsOf(each.changes),
      error: each.error,
      name: readingName(each, isDecoded),
      ties: tied.length > 1 && tied.includes(each),
      isCurrent: each === own,
    })),
    pattern: pattern.name,
    isExact,
    components: best.raster.bayerOrder ? ['R', 'G', 'B'] : best.raster.colors.map(({ name }) => name),
    bars: BAR_NAMES.map((name, bar) => ({
      name,
      stored: best.stored[bar],
      color: swatchOf(toRgb(own.stored[bar])),
      reference: swatchOf(pattern.colors[bar]),
      outline: outlineOf(sighting.places[bar]),
    })),
    changes: isExact ? mendOf(verdict) : undefined,
  };
}

/** After this many frames, only one in as many is searched. */
const PATIENCE = 8;

class BarsMeter implements Meter<BarsResult> {
  private best?: { readonly error: number; readonly measured: Measured<BarsResult> };
  private frames = 0;
  private isGrey = false;

  constructor(private readonly circumstances: Circumstances) {}

  add({ raster }: Shot): void {
    const { region, isCompressed = false } = this.circumstances;
    this.frames++;
    this.isGrey = !hasColor(raster);
    if (this.best?.measured.result.isExact || (this.frames > PATIENCE && this.frames % PATIENCE !== 0)) return;
    const verdict = searchForBars(raster, isCompressed, region);
    if (!verdict) return;
    const [{ error }] = verdict.ranked;
    if (!verdict.isExact && error >= (this.best?.error ?? Infinity)) return;
    const findings = [...swapFindings(verdict), ...(verdict.isExact ? [] : [words.inexactFinding(error)])];
    this.best = { error, measured: { result: resultOf(verdict, isCompressed), findings } };
  }

  read(): Measured<BarsResult> {
    if (this.isGrey) throw words.noColor();
    if (!this.best) throw words.noBars();
    if (this.best.error > UNLIKE) throw words.unlikeBars(this.best.error);
    return this.best.measured;
  }
}

export const measurement: Measurement<BarsResult> = {
  frames: { fewest: 1, usual: 2 },
  fixed: [],
  start: (circumstances) => new BarsMeter(circumstances),
  show,
};
