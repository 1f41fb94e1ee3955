import { extname } from 'node:path';
import { EXPORT_KINDS, type ExportKind } from '../../../core/export/encoder';
import { Failure } from '../../../core/model/failure';
import { counted } from '../../../core/common/numbers';
import { oneOf, positiveNumber, wholeNumber } from '../../../core/model/reading-flags';
import { exportFrames } from '../../exporting/export-frames';
import { STANDARD_OUTPUT } from '../../storage/sink';
import { SOURCE, type CommandDefinition } from '../command';
import { addControlOptions, addSourceOptions, optional, rangeOf, type Flags } from '../options';
import { findingReporter, printJson, progress, say } from '../terminal';
import { withSource } from '../with-source';

const KINDS = Object.keys(EXPORT_KINDS) as ExportKind[];

function kindOf(output: string, named: string | undefined): ExportKind {
  const byExtension = (extension: string): ExportKind | undefined =>
    KINDS.find((kind) => EXPORT_KINDS[kind].extensions.some((known) => known === extension.toLowerCase()));
  const kind = named ? (byExtension(named) ?? oneOf(KINDS, named, '--as')) : byExtension(extname(output).slice(1));
  if (kind) return kind;
  throw new Failure(
    'usage',
    `The name ${output} does not say what to write`,
    `add --as with one of ${KINDS.join(', ')}`,
  );
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { output = '' } = flags;
  const kind = kindOf(output, flags.as);
  const { takesAll, isText } = EXPORT_KINDS[kind];
  const range = rangeOf(flags);
  const options = {
    kind,
    output,
    range: takesAll && !flags.frame && !flags.frames ? { first: 0, last: Infinity } : range,
    depth: oneOf(['8', '16'], flags.depth ?? '8', '--depth') === '16' ? 16 : 8,
    plane: optional(flags.plane, (text) => wholeNumber(text, '--plane')),
    tight: !!flags.tight,
    force: !!flags.force,
    ...optional(flags.fps, (text) => ({ fps: positiveNumber(text, '--fps') })),
  } as const;
  if (output === STANDARD_OUTPUT && process.stdout.isTTY && !isText) {
    throw new Failure('usage', 'Standard output is the terminal', 'pipe it into a program, or name a file with -o');
  }
  await withSource(path, flags, async ({ source, changes, request, stop }) => {
    const onProgress = (done: number): void => progress(() => `${counted(done, 'frame')} written`);
    const keepsWhenStopped = source.isLive && options.range.last === Infinity;
    const frames = await exportFrames(source, {
      ...options,
      changes,
      stop,
      inputs: request.paths,
      keepsWhenStopped,
      onProgress,
      onRemark: say,
      onFinding: findingReporter(),
    });
    if (flags.json && output !== STANDARD_OUTPUT) printJson({ frames, output });
    else if (frames > 1) say(`Wrote ${counted(frames, 'frame')}.`);
  });
}

export const command: CommandDefinition = {
  manual: {
    usage: 'convert SOURCE -o OUT',
    does: 'Writes frame 0, `--frame N`, or `--frames COUNT`, `A-B`, `A-` or `all`.',
    json: '`{frames, output}`',
  },
  define(command) {
    command
      .argument('[source]', SOURCE)
      .requiredOption(
        '-o, --output <file>',
        'the file to write, or - for standard output; %04d numbers one for each frame',
      )
      .option('--as <kind>', `${KINDS.slice(0, -1).join(', ')} or ${KINDS.at(-1)}, if the extension does not say`)
      .option('--frame <number>', 'which frame, from 0')
      .option('--frames <range>', 'a count, A-B, A- or all')
      .option('--depth <bits>', '8 or 16, for png, ppm and rgba')
      .option('--plane <number>', 'for raw: only this plane')
      .option('--tight', 'for raw: leave out the padding')
      .option('--force', 'overwrite an existing file');
    addSourceOptions(command);
    addControlOptions(command);
    command.action(run);
  },
};
