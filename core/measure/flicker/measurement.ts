/** Flicker from lamps on the mains, in the newest frames. */
import { PROFILE_ROWS } from '../../analysis/row-profile';
import * as words from '../../diagnosis/measuring/flicker';
import { beatOf, type Beat } from '../../diagnosis/run/beat';
import type { Mains } from '../../diagnosis/run/mains';
import type { Finding } from '../../model/finding';
import { lightRows, type LightScale } from '../light/rows';
import type { Circumstances, Measured, Measurement, Meter, Shot } from '../measurement';
import { boundOf, changesOf, type Changes } from './changes';
import { glimpseOf, type Glimpse } from './glimpse';
import type { FlickerResult } from './result';
import { show } from './show';
import { hiddenMains, sightingOf, type Sighting } from './sighting';

const MOST_FRAMES = 96;
/** Stored values above black. */
const DARKEST = 4;
const MOST_CLIPPED = 0.85;
/** A bound above this is no clean bill. */
const RESTLESS = 0.03;

const hertzOf = (all: readonly Mains[]): number[] => all.map(({ hertz }) => 2 * hertz);

/** Where there are no times, the sequence numbers tell of the frames that are missing. */
function beatIn(glimpses: readonly Glimpse[], fps: number | undefined): Beat {
  const rises = (key: 'timestamp' | 'sequence'): boolean =>
    glimpses.slice(1).every((glimpse, index) => glimpse[key] > glimpses[index][key]);
  const beat = beatOf(glimpses, fps);
  if (rises('timestamp') || !rises('sequence')) return beat;
  return { ...beat, numbers: glimpses.map(({ sequence }) => sequence - glimpses[0].sequence) };
}

function tracesOf(
  { rows }: Changes,
  { numbers }: Beat,
  { region }: LightScale,
): Pick<FlickerResult, 'rows' | 'history'> {
  const lit = rows.filter((values) => values !== undefined);
  return {
    rows: rows.map((values, row) => ({
      y: region.y + ((row + 0.5) * region.height) / PROFILE_ROWS,
      change: values?.at(-1) ?? null,
    })),
    history: lit[lit.length >> 1].map((change, index) => ({ frame: numbers[index], change })),
  };
}

function sightingFinding({ kind, depth, fitting }: Sighting, beat: Beat, { controls }: Circumstances): Finding {
  const seen = { kind, depth, fps: beat.period && 1 / beat.period.value, controls };
  if (kind === 'standing') return words.standingFinding(seen, fitting);
  if (fitting.length === 0) return words.otherPaceFinding(seen);
  return fitting.length === 1 ? words.mainsFinding(seen, fitting[0]) : words.eitherMainsFinding(seen);
}

class FlickerMeter implements Meter<FlickerResult> {
  private readonly glimpses: Glimpse[] = [];
  private scale!: LightScale;

  constructor(private readonly circumstances: Circumstances) {}

  add(shot: Shot): void {
    const light = lightRows(shot.raster, this.circumstances, true);
    this.scale = light;
    this.glimpses.push(glimpseOf(light, shot));
    if (this.glimpses.length > MOST_FRAMES) this.glimpses.shift();
  }

  read(): Measured<FlickerResult> {
    const { glimpses, scale, circumstances } = this;
    const changes = changesOf(glimpses);
    if (changes.clipped > MOST_CLIPPED) throw words.tooBright();
    if (!(scale.stepsBetween(0, changes.level) >= DARKEST)) throw words.tooDark();
    const beat = beatIn(glimpses, circumstances.fps);
    const seen = sightingOf(changes, beat);
    const fps = beat.period ? 1 / beat.period.value : null;
    const hidden = hertzOf(hiddenMains(beat));
    const candidates = hertzOf(seen?.fitting ?? []);
    const bound = boundOf(changes);
    const result: FlickerResult = {
      hertz: candidates.length === 1 && seen?.kind !== 'standing' ? candidates[0] : null,
      depth: seen?.depth ?? 0,
      depthBound: seen ? null : bound,
      kind: seen?.kind ?? 'none',
      candidates,
      hidden,
      fps,
      rowsApart: seen?.bands ? scale.region.height / seen.bands : null,
      cyclesPerFrame: seen ? Math.abs(seen.step) : null,
      ...tracesOf(changes, beat, scale),
    };
    if (seen) return { result, findings: [sightingFinding(seen, beat, circumstances)] };
    const findings = [
      ...(bound > RESTLESS ? [words.restlessFinding(bound)] : []),
      ...(fps === null || hidden.length > 0 ? [words.blindSpotFinding(hidden, fps)] : []),
    ];
    return { result, findings };
  }
}

export const measurement: Measurement<FlickerResult> = {
  frames: { fewest: 6, usual: 32 },
  // A camera's own filter for flicker works through its automatic exposure.
  fixed: [],
  wantsEveryFrame: true,
  start: (circumstances) => new FlickerMeter(circumstances),
  show,
};
