/** What a file's name says of its frames, written as people write it. */
import { sum } from '../common/numbers';
import { storageOf } from '../formats/format';
import { formatOf } from '../formats/table';
import { DEEP, FAMILIES, GREY, membersOf, planar, type Family } from './names/families';
import { formatNamed, formatWordsIn, type FamilyWord, type NamedFormat } from './names/format-words';
import { sizeHintsIn, wordsIn, type SizeHints } from './names/sizes';
import { traitsIn, type Traits } from './names/traits';

export interface NameHints extends SizeHints {
  /** All that the name could mean, the likeliest first. */
  readonly formats: readonly NamedFormat[];
  /** The one that it means if taken at its word. The others need the file's size or bytes to speak for them. */
  readonly literal?: NamedFormat;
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
  return { formats, literal: isPlain ? formats[0] : undefined };
}

function formatHintsIn(name: string): FormatHints {
  const { exact, loose, others } = formatWordsIn(wordsIn(name));
  const traits = traitsIn(others);
  const { bits, unread } = traits;
  if (exact.length > 0) {
    const formats = exact.flatMap((named) => qualified(named, traits));
    return { formats, unread: formats.length > 0 ? unread : [...unread, `${bits} bits`] };
  }
  if (loose.length > 0) {
    const found = ofWords(loose, traits);
    return { ...found, unread: found.formats.length > 0 ? unread : [...unread, `${bits} bits`] };
  }
  if (bits === undefined && !traits.isFloat) return { formats: [], unread };
  if (!/\.yuv$/i.test(name)) return { formats: ofFamilies([GREY], traits), isOrderOpen: true, unread };
  // With 8 bits, it says no more than any .yuv file.
  return { formats: bits === 8 ? [] : ofFamilies([planar('420')], traits), unread };
}

function withByteOrder(named: NamedFormat, { isBigEndian }: Traits): NamedFormat {
  if (!isBigEndian) return named;
  const sibling = { RGBP: 'RGBR', 'Y16 ': 'Y16 -BE' }[named.format];
  if (sibling) return { ...named, format: sibling };
  const word = storageOf(formatOf(named.format))?.components[0].grid[0][0].word;
  return word && word.bytes > 1 && !word.bigEndian ? { ...named, swapBytes: true } : named;
}

export function hintsIn(fileName: string): NameHints {
  const name = fileName.normalize('NFKC');
  const hints = formatHintsIn(name);
  const traits = traitsIn(wordsIn(name));
  const formats = distinct(hints.formats.map((named) => withByteOrder(named, traits)));
  const isSure = hints.literal !== undefined || (formats.length === 1 && !hints.isOrderOpen);
  return { ...hints, ...sizeHintsIn(name), formats, literal: isSure ? formats[0] : undefined };
}
