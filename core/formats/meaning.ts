/** What a typed name means. docs/formats.md gives the order in which names are tried. */
import { Quantization } from '../color/colorimetry';
import type { ReadingChanges } from '../model/reading';
import { isDescription } from './described/description';
import type { Ecosystem, EcosystemId } from './ecosystems/ecosystem';
import { FFMPEG } from './ecosystems/ffmpeg';
import { GSTREAMER } from './ecosystems/gstreamer';
import { ECOSYSTEMS, spellingsIn, spellingsOf, standsAlone, type Spelling } from './ecosystems/list';
import { WINDOWS } from './ecosystems/windows';
import type { Format } from './format';
import { fourccText } from './fourcc';
import { parsePrinted } from './printed';
import { formatMeant } from './same-bytes';
import { findFormat, FOREIGN_IDS } from './table';
import { v4l2Matches } from './v4l2-matches';

export interface Meaning {
  /** Absent for a name that is known but cannot be read. */
  readonly format?: Format;
  /** `planescope` is for a described layout, and for a name that is only ours. */
  readonly ecosystem: EcosystemId | 'v4l2' | 'planescope';
  readonly spelling?: Spelling;
  /** What the text says beside the format. */
  readonly changes: ReadingChanges;
  /** A prefix, a number or the way that it was printed left no doubt of the ecosystem. */
  readonly isPicked?: boolean;
}

export const unquoted = (text: string): string => text.trim().replace(/^(['"])(.*)\1$/, '$2');

function meaningOfSpelling(spelling: Spelling | undefined): Meaning | undefined {
  if (!spelling) return undefined;
  const { means, changes = {} } = spelling.entry;
  return { format: means ? formatMeant(means) : undefined, ecosystem: spelling.ecosystem.id, spelling, changes };
}

const picked = (meaning: Meaning | undefined, changes: ReadingChanges = {}): Meaning | undefined =>
  meaning && { ...meaning, isPicked: true, changes: { ...meaning.changes, ...changes } };

function inV4l2(name: string): Meaning | undefined {
  const found = v4l2Matches(name);
  return found.length === 1 ? { format: found[0], ecosystem: 'v4l2', changes: {} } : undefined;
}

/** The exact case wins. ffmpeg's names may leave out `le`, and GStreamer's may have hyphens. */
function spellingAmong(
  among: readonly Ecosystem[],
  name: string,
  isWanted: (spelling: Spelling) => boolean = () => true,
): Spelling | undefined {
  for (const ecosystem of among) {
    const exact = spellingsOf(name, [ecosystem]).find((spelling) => spelling.name === name && isWanted(spelling));
    if (exact) return exact;
  }
  const tools = among.filter((ecosystem) => ecosystem === FFMPEG || ecosystem === GSTREAMER);
  const loose = [`${name}le`, name.replaceAll('-', '_')].flatMap((other) => spellingsOf(other, tools));
  return [...spellingsOf(name, among), ...loose].find(isWanted);
}

function inEcosystem(ecosystem: Ecosystem, typed: string): Meaning | undefined {
  const name = /^0x[\da-f]+$/i.test(typed) ? String(Number(typed)) : typed;
  const squeezed = (text: string): string => text.replace(/[_\s]/g, '').toLowerCase();
  const spelling =
    spellingAmong([ecosystem], name) ??
    spellingsIn(ecosystem).find((other) => squeezed(other.name) === squeezed(name)) ??
    codeSpelling(ecosystem, Number(name));
  return picked(meaningOfSpelling(spelling));
}

function nameOfCode(ecosystem: Ecosystem, code: number): string | undefined {
  if (!ecosystem.fourccOrder) return ecosystem.nameOfCode?.(code);
  const characters = [...fourccText(code)];
  return (ecosystem.fourccOrder === 'low-first' ? characters : characters.reverse()).join('').trim();
}

function codeSpelling(ecosystem: Ecosystem, code: number): Spelling | undefined {
  const name = Number.isInteger(code) && code < 2 ** 32 ? nameOfCode(ecosystem, code) : undefined;
  return name ? spellingsIn(ecosystem).find((spelling) => spelling.name === name) : undefined;
}

/** V4L2, DRM and Windows put a fourcc's first character in the low byte, and Apple in the high one. */
function ofNumber(code: number): Meaning | undefined {
  const format = code < 2 ** 32 ? findFormat(fourccText(code)) : undefined;
  if (format) return { format, ecosystem: 'v4l2', changes: {}, isPicked: true };
  const fourccs = ECOSYSTEMS.flatMap((ecosystem) => codeSpelling(ecosystem, code) ?? []);
  return picked(meaningOfSpelling(fourccs.at(0) ?? spellingsOf(String(code)).at(0)));
}

function asPrinted(text: string): Meaning | undefined {
  const printed = parsePrinted(text);
  if (!printed) return undefined;
  const { ecosystem, name, changes } = printed;
  const own = ecosystem && inEcosystem(ecosystem, name);
  return picked(own ?? inV4l2(name), changes);
}

/** The ecosystem that a prefix or a macro's start picks, and the rest of the name. */
export function splitPrefix(text: string): { ecosystem?: Ecosystem; name: string } {
  const [, prefix = '', rest = ''] = /^(\w+):(?!:)\s*(.*)$/.exec(text) ?? [];
  const byPrefix = ECOSYSTEMS.find(({ prefixes }) => prefixes.includes(prefix.toLowerCase()));
  if (byPrefix) return { ecosystem: byPrefix, name: rest.replace(byPrefix.macro, '') };
  const byMacro = ECOSYSTEMS.find(({ macro }) => macro.test(text));
  return { ecosystem: byMacro, name: byMacro ? text.replace(byMacro.macro, '') : text };
}

function ofBareName(name: string): Meaning | undefined {
  if (v4l2Matches(name).length > 0) return inV4l2(name);
  const named = meaningOfSpelling(spellingAmong(ECOSYSTEMS, name, standsAlone));
  if (named) return named;
  const lower = name.toLowerCase();
  const id = FOREIGN_IDS.find((known) => known === lower || known === `${lower}le`);
  if (id) return { format: findFormat(id), ecosystem: 'planescope', changes: {} };
  const plain = lower.startsWith('yuvj') ? ofBareName(lower.replace('yuvj', 'yuv')) : undefined;
  return plain && { ...plain, changes: { quantization: Quantization.full } };
}

const WINDOWS_GUID = /^\{?([\da-f]{8})-0000-0010-8000-00aa00389b71\}?$/i;

/** Undefined for a description, which is no name. */
export function meaningOf(typed: string): Meaning | undefined {
  const text = unquoted(typed);
  const printed = asPrinted(text);
  if (printed || isDescription(text)) return printed;
  if (/^(0x[\da-f]{7,8}|\d{8,10})$/i.test(text)) return ofNumber(Number(text)) ?? inV4l2(text);
  const guid = WINDOWS_GUID.exec(text);
  if (guid) return inEcosystem(WINDOWS, `0x${guid[1]}`) ?? ofNumber(Number(`0x${guid[1]}`));
  if (/^(v4l2:|V4L2_PIX_FMT_)/i.test(text)) return picked(inV4l2(text.replace(/^v4l2:\s*/i, '')));
  const { ecosystem, name } = splitPrefix(text);
  return ecosystem ? inEcosystem(ecosystem, name) : ofBareName(name);
}
