/** Tries one mode of a camera for a moment. */
import { damagedCount } from '../../../core/analysis/stream-tally';
import { rasterOf } from '../../../core/decode/raster';
import { cameraFindings } from '../../../core/diagnosis/camera/checks';
import { isStartUpHiccup } from '../../../core/diagnosis/stream/damage';
import { usualInterval } from '../../../core/diagnosis/stream/slow-rate';
import type { Trial } from '../../../core/diagnosis/doctor/report';
import { outcomeOf } from '../../../core/diagnosis/doctor/verdict';
import { thumbnailPng } from '../../../core/export/images';
import { attempt, Failure, findingOf } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import type { Mode } from '../../../core/model/evidence';
import { sizeText, type ModeRequest } from '../../../core/model/source';
import { captureBatch, type Batch } from '../capture-first';
import { Examination } from '../examination';
import { onePicture } from '../../sources/walk';
import type { Camera } from '../../sources/camera/camera';
import { heldFrames } from '../../sources/held-frames';
import type { Delivery } from '../../sources/source';

const USUAL_MILLISECONDS = 1300;
const LONGEST_MILLISECONDS = 6000;
/** Fewer give no rate to judge. */
const FEWEST_FRAMES = 7;
/** No other mode would fare any better. */
const FATAL = ['unplugged', 'disconnected', 'busy', 'forbidden', 'internal'];

function timedLimit(): (deliveries: readonly Delivery[]) => boolean {
  let start: number | undefined;
  return ({ length }) => {
    start ??= performance.now();
    const elapsed = performance.now() - start;
    return elapsed >= (length >= FEWEST_FRAMES ? USUAL_MILLISECONDS : LONGEST_MILLISECONDS);
  };
}

type Request = Mode & Pick<ModeRequest, 'configure'>;

async function capture(camera: Camera, mode: Request, stop: AbortSignal): Promise<Batch> {
  try {
    camera.preferredFps = undefined;
    camera.setMode(mode);
  } catch (error) {
    return { deliveries: [], failure: { error } };
  }
  return captureBatch(camera, stop, timedLimit());
}

function findingsOfFailure({ failure }: Batch): Finding[] {
  if (!failure) return [];
  const { error } = failure;
  if (!(error instanceof Failure) || FATAL.includes(error.problem.code)) throw error;
  return [findingOf(error.problem)];
}

async function pictureOf(
  camera: Camera,
  deliveries: readonly Delivery[],
  stop: AbortSignal,
): Promise<string | undefined> {
  const drawn = await attempt(async () => {
    const { picture } = await onePicture(heldFrames(deliveries, camera.info), deliveries.length - 1, {}, stop);
    return Buffer.from(await thumbnailPng(rasterOf(picture))).toString('base64');
  });
  return 'value' in drawn ? drawn.value : undefined;
}

export async function tryMode(camera: Camera, mode: Request, stop: AbortSignal, wantsPicture = false): Promise<Trial> {
  const batch = await capture(camera, mode, stop);
  const { deliveries } = batch;
  const stopped = findingsOfFailure(batch);
  const examination = new Examination(camera, {}, true);
  const hasFrames = deliveries.length > 0;
  if (hasFrames)
    await examination.look(heldFrames(deliveries, camera.info), { range: { first: 0, last: Infinity }, stop });

  const { tally } = examination.watch;
  const facts = tally.facts();
  const evidence = camera.evidence();
  const ofFrames = hasFrames ? examination.findings(evidence) : [];
  const ofCamera = cameraFindings(evidence).map(({ code }) => code);
  const findings = [...stopped, ...ofFrames.filter(({ code }) => !ofCamera.includes(code))];
  const interval = usualInterval(tally.timing.beats.slice(1).map((beat) => beat.interval));
  const damaged = isStartUpHiccup(facts, evidence) ? 0 : damagedCount(facts) + facts.missed.queued;
  const { claim, fps } = camera.info;
  const isGranted = claim.format === mode.format && sizeText(claim) === sizeText(mode);
  return {
    fourcc: mode.format,
    width: mode.width,
    height: mode.height,
    fps: mode.fps ?? (isGranted ? fps : undefined) ?? null,
    measuredFps: Number((interval ? 1000 / interval : tally.timing.pace().fps).toFixed(2)),
    frames: deliveries.length,
    damaged: Math.max(damaged, examination.lostReferences),
    ...outcomeOf(findings),
    alternate: (hasFrames && evidence.usb?.active?.setting) || undefined,
    findings,
    picture: wantsPicture && hasFrames ? await pictureOf(camera, deliveries, stop) : undefined,
  };
}
