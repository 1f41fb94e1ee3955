/** The pictures that a frame gives under the user's readings. */
import { amend } from '../../core/model/amend';
import { codecNameOf } from '../../core/codecs/registry';
import { decodedPicture, rawPicture, type Picture } from '../../core/decode/picture';
import { rasterOf, type Raster } from '../../core/decode/raster';
import { colorspaceText, encodingText } from '../../core/model/describe';
import { Failure, failureOf, problemOf, type Problem } from '../../core/model/failure';
import { typedName } from '../../core/formats/names';
import type { Reading, ReadingChanges } from '../../core/model/reading';
import { flagsOf } from '../../core/model/reading-flags';
import type { Frames } from './frames.svelte';
import type { Shown } from './shown';
import type { Readings } from './readings.svelte';
import type { Source } from './source.svelte';
import type { Stretch } from './stretch.svelte';

export interface Pane {
  /** Its place among the comparisons; -1 for the main reading. */
  readonly comparison: number;
  readonly reading: Reading;
  readonly label: string;
  /** Who chose the reading, or where the picture is from. */
  readonly origin: string;
  readonly raster?: Raster;
  readonly problem?: Problem;
  /** The raster is only the frame's bytes as grey. */
  readonly isBytes?: boolean;
  /** The raster is a preview, this many times smaller than the frame. */
  readonly shrink?: number;
}

/** What cannot be decoded is never faked: its bytes are shown for what they are. */
function bytesPicture({ frame: { data } }: Shown, { width }: Reading): Picture {
  const rows = data.length / width;
  const suitsWidth = width > 0 && rows >= 16 && rows <= 4 * width;
  const across = suitsWidth ? width : 16 * Math.ceil(Math.sqrt(data.length + 1) / 12);
  const height = Math.max(1, Math.ceil(data.length / across));
  return { data, planeSizes: [data.length], reading: { format: 'GREY', width: across, height } };
}

type Found = Pick<Pane, 'raster' | 'problem' | 'isBytes' | 'shrink'>;

/** `main` is the reading by which the frame was decoded. */
function rasterFor(shown: Shown, reading: Reading, main: Reading, pinned?: Picture): Found {
  try {
    if (pinned) return { raster: rasterOf({ ...pinned, reading }) };
    if (!codecNameOf(reading)) return { raster: rasterOf(rawPicture(shown.frame, reading)) };
    if (shown.problem) return { raster: rasterOf(bytesPicture(shown, reading)), problem: shown.problem, isBytes: true };
    const decoded = shown.decoded ?? shown.preview;
    if (!decoded || reading.format !== main.format)
      throw new Failure(
        'unsupported',
        `${reading.format} has not been decoded`,
        'only the main reading can be a compressed format',
      );
    return {
      raster: rasterOf(decodedPicture(decoded, reading)),
      shrink: shown.decoded ? undefined : shown.preview?.shrink,
    };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

const COLOR_KEYS = ['format', 'colorspace', 'xferFunc', 'ycbcrEnc', 'quantization', 'hsvEnc', 'bayerOrder', 'toSrgb'];
const MAIN = -1;

function labelOf(reading: Reading, { raster, isBytes }: Found, own: ReadingChanges): string {
  const seen = isBytes ? reading : (raster?.reading ?? reading);
  const unsaid = Object.entries(own).filter(([key]) => !COLOR_KEYS.includes(key));
  const parts = [
    typedName(reading.format),
    isBytes ? 'bytes as grey' : encodingText(seen),
    reading.toSrgb && colorspaceText(seen),
    flagsOf(Object.fromEntries(unsaid)).join(' '),
  ];
  return parts.filter(Boolean).join(' · ');
}

/** What the panels look at. */
export class Inspected {
  readonly panes = $derived.by(() => this.panesOf(this.frames.steady));
  /** Of the frame on the stage, which may be newer, and only a preview. */
  readonly staged = $derived.by(() => this.panesOf(this.frames.shown));
  readonly main = $derived.by(() => {
    const { steady } = this.frames;
    return steady && this.paneFor(steady, MAIN, this.readings.of(steady.claim));
  });

  constructor(
    private readonly source: Source,
    private readonly readings: Readings,
    private readonly frames: Frames,
    private readonly stretch: Stretch,
  ) {}

  panesOf(shown: Shown | undefined): Pane[] {
    if (!shown) return [];
    const { comparisons, showsOwn } = this.readings;
    const main = this.readings.of(shown.claim);
    const others = comparisons.map(({ changes, pinned }, index) => ({
      index,
      reading: amend(pinned?.picture.reading ?? main, changes),
    }));
    const all = showsOwn ? [{ index: MAIN, reading: main }, ...others] : others;
    // A difference of primaries or transfer shows only once both are brought to the screen's.
    const toSrgb = all.some(({ reading }) => colorspaceText(reading) !== colorspaceText(all[0].reading));
    return all.map(({ index, reading }) => this.paneFor(shown, index, toSrgb ? { ...reading, toSrgb } : reading));
  }

  /** The main picture, for actions that cannot do without one. */
  need(): { shown: Shown; raster: Raster } {
    const shown = this.frames.steady;
    const { raster, problem } = this.main ?? {};
    if (problem) throw failureOf(problem);
    if (!shown || !raster) throw new Failure('unsupported', 'There is no picture yet', 'open a camera or a file');
    return { shown, raster };
  }

  private paneFor(shown: Shown, comparison: number, reading: Reading): Pane {
    const { readings, source } = this;
    const { pinned, changes = {} } = comparison === MAIN ? {} : readings.comparisons[comparison];
    const found = rasterFor(
      shown,
      pinned ? reading : this.stretch.applyTo(reading),
      readings.of(shown.claim),
      pinned?.picture,
    );
    const isUsers = Object.keys({ ...readings.changes, ...changes }).length > 0;
    const claimant = source.info?.device ? 'from the driver' : 'from the source';
    const origin = pinned?.name ?? (isUsers ? 'your choice' : claimant);
    return { comparison, reading, label: labelOf(reading, found, changes), origin, ...found };
  }
}
