import { Argument, Help } from 'commander';
import { counted } from '../../../core/common/numbers';
import type { Circumstances, Measurement } from '../../../core/measure/measurement';
import { measurementNamed, MEASUREMENTS } from '../../../core/measure/measurements';
import { jsonOf, savedText, type MeasuredSource } from '../../../core/measure/saved';
import { Failure, findingOf } from '../../../core/model/failure';
import { parseCrop } from '../../../core/model/reading-flags';
import { dataSetAt, measureDataSet } from '../../measuring/data-set';
import { measureSource } from '../../measuring/measure-source';
import { sweepTransfer } from '../../measuring/sweep-transfer';
import { isCamera } from '../../sources/open';
import { checkWritable, saveBytes, STANDARD_OUTPUT } from '../../storage/sink';
import { SOURCE, type CommandDefinition } from '../command';
import { addControlOptions, addSourceOptions, optional, rangeOf, requestOf, type Flags } from '../options';
import { sheetText } from '../sheet-text';
import { findingJson, findingText, print, printJson, progress } from '../terminal';
import { withSource } from '../with-source';

const NEVER = new AbortController().signal;

function parseCorners(text: string): Circumstances['corners'] {
  const numbers = text
    .trim()
    .split(/[\s,;:]+/)
    .map(Number);
  if (numbers.length !== 8 || !numbers.every(Number.isFinite))
    throw new Failure('usage', `"${text}" is not four corners`, 'write them like 10,10,310,10,310,210,10,210');
  const point = (place: number): { x: number; y: number } => ({ x: numbers[2 * place], y: numbers[2 * place + 1] });
  return [point(0), point(1), point(2), point(3)];
}

async function measured(
  name: string,
  measurement: Measurement,
  path: string | undefined,
  flags: Flags,
): Promise<MeasuredSource<unknown>> {
  const region = optional(flags.region, parseCrop);
  const corners = optional(flags.corners, parseCorners);
  const range = (flags.frame ?? flags.frames) ? rangeOf(flags) : undefined;
  const onFrame = (frames: number, glance?: string): void =>
    progress(() => glance ?? `${counted(frames, 'frame')} measured`);
  const list = name === 'transfer' && path !== undefined ? dataSetAt(path) : undefined;
  if (list) return measureDataSet(list, { region, changes: requestOf([], flags).changes, stop: NEVER, onFrame });
  const onProgress = (done: number, total: number): void => progress(() => `Exposure ${done + 1} of about ${total}`);
  let outcome!: MeasuredSource<unknown>;
  await withSource(path, flags, async ({ source, changes, request, stop }) => {
    const job = { region, corners, range, changes, stop, onFrame, fps: request.mode?.fps };
    const sweeps = name === 'transfer' && isCamera(source);
    outcome = await (sweeps ? sweepTransfer(source, { ...job, onProgress }) : measureSource(source, measurement, job));
  });
  return outcome;
}

async function run(name: string, path: string | undefined, flags: Flags): Promise<void> {
  const listed = measurementNamed(name);
  const { output } = flags;
  const overwrite = { force: !!flags.force, inputs: path === undefined ? [] : [path] };
  if (output && output !== STANDARD_OUTPUT && !/\.(csv|json)$/i.test(output))
    throw new Failure('usage', `${output} is neither CSV nor JSON`, 'end its name with .csv or .json');
  if (output) checkWritable(output, overwrite);
  const { measurement } = await listed.load();
  const outcome = await measured(name, measurement, path, flags).catch((error: unknown) => {
    const isRefusal = error instanceof Failure && error.problem.code === 'cannot-measure';
    if (isRefusal && flags.json) printJson({ findings: [findingJson(findingOf(error.problem))] });
    throw error;
  });
  const sheet = measurement.show(outcome.result);
  if (output) {
    const isJson = output === STANDARD_OUTPUT ? flags.json : /\.json$/i.test(output);
    const text = savedText(isJson ? 'json' : 'csv', listed, outcome, sheet);
    await saveBytes(output, Buffer.from(text), overwrite);
  }
  if (output === STANDARD_OUTPUT) return;
  const footer = [...outcome.findings.map(findingText), `From ${counted(outcome.frames, 'frame')}. ${listed.method}`];
  if (flags.json) printJson(jsonOf(listed, outcome));
  else print(`${sheetText(sheet)}\n\n${footer.join('\n')}`);
}

function needsText(): string {
  const help = new Help();
  const width = Math.max(...MEASUREMENTS.map(({ name }) => name.length));
  const items = MEASUREMENTS.map(({ name, needs }) => help.formatItem(name, width, needs, help));
  return `\nWhat each needs:\n${items.join('\n')}`;
}

export const command: CommandDefinition = {
  manual: {
    usage: 'measure WHAT SOURCE',
    does: '[Measures](measuring.md) the picture: colour, noise, defects, shading, sharpness or flicker.',
    json: '`{frames, …, method, findings}`, with [the fields of each](measuring.md#json)',
  },
  define(command) {
    command
      .addArgument(new Argument('<what>', MEASUREMENTS.map(({ name }) => name).join(', ')))
      .argument('[source]', SOURCE)
      .option('--frame <number>', 'only this frame')
      .option('--frames <range>', "a count, A-B, A- or all; by default all of a file, or a camera's next few")
      .option('--region <WxH+X+Y>', 'only this part of the picture')
      .option('--corners <x,y,…>', "a chart's four corners, where it is not found by itself")
      .option('-o, --output <file>', 'also save the result, as .csv or .json; - prints CSV in place of the text')
      .option('--force', 'overwrite an existing file')
      .addHelpText('after', needsText);
    addSourceOptions(command);
    addControlOptions(command);
    command.action(run);
  },
};
