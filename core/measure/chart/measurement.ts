/** The 24-patch chart: follows it from frame to frame, and averages the frames in which it stays the same. */
import type { Raster } from '../../decode/raster';
import * as words from '../../diagnosis/measuring/chart';
import type { Circumstances, Measured, Measurement, Meter, Shot } from '../measurement';
import { chartBetween, findChart } from './find';
import type { Projection } from './homography';
import { judge } from './judge';
import { areSame, patchesOf, withFrame, type Patch } from './patches';
import type { ChartResult } from './result';
import { show } from './show';

/** Frames in a row that show the chart alike. */
interface Spell {
  /** Its bytes are gone. */
  readonly raster: Raster;
  readonly project: Projection;
  patches: readonly Patch[];
  frames: number;
}

/** Searching is slow, so after this many frames with no chart, only one in as many is searched. */
const PATIENCE = 8;

class ChartMeter implements Meter<ChartResult> {
  private current?: Spell;
  private longest?: Spell;
  private frames = 0;
  private misses = 0;
  private isGrey = false;

  constructor(private readonly circumstances: Circumstances) {}

  add({ raster }: Shot): void {
    this.frames++;
    this.isGrey = raster.format.model === 'grey';
    if (this.isGrey) return;
    if (!this.extend(raster)) this.current = this.search(raster);
    this.misses = this.current ? 0 : this.misses + 1;
    if (this.current && this.current.frames >= (this.longest?.frames ?? 0)) this.longest = this.current;
  }

  read(): Measured<ChartResult> {
    const { corners, isCompressed = false } = this.circumstances;
    if (this.isGrey) throw words.greyFormat();
    if (!this.longest) throw corners ? words.noChartBetweenCorners() : words.noChart();
    const { raster, project, patches, frames } = this.longest;
    const { result, findings } = judge(raster, project, patches, isCompressed);
    const changed = frames < this.frames ? [words.changedFinding(frames, this.frames)] : [];
    return { result, findings: [...findings, ...changed] };
  }

  private extend(raster: Raster): boolean {
    const spell = this.current;
    const patches = spell && patchesOf(raster, spell.project);
    if (!patches || !areSame(spell.patches, patches)) return false;
    spell.frames++;
    spell.patches = withFrame(spell.patches, patches, spell.frames);
    return true;
  }

  private search(raster: Raster): Spell | undefined {
    if (this.misses > PATIENCE && this.misses % PATIENCE !== 0) return undefined;
    const { corners, region = { x: 0, y: 0, width: raster.width, height: raster.height } } = this.circumstances;
    const project = corners ? chartBetween(raster, corners) : findChart(raster, region);
    const patches = project && patchesOf(raster, project);
    return patches && { raster, project, patches, frames: 1 };
  }
}

export const measurement: Measurement<ChartResult> = {
  frames: { fewest: 1, usual: 4 },
  // What automatic modes make of the chart is worth measuring, and frames that they change are not averaged.
  fixed: [],
  takesCorners: true,
  start: (circumstances) => new ChartMeter(circumstances),
  show,
};
