/** A layout that is described and not named, and its text: `Y+VU,420,10bit,high,be`. */
import { Failure } from '../../model/failure';

/** Pixels to a chroma sample, across and down. */
export const SUBSAMPLINGS = {
  '444': [1, 1],
  '422': [2, 1],
  '420': [2, 2],
  '440': [1, 2],
  '411': [4, 1],
  '410': [4, 4],
} as const;

/** An object would put them in numerical order. */
export const SUBSAMPLING_NAMES: readonly Subsampling[] = ['444', '422', '420', '440', '411', '410'];

export const PACKINGS = {
  low: 'in the low bits of a word',
  high: 'in the high bits of a word',
  low16: 'in the low bits of a 16-bit word',
  high16: 'in the high bits of a 16-bit word',
  low32: 'in the low bits of a 32-bit word',
  high32: 'in the high bits of a 32-bit word',
  mipi: 'packed as MIPI CSI-2: top bytes, then the low bits together',
  gige: 'packed as GigE Vision: two top bytes with the low bits between',
  'lsb-first': 'in a stream of bits, lowest first',
  'msb-first': 'in a stream of bits, highest first',
  filled32: 'side by side in 32-bit words, from bit 0 up',
  filled64: 'side by side in 64-bit words, from bit 0 up',
} as const;

export type Subsampling = keyof typeof SUBSAMPLINGS;
export type Packing = keyof typeof PACKINGS;

export interface Description {
  /** Each plane's samples in memory order (`UYVY`), its words' fields (`B5G6R5`), or a Bayer order. */
  readonly planes: readonly string[];
  /** Of the chroma that is not in the luma's plane. */
  readonly subsampling?: Subsampling;
  readonly bits?: number;
  readonly sampleType?: 'float' | 'signed';
  readonly packing?: Packing;
  readonly bigEndian?: boolean;
  readonly tile?: readonly [bytes: number, lines: number];
  /** Rows are padded to a multiple of this many bytes. */
  readonly alignment?: number;
}

export const LONGEST_DESCRIPTION = 128;

/** No name of a format has a comma or a plus, and the text of every description has a comma. */
export const isDescription = (text: string): boolean => /[,+]/.test(text);

/** Fields say their own depth and packing. */
export const hasFields = ({ planes }: Description): boolean => planes.some((plane) => /\d/.test(plane));

export const hasWords = (packing: Packing = 'low'): boolean => /^(low|high|filled)/.test(packing);

/** Whether the order of bytes makes any difference. */
export function hasByteOrder(description: Description): boolean {
  const { bits = 8, packing = 'low' } = description;
  if (hasFields(description)) return true;
  return hasWords(packing) && (bits > 8 || /\d/.test(packing));
}

export const badLayout = (cause: string, remedy: string): Failure => new Failure('unknown-format', cause, remedy);

const OTHER_SPELLINGS: Partial<Record<string, string>> = {
  csi2: 'mipi',
  csi2p: 'mipi',
  'little-endian': 'le',
  'big-endian': 'be',
};

function parseOption(typed: string): Partial<Description> {
  const lower = typed.toLowerCase();
  const word = Object.hasOwn(OTHER_SPELLINGS, lower) ? OTHER_SPELLINGS[lower]! : lower.replaceAll(':', '');
  if (Object.hasOwn(SUBSAMPLINGS, word)) return { subsampling: word as Subsampling };
  if (Object.hasOwn(PACKINGS, word)) return { packing: word as Packing };
  if (word === 'le' || word === 'be') return { bigEndian: word === 'be' };
  if (word === 'float' || word === 'signed') return { sampleType: word };
  const depth = /^(\d{1,2})(?:-?bits?)?$/.exec(word);
  if (depth) return { bits: Number(depth[1]) };
  const tile = /^tiles?([1-9]\d{0,2})x([1-9]\d{0,2})$/.exec(word);
  if (tile) return { tile: [Number(tile[1]), Number(tile[2])] };
  const alignment = /^align([1-9]\d{0,3})$/.exec(word);
  if (alignment) return { alignment: Number(alignment[1]) };
  if (word === 'packed') {
    throw badLayout('"packed" does not say how the bits are packed', 'write mipi, gige, lsb-first or msb-first');
  }
  const choices = [
    `a subsampling (${SUBSAMPLING_NAMES.join(', ')})`,
    'a depth like 10bit',
    `a packing (${Object.keys(PACKINGS).join(', ')})`,
    'le, be, float, signed, tile16x16 or align64',
  ];
  throw badLayout(`"${typed}" means nothing in a layout`, `after the planes, give ${choices.join(', ')}`);
}

export function parsePlanes(typed: string): string[] {
  const letters = typed
    .replace(/\s+/g, '')
    .replace(/^(gr[ae]y|mono)$/i, 'Y')
    .replaceAll('Cb', 'U')
    .replaceAll('Cr', 'V')
    .toUpperCase();
  const planes = letters.split('+');
  const isLetters = planes.every((plane) => /^[YUVRGBAX]+$/.test(plane));
  const isFields = planes.every((plane) => plane.split('.').every((word) => /^([YUVRGBAX][1-9]\d?)+$/.test(word)));
  if (isLetters || isFields) return planes;
  throw badLayout(
    `"${typed}" does not list the planes of a layout`,
    'write the letters Y, U, V, R, G, B, A and X in memory order with + between planes, like UYVY or Y+VU; ' +
      'or a Bayer order; or give every field of a word its bits, like B5G6R5',
  );
}

export function parseDescription(text: string): Description {
  if (text.length > LONGEST_DESCRIPTION) {
    throw badLayout('The layout is too long', `write at most ${LONGEST_DESCRIPTION} characters`);
  }
  const [planes, ...options] = text.split(',').map((part) => part.trim());
  let description: Description = { planes: parsePlanes(planes) };
  const givenBy = new Map<string, string>();
  for (const typed of options.filter(Boolean)) {
    const option = parseOption(typed);
    const [key] = Object.keys(option);
    if (givenBy.has(key)) throw badLayout(`The layout has both ${givenBy.get(key)} and ${typed}`, 'give one of them');
    givenBy.set(key, typed);
    description = { ...description, ...option };
  }
  return description;
}

/** One spelling for each description, safe in a shell. Recordings hold it, so it must never change. */
export function descriptionText(description: Description): string {
  const { planes, subsampling, sampleType, packing, bigEndian, tile, alignment } = description;
  const { bits = sampleType === 'float' ? 32 : 8 } = description;
  const isFields = hasFields(description);
  return [
    planes.join('+'),
    subsampling,
    !isFields && `${bits}bit`,
    sampleType,
    packing !== 'low' && packing,
    bigEndian && hasByteOrder({ ...description, bits }) ? 'be' : isFields && 'le',
    tile && `tile${tile.join('x')}`,
    alignment && `align${alignment}`,
  ]
    .filter(Boolean)
    .join(',');
}
