/** Tries a camera's modes one after another, and leaves it as it was found. */
import { cameraFindings } from '../../../core/diagnosis/camera/checks';
import { version } from '../../../package.json';
import { modeText } from '../../../core/diagnosis/stream/clues';
import { reportPage } from '../../../core/export/doctor-page';
import { modesToTry, type Scope } from '../../../core/diagnosis/doctor/plan';
import type { DoctorProgress, DoctorReport, Trial } from '../../../core/diagnosis/doctor/report';
import { mergedFindings, verdictOf } from '../../../core/diagnosis/doctor/verdict';
import { inOrder } from '../../../core/diagnosis/order';
import { notRestoredFinding } from '../../../core/diagnosis/reports/own-work';
import { attempt, Failure, failureOf, findingOf } from '../../../core/model/failure';
import type { Mode } from '../../../core/model/evidence';
import type { Camera } from '../../sources/camera/camera';
import { ExposureExperiment } from './experiment';
import { tryMode } from './trial';

/** A webcam may take 3 seconds over its first frame. */
const PATIENCE_SECONDS = 4;

export interface DoctorJob {
  readonly scope: Scope;
  readonly wantsPictures: boolean;
  /** Set the media pipeline for each mode. Without this, only the modes that it gives as it stands are tried. */
  readonly configure?: boolean;
  readonly stop: AbortSignal;
  onProgress(progress: DoctorProgress): void;
}

function plan(camera: Camera, { scope, configure }: DoctorJob): Mode[] {
  const { path } = camera.device.identity;
  const { formats, fedBy } = camera.modes();
  const possible = formats.filter(({ isUnsuited }) => !isUnsuited || configure || scope.format);
  const size = fedBy && !scope.width ? { width: fedBy.width, height: fedBy.height } : {};
  const modes = modesToTry(possible.length > 0 ? possible : formats, camera.info, { ...scope, ...size });
  if (modes.length > 0) return modes;
  throw new Failure('usage', `${path} offers no such mode`, `run "planescope info ${path}" for the list`);
}

/** Adds to `trials` as it goes, so that they outlast a camera that is unplugged. */
async function tryEach(camera: Camera, modes: readonly Mode[], job: DoctorJob, trials: Trial[]): Promise<void> {
  const { stop, wantsPictures, configure } = job;
  const tell = (doing: string): void => job.onProgress({ trials: [...trials], total: modes.length, doing });
  tell('Reading the controls');
  await camera.useControls((board) => board.list());
  const experiment = new ExposureExperiment(camera, stop, () => tell('Trying it again with a short exposure'));
  for (const mode of modes) {
    if (stop.aborted) return;
    tell(`Trying ${modeText(mode)}`);
    const trial = await experiment.settle(await tryMode(camera, { ...mode, configure }, stop, wantsPictures));
    if (!stop.aborted) trials.push(trial);
  }
}

export async function doctor(camera: Camera, job: DoctorJob): Promise<DoctorReport> {
  const modes = plan(camera, job);
  const { patienceSeconds, wantsBytes } = camera;
  const restoreMode = camera.rememberMode();
  const restorePipeline = job.configure ? camera.pipeline?.remember() : undefined;
  const trials: Trial[] = [];
  camera.patienceSeconds = PATIENCE_SECONDS;
  camera.wantsBytes = () => true;
  camera.triesLighterModes = false;
  const run = await attempt(() => tryEach(camera, modes, job, trials));
  camera.patienceSeconds = patienceSeconds;
  camera.wantsBytes = wantsBytes;
  camera.triesLighterModes = true;
  const restored = await attempt(() => {
    restorePipeline?.();
    restoreMode();
  });

  const evidence = camera.evidence();
  const ofCamera = cameraFindings({ ...evidence, mode: undefined });
  if ('problem' in run) {
    if (trials.length === 0) throw failureOf(run.problem);
    ofCamera.push(findingOf(run.problem));
  } else if ('problem' in restored && trials.some(({ frames }) => frames > 0)) {
    ofCamera.push(notRestoredFinding(restored.problem));
  }
  return {
    device: camera.device.identity,
    verdict: verdictOf(trials, modes.length, ofCamera),
    isComplete: trials.length === modes.length,
    modes: trials,
    findings: inOrder([...mergedFindings(trials), ...ofCamera]),
    controls: camera.knownControls,
    evidence,
  };
}

export function byline(): string {
  const time = new Date().toISOString().slice(0, 16).replace('T', ' ');
  return `Made by Planescope ${version} on ${time} UTC`;
}

export const reportFile = (report: DoctorReport, hasPictures: boolean): Uint8Array =>
  Buffer.from(reportPage(report, { hasPictures, byline: byline() }));
