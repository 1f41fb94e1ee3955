import { nameFindings } from '../../../core/diagnosis/reports/own-work';
import { Failure, findingOf } from '../../../core/model/failure';
import { PipelineTextFailure } from '../../../core/files/media-ctl-text';
import { counted } from '../../../core/common/numbers';
import { checkCamera, type Checked } from '../../checking/check-camera';
import { checkFile } from '../../checking/check-file';
import { graphNodeAt, isCamera, isCameraPath } from '../../sources/open';
import { SOURCE, type CommandDefinition } from '../command';
import { addControlOptions, addSourceOptions, rangeOf, type Flags } from '../options';
import { findingJson, findingText, print, printJson, progress } from '../terminal';
import { withSource, type Opened } from '../with-source';

const CAMERA_FRAMES = 30;

const onFrame = (frames: number): void => progress(() => `${counted(frames, 'frame')} checked`);

function report({ frames, findings, failure }: Checked, flags: Flags, what = counted(frames, 'frame')): void {
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
  if (flags.json) {
    const all = failure ? [findingOf(failure.problem), ...findings] : findings;
    printJson({ frames, findings: all.map(findingJson) });
    return;
  }
  for (const found of findings) print(findingText(found));
  const faults = findings.filter(({ severity }) => severity !== 'note').length;
  const outcome = faults > 0 ? counted(faults, 'problem') : 'nothing wrong';
  if (!failure) print(`Checked ${what}: ${outcome} found.`);
}

async function checkPipelines(text: PipelineTextFailure, flags: Flags): Promise<void> {
  const { findingsOf, pipelinesInText } = await import('../pipelines');
  report({ frames: 0, findings: findingsOf(pipelinesInText(text, flags)) }, flags, 'the pipeline');
}

async function checkMedia(path: string, flags: Flags): Promise<void> {
  const [{ findingsOf }, { mediaDevicesAt }] = await Promise.all([
    import('../pipelines'),
    import('../../pipeline/named-pipelines'),
  ]);
  const graphs = (await mediaDevicesAt(path)).map((device) => ({ graph: device.described() }));
  report({ frames: 0, findings: findingsOf(graphs) }, flags, 'the pipeline');
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  if (path !== undefined && graphNodeAt(path) === 'media') return checkMedia(path, flags);
  let checked: Checked | undefined;
  const work = async (opened: Opened): Promise<void> => {
    const { source, changes, stop } = opened;
    const range = rangeOf(flags, { first: 0, last: isCamera(source) ? CAMERA_FRAMES - 1 : Infinity });
    const found = isCamera(source)
      ? await checkCamera(source, { range, changes, stop, onProgress: progress })
      : await checkFile(source, changes, { range, stop, onFrame });
    checked = { ...found, findings: [...found.findings, ...nameFindings(opened.request.changes)] };
  };
  try {
    await withSource(path, { ...flags, partial: 'yes' }, work, true);
  } catch (error) {
    if (error instanceof PipelineTextFailure) return checkPipelines(error, flags);
    const isOfCamera = error instanceof Failure && !error.isMisuse && path !== undefined && isCameraPath(path);
    if (!isOfCamera) throw error;
    checked = { frames: 0, findings: [], failure: error };
  }
  if (checked) report(checked, flags);
  if (checked?.failure) throw checked.failure;
}

export const command: CommandDefinition = {
  manual: {
    usage: 'check SOURCE',
    does: "[What is wrong](diagnosis.md) with a file's frames, or a camera's next 30.",
    json: '`{findings: [{code, severity, message, fix, cause, remedies}]}`, even when no frame came',
  },
  define(command) {
    command
      .argument('[source]', SOURCE)
      .option('--frame <number>', 'only this frame')
      .option('--frames <range>', "a count, A-B, A- or all; by default all of a file, and a camera's next 30");
    addSourceOptions(command);
    addControlOptions(command);
    command.action(run);
  },
};
