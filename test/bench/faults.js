/** How often `check` finds a fault that was planted in a real picture, and how often it invents one. */
import { pictureFindings } from '../../core/diagnosis/picture/checks';
import { runFindings } from '../../core/diagnosis/run/checks';
import { timedProfile } from '../../core/diagnosis/run/subject';
import { plantedFaults } from '../support/diagnosis-faults';
import { soundFrames } from '../support/diagnosis-sound';
import { HELD_OUT_PICTURES, scene, TUNING_PICTURES } from '../support/diagnosis-trials';
import { rasterFrom } from '../support/samples';
import { heading, row, skippingContext as context } from './report';

/** Seeds below 200 were used in tuning. */
const SEED = Number(process.env.SEED ?? 200);
const PHOTOGRAPHS = [...TUNING_PICTURES, ...HELD_OUT_PICTURES].filter((name) => !name.startsWith('blocks'));

function findingsOf(frames, reading) {
  const rasters = frames.map((data) => rasterFrom(data, reading));
  const profiles = rasters.flatMap((raster) => timedProfile(raster, 0) ?? []);
  return [...pictureFindings(rasters[0], false), ...runFindings({ frames: frames.length, repeats: 0, profiles })];
}

const outcomes = new Map();
function count(what, isSo, details) {
  outcomes.set(what, [...(outcomes.get(what) ?? []), isSo]);
  if (process.env.SHOW_MISSES && details) console.error(what, JSON.stringify(details));
}

for (const [index, name] of PHOTOGRAPHS.entries()) {
  const image = scene(name, context);
  for (const { fault, reading, frames, isFound, truth } of plantedFaults(image, SEED + index)) {
    const isRight = isFound(findingsOf(frames, reading));
    count(`${fault}: found`, isRight, !isRight && [name, reading, truth]);
  }
  for (const { kind, reading, data } of soundFrames(image, SEED + index)) {
    const findings = findingsOf([data], reading);
    for (const severity of ['warning', 'error']) {
      const found = findings.find((each) => each.severity === severity);
      count(`sound frames: ${severity}`, !!found, found && [name, kind, reading, found.message]);
    }
  }
}

heading('Faults', 'trial', 'frames');
for (const [what, all] of outcomes) row(what, `${all.filter(Boolean).length} of ${all.length}`);
