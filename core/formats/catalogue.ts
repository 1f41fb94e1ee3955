/** The names of formats as plain data, for the `formats` command and the library. */
import { counted } from '../common/numbers';
import { Failure, problemOf, type Problem } from '../model/failure';
import type { ReadingChanges } from '../model/reading';
import { descriptionText, isDescription } from './described/description';
import { descriptionOf } from './described/recognise';
import { bytesText } from './described/words';
import { ECOSYSTEMS } from './ecosystems/list';
import { decoderOf, type DecoderRoute, type Format } from './format';
import { typedName } from './fourcc';
import { groupBits } from './group-bits';
import { planeName } from './layout';
import { meaningOf } from './meaning';
import { knownNames, nearestNames, toType, type KnownName } from './name-search';
import { lookUpFormat, parseFormat, spellingsFor } from './names';
import { commonId, formatMeant } from './same-bytes';
import { FORMATS } from './table';

export interface NameRow {
  readonly ecosystem: string;
  readonly name: string;
  /** Its fourcc, its number, and other spellings. */
  readonly aliases: readonly string[];
  /** The id of the format that it is read as. */
  readonly format: string;
  /** What to give `--format`: the name, with a prefix where alone it means something else. */
  readonly typed: string;
}

export interface PlaneBits {
  readonly name: string;
  /** The pixels that the smallest repeating group covers. */
  readonly across: number;
  readonly down: number;
  /** What each of the group's bytes holds, from its top bit down. */
  readonly bytes: readonly string[];
}

export interface FormatFacts {
  readonly format: string;
  readonly decoder: DecoderRoute;
  /** What the name says beside the format, such as the range. */
  readonly changes: ReadingChanges;
  readonly summary?: string;
  /** The same bytes, for `--layout`. */
  readonly layout?: string;
  readonly planes: readonly PlaneBits[];
  readonly names: readonly NameRow[];
  readonly notes: readonly string[];
}

const v4l2Row = ({ id, name }: Format): NameRow => ({
  ecosystem: 'V4L2',
  name: typedName(id),
  aliases: [`V4L2_PIX_FMT_${name}`],
  format: id,
  typed: typedName(id),
});

function rowOf(known: KnownName): NameRow {
  const { name, label, spelling } = known;
  const format = (spelling ? formatMeant(spelling.entry.means!) : parseFormat(name)).id;
  return { ecosystem: label, name, aliases: spelling?.entry.names.slice(1) ?? [], format, typed: toType(known) };
}

/** Of every ecosystem, or of the one whose prefix is given. */
export function listFormats(prefix?: string): NameRow[] {
  const wanted = prefix?.toLowerCase().replace(/:$/, '');
  const v4l2 = FORMATS.map(v4l2Row);
  if (wanted === 'v4l2') return v4l2;
  const ecosystem = ECOSYSTEMS.find(({ prefixes }) => prefixes.includes(wanted ?? ''));
  if (wanted !== undefined && !ecosystem) {
    const choices = ['v4l2', ...ECOSYSTEMS.map(({ prefixes }) => prefixes[0])].join(', ');
    throw new Failure(
      'usage',
      `"${prefix}" is not a project whose format names Planescope knows`,
      `use one of ${choices}`,
    );
  }
  const proper = knownNames().filter(({ name, spelling }) => spelling?.entry.names[0] === name);
  if (ecosystem) return proper.filter(({ spelling }) => spelling?.ecosystem === ecosystem).map(rowOf);
  const ours = knownNames().filter(({ label }) => label === 'Planescope');
  return [...v4l2, ...[...proper, ...ours].map(rowOf)];
}

const MOST_FOUND = 60;

/** What the text means as it stands comes first, and then the nearest names. */
export function searchFormats(text: string): { rows: NameRow[]; problem?: Problem } {
  const typed = text.trim();
  const near = isDescription(typed) ? [] : nearestNames(typed, MOST_FOUND).map(rowOf);
  const meaning = meaningOf(typed);
  if (!meaning && !isDescription(typed)) return { rows: near };
  try {
    const format = parseFormat(typed).id;
    const isIt = (row: NameRow): boolean => row.format === format && row.typed.toLowerCase() === typed.toLowerCase();
    const ecosystem = meaning?.spelling?.ecosystem.label ?? '';
    const first = near.find(isIt) ?? { ecosystem, name: typed, aliases: [], format, typed };
    return { rows: [first, ...near.filter((row) => !isIt(row))] };
  } catch (error) {
    return { rows: near, problem: problemOf(error) };
  }
}

/** Like `3 bytes for 2×1 pixels: Y0[11:4] | Y1[3:0] Y0[3:0] | Y1[11:4]`. */
export const groupText = ({ across, down, bytes }: PlaneBits): string =>
  `${counted(bytes.length, 'byte')} for ${across}×${down} ${across * down > 1 ? 'pixels' : 'pixel'}: ${bytes.join(' | ')}`;

function planeBits(format: Format): PlaneBits[] {
  if (format.kind !== 'raw') return [];
  return format.planes.map((plane, index) => ({
    name: planeName(plane),
    across: plane.across,
    down: plane.down,
    bytes: groupBits(format, index).map((runs) => runs.map(({ label }) => label).join(' ')),
  }));
}

/** Takes whatever `--format` does. */
export function formatFacts(text: string): FormatFacts {
  const format = parseFormat(text);
  const named = lookUpFormat(text);
  const raw = format.kind === 'raw' ? format : undefined;
  const description = raw && descriptionOf(raw);
  const twins = FORMATS.filter(({ id }) => commonId(id) === commonId(format.id));
  const others = spellingsFor(format.id).map((spelling) =>
    rowOf({ name: spelling.name, label: spelling.ecosystem.label, spelling }),
  );
  return {
    format: format.id,
    decoder: decoderOf(format),
    changes: named?.changes ?? { format: format.id },
    summary: raw && bytesText(raw),
    layout: description && descriptionText(description),
    planes: planeBits(format),
    names: [...twins.map(v4l2Row), ...others],
    notes: [...(named?.notes ?? []), ...(format.note ? [format.note] : [])],
  };
}
