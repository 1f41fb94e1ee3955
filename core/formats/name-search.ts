/** All the names there are, and those that are nearest to what was typed. */
import { distance } from 'fastest-levenshtein';
import { allSpellings, prefixed, spellingsOf, standsAlone, type Spelling } from './ecosystems/list';
import { typedName } from './fourcc';
import { meaningOf, splitPrefix } from './meaning';
import { BUS_CODES } from './media-bus';
import { formatMeant } from './same-bytes';
import { FOREIGN_IDS, FORMATS } from './table';

export interface KnownName {
  readonly name: string;
  /** Whose name it is. */
  readonly label: string;
  readonly spelling?: Spelling;
}

let known: KnownName[] | undefined;

export function knownNames(): readonly KnownName[] {
  known ??= [
    ...FORMATS.flatMap(({ id, name }) => [typedName(id), name]).map((name) => ({ name, label: 'V4L2' })),
    ...allSpellings()
      .filter(({ entry }) => entry.means)
      .map((spelling) => ({ name: spelling.name, label: spelling.ecosystem.label, spelling })),
    ...FOREIGN_IDS.filter((id) => spellingsOf(id).length === 0).map((name) => ({ name, label: 'Planescope' })),
    ...BUS_CODES.map(({ name }) => ({ name, label: 'Media bus' })),
  ];
  return known;
}

/** What to type for it: the name alone if that gives the same, or else with its prefix. */
export function toType({ name, spelling }: KnownName): string {
  if (!spelling) return name;
  const isSame = standsAlone(spelling) && meaningOf(name)?.format?.id === formatMeant(spelling.entry.means!).id;
  return isSame ? name : prefixed(spelling);
}

const squeezed = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** 0 for the same letters; then names that start so, names that hold them, and names within a few slips. */
function remoteness(typed: string, name: string): number {
  if (/^\d+$/.test(name)) return name === typed ? 0 : Infinity;
  const extra = (name.length - typed.length) / 100;
  if (name.startsWith(typed)) return name === typed ? 0 : 0.5 + extra;
  if (name.includes(typed)) return 0.9 + extra;
  const slips = distance(typed, name);
  const isShuffled = extra === 0 && [...typed].sort().join() === [...name].sort().join();
  if (isShuffled) return slips / 2;
  if (slips <= Math.max(1, typed.length / 3)) return slips + 0.2 + Math.abs(extra);
  return name.length >= 4 && typed.includes(name) ? 3 - extra : Infinity;
}

const LONGEST_SEARCH = 80;

/** Nearest first. A prefix keeps the search within its ecosystem. */
export function nearestNames(text: string, most: number): KnownName[] {
  const { ecosystem, name } = splitPrefix(text.trim().slice(0, LONGEST_SEARCH));
  const typed = squeezed(name.replace(/^(V4L2_PIX_FMT_|MEDIA_BUS_FMT_|v4l2:|\d+x\d+-)/i, ''));
  if (!typed && !ecosystem) return [];
  const ranked = knownNames()
    .filter(({ spelling }) => !ecosystem || spelling?.ecosystem === ecosystem)
    .map((candidate) => ({ candidate, far: remoteness(typed, squeezed(candidate.name)) }))
    .filter(({ far }) => far < Infinity)
    .sort((a, b) => a.far - b.far);
  const found = new Map<string, KnownName>();
  for (const { candidate } of ranked) {
    if (found.size === most) break;
    const key = `${squeezed(candidate.name)} ${meaningOf(toType(candidate))?.format?.id}`;
    if (!found.has(key)) found.set(key, candidate);
  }
  return [...found.values()];
}
