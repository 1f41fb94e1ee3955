/** The words of a file's name that name a format, or a family of them. */
import { BAYER_ORDERS } from '../../formats/format';
import { bayer, BGR, GREY, INTERLEAVED_422, planar, PLANAR_RGB, RGB, SEMI_PLANAR, type Family } from './families';
import { formatWordOf, type FormatWord } from './vocabulary';

const LONGEST_RUN = 5;

/** A word that leaves the depth open, and perhaps more. */
export interface FamilyWord {
  readonly families: readonly Family[];
  /** Like the `10le` of `yuv420_10le`, when it is joined on. */
  readonly rest?: string;
  /** It may describe the scene, or be a loose extension. */
  readonly isWeak?: boolean;
  readonly note?: string;
}

const YCBCR =
  /^(?<order>yuvj?|yvu|ycbcr|ycrcb)?(?<before>sp)?(?<sampling>4(?:00|20|22|40|44))(?<after>sp|p)?(?<rest>\d+(?:bits?|b|le|be)?)?$/;

const ANDROIDS_ORDER =
  'The name does not give the order of the chroma. If red and blue are swapped, use --format NV21.';

/** Whether the name has such a word. */
type Has = (pattern: RegExp) => boolean;

const PLANAR = /^(planar|n?chw)$/i;

function ycbcrWord(word: string, has: Has): FamilyWord | undefined {
  const isYuv = has(/^yuv$/i);
  const parts: Partial<Record<string, string>> = YCBCR.exec(word)?.groups ?? {};
  const { order, before, sampling, after, rest } = parts;
  if (!sampling) return undefined;
  // A bare number may count frames.
  const isBare = !order && !before && after !== 'sp';
  if (isBare && (!isYuv || (rest && !after) || sampling === '400' || sampling === '440')) return undefined;
  const depth = rest?.replace(/\d$/, '$&bit');
  if (sampling === '400') return { families: [GREY], rest: depth };
  const isVu = order === 'yvu' || order === 'ycrcb';
  if (before || after === 'sp' || has(/^(sp|semi|semiplanar)$/i)) {
    const pair = SEMI_PLANAR[sampling];
    const note = sampling === '420' && !isVu ? ANDROIDS_ORDER : undefined;
    return pair && { families: [pair[Number(isVu)]], rest: depth, note };
  }
  if (isVu) return undefined;
  const interleaved = { 422: INTERLEAVED_422, 444: [{ eight: 'YUV3' }, { eight: 'Y444' }] }[sampling] ?? [];
  return { families: [planar(sampling), ...(after || has(PLANAR) ? [] : interleaved)], rest: depth };
}

function familyWord(text: string, words: readonly string[]): FamilyWord | undefined {
  const word = text.toLowerCase();
  const [, before, order, after] = /^(bayer|raw\d+|\d+bits?)?s?(rggb|bggr|grbg|gbrg)(\d+bits?)?$/.exec(word) ?? [];
  if (order) return { families: [bayer(order.toUpperCase())], rest: after || before };
  const [, corner] = /^bayer([rgb]{2})$/.exec(word) ?? [];
  const cornerOrder = BAYER_ORDERS.find((known) => known.slice(0, 2).toLowerCase() === corner);
  if (cornerOrder) return { families: [bayer(cornerOrder)] };
  if (/^(gr[ae]y(scale)?|mono(chrome)?)$/.test(word)) return { families: [GREY], isWeak: true };
  const has: Has = (pattern) => words.some((other) => pattern.test(other));
  if (word === 'rgb' || word === 'bgr') {
    const packed = word === 'rgb' ? RGB : BGR;
    return { families: [has(PLANAR) ? PLANAR_RGB[word] : packed], isWeak: true };
  }
  return ycbcrWord(word, has);
}

export interface FormatWords {
  readonly exact: FormatWord[];
  readonly loose: FamilyWord[];
  readonly others: string[];
}

/** The longest run of words wins. */
function runAt(words: readonly string[], start: number): { word: FormatWord; end: number } | undefined {
  for (let end = Math.min(words.length, start + LONGEST_RUN); end > start; end--) {
    const isDepth = /^\d+$/.test(words[end - 1]) && /^bits?$/i.test(words[end] ?? '');
    const word = isDepth ? undefined : formatWordOf(words.slice(start, end), end === words.length);
    if (word) return { word, end };
  }
  return undefined;
}

/** These are unmistakable even at the end of a longer word: `frameNV12`, `YUV420NV21`, `rgb2yuyv`. */
const JOINED_ON = /^([a-z]{2,}\d*)(nv(?:12|21|16|61)|yv12|i420|yuyv|yuy2|uyvy|rggb|bggr|grbg|gbrg)$/i;

function parted(word: string): string[] {
  const [, start, end] = JOINED_ON.exec(word) ?? [];
  return end && !/^(bayer|raw|yu$)/i.test(start) ? [start, end] : [word];
}

export function formatWordsIn(written: readonly string[]): FormatWords {
  const words = written.flatMap(parted);
  const found: FormatWords = { exact: [], loose: [], others: [] };
  for (let start = 0; start < words.length; start++) {
    const word = words[start];
    const run = runAt(words, start);
    const loose = familyWord(word, words);
    // Other programs have names like `yuv444` and `RAW10` for one layout, but people mean any.
    const isVague =
      run?.end === start + 1 && (/^raw\d+$/i.test(word) || (loose !== undefined && !/p(\d|$)/i.test(word)));
    if (run && !isVague) {
      found.exact.push(run.word);
      start = run.end - 1;
    } else if (loose) {
      found.loose.push(loose);
      if (loose.rest) found.others.push(loose.rest);
    } else {
      found.others.push(word);
    }
  }
  const hasStrong = [...found.exact, ...found.loose].some(({ isWeak }) => !isWeak);
  return { ...found, exact: found.exact.filter(({ isWeak }) => !isWeak || !hasStrong) };
}
