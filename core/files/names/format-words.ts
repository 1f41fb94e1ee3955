/** The words of a file's name that name a format, or a family of them. */
import { Quantization } from '../../color/colorimetry';
import { impliesFullRange, parseFormat } from '../../formats/names';
import type { ReadingChanges } from '../../model/reading';
import { bayer, BGR, GREY, INTERLEAVED_422, planar, RGB, SEMI_PLANAR, type Family } from './families';

export type NamedFormat = ReadingChanges & { readonly format: string };

// prettier-ignore
const LOOSE_FORMATS = new Map(Object.entries({
  264: 'H264', 265: 'HEVC', 263: 'H263', avc: 'H264', m1v: 'MPG1', m2v: 'MPG2', m4v: 'MPG4', mpg: 'MPEG', ts: 'MPEG', vob: 'MPEG', vc1: 'VC1G',
  rcv: 'VC1L', obu: 'AV01', p420: 'YU12', '420p': 'YU12', i422: '422P', p422: '422P', i444: 'yuv444p', p444: 'yuv444p', '444p': 'yuv444p',
  rgb888: 'RGB3', bgr888: 'BGR3', rgba8888: 'AB24', bgra8888: 'AR24', rggb8: 'RGGB', bggr8: 'BA81', grbg8: 'GRBG', gbrg8: 'GBRG',
  grey8: 'GREY', grey16: 'Y16',
}));

/** Words that count as a format only at the end of a name. */
const EXTENSIONS_ONLY = /^(\d+|ts|dv|vob|avc|spk|mpe?g|jpe?g)$/i;
const LONGEST_RUN = 5;

export function formatNamed(word: string): NamedFormat | undefined {
  const bayerName = /^(rggb|bggr|grbg|gbrg)(1[024]p?|16)$/i.test(word) ? `S${word}` : undefined;
  const loose = LOOSE_FORMATS.get(word.toLowerCase());
  if (!loose && /^(0x)?\d+$/.test(word)) return undefined;
  try {
    const { id } = parseFormat(loose ?? bayerName ?? word);
    return { format: id, ...(impliesFullRange(word) && { quantization: Quantization.full }) };
  } catch {
    return undefined;
  }
}

/** A word that leaves the depth open, and perhaps more. */
export interface FamilyWord {
  readonly families: readonly Family[];
  /** Like the `10le` of `yuv420_10le`, when it is joined on. */
  readonly rest?: string;
  /** It may describe the scene, or be a loose extension. */
  readonly isWeak?: boolean;
}

const YCBCR =
  /^(?<order>yuvj?|yvu|ycbcr|ycrcb)?(?<before>sp)?(?<sampling>4(?:00|20|22|40|44))(?<after>sp|p)?(?<rest>\d+(?:bits?|b|le|be)?)?$/;

function ycbcrWord(word: string, isSemiPlanar: boolean, isYuv: boolean): FamilyWord | undefined {
  const parts: Partial<Record<string, string>> = YCBCR.exec(word)?.groups ?? {};
  const { order, before, sampling, after, rest } = parts;
  if (!sampling) return undefined;
  // A bare number may count frames.
  if (!order && !before && after !== 'sp' && (!isYuv || rest || sampling === '400' || sampling === '440'))
    return undefined;
  const depth = rest?.replace(/\d$/, '$&bit');
  if (sampling === '400') return { families: [GREY], rest: depth };
  const isVu = order === 'yvu' || order === 'ycrcb';
  if (before || after === 'sp' || isSemiPlanar) {
    const pair = SEMI_PLANAR[sampling];
    return pair && { families: [pair[Number(isVu)]], rest: depth };
  }
  if (isVu) return undefined;
  const interleaved = { 422: INTERLEAVED_422, 444: [{ eight: 'YUV3' }, { eight: 'Y444' }] }[sampling] ?? [];
  return { families: [planar(sampling), ...(after ? [] : interleaved)], rest: depth };
}

function familyWord(text: string, words: readonly string[]): FamilyWord | undefined {
  const word = text.toLowerCase();
  const [, before, order, after] = /^(bayer|raw\d+|\d+bits?)?s?(rggb|bggr|grbg|gbrg)(\d+bits?)?$/.exec(word) ?? [];
  if (order) return { families: [bayer(order.toUpperCase())], rest: after || before };
  if (/^(gr[ae]y(scale)?|mono(chrome)?)$/.test(word)) return { families: [GREY], isWeak: true };
  if (word === 'rgb') return { families: [RGB], isWeak: true };
  if (word === 'bgr') return { families: [BGR], isWeak: true };
  const has = (pattern: RegExp): boolean => words.some((other) => pattern.test(other));
  return ycbcrWord(word, has(/^(sp|semi|semiplanar)$/i), has(/^yuv$/i));
}

export interface FormatWords {
  readonly exact: NamedFormat[];
  readonly loose: FamilyWord[];
  readonly others: string[];
}

/** The longest run of words wins, so that `bayer_rggb8` and `Y16-BE` are each one name. */
function runAt(words: readonly string[], start: number): { format: NamedFormat; end: number } | undefined {
  for (let end = Math.min(words.length, start + LONGEST_RUN); end > start; end--) {
    const run = words.slice(start, end);
    if (end < words.length && EXTENSIONS_ONLY.test(run.join('_'))) continue;
    const format = formatNamed(run.join('_')) ?? formatNamed(run.join('-'));
    if (format) return { format, end };
  }
  return undefined;
}

export function formatWordsIn(words: readonly string[]): FormatWords {
  const found: FormatWords = { exact: [], loose: [], others: [] };
  for (let start = 0; start < words.length; start++) {
    const word = words[start];
    const run = runAt(words, start);
    const loose = familyWord(word, words);
    // Other programs have names like `yuv444` and `RAW10` for one layout, but people mean any.
    const isVague =
      run?.end === start + 1 && (/^raw\d+$/i.test(word) || (loose !== undefined && !/p(\d|$)/i.test(word)));
    if (run && !isVague) {
      found.exact.push(run.format);
      start = run.end - 1;
    } else if (loose) {
      found.loose.push(loose);
      if (loose.rest) found.others.push(loose.rest);
    } else {
      found.others.push(word);
    }
  }
  return found;
}
