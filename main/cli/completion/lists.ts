/** The lists that functions.sh chooses from. A word that starts with @ stands for what it finds as it runs. */
import type { Command, Option } from 'commander';
import { EXPORT_KINDS } from '../../../core/export/encoder';
import { listFormats } from '../../../core/formats/catalogue';
import { ECOSYSTEMS } from '../../../core/formats/ecosystems/list';
import { BUS_CODES, BUS_PREFIX } from '../../../core/formats/media-bus';
import { FORMATS } from '../../../core/formats/table';
import { MEASUREMENTS } from '../../../core/measure/measurements';
import { READING_FLAGS } from '../../../core/model/reading-flags';
import { FIELDS } from '../../../core/model/v4l2-names';
import { VIRTUAL_FAULTS, virtualPath } from '../../../core/patterns/virtual-faults';

/** A pattern of the shell's `case`, and its words. */
type List = readonly [pattern: string, words: readonly string[]];

export const SHELLS = ['bash', 'zsh'];

const PREFIXES = ECOSYSTEMS.map(({ prefixes }) => prefixes[0]);
const SOURCES = ['@cameras', '@files'];

const ARGUMENTS: readonly List[] = [
  ['argument completion 0', SHELLS],
  ['argument controls 0', ['@cameras', '@pipelines']],
  ['argument controls *', ['@controls']],
  ['argument doctor 0', ['@cameras']],
  ['argument formats 0', ['@formats']],
  ['argument guess 0', ['@files']],
  ['argument measure 0', MEASUREMENTS.map(({ name }) => name)],
  ...['measure 1', 'compare 1'].map((place): List => [`argument ${place}`, SOURCES]),
  ...['check', 'graph', 'info'].map((name): List => [`argument ${name} 0`, [...SOURCES, '@pipelines']]),
  ...['compare', 'convert', 'pixel', 'record', 'usb'].map((name): List => [`argument ${name} 0`, SOURCES]),
];

const VALUES: readonly List[] = [
  ...READING_FLAGS.flatMap(({ name, choices }): List[] => (choices ? [[`--${name}`, choices]] : [])),
  ['--as', Object.keys(EXPORT_KINDS)],
  ['--beside', SOURCES],
  ['--capture-field', FIELDS.map(([, name]) => name)],
  ['--control', ['@controls']],
  ['--depth', ['8', '16']],
  ['--dv-timings', ['auto']],
  ['--format', ['@formats']],
  ['--from', ['v4l2', ...PREFIXES]],
  ['--node', ['@cameras']],
  ['--stretch', ['auto', 'off', '@else-files']],
  ...['-o', '--output', '--like', '--palette', '--plane-file'].map((flag): List => [flag, ['@files']]),
];

const isPlainWord = (name: string): boolean => /^[\w:.+-]+$/.test(name);

function formatLists(): List[] {
  const bare = [
    ...listFormats().map(({ typed }) => typed),
    ...FORMATS.map(({ name }) => name),
    ...BUS_CODES.map(({ name }) => BUS_PREFIX + name),
  ];
  const prefixed = PREFIXES.flatMap((prefix) => listFormats(prefix).map(({ name }) => `${prefix}:${name}`));
  return [
    ['formats', [...new Set(bare)].filter(isPlainWord)],
    ['prefixed formats', prefixed.filter(isPlainWord)],
  ];
}

const spellingsOf = ({ short, long }: Option): string[] => [short, long].filter((name) => name !== undefined);

function flagLists(name: string, { options }: Command): List[] {
  const shown = options.filter(({ hidden }) => !hidden);
  const valued = shown.filter(({ required, optional }) => required || optional);
  return [
    [`flags ${name}`, [...shown.map(({ long }) => long!), '--help']],
    [`valued ${name}`, valued.flatMap(spellingsOf)],
  ];
}

/** The shell function `_planescope_list NAME`, which prints one list. */
export function listFunction(root: Command): string {
  const oneSided = root.commands.flatMap(({ options }) => options).filter(({ long }) => /^--[ab]-/.test(long!));
  const lists: List[] = [
    ['commands', root.commands.map((command) => command.name())],
    ...flagLists('window', root),
    ...root.commands.flatMap((command) => flagLists(command.name(), command)),
    ['one-sided flags', oneSided.flatMap(spellingsOf)],
    ...ARGUMENTS,
    ...VALUES,
    ['faults', VIRTUAL_FAULTS.map(({ name }) => virtualPath(name))],
    ...formatLists(),
  ];
  const cases = lists.map(([pattern, words]) => `    ${pattern.replaceAll(' ', '\\ ')}) echo '${words.join(' ')}' ;;`);
  return ['_planescope_list() {', '  case $1 in', ...cases, '  esac', '}'].join('\n');
}
