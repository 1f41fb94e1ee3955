import { factsOf } from '../../../core/diagnosis/doctor/facts';
import {
  TRIAL_COLUMNS,
  trialCells,
  type DoctorProgress,
  type DoctorReport,
} from '../../../core/diagnosis/doctor/report';
import { Failure, failureOf } from '../../../core/model/failure';
import { addressOf } from '../../../native/ffi/kernel';
import { listDevices } from '../../../native/v4l2/discovery';
import { doctor, reportFile } from '../../checking/doctor/doctor';
import { checkWritable, saveBytes, STANDARD_OUTPUT } from '../../storage/sink';
import { kernelFor } from '../../sources/kernel-for';
import { isCameraPath, openCamera } from '../../sources/open';
import type { CommandDefinition } from '../command';
import { requestOf, type Flags } from '../options';
import { endProgress, findingJson, findingText, print, printJson, say, step, table } from '../terminal';

const INTERRUPTED = 130;

async function chosenCamera(named = ''): Promise<string> {
  const { kernel, path: own } = await kernelFor(named);
  if (own) return named;
  const nodes = listDevices(kernel);
  const [first, ...others] = nodes.filter(({ kind }) => kind === 'capture').map(({ path }) => addressOf(kernel, path));
  if (others.length > 0) say(`Trying ${first}, the first camera. The others are ${others.join(', ')}.`);
  if (first) return first;
  const refused = nodes.find(({ kind }) => kind === 'unavailable')?.problem;
  if (refused) throw failureOf(refused);
  throw new Failure(
    'not-found',
    'There is no camera',
    'plug one in, or see a diagnosis with "planescope check virtual:dim-light"',
  );
}

/** Every signal is caught, so that an impatient second Ctrl-C cannot leave the camera's settings changed. */
function stopSignal(): AbortSignal {
  const stopper = new AbortController();
  const stop = (): void => {
    say("Stopping, and putting the camera's settings back.");
    stopper.abort();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  return stopper.signal;
}

function showProgress({ trials, total, doing }: DoctorProgress): void {
  step(`[${trials.length + 1}/${total}] ${doing}`);
}

function reportText(report: DoctorReport): string {
  const modes = report.modes.length > 0 ? [table([TRIAL_COLUMNS, ...report.modes.map(trialCells)])] : [];
  return [table(factsOf(report)), ...report.findings.map(findingText), ...modes, report.verdict].join('\n\n');
}

function reportJson({ device, verdict, isComplete, modes, findings }: DoctorReport): object {
  const rows = modes.map((trial) => ({ ...trial, findings: trial.findings.map(findingJson), picture: undefined }));
  return { device, verdict, complete: isComplete, modes: rows, findings: findings.map(findingJson) };
}

async function run(named: string | undefined, flags: Flags): Promise<void> {
  const { output } = flags;
  const wantsPictures = !!flags.pictures;
  const overwrite = { force: !!flags.force };
  if (wantsPictures && !output) throw new Failure('usage', '--pictures is for the report', 'add -o report.html');
  if (named !== undefined && !isCameraPath(named))
    throw new Failure(
      'not-a-camera',
      `${named} is not a camera`,
      'name one from "planescope devices", or use "planescope check" on a file',
    );
  if (output) checkWritable(output, overwrite);
  const { changes, mode } = requestOf([], flags);
  const scope = {
    format: changes.format,
    width: changes.width,
    height: changes.height,
    fps: mode?.fps,
    allRates: !!flags.allRates,
  };

  const camera = await openCamera(await chosenCamera(named));
  const stop = stopSignal();
  const job = { scope, wantsPictures, configure: !!flags.configure, stop, onProgress: showProgress };
  const report = await doctor(camera, job).finally(() => {
    endProgress();
    camera.close();
  });
  if (output !== STANDARD_OUTPUT && flags.json) printJson(reportJson(report));
  else if (output !== STANDARD_OUTPUT) print(reportText(report));
  if (output) await saveBytes(output, reportFile(report, wantsPictures), overwrite);
  if (output && output !== STANDARD_OUTPUT)
    say(`Saved the report as ${output}, with ${wantsPictures ? '' : 'no '}pictures.`);
  if (stop.aborted) process.exitCode = INTERRUPTED;
  else if (report.findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
}

export const command: CommandDefinition = {
  manual: {
    usage: 'doctor [DEVICE]',
    does: '[Tries every format and size](webcams.md#the-doctor), and says what works and why the rest does not.',
    json: '`{verdict, modes: [{fourcc, width, height, fps, measuredFps, frames, damaged, outcome}], findings}`',
  },
  define(command) {
    command
      .argument('[device]', 'a camera; by default the first')
      .option('-o, --output <file>', 'save the report as one HTML file')
      .option('--pictures', 'put a small picture of each mode in the report')
      .option('--all-rates', "try every rate, not only each size's fastest")
      .option('--format <name>', 'try only this format')
      .option('--size <WxH>', 'try only this size')
      .option('--fps <rate>', 'try only this rate')
      .option('--configure', 'set the media pipeline for each mode, and put it back afterwards')
      .option('--force', 'overwrite an existing file')
      .action(run);
  },
};
