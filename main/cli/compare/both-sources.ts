/** Opens the two sources of a comparison, each with the flags that are meant for it. */
import { nameFindings } from '../../../core/diagnosis/reports/own-work';
import { Command, Option, type OptionValues } from 'commander';
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Neighbour } from '../../../core/files/borrow';
import { hintsIn } from '../../../core/files/name-hints';
import { attempt, Failure } from '../../../core/model/failure';
import type { Label } from '../../comparing/compare-sources';
import { isCameraPath } from '../../sources/open';
import { onePicture, readingOf } from '../../sources/walk';
import { addControlOptions, addSourceOptions, type Flags } from '../options';
import { findingText, say } from '../terminal';
import { withSource, type Opened } from '../with-source';

interface Named {
  readonly label: Label;
  /** Undefined with `--listen`. */
  readonly path?: string;
  readonly flags: Flags;
}

const addSharedOptions = (command: Command): Command => addControlOptions(addSourceOptions(command));
const sharedOptions = (): readonly Option[] => addSharedOptions(new Command()).options;

/** `--a-stride` for `--stride`, and `--no-a-preset` for `--no-preset`. */
function oneSided(option: Option, label: Label): Option {
  const own = new Option(option.flags.replace(/^--(no-)?/, `--$1${label.toLowerCase()}-`)).hideHelp();
  return option.parseArg ? own.argParser(option.parseArg) : own;
}

export function addBothSourcesOptions(command: Command): void {
  addSharedOptions(command);
  for (const option of sharedOptions()) command.addOption(oneSided(option, 'A')).addOption(oneSided(option, 'B'));
}

function flagsFor(label: Label, path: string | undefined, given: OptionValues, hasCamera: boolean): Flags {
  const flags = { ...given };
  if (path !== undefined) delete flags.listen;
  // Controls that are given for both are meant for the camera, not the file beside it.
  if (hasCamera && !(path && isCameraPath(path))) Object.assign(flags, { control: undefined, preset: undefined });
  for (const option of sharedOptions()) {
    const own = given[oneSided(option, label).attributeName()];
    const name = option.attributeName();
    if (own !== undefined) flags[name] = Array.isArray(own) ? [...(flags[name] ?? []), ...own] : own;
  }
  return flags;
}

const isStandardInput = (path: string | undefined): boolean => path === '-' || path === '/dev/stdin';

const isPipe = ({ path }: Named): boolean =>
  path === undefined || isStandardInput(path) || (existsSync(path) && statSync(path).isFIFO());

/** By itself it would be taken for YU12, which is a weaker clue than the other source. */
const isBareYuv = ({ path = '', flags }: Named): boolean =>
  /\.yuv$/i.test(path) && !flags.format && hintsIn(basename(path)).formats.length === 0;

/** The later one may take its format from the earlier. A pipe goes last, since it cannot be tried twice. */
const lateness = (named: Named): number => 2 * Number(isPipe(named)) + Number(isBareYuv(named));

/** A compressed file may say its size only inside its frames. */
async function neighbourOf({ source, changes, stop }: Opened): Promise<Neighbour> {
  const { name } = source.info;
  const reading = readingOf(source, changes);
  if (reading.width > 0 || source.isLive) return { name, reading };
  const first = await attempt(() => onePicture(source, 0, changes, stop));
  const { width, height } = 'value' in first ? first.value.picture.reading : reading;
  return { name, reading: { ...reading, width, height } };
}

function withNamed(
  { label, path, flags }: Named,
  neighbour: Neighbour | undefined,
  work: (opened: Opened) => Promise<void>,
): Promise<void> {
  async function sayingFindings(opened: Opened): Promise<void> {
    const said = new Set<string>();
    const sayFindings = (): void => {
      const findings = [...nameFindings(opened.request.changes), ...opened.source.info.findings];
      for (const text of findings.map(findingText)) {
        if (!said.has(text)) say(`${label}, ${text}`);
        said.add(text);
      }
    };
    sayFindings();
    await work(opened).finally(sayFindings);
  }
  return withSource(path, { ...flags, isCompared: 'yes' }, sayingFindings, true, neighbour);
}

export async function withBothSources(
  paths: readonly [string, string | undefined],
  given: OptionValues,
  work: (a: Opened, b: Opened) => Promise<void>,
): Promise<void> {
  if ((paths[1] === undefined) === ((given.listen ?? given.bListen) === undefined))
    throw new Failure('usage', 'Exactly two sources are needed', 'name both, or name one and use --listen');
  if (paths.every(isStandardInput))
    throw new Failure('usage', 'Standard input can be only one of the two', 'name a file or a pipe for the other');
  const hasCamera = paths.some((path) => path && isCameraPath(path));
  const [earlier, later] = (['A', 'B'] as const)
    .map((label, place) => ({ label, path: paths[place], flags: flagsFor(label, paths[place], given, hasCamera) }))
    .sort((a, b) => lateness(a) - lateness(b));

  let hasOpened = false;
  const inOrder = (first: Named, second: Named): Promise<void> =>
    withNamed(first, undefined, async (one) => {
      hasOpened = true;
      const neighbour = await neighbourOf(one);
      return withNamed(second, neighbour, (other) => (first.label === 'A' ? work(one, other) : work(other, one)));
    });
  const lacksReading = (error: unknown): boolean =>
    !hasOpened && error instanceof Failure && error.problem.code === 'needs-reading';

  try {
    await inOrder(earlier, later);
  } catch (error) {
    if (!lacksReading(error) || isPipe(earlier)) throw error;
    await inOrder(later, earlier).catch((second: unknown) => Promise.reject(lacksReading(second) ? error : second));
  }
}
