import { factsOf } from '../../../core/diagnosis/doctor/facts';
import type { Scope } from '../../../core/diagnosis/doctor/plan';
import {
  TRIAL_COLUMNS,
  trialCells,
  type DoctorProgress,
  type DoctorReport,
} from '../../../core/diagnosis/doctor/report';
import { systemFacts } from '../../../core/diagnosis/system/report';
import { systemPage } from '../../../core/export/doctor-page';
import { attempt, Failure, failureOf, unwrap } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { addressOf } from '../../../native/ffi/kernel';
import { listDevices } from '../../../native/v4l2/discovery';
import { byline, doctor, reportFile } from '../../checking/doctor/doctor';
import { examineSystem } from '../../checking/doctor/system/examine';
import { checkWritable, saveBytes, STANDARD_OUTPUT } from '../../storage/sink';
import { kernelFor } from '../../sources/kernel-for';
import { isCameraPath, openCamera } from '../../sources/open';
import type { CommandDefinition } from '../command';
import { windowFacts } from '../electron';
import { requestOf, type Flags } from '../options';
import { endProgress, findingJson, findingText, print, printJson, say, step, table } from '../terminal';

const INTERRUPTED = 130;

/** Undefined if this computer has no camera that can be opened. */
async function chosenCamera(named = ''): Promise<string | undefined> {
  const reached = await attempt(() => kernelFor(named));
  if ('problem' in reached && !named) return undefined;
  const { kernel, path: own } = unwrap(reached);
  if (own) return named;
  const nodes = listDevices(kernel);
  const [first, ...others] = nodes.filter(({ kind }) => kind === 'capture').map(({ path }) => addressOf(kernel, path));
  if (others.length > 0) say(`Trying ${first}, the first camera. The others are ${others.join(', ')}.`);
  if (first || !named) return first;
  const refused = nodes.find(({ kind }) => kind === 'unavailable')?.problem;
  if (refused) throw failureOf(refused);
  throw new Failure('not-found', `${named} has no camera`, `run "planescope devices ${named}" for its nodes`);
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

interface Shown {
  readonly text: string;
  readonly json: object;
  readonly page: () => Uint8Array;
  readonly findings: readonly Finding[];
}

async function show({ text, json, page, findings }: Shown, { output, json: wantsJson, force }: Flags): Promise<void> {
  if (output !== STANDARD_OUTPUT && wantsJson) printJson(json);
  else if (output !== STANDARD_OUTPUT) print(text);
  if (output) await saveBytes(output, page(), { force: !!force });
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
}

const isSavedAsFile = ({ output }: Flags): boolean => !!output && output !== STANDARD_OUTPUT;

async function examineComputer(flags: Flags): Promise<void> {
  const report = await examineSystem(windowFacts());
  const { system, findings, verdict } = report;
  const tables = systemFacts(system).map(
    ([heading, facts]) => `${heading}\n${table(facts.map((fact) => ['', ...fact]))}`,
  );
  const text = [...tables, ...findings.map(findingText), verdict].join('\n\n');
  const json = { verdict, complete: true, modes: [], findings: findings.map(findingJson), system };
  await show({ text, json, page: () => Buffer.from(systemPage(report, byline())), findings }, flags);
  if (isSavedAsFile(flags)) say(`Saved the report as ${flags.output}.`);
}

async function examineCamera(path: string, scope: Scope, flags: Flags): Promise<void> {
  const wantsPictures = !!flags.pictures;
  const camera = await openCamera(path);
  const stop = stopSignal();
  const job = { scope, wantsPictures, configure: !!flags.configure, stop, onProgress: showProgress };
  const report = await doctor(camera, job).finally(() => {
    endProgress();
    camera.close();
  });
  const page = (): Uint8Array => reportFile(report, wantsPictures);
  await show({ text: reportText(report), json: reportJson(report), page, findings: report.findings }, flags);
  if (isSavedAsFile(flags)) say(`Saved the report as ${flags.output}, with ${wantsPictures ? '' : 'no '}pictures.`);
  if (stop.aborted) process.exitCode = INTERRUPTED;
}

function scopeOf(flags: Flags): Scope {
  const { changes, mode } = requestOf([], flags);
  const { format, width, height } = changes;
  return { format, width, height, fps: mode?.fps, allRates: !!flags.allRates };
}

async function run(named: string | undefined, flags: Flags): Promise<void> {
  if (flags.pictures && !flags.output) throw new Failure('usage', '--pictures is for the report', 'add -o report.html');
  if (flags.system && named !== undefined)
    throw new Failure('usage', '--system looks at this computer, and at no camera', `leave out ${named}, or --system`);
  if (named !== undefined && !isCameraPath(named))
    throw new Failure(
      'not-a-camera',
      `${named} is not a camera`,
      'name one from "planescope devices", or use "planescope check" on a file',
    );
  if (flags.output) checkWritable(flags.output, { force: !!flags.force });
  const scope = scopeOf(flags);
  const camera = flags.system ? undefined : await chosenCamera(named);
  await (camera ? examineCamera(camera, scope, flags) : examineComputer(flags));
}

export const command: CommandDefinition = {
  manual: {
    usage: 'doctor [DEVICE]',
    does: '[Tries every format and size](webcams.md#the-doctor), and says what works and why the rest does not. With no camera, it [checks this computer](installing.md#checking-an-install).',
    json: '`{verdict, modes: [{fourcc, width, height, fps, measuredFps, frames, damaged, outcome}], findings}`, and with no camera `system`',
  },
  define(command) {
    command
      .argument('[device]', 'a camera; by default the first')
      .option('-o, --output <file>', 'save the report as one HTML file')
      .option('--system', 'check this computer instead: runtime, decoders and permissions')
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
