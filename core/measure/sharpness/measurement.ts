/** Slanted-edge MTF: finds edges, and adds up their spreads over the frames in which they stay the same. */
import type { Raster } from '../../decode/raster';
import * as words from '../../diagnosis/measuring/sharpness';
import { lightRows, type LightScale } from '../light/rows';
import type { Circumstances, Measured, Measurement, Meter, Shot } from '../measurement';
import { locate, type Light } from './band';
import { halfWindowFor, type Edge } from './edge';
import { findEdges } from './find';
import { judge } from './judge';
import type { SharpnessResult } from './result';
import { show } from './show';
import { addBins, pointsOf, riseOf, spreadOf, type Bins } from './spread';
import { columnAt } from './view';

/** Frames in a row that show the edges alike. Each edge's bins have them all. */
interface Spell {
  readonly scale: LightScale;
  readonly edges: readonly Edge[];
  readonly passedOver: readonly words.Flaw[];
  frames: number;
}

/** Searching is slow, so after this many frames with no edge, only one in as many is searched. */
const PATIENCE = 8;
/** In pixels, and as a share of the rise. */
const MOST_SHIFT = 0.75;
const MOST_CHANGE = 0.25;

/** Undefined if the edge has moved, or its focus has changed. Each frame is aligned by itself, so a tremor adds no blur. */
function binsAgain(light: Light, { band: { course, reach }, rise, spread: first }: Edge): Bins | undefined {
  const now = locate(light, course, halfWindowFor(rise, reach))?.course;
  if (!now) return undefined;
  const shifts = [course.first, course.end].map((row) => Math.abs(columnAt(now, row) - columnAt(course, row)));
  if (!(Math.max(...shifts) <= Math.max(MOST_SHIFT, MOST_CHANGE * rise))) return undefined;
  const { bins } = spreadOf(light, { course: now, reach });
  return Math.abs(riseOf(pointsOf(bins)) / rise - 1) <= MOST_CHANGE + 3 * first.noise ? bins : undefined;
}

class SharpnessMeter implements Meter<SharpnessResult> {
  private values?: Float32Array;
  private current?: Spell;
  private longest?: Spell;
  private flaw?: words.Flaw;
  private frames = 0;
  private misses = 0;

  constructor(private readonly circumstances: Circumstances) {}

  add({ raster }: Shot): void {
    this.frames++;
    if (this.misses > PATIENCE && this.frames % PATIENCE !== 0) return;
    const light = this.lightOf(raster);
    if (!this.extend(light)) this.current = this.search(light);
    this.misses = this.current ? 0 : this.misses + 1;
    if (this.current && this.current.frames >= (this.longest?.frames ?? 0)) this.longest = this.current;
  }

  read(): Measured<SharpnessResult> {
    if (!this.longest) throw words.noEdge(this.flaw);
    const { scale, edges, passedOver, frames } = this.longest;
    const { result, findings } = judge(scale, edges);
    const moved = frames < this.frames ? [words.movedFinding(frames, this.frames)] : [];
    return { result, findings: [...findings, ...moved, ...words.passedOverFindings(passedOver, edges.length)] };
  }

  private lightOf(raster: Raster): Light {
    const { row, ...scale } = lightRows(raster, this.circumstances);
    this.values ??= new Float32Array(scale.width * scale.height);
    for (let y = 0; y < scale.height; y++) this.values.set(row(y), y * scale.width);
    return { ...scale, values: this.values };
  }

  private extend(light: Light): boolean {
    const spell = this.current;
    if (!spell) return false;
    const again = spell.edges.map((edge) => binsAgain(light, edge));
    if (2 * again.filter(Boolean).length <= again.length) return false;
    for (const [index, bins] of again.entries()) if (bins) addBins(spell.edges[index].spread.bins, bins);
    spell.frames++;
    return true;
  }

  private search(light: Light): Spell | undefined {
    const { edges, passedOver } = findEdges(light, this.circumstances.region !== undefined);
    this.flaw = passedOver.at(0);
    return edges.length > 0 ? { scale: light, edges, passedOver, frames: 1 } : undefined;
  }
}

export const measurement: Measurement<SharpnessResult> = {
  frames: { fewest: 1, usual: 4 },
  fixed: ['focus'],
  wantsRaw: true,
  start: (circumstances) => new SharpnessMeter(circumstances),
  show,
};
