import { counted } from '../../../core/common/numbers';
import { Failure } from '../../../core/model/failure';
import { positiveNumber } from '../../../core/model/reading-flags';
import { compareSources, type ComparedFrame, type Outcome } from '../../comparing/compare-sources';
import { DifferencePictures } from '../../comparing/difference-pictures';
import { isCamera } from '../../sources/open';
import { openSink, STANDARD_OUTPUT } from '../../storage/sink';
import { SOURCE, type CommandDefinition } from '../command';
import { addBothSourcesOptions, withBothSources } from '../compare/both-sources';
import { frameJson, isIdentical, outcomeJson, outcomeText } from '../compare/report';
import { optional, rangeOf, type Flags } from '../options';
import { endProgress, findingReporter, print, progress, say } from '../terminal';
import type { Opened } from '../with-source';

const CAMERA_FRAMES = 30;
const UNDECODABLE_SAID = 5;
const INTERRUPTED = 130;

function parseOffset(text: string): number {
  if (/^[+-]?\d{1,15}$/.test(text)) return Number(text);
  throw new Failure('usage', `"${text}" is not a valid value for --frame-offset`, 'give a whole number, like 2 or -2');
}

/** A count, or no range at all, begins at the first frame of A that has a partner. */
function framesOf(flags: Flags, hasCamera: boolean): { first: number; count: number; offset?: number } {
  const offset = optional(flags.frameOffset, parseOffset);
  const { first, last } = rangeOf(flags, { first: 0, last: hasCamera ? CAMERA_FRAMES - 1 : Infinity });
  const earliest = Math.max(0, -(offset ?? 0));
  const namesFirst = flags.frame !== undefined || flags.frames?.includes('-');
  if (namesFirst && first < earliest)
    throw new Failure(
      'usage',
      `With an offset of ${offset}, frame ${first} of A has no partner in B`,
      `begin at frame ${earliest} or later`,
    );
  return { first: Math.max(first, earliest), count: last - first + 1, offset };
}

/** Prints each frame as it comes, so that none has to be kept. */
async function jsonStream(): Promise<{ add(frame: object): Promise<void>; end(rest: object): Promise<void> }> {
  const sink = await openSink(STANDARD_OUTPUT);
  const write = (text: string): Promise<void> => sink.write([Buffer.from(text)]);
  const start = '{\n  "frames": [';
  let hasStarted = false;
  return {
    add(frame) {
      const before = hasStarted ? ',' : start;
      hasStarted = true;
      return write(`${before}\n    ${JSON.stringify(frame)}`);
    },
    end: (rest) => write(`${hasStarted ? '' : start}\n  ],${JSON.stringify(rest, undefined, 2).slice(1)}\n`),
  };
}

/** Why a script's demand is not met. */
function shortfall(outcome: Outcome, mustBeIdentical: boolean, minPsnr: number | undefined): string | undefined {
  if (mustBeIdentical && !isIdentical(outcome)) return 'the sources are not identical';
  if (minPsnr === undefined) return undefined;
  const { whole } = outcome.comparison;
  if (!whole?.measured || whole.unreadable > 0) return 'not every frame could be decoded';
  if (outcome.remarks.size || outcome.remarks.length) return 'the sources differ in size or length';
  const { lowestPsnr, lowestPsnrFrame } = whole.measured;
  if (lowestPsnr >= minPsnr) return undefined;
  return `frame ${lowestPsnrFrame} has a PSNR of ${lowestPsnr.toFixed(2)} dB, which is below ${minPsnr}`;
}

async function compare(a: Opened, b: Opened, flags: Flags): Promise<void> {
  const { output, force, failOnDifference } = flags;
  const minPsnr = optional(flags.minPsnr, (text) => positiveNumber(text, '--min-psnr'));
  const gain = optional(flags.gain, (text) => positiveNumber(text, '--gain'));
  const inputs = [...a.request.paths, ...b.request.paths];
  const pictures = optional(output, (path) => new DifferencePictures({ output: path, gain, force: !!force, inputs }));
  const json = flags.json ? await jsonStream() : undefined;
  const reporters = { A: findingReporter(' of A'), B: findingReporter(' of B') };
  const stop = AbortSignal.any([a.stop, b.stop]);
  let done = 0;
  let undecodable = 0;

  async function onFrame(compared: ComparedFrame): Promise<void> {
    done++;
    if (compared.problem) undecodable++;
    if (compared.problem && undecodable <= UNDECODABLE_SAID) say(compared.problem);
    progress(() => `${counted(done, 'frame')} compared`);
    await json?.add(frameJson(compared));
  }

  const outcome = await compareSources(a, b, {
    ...framesOf(flags, isCamera(a.source) || isCamera(b.source)),
    stop,
    pictures,
    onFrame,
    onFinding: (label, index, found) => reporters[label](index, found),
  });
  endProgress();
  if (json) {
    for (const remark of [outcome.remarks.size, outcome.remarks.length]) if (remark) say(remark);
    await json.end({ ...outcomeJson(outcome), picture: pictures?.saved, interrupted: stop.aborted || undefined });
  } else {
    print(outcomeText(outcome, { A: a.source.info.name, B: b.source.info.name }));
  }
  if (pictures?.text) say(pictures.text);
  if (stop.aborted) say(`Stopped after ${counted(done, 'frame')}.`);
  if (outcome.failure) throw outcome.failure;
  if (!outcome.comparison.whole?.measured)
    throw new Failure('no-frames', 'No pair of frames could be compared', 'try "planescope check" on each source');

  const why = shortfall(outcome, !!failOnDifference, minPsnr);
  if (why) {
    say(`Failed: ${why}.`);
    process.exitCode = 1;
  } else if (stop.aborted && (failOnDifference || minPsnr)) {
    process.exitCode = INTERRUPTED;
  }
}

const run = (pathA: string, pathB: string | undefined, flags: Flags): Promise<void> =>
  withBothSources([pathA, pathB], flags, (a, b) => compare(a, b, flags));

export const command: CommandDefinition = {
  manual: {
    usage: 'compare A B',
    does: '[Compares](#comparing) two sources, frame by frame.',
    json: '`{frames: [{psnr, maxError, planes, …}], identical, firstDifference, summary, …}`',
  },
  define(command) {
    command
      .argument('<a>', SOURCE)
      .argument('[b]', 'another; left out with --listen')
      .option('--frame <number>', 'only this frame of A')
      .option('--frames <range>', "a count, A-B, A- or all; by default all of a file, and a camera's next 30")
      .option('--frame-offset <count>', 'compare frame N of A with frame N + count of B; may be negative')
      .option('-o, --output <file>', 'save the difference of the first frame that differs; %04d saves every frame')
      .option('--gain <factor>', 'amplify that picture; by default the largest error is bright, and with %04d it is 8')
      .option('--force', 'overwrite an existing file')
      .option('--fail-on-difference', 'exit with 1 unless the two are identical')
      .option('--min-psnr <dB>', "exit with 1 if a frame's PSNR is lower, or the sizes or lengths differ");
    addBothSourcesOptions(command);
    command.addHelpText(
      'after',
      '\nReading, file and device flags apply to both sources. For one alone, put a- or b- before\nthe name: --a-format NV12 --b-stride 2048.',
    );
    command.action(run);
  },
};
