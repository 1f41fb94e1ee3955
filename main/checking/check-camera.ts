import { attempt, Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { counted } from '../../core/common/numbers';
import type { ReadingChanges } from '../../core/model/reading';
import type { FrameRange } from '../sources/walk';
import type { Camera } from '../sources/camera/camera';
import { heldFrames } from '../sources/held-frames';
import { captureBatch, type Batch } from './capture-first';
import { Examination } from './examination';

const SETTLING_FRAMES = 60;
const NEVER = new AbortController().signal;

export interface Checked {
  readonly frames: number;
  readonly findings: readonly Finding[];
  /** What stopped the camera. */
  readonly failure?: Failure;
}

export interface CameraCheck {
  readonly range: FrameRange;
  readonly changes: ReadingChanges;
  /** Ends the capture. What was captured is still judged. */
  readonly stop: AbortSignal;
  onProgress?(text: () => string): void;
}

/** Captures first and analyses afterwards, in as many rounds as memory needs. */
export async function checkCamera(camera: Camera, { range, changes, stop, onProgress }: CameraCheck): Promise<Checked> {
  const examination = new Examination(camera, changes);
  const onFrame = (frames: number): void => onProgress?.(() => `${counted(frames, 'frame')} checked`);
  let taken = 0;
  let failure: Batch['failure'];
  while (taken <= range.last && !failure && !stop.aborted) {
    const batch = await captureBatch(camera, stop, ({ length }) => {
      onProgress?.(() => `${counted(taken + length, 'frame')} captured`);
      return taken + length > range.last;
    });
    const { deliveries } = batch;
    const first = Math.max(0, range.first - taken);
    // A camera's first pictures are often black or burnt out, while its exposure settles.
    const settling = Math.min(SETTLING_FRAMES, Math.floor(0.75 * (deliveries.length - first)));
    const look = { range: { first, last: Infinity }, stop: NEVER, offset: taken, settling, onFrame };
    if (first < deliveries.length) await examination.look(heldFrames(deliveries, camera.info), look);
    taken += deliveries.length;
    failure = batch.failure;
  }
  const error = failure?.error;
  if (error !== undefined && !(error instanceof Failure)) throw error;
  // Not before, since a control that hangs holds up the start of a stream.
  if (!error) await attempt(() => camera.useControls((board) => board.list()));
  return { frames: examination.frames, findings: examination.findings(camera.evidence()), failure: error };
}
