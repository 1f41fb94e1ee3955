/** Photon transfer from a camera, whose exposure is swept and then put back. */
import { noExposureControl, unsteadyLight } from '../../core/diagnosis/measuring/transfer';
import { stepOf, type Plane } from '../../core/measure/planes/plane';
import { checkRegion } from '../../core/measure/run';
import type { MeasuredSource } from '../../core/measure/saved';
import { soundShot } from '../../core/measure/sound-shot';
import { levelOf, transferPlane, type Level } from '../../core/measure/transfer/level';
import { MOST_PATCHINESS } from '../../core/measure/transfer/measurement';
import type { Transfer } from '../../core/measure/transfer/result';
import { sweepLevels, USUAL_EXPOSURES } from '../../core/measure/transfer/sweep';
import { fitLevels } from '../../core/measure/transfer/undarkened';
import { attempt, Failure } from '../../core/model/failure';
import type { Control } from '../../core/model/source';
import { ControlId, ExposureMode, storedValues } from '../../core/model/standard-controls';
import type { Camera } from '../sources/camera/camera';
import { walkFrames } from '../sources/walk';
import { circumstancesOf, type MeasureJob } from './measure-source';

/** A sensor's own, in lines. */
const SENSOR_EXPOSURE = 0x980911;
const MANUAL = new Map<number, number>([
  [ControlId.autoExposure, ExposureMode.manual],
  [ControlId.autoGain, 0],
]);
/** Each exposure has a stream of its own, so no older frame waits in the queue. The first few are left out. */
const FRAMES = { first: 3, last: 12 };

export interface SweepJob extends MeasureJob {
  /** `total` is an estimate. */
  onProgress?(done: number, total: number): void;
}

function exposureControl(controls: readonly Control[]): Control {
  const works = ({ problem, flags }: Control): boolean => !problem && !flags.includes('read-only');
  const [found] = [ControlId.exposureTime, SENSOR_EXPOSURE].flatMap((id) =>
    controls.filter((control) => control.id === id && works(control)),
  );
  if (found) return found;
  throw noExposureControl();
}

export async function sweepTransfer(camera: Camera, job: SweepJob): Promise<MeasuredSource<Transfer>> {
  const { changes, stop } = job;
  const circumstances = await circumstancesOf(camera, job);
  const controls = camera.knownControls;
  let plane!: Plane;
  let step = Infinity;
  let exposures = 0;

  async function nextPair(): Promise<Float32Array[]> {
    const pair: Float32Array[] = [];
    for await (const item of walkFrames(camera, { range: FRAMES, changes, decodes: true, stop })) {
      const raster = item.frame && soundShot(item)?.raster;
      if (!raster) continue;
      checkRegion(raster, circumstances);
      plane ??= transferPlane(raster, circumstances);
      const values = plane.read(raster).slice();
      if (values.some((value) => value !== values[0])) step = Math.min(step, stepOf(raster, plane, values));
      if (pair.push(values) === 2) return pair;
    }
    if (stop.aborted)
      throw new Failure('cancelled', 'The sweep was stopped, and the exposure put back', 'run it again');
    throw new Failure('no-frames', 'Fewer than two undamaged frames came', 'run "planescope check" on the camera');
  }

  // This refuses processed frames before any control is touched.
  await nextPair();
  const { name, min, max, step: stride, id } = exposureControl(controls);
  async function expose(exposure: number): Promise<Level> {
    job.onProgress?.(exposures, Math.max(USUAL_EXPOSURES, exposures + 1));
    exposures++;
    await camera.useControls((board) => board.assign([[name, String(exposure)]]));
    const [first, second] = await nextPair();
    const level = levelOf(plane, first, second);
    // Saturated frames have too little noise to judge by.
    if (level.patchiness > MOST_PATCHINESS && level.variance > step ** 2) throw unsteadyLight();
    return level;
  }

  const automatic = controls.filter((control) => MANUAL.has(control.id) && !control.problem);
  const before = storedValues(controls.filter((control) => control.id === id || automatic.includes(control)));
  const manual = automatic.map((control) => [control.name, String(MANUAL.get(control.id))] as const);
  try {
    await camera.useControls((board) => board.assign(manual));
    const levels = await sweepLevels({ min: Number(min), max: Number(max), step: Number(stride) || 1 }, expose);
    return { ...fitLevels(plane, step, levels), frames: 2 * levels.length };
  } finally {
    await attempt(() => camera.useControls((board) => board.apply(before)));
  }
}
