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
import { frames, type Shown } from './frames.svelte';
import { readings } from './readings.svelte';
import { source } from './source.svelte';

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
}

/** What cannot be decoded is never faked: its bytes are shown for what they are. */
function bytesPicture({ frame: { data } }: Shown, { width }: Reading): Picture {
  const across =
    width > 0 && data.length / width <= 4 * width && data.length >= 16 * width
      ? width
      : 16 * Math.ceil(Math.sqrt(data.length + 1) / 12);
  return {
    data,
    planeSizes: [data.length],
    reading: { format: 'GREY', width: across, height: Math.max(1, Math.ceil(data.length / across)) },
  };
}

function rasterFor(shown: Shown, reading: Reading, pinned?: Picture): Pick<Pane, 'raster' | 'problem' | 'isBytes'> {
  try {
    if (pinned) return { raster: rasterOf({ ...pinned, reading }) };
    if (!codecNameOf(reading)) return { raster: rasterOf(rawPicture(shown.frame, reading)) };
    if (shown.problem) return { raster: rasterOf(bytesPicture(shown, reading)), problem: shown.problem, isBytes: true };
    if (!shown.decoded || reading.format !== readings.of(shown.claim).format)
      throw new Failure(
        'unsupported',
        `${reading.format} has not been decoded`,
        'only the main reading can be a compressed format',
      );
    return { raster: rasterOf(decodedPicture(shown.decoded, reading)) };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

const COLOR_KEYS = ['format', 'colorspace', 'xferFunc', 'ycbcrEnc', 'quantization', 'hsvEnc', 'bayerOrder', 'toSrgb'];

function paneFor(shown: Shown, comparison: number, reading: Reading, own: ReadingChanges): Pane {
  const { pinned } = readings.comparisons[comparison] ?? {};
  const found = rasterFor(shown, reading, pinned?.picture);
  const seen = found.isBytes ? reading : (found.raster?.reading ?? reading);
  const rest =
    comparison < 0 ? [] : flagsOf(Object.fromEntries(Object.entries(own).filter(([key]) => !COLOR_KEYS.includes(key))));
  const parts = [
    typedName(reading.format),
    found.isBytes ? 'bytes as grey' : encodingText(seen),
    reading.toSrgb && colorspaceText(seen),
    rest.join(' '),
  ];
  const isUsers = Object.keys({ ...readings.changes, ...own }).length > 0;
  const origin = pinned?.name ?? (isUsers ? 'your choice' : source.info?.device ? "driver's claim" : "source's claim");
  return { comparison, reading, label: parts.filter(Boolean).join(' · '), origin, ...found };
}

export function panesOf(shown: Shown | undefined): Pane[] {
  if (!shown) return [];
  const main = readings.of(shown.claim);
  const others = readings.comparisons.map(({ changes, pinned }, index) => ({
    index,
    changes,
    reading: amend(pinned?.picture.reading ?? main, changes),
  }));
  const all = [...(readings.showsOwn ? [{ index: -1, changes: {}, reading: main }] : []), ...others];
  // A difference of primaries or transfer shows only once both are brought to the screen's.
  const toSrgb = all.some(({ reading }) => colorspaceText(reading) !== colorspaceText(all[0].reading));
  return all.map(({ index, changes, reading }) =>
    paneFor(shown, index, toSrgb ? { ...reading, toSrgb } : reading, changes),
  );
}

/** What the panels look at. */
class Inspected {
  readonly panes = $derived(panesOf(frames.steady));
  readonly main = $derived(frames.steady && paneFor(frames.steady, -1, readings.of(frames.steady.claim), {}));

  /** The main picture, for actions that cannot do without one. */
  need(): { shown: Shown; raster: Raster } {
    const [shown, raster, problem] = [frames.steady, this.main?.raster, this.main?.problem];
    if (shown && raster && !problem) return { shown, raster };
    throw problem
      ? failureOf(problem)
      : new Failure('unsupported', 'There is no picture yet', 'open a camera or a file');
  }
}

export const inspected = new Inspected();
