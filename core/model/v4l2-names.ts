import { Failure } from './failure';

/** A V4L2 enumeration: each value with `v4l2-ctl`'s name, a label for people, and other accepted spellings. */
export type Enumeration = readonly (readonly [value: number, name: string, label: string, ...aliases: string[]])[];

export const Field = {
  none: 1,
  top: 2,
  bottom: 3,
  interlaced: 4,
  seqTb: 5,
  seqBt: 6,
  alternate: 7,
  interlacedTb: 8,
  interlacedBt: 9,
} as const;

export const FIELDS: Enumeration = [
  [0, 'any', 'Any', 'default'],
  [1, 'none', 'Progressive', 'progressive'],
  [2, 'top', 'Top field'],
  [3, 'bottom', 'Bottom field'],
  [4, 'interlaced', 'Interlaced'],
  [5, 'seq_tb', 'Sequential, top first', 'Sequential Top-Bottom'],
  [6, 'seq_bt', 'Sequential, bottom first', 'Sequential Bottom-Top'],
  [7, 'alternate', 'Alternating fields', 'Alternating'],
  [8, 'interlaced_tb', 'Interlaced, top first', 'Interlaced Top-Bottom'],
  [9, 'interlaced_bt', 'Interlaced, bottom first', 'Interlaced Bottom-Top'],
];

export const COLORSPACES: Enumeration = [
  [0, 'default', 'Default'],
  [1, 'smpte170m', 'SMPTE 170M', '170m'],
  [2, 'smpte240m', 'SMPTE 240M', '240m'],
  [3, 'rec709', 'Rec. 709', '709', 'bt709'],
  [4, 'bt878', 'BT878', 'Broken Bt878'],
  [5, '470m', '470 System M'],
  [6, '470bg', '470 System BG'],
  [7, 'jpeg', 'JPEG'],
  [8, 'srgb', 'sRGB'],
  [9, 'oprgb', 'opRGB', 'adobergb'],
  [10, 'bt2020', 'BT.2020', '2020'],
  [11, 'raw', 'Raw'],
  [12, 'dcip3', 'DCI-P3'],
];

export const XFER_FUNCS: Enumeration = [
  [0, 'default', 'Default'],
  [1, '709', 'Rec. 709', 'bt709'],
  [2, 'srgb', 'sRGB'],
  [3, 'oprgb', 'opRGB', 'adobergb'],
  [4, 'smpte240m', 'SMPTE 240M'],
  [5, 'none', 'Linear'],
  [6, 'dcip3', 'DCI-P3'],
  [7, 'smpte2084', 'PQ (SMPTE 2084)', 'SMPTE 2084', 'pq'],
];

export const YCBCR_ENCODINGS: Enumeration = [
  [0, 'default', 'Default'],
  [1, '601', 'BT.601', 'ITU-R 601'],
  [2, '709', 'BT.709', 'rec709'],
  [3, 'xv601', 'xvYCC 601'],
  [4, 'xv709', 'xvYCC 709'],
  [5, 'sycc', 'sYCC'],
  [6, 'bt2020', 'BT.2020', '2020'],
  [7, 'bt2020c', 'BT.2020 constant luminance', 'bt2020constlum'],
  [8, 'smpte240m', 'SMPTE 240M'],
];

export const QUANTIZATIONS: Enumeration = [
  [0, 'default', 'Default'],
  [1, 'full-range', 'Full range', 'full'],
  [2, 'lim-range', 'Limited range', 'limited', 'lim'],
];

export const HSV_ENCODINGS: Enumeration = [
  [0, 'default', 'Default'],
  [128, '180', '180 steps', 'HSV with Hue 0-179'],
  [129, '256', '256 steps', 'HSV with Hue 0-255'],
];

const entryOf = (names: Enumeration, value: number): Enumeration[number] | undefined =>
  names.find(([known]) => known === value);

export const nameOf = (names: Enumeration, value: number): string => entryOf(names, value)?.[1] ?? String(value);
export const labelOf = (names: Enumeration, value: number): string =>
  entryOf(names, value)?.[2] ?? `Unknown (${value})`;

/** Lower case without punctuation, so that `seq-tb`, `SEQ_TB` and `Seq TB` are one name. */
export const looseName = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');

export function findName(names: Enumeration, text: string): number | undefined {
  const wanted = looseName(text);
  const entry =
    names.find(([, ...spellings]) => spellings.some((spelling) => looseName(spelling) === wanted)) ??
    (/^\d+$/.test(text) ? entryOf(names, Number(text)) : undefined);
  return entry?.[0];
}

export function parseName(names: Enumeration, text: string, what: string): number {
  const value = findName(names, text);
  if (value !== undefined) return value;
  const known = names.map(([, name]) => name).join(', ');
  throw new Failure('usage', `"${text}" is not a ${what}`, `use one of ${known}, or V4L2's number`);
}
