import { statSync } from 'node:fs';
import { attempt, Failure, findingOf } from '../../core/failure';
import type { Finding } from '../../core/finding';
import { counted } from '../../core/numbers';
import { captureBatch, type Batch } from '../checking/capture-first';
import { Examination } from '../checking/examination';
import { evidenceOf } from '../checking/stream-watch';
import type { FrameRange } from '../frames';
import type { Camera } from '../sources/camera';
import { heldFrames } from '../sources/held-frames';
import { isCamera, isCameraPath } from '../sources/open';
import { rangeOf, type Flags } from './options';
import { findingJson, findingText, print, printJson, progress } from './terminal';
import { withSource, type Opened } from './with-source';

const CAMERA_FRAMES = 30;
const NEVER = new AbortController().signal;

interface Checked {
  readonly frames: number;
  readonly findings: readonly Finding[];
  /** What stopped the camera. */
  readonly failure?: Failure;
}

const onFrame = (frames: number): void => progress(() => `${counted(frames, 'frame')} checked`);

async function checkFile({ source, request, changes, stop }: Opened, range: FrameRange): Promise<Checked> {
  const isOneFrame = !source.isLive && source.info.isHeaderless && source.count().frames <= 2 && !changes.frameBytes;
  const wholeBytes = isOneFrame ? statSync(request.paths[0]).size - (changes.skip ?? 0) : undefined;
  const examination = new Examination(source, changes);
  await examination.look(source, { range, stop, wholeBytes, onFrame });
  return { frames: examination.frames, findings: examination.findings(evidenceOf(source)) };
}

async function checkCamera(camera: Camera, { changes, stop }: Opened, { first, last }: FrameRange): Promise<Checked> {
  const examination = new Examination(camera, changes);
  let taken = 0;
  let failure: Batch['failure'];
  while (taken <= last && !failure && !stop.aborted) {
    const batch = await captureBatch(camera, stop, ({ length }) => {
      progress(() => `${counted(taken + length, 'frame')} captured`);
      return taken + length > last;
    });
    const { deliveries } = batch;
    const range = { first: Math.max(0, first - taken), last: Infinity };
    // Ctrl-C ends the capture, and what was captured is still judged.
    if (range.first < deliveries.length)
      await examination.look(heldFrames(deliveries, camera.info), { range, stop: NEVER, offset: taken, onFrame });
    taken += deliveries.length;
    failure = batch.failure;
  }
  if (failure && !(failure.error instanceof Failure)) throw failure.error;
  // Not before, since a control that hangs holds up the start of a stream.
  if (!failure) await attempt(() => camera.useControls((board) => board.list()));
  const findings = examination.findings(camera.evidence());
  return { frames: examination.frames, findings, failure: failure?.error as Failure | undefined };
}

function report({ frames, findings, failure }: Checked, flags: Flags): void {
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
  if (flags.json) {
    const all = failure ? [findingOf(failure.problem), ...findings] : findings;
    return void printJson({ frames, findings: all.map(findingJson) });
  }
  for (const found of findings) print(findingText(found));
  const faults = findings.filter(({ severity }) => severity !== 'note').length;
  const outcome = faults > 0 ? counted(faults, 'problem') : 'nothing wrong';
  if (!failure) print(`Checked ${counted(frames, 'frame')}: ${outcome} found.`);
}

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  let checked: Checked | undefined;
  const work = async (opened: Opened): Promise<void> => {
    const { source } = opened;
    checked = isCamera(source)
      ? await checkCamera(source, opened, rangeOf(flags, { first: 0, last: CAMERA_FRAMES - 1 }))
      : await checkFile(opened, rangeOf(flags, { first: 0, last: Infinity }));
  };
  try {
    await withSource(path, { ...flags, partial: 'yes' }, work, true);
  } catch (error) {
    const isOfCamera = error instanceof Failure && !error.isMisuse && path !== undefined && isCameraPath(path);
    if (!isOfCamera) throw error;
    checked = { frames: 0, findings: [], failure: error };
  }
  if (checked) report(checked, flags);
  if (checked?.failure) throw checked.failure;
}
