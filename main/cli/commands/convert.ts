import { extname } from 'node:path';
import { EXPORT_KINDS, type ExportKind } from '../../../core/export/encoder';
import { Failure } from '../../../core/model/failure';
import { counted } from '../../../core/common/numbers';
import { oneOf, positiveNumber, wholeNumber } from '../../../core/model/reading-flags';
import { exportFrames } from '../../exporting/export-frames';
import { STANDARD_OUTPUT } from '../../storage/sink';
import { optional, rangeOf, type Flags } from '../options';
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

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { output = '' } = flags;
  const [kind, range] = [kindOf(output, flags.as), rangeOf(flags)];
  const options = {
    kind,
    output,
    range:
      (kind === 'timing' || kind === 'mcap') && !flags.frame && !flags.frames ? { first: 0, last: Infinity } : range,
    depth: oneOf(['8', '16'], flags.depth ?? '8', '--depth') === '16' ? 16 : 8,
    plane: optional(flags.plane, (text) => wholeNumber(text, '--plane')),
    tight: !!flags.tight,
    force: !!flags.force,
    ...optional(flags.fps, (text) => ({ fps: positiveNumber(text, '--fps') })),
  } as const;
  if (output === STANDARD_OUTPUT && process.stdout.isTTY && kind !== 'histogram' && kind !== 'timing') {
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
      onFinding: findingReporter(),
    });
    if (flags.json && output !== STANDARD_OUTPUT) printJson({ frames, output });
    else if (frames > 1) say(`Wrote ${counted(frames, 'frame')}.`);
  });
}
