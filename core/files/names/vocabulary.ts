/** Which words of a file's name name a format. There are a thousand names, and many look like something else. */
import { meaningOf } from '../../formats/meaning';
import { rivalsOf } from '../../formats/name-notes';
import { lookUpFormat, typedName } from '../../formats/names';
import { formatMeant } from '../../formats/same-bytes';
import type { ReadingChanges } from '../../model/reading';

export type NamedFormat = ReadingChanges & { readonly format: string };

export interface FormatWord {
  readonly named: NamedFormat;
  /** What the same word means to other projects. */
  readonly rivals: readonly NamedFormat[];
  readonly notes: readonly string[];
  /** It may be a model or a version, so any other word for a format comes first. */
  readonly isWeak?: boolean;
}

/** What people mean by these in a file's name, whatever a project may. */
// prettier-ignore
const LOOSE_FORMATS = new Map(Object.entries({
  264: 'H264', 265: 'HEVC', 263: 'H263', avc: 'H264', m1v: 'MPG1', m2v: 'MPG2', m4v: 'MPG4', mpg: 'MPEG', ts: 'MPEG', vob: 'MPEG', vc1: 'VC1G',
  rcv: 'VC1L', obu: 'AV01', p420: 'YU12', '420p': 'YU12', i422: '422P', p422: '422P', i444: 'yuv444p', p444: 'yuv444p', '444p': 'yuv444p',
  rgb888: 'RGB3', bgr888: 'BGR3', rgba8888: 'AB24', bgra8888: 'AR24', rgb8: 'RGB3', bgr8: 'BGR3',
  rggb8: 'RGGB', bggr8: 'BA81', grbg8: 'GRBG', gbrg8: 'GBRG', grey8: 'GREY', grey16: 'Y16',
  yuv422i: 'YUYV', yuyv8: 'YUYV', uyvy8: 'UYVY', depth16: 'Z16',
}));

/** Words that count as a format only at the end of a name. */
const EXTENSIONS_ONLY = /^(\d+|ts|dv|vob|avc|spk|mpe?g|jpe?g)$/i;
/** The same, among other projects' names: R2 is more often a run, S010 a subject and x420 a place. */
const LIKE_A_LABEL = /^([a-z]_?\d+|[a-z]{2}\d\d|gbr|confidence\d+|raw_sensor|[fh]d(ep|is))$/i;
/** But these are well known. */
const WELL_KNOWN = /^([ai]4\d\d|p[024]1\d|y41[0126]|v(21[06]|308|410)|r210|gbr|ya\d+|[ny]v\d\d|xv(30|36|48)|av12)$/i;

export function formatNamed(name: string): NamedFormat | undefined {
  const meaning = meaningOf(name);
  return meaning?.format && { format: meaning.format.id, ...meaning.changes };
}

function looseWord(word: string): FormatWord | undefined {
  const bayer = /^(rggb|bggr|grbg|gbrg)(1[024]p?|16)$/i.test(word) ? `S${word}` : undefined;
  const name = LOOSE_FORMATS.get(word.toLowerCase()) ?? bayer;
  const named = name === undefined ? undefined : formatNamed(name);
  if (!named) return undefined;
  const strict = lookUpFormat(word);
  if (!strict || strict.format.id === named.format) return { named, rivals: [], notes: [] };
  const other = typedName(strict.format.id);
  const note = `In a file's name, ${word} is taken for ${name}, as most people mean it. --format ${word} gives ${other}.`;
  return { named, rivals: [{ format: strict.format.id }], notes: [note] };
}

function strictWord(word: string, isExtension: boolean): FormatWord | undefined {
  const found = /^(0x[\da-f]+|\d+)$/i.test(word) ? undefined : lookUpFormat(word);
  if (!found) return undefined;
  const { format, ecosystem, spelling, changes, notes } = found;
  const isLikeLabel = ecosystem !== 'v4l2' && LIKE_A_LABEL.test(word) && !isExtension;
  if (isLikeLabel && !WELL_KNOWN.test(word)) return undefined;
  // The 10 of I420_10 more often counts frames than it stands for I420_10LE.
  const stem = /^(.+)[_-]\d\d?$/.exec(word)?.[1];
  if (stem && spelling !== undefined && spelling !== word) {
    if (ecosystem !== 'gstreamer') return undefined;
    const plain = strictWord(stem, false);
    if (plain?.rivals.length === 0) return { ...plain, rivals: [{ format: format.id }] };
  }
  const rivals = rivalsOf(word, format).map(([{ entry }]) => ({ format: formatMeant(entry.means!).id }));
  return {
    named: { ...changes, format: format.id },
    rivals,
    notes,
    isWeak: isLikeLabel && !/^(i420|[ny]v)/i.test(word),
  };
}

/** `run` is one word, or several that may be one name: `bayer_rggb8`, `Y16-BE`, `Mono_12_Packed`. */
export function formatWordOf(run: readonly string[], isExtension: boolean): FormatWord | undefined {
  // Machine-vision viewers save names like w640_h480_pMono8.
  const word = run.join('_').replace(/^p(?=Mono|Bayer|RGB|BGR|YUV)/, '');
  if (!isExtension && EXTENSIONS_ONLY.test(word)) return undefined;
  const isGenicam = /^(mono|bayer_?[rgb]{2})_?\d\d_?p(acked)?$/i.test(word);
  const spellings = new Set([word, run.join('-'), ...(isGenicam ? [word.replaceAll('_', '')] : [])]);
  let found = looseWord(word);
  for (const spelling of spellings) found ??= strictWord(spelling, isExtension);
  return found;
}
