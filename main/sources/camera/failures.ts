/** Says why a camera failed or is silent, from whatever evidence it has. */
import { fullBusFinding } from '../../../core/diagnosis/reports/full-bus';
import { pipelineFault, refusedStartFinding } from '../../../core/diagnosis/reports/pipelines';
import { refusalFinding, vanishedFinding } from '../../../core/diagnosis/reports/refusals';
import { silenceFinding } from '../../../core/diagnosis/reports/silence';
import { modeText } from '../../../core/diagnosis/stream/clues';
import type { Evidence, Silence } from '../../../core/model/evidence';
import { failureFrom, type Failure } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { SystemError } from '../../../native/ffi/kernel';
import type { Device } from '../../../native/v4l2/device';
import { explain } from '../../../native/v4l2/device-errors';
import { V4L2 } from '../../../native/v4l2/videodev';
import type { NodePipeline } from '../../pipeline/node-pipeline';
import type { EvidenceFile } from './evidence-file';
import { fittingModes } from './fitting-modes';

/** How drivers say that a pipeline will not do. */
const PIPELINE_REFUSALS = ['EPIPE', 'EINVAL', 'ENOLINK'];

/** What is asked of the camera. */
interface Failing {
  readonly device: Device;
  readonly pipeline: NodePipeline | undefined;
  readonly triesLighterModes: boolean;
  evidence(): Evidence;
  rememberMode(): () => void;
}

/** Some drivers start a pipeline without checking it. */
export function silenceFailure(camera: Failing, silence: Silence): Failure {
  const subject = silence.delivered === 0 ? camera.pipeline?.subject() : undefined;
  const fault = subject && pipelineFault(subject, `${camera.device.path} started, but no frame came.`);
  return failureFrom(
    'no-frames',
    fault ? { ...fault, confidence: 'likely' } : silenceFinding(silence, camera.evidence()),
  );
}

function fullBus(camera: Failing, file: EvidenceFile, refusal: SystemError): Finding {
  file.noteBus();
  const evidence = camera.evidence();
  if (!camera.triesLighterModes || !evidence.mode) return fullBusFinding(refusal, evidence);
  const restore = camera.rememberMode();
  try {
    return fullBusFinding(refusal, evidence, fittingModes(camera.device, evidence.mode));
  } finally {
    restore();
  }
}

/** Any other error than a system call's is given back as it is. */
export function explained(camera: Failing, file: EvidenceFile, error: unknown): unknown {
  if (!(error instanceof SystemError)) return error;
  const { kernel, path, caps, identity } = camera.device;
  const isStart = error.call === 'VIDIOC_STREAMON';
  if (isStart && error.errno === 'ENOSPC') return failureFrom('device-error', fullBus(camera, file, error));
  if (isStart && PIPELINE_REFUSALS.includes(error.errno) && camera.pipeline)
    return failureFrom('device-error', refusedStartFinding(camera.pipeline.subject(), path, error));
  const evidence = camera.evidence();
  if (error.errno === 'ENODEV' && file.isUsb)
    return failureFrom('unplugged', vanishedFinding(evidence, file.isPortTakenAgain()));
  const found = refusalFinding(error, evidence);
  if (found) return failureFrom('device-error', found);
  const format = evidence.mode && modeText(evidence.mode);
  return explain(error, { kernel, path, identity, format, usesMediaController: (caps & V4L2.CAP_IO_MC) !== 0 });
}
