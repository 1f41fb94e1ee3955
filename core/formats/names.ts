/** Finds a format from the names that people type. */
import { recent } from '../common/memo';
import { Failure } from '../model/failure';
import type { ReadingChanges } from '../model/reading';
import { descriptionText, isDescription, parseDescription } from './described/description';
import { descriptionOf } from './described/recognise';
import type { Ecosystem } from './ecosystems/ecosystem';
import { FFMPEG } from './ecosystems/ffmpeg';
import { GSTREAMER } from './ecosystems/gstreamer';
import { ECOSYSTEMS, spellingsIn, type Spelling } from './ecosystems/list';
import type { Format } from './format';
import { fourccText } from './fourcc';
import { meaningOf, splitPrefix, unquoted, type Meaning } from './meaning';
import { notesOn } from './name-notes';
import { nearestNames, toType } from './name-search';
import { commonId, formatDescribed, isMoreThanItsBytes } from './same-bytes';
import { findFormat } from './table';
import { v4l2Matches } from './v4l2-matches';

export { typedName } from './fourcc';

export interface NamedFormat {
  readonly format: Format;
  readonly ecosystem: Meaning['ecosystem'];
  /** As its ecosystem spells it. Absent for V4L2's. */
  readonly spelling?: string;
  /** The format, and whatever else the name says, such as the range. */
  readonly changes: ReadingChanges;
  /** What it was taken for where that may surprise, and what it means elsewhere. */
  readonly notes: readonly string[];
}

/** Undefined unless the text names one format that can be read. It never throws, and it takes no description. */
export function lookUpFormat(text: string): NamedFormat | undefined {
  const meaning = meaningOf(text);
  if (!meaning?.format) return undefined;
  const { format, ecosystem } = meaning;
  const notes = notesOn(unquoted(text), format, meaning);
  return {
    format,
    ecosystem,
    spelling: meaning.spelling?.name,
    changes: { format: format.id, ...meaning.changes },
    notes,
  };
}

const MOST_SUGGESTIONS = 5;
const LONGEST_QUOTE = 80;

function unknownFormat(text: string, meaning: Meaning | undefined): Failure {
  const name = unquoted(text);
  if (meaning?.spelling) {
    const { ecosystem, entry } = meaning.spelling;
    return new Failure('unknown-format', `${ecosystem.label}'s ${entry.names[0]} cannot be read`, entry.note!);
  }
  const several = v4l2Matches(name);
  if (several.length > 1) {
    const choices = several.map((format) => `${format.id} (${format.name})`).join(' or ');
    return new Failure('unknown-format', `"${text}" could be ${choices}`, 'type the fourcc in its exact case');
  }
  const fourcc = /^\d{9,10}$/.test(name) ? `, the fourcc ${fourccText(Number(name) >>> 0)},` : '';
  const { ecosystem } = splitPrefix(name);
  const cause = `"${text.slice(0, LONGEST_QUOTE)}"${fourcc} is not a known pixel format${ecosystem ? ` of ${ecosystem.label}` : ''}`;
  const nearest = nearestNames(name, MOST_SUGGESTIONS).map(toType);
  const list = 'run "planescope formats" with --all for the list, or describe it with --layout';
  return new Failure('unknown-format', cause, nearest.length > 0 ? `try ${nearest.join(', ')}; or ${list}` : list);
}

/** Takes any name, or a description. An exact fourcc wins; otherwise case is ignored. */
export function parseFormat(text: string): Format {
  const meaning = meaningOf(text);
  if (meaning?.format) return meaning.format;
  if (!meaning && isDescription(text) && !text.includes('video/x-')) return formatDescribed(unquoted(text));
  throw unknownFormat(text, meaning);
}

/** The proper names for the same bytes. Descriptions are compared as text, which spares making their formats. */
export function spellingsFor(id: string, among: readonly Ecosystem[] = ECOSYSTEMS): Spelling[] {
  const common = commonId(id);
  const format = findFormat(common);
  const description = format?.kind === 'raw' && !isMoreThanItsBytes(format) ? descriptionOf(format) : undefined;
  const layout = description && descriptionText(description);
  const fits = (means: string): boolean =>
    isDescription(means) ? descriptionText(parseDescription(means)) === layout : commonId(means) === common;
  return among
    .flatMap(spellingsIn)
    .filter(({ name, entry: { names, means } }) => name === names[0] && means && fits(means));
}

const knownTools = recent<{ ffmpeg?: string; gstreamer?: string }>(16);

/** The names to put in a command for these tools. None for a palette, which they keep with the frames. */
export function toolNames(id: string): { ffmpeg?: string; gstreamer?: string } {
  if (id === 'PAL8') return {};
  const nameIn = (ecosystem: Ecosystem): string | undefined => spellingsFor(id, [ecosystem]).at(0)?.name;
  return knownTools(id, () => ({ ffmpeg: nameIn(FFMPEG), gstreamer: nameIn(GSTREAMER) }));
}
