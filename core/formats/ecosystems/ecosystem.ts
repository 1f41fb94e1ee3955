/** The shape of one project's table of format names. */
import type { ReadingChanges } from '../../model/reading';

export type EcosystemId = 'ffmpeg' | 'gstreamer' | 'libcamera' | 'genicam' | 'drm' | 'android' | 'apple' | 'windows';

export interface Entry {
  /** The first is the proper one. The rest are fourccs, numbers and older spellings. */
  readonly names: readonly string[];
  /** A format's id, or a description. Absent for a name that cannot be read; then `note` says why. */
  readonly means?: string;
  /** What the name says beside the layout, such as the range. */
  readonly changes?: ReadingChanges;
  readonly note?: string;
  /** Alone, the name is so widely used for something else that this meaning is not worth a mention. */
  readonly needsPrefix?: boolean;
}

export interface Ecosystem {
  readonly id: EcosystemId;
  readonly label: string;
  /** What may stand before a colon to pick it. The first is the one shown. */
  readonly prefixes: readonly string[];
  /** The start of its constants in source code, which picks it too. */
  readonly macro: RegExp;
  /** Which byte of a number holds the first character of a fourcc. Absent where names are not fourccs. */
  readonly fourccOrder?: 'low-first' | 'high-first';
  /** For constants that are numbered by a rule, and are no fourccs. */
  nameOfCode?(code: number): string | undefined;
  /** A function, so that nothing is built at the start. */
  entries(): Entry[];
}

type Extras = Omit<Entry, 'names' | 'means'>;

/** `names` has spaces between them. */
export const entry = (names: string, means: string, extras: Extras = {}): Entry => ({
  names: names.split(' '),
  means,
  ...extras,
});

export const entriesOf = (table: Readonly<Record<string, string>>, extras: Extras = {}): Entry[] =>
  Object.entries(table).map(([names, means]) => entry(names, means, extras));

/** `reason` follows "NAME cannot be read:". */
export const unreadable = (reason: string, ...list: string[]): Entry[] =>
  list.map((names) => ({ names: names.split(' '), note: reason }));

export const NO_BAYER_ORDER = 'The name gives no Bayer order, so RGGB is assumed unless --bayer-order gives another.';
export const TWO_CHANNELS =
  'Its two channels show one at a time: --part left is the first in memory, right the second.';
export const SECOND_AS_ALPHA = 'The first of its two channels in memory shows as grey, and the second is the alpha.';
