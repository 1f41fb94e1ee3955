/** What a file's name says of its frames, written as people write it. */
import { sum } from '../common/numbers';
import { storageOf } from '../formats/format';
import { formatOf } from '../formats/table';
import { DEEP, FAMILIES, GREY, isBayer, membersOf, planar, type Family } from './names/families';
import { formatWordsIn, type FamilyWord } from './names/format-words';
import { sizeHintsIn, wordsIn, type SizeHints } from './names/sizes';
import { traitsIn, type Traits } from './names/traits';
import { formatNamed, type FormatWord, type NamedFormat } from './names/vocabulary';

export interface NameHints extends SizeHints {
  /** All that the name could mean, the likeliest first. */
  readonly formats: readonly NamedFormat[];
  /** The one that it means if taken at its word. The others need the file's size or bytes to speak for them. */
  readonly literal?: NamedFormat;
  /** What else it may mean, should the file's size or bytes speak against `formats`. */
  readonly rivals?: readonly NamedFormat[];
  /** What there is to say about each format's word, by its id. */
  readonly notes?: ReadonlyMap<string, readonly string[]>;
  /** It gives a depth in words of its own, which leave open how the bits are stored. */
  readonly isStorageOpen?: boolean;
  /** It gives a depth, and no colour order. */
  readonly isOrderOpen?: boolean;
  /** Words that seem to be about the layout, and are not understood. */
  readonly unread: readonly string[];
}

type FormatHints = Omit<NameHints, keyof SizeHints>;

const formatsNamed = (names: readonly string[]): NamedFormat[] => names.flatMap((name) => formatNamed(name) ?? []);

const distinct = (formats: readonly NamedFormat[]): NamedFormat[] =>
  formats.filter((entry, index) => formats.findIndex(({ format }) => format === entry.format) === index);

/** The bits that a name might give for a format: of a sample, of its word or of a pixel. */
function depthsOf({ format }: NamedFormat): number[] {
  const { planes = [], components = [] } = storageOf(formatOf(format)) ?? {};
  const pixel = sum(planes.map(({ bytes, lines, across, down }) => (8 * bytes * lines) / (across * down)));
  const [first] = components;
  return planes.length > 0 ? [first.bits, 8 * (first.grid[0][0].word?.bytes ?? 1), pixel] : [];
}

function familyOf({ format }: NamedFormat): Family | undefined {
  const hasIt = (family: Family): boolean =>
    formatsNamed([8, ...DEEP].flatMap((bits) => membersOf(family, bits))).some((member) => member.format === format);
  return FAMILIES.find(hasIt);
}

/** `NV12` with `10bit` is P010, and `RG10` with `mipi` is packed. */
function qualified(named: NamedFormat, traits: Traits): NamedFormat[] {
  const depths = depthsOf(named);
  const { bits, isPacked, isFloat } = traits;
  if (depths.length === 0) return [named];
  const [own] = depths;
  const agrees = bits === undefined || depths.includes(bits);
  // NV12 with 12 bits may be its bits a pixel, or P012.
  const mayBeDeeper = own === 8 && bits !== undefined && bits !== own;
  if (agrees && !mayBeDeeper && isPacked === undefined && !isFloat) return [named];
  const family = familyOf(named);
  const depth = agrees && !mayBeDeeper ? own : (bits ?? own);
  const members = family ? formatsNamed(membersOf(family, depth, traits)) : [];
  const stays = agrees && (mayBeDeeper || members.length === 0);
  return [...(stays ? [named] : []), ...members.map((member) => ({ ...named, ...member }))];
}

function ofFamilies(families: readonly Family[], traits: Traits): NamedFormat[] {
  const { bits = traits.isFloat ? 32 : undefined } = traits;
  const depths = bits === undefined ? [8, ...DEEP] : [bits];
  const members = formatsNamed(
    families.flatMap((family) => depths.flatMap((depth) => membersOf(family, depth, traits))),
  );
  const eights = formatsNamed(families.map(({ eight }) => eight));
  return [...eights.filter((named) => bits && !traits.isFloat && depthsOf(named).includes(bits)), ...members];
}

function ofWords(words: readonly FamilyWord[], traits: Traits): Omit<FormatHints, 'unread'> {
  const strong = words.filter(({ isWeak }) => !isWeak);
  const families = (strong.length > 0 ? strong : words).flatMap((word) => word.families);
  const formats = ofFamilies(families, traits);
  const isPlain = families.length === 1 && traits.bits === undefined && !traits.isFloat && !traits.isPacked;
  const notes = new Map([['NV12', words.flatMap(({ note }) => note ?? [])]]);
  return { formats, literal: isPlain ? formats[0] : undefined, notes, isStorageOpen: true };
}

/** `gray16le` with `rggb` is a mosaic that was saved as grey. */
function asMosaic(named: NamedFormat, words: readonly FamilyWord[], traits: Traits): NamedFormat[] | undefined {
  const mosaics = words.flatMap(({ families }) => families.filter(isBayer));
  const format = formatOf(named.format);
  if (mosaics.length === 0 || format.kind !== 'raw' || format.model !== 'grey') return undefined;
  const [{ bits, grid }] = format.components;
  const { word } = grid[0][0];
  const members = ofFamilies(mosaics, { ...traits, bits: traits.bits ?? bits, isPacked: !word });
  return members.map((member) => (word?.bigEndian ? { ...member, swapBytes: true } : member));
}

function ofNames(
  exact: readonly FormatWord[],
  loose: readonly FamilyWord[],
  traits: Traits,
): Omit<FormatHints, 'unread'> {
  const families = loose.flatMap((word) => word.families);
  return {
    formats: exact.flatMap(({ named }) => asMosaic(named, loose, traits) ?? qualified(named, traits)),
    rivals: distinct([
      ...exact.flatMap(({ rivals }) => rivals),
      ...ofFamilies(families, { ...traits, bits: traits.bits ?? 8 }),
    ]),
    notes: new Map(exact.map(({ named, notes }) => [named.format, notes])),
    isStorageOpen: traits.isPacked,
  };
}

/** Words like `planar` and `3ch` are no news where every format already has that. */
function isBorneOutBy(word: string, formats: readonly NamedFormat[]): boolean {
  const channels = Number(/^x?([34])(ch|$)/.exec(word)?.[1] ?? /c(\d)$/.exec(word)?.[1]);
  return formats.every(({ format }) => {
    const { planes = [], components = [] } = storageOf(formatOf(format)) ?? {};
    return /^(planar|n?chw)$/.test(word) ? planes.length >= 3 : components.length === channels;
  });
}

function formatHintsIn(name: string): FormatHints {
  const { exact, loose, others } = formatWordsIn(wordsIn(name));
  const traits = traitsIn(others);
  const { bits, unread } = traits;
  if (exact.length + loose.length > 0) {
    const found = exact.length > 0 ? ofNames(exact, loose, traits) : ofWords(loose, traits);
    if (found.formats.length === 0) return { ...found, unread: [...unread, `${bits} bits`] };
    return { ...found, unread: unread.filter((word) => !isBorneOutBy(word, found.formats)) };
  }
  if (bits === undefined && !traits.isFloat) return { formats: [], unread };
  if (!/\.yuv$/i.test(name))
    return { formats: ofFamilies([GREY], traits), isOrderOpen: true, isStorageOpen: true, unread };
  // With 8 bits, it says no more than any .yuv file.
  return { formats: bits === 8 ? [] : ofFamilies([planar('420')], traits), isStorageOpen: true, unread };
}

function withByteOrder(named: NamedFormat, { isBigEndian }: Traits): NamedFormat {
  if (!isBigEndian) return named;
  const sibling = { RGBP: 'RGBR', 'Y16 ': 'Y16 -BE' }[named.format];
  if (sibling) return { ...named, format: sibling };
  const word = storageOf(formatOf(named.format))?.components[0].grid[0][0].word;
  return word && word.bytes > 1 && !word.bigEndian ? { ...named, swapBytes: true } : named;
}

/** For a file whose format is known, which spares looking its words up. */
export const namedSizesIn = (fileName: string): NameHints => ({
  formats: [],
  unread: [],
  ...sizeHintsIn(fileName.normalize('NFKC')),
});

export function hintsIn(fileName: string): NameHints {
  const name = fileName.normalize('NFKC');
  const hints = formatHintsIn(name);
  const traits = traitsIn(wordsIn(name));
  const formats = distinct(hints.formats.map((named) => withByteOrder(named, traits)));
  const isSure = hints.literal !== undefined || (formats.length === 1 && !hints.isOrderOpen);
  return { ...hints, ...sizeHintsIn(name), formats, literal: isSure ? formats[0] : undefined };
}
