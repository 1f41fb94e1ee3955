import { typedName } from '../../../core/formats/names';
import { badFrames, totalsText } from '../../../core/model/progress-text';
import { positiveNumber, wholeNumber } from '../../../core/model/reading-flags';
import { sizeText } from '../../../core/model/source';
import { record, type RecordJob } from '../../recording/record';
import { STANDARD_OUTPUT } from '../../storage/sink';
import { SOURCE, type CommandDefinition } from '../command';
import { addControlOptions, addSourceOptions, optional, parseBytes, type Flags } from '../options';
import { findingJson, findingReporter, findingText, printJson, progress, say } from '../terminal';
import { withSource } from '../with-source';

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { output = '' } = flags;
  const limits = {
    frames: optional(flags.frames, (text) => wholeNumber(text, '--frames', 1)),
    seconds: optional(flags.seconds, (text) => positiveNumber(text, '--seconds')),
    bytes: optional(flags.maxSize, (text) => parseBytes(text, '--max-size')),
  };
  const preRoll = optional(flags.preRoll, (text) => positiveNumber(text, '--pre-roll'));
  let freeBytes = Infinity;
  const onFrame: RecordJob['onFrame'] = (recorder, sink) =>
    progress(() => {
      void sink?.freeBytes().then((bytes) => {
        freeBytes = bytes;
      });
      return sink
        ? totalsText(recorder.totals, freeBytes)
        : `Holding the last ${preRoll} s until a bad frame or Ctrl-C`;
    });
  await withSource(path, flags, async ({ source, changes, request, stop }) => {
    const job = {
      output,
      changes,
      stop,
      limits,
      preRoll,
      compress: !!flags.compress,
      force: !!flags.force,
      inputs: request.paths,
    };
    const { totals, findings, failure } = await record(source, { ...job, onFrame, onFinding: findingReporter() });
    const { claim, kind } = source.info;
    if (flags.json && output !== STANDARD_OUTPUT)
      printJson({
        ...totals,
        bad: badFrames(totals),
        output,
        fourcc: claim.format,
        width: claim.width,
        height: claim.height,
        findings: [...findings, ...source.info.findings.filter(({ cause }) => cause === 'network')].map(findingJson),
      });
    for (const found of findings) if (found.severity !== 'note') say(findingText(found));
    say(
      `Recorded ${typedName(claim.format)} ${sizeText(claim)}${kind === 'virtual' ? ' from the virtual camera' : ''} to ${output}: ${totalsText(totals)}.`,
    );
    if (failure) throw failure.error;
  });
}

export const command: CommandDefinition = {
  manual: {
    usage: 'record SOURCE -o X.mcap',
    does: "Records until a limit, Ctrl-C or the source's end.",
    json: '`{frames, dropped, lost, errors, bad, findings, …}`',
  },
  define(command) {
    command
      .argument('[source]', SOURCE)
      .requiredOption('-o, --output <file>', 'the .mcap file to write')
      .option('--frames <count>', 'stop after this many frames')
      .option('--seconds <time>', 'stop after this long')
      .option('--max-size <bytes>', 'stop before the file is larger, like 500M or 2G')
      .option('--pre-roll <seconds>', 'hold the last seconds, and start the file at the first bad frame or at Ctrl-C')
      .option('--compress', 'compress each frame, without loss, with zstd')
      .option('--force', 'overwrite an existing file');
    addSourceOptions(command);
    addControlOptions(command);
    command.action(run);
  },
};
