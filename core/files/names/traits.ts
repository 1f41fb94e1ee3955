/** Words in a file's name that qualify its format: `12bits`, `mipi`, `be`. */

export interface Traits {
  /** Of a sample or of a whole pixel: people write both. */
  readonly bits?: number;
  readonly isFloat?: boolean;
  readonly isSigned?: boolean;
  readonly isPacked?: boolean;
  readonly isBigEndian?: boolean;
  /** Words that seem to be about the layout, and are not understood. */
  readonly unread: readonly string[];
}

const DEPTHS = [
  /^(\d{1,2})_?(?:bits?|bpp|bpc|bps)(?:le|be)?$/,
  /^(?:bits?|bitdepth|bpp|(?:mipi|unpacked|packed)?raw|(?:raw)?(?:mipi|plain)|bayer|u?int|float|fp)_?(8|1[0246]|24|32|64)(?:p|bits?|packed|le|be)?$/,
  /^(8|1[0246])(?:b|le|be)$/,
  /^[uf](16|32)(?:le|be)?$/,
  /^u(8)$/,
  /^(8|16|32)[usf]c1$/,
];
const FLOAT = /^(float|fp\d|f(16|32)(le|be)?$|32fc1)/;
const SIGNED = /^(signed|int\d+(le|be)?|\d+sc1)$/;
const PACKED = /^(packed|pack|(raw)?mipi|csi2p?)(raw)?\d*$|^raw\d+p(acked)?$/;
const UNPACKED = /^(unpack(ed)?|(raw)?plain)(raw)?\d*$/;
const BIG_ENDIAN = /^(be|big_?endian|byte_?swap(ped)?)$|\d(bits?)?be$/;
const SEMI_PLANAR = /^(sp|semi_?planar)$/;
const HARMLESS =
  /^(le|little_?endian|bayer|yuv|yuvj)$|^(rgb|bgr|yuv|nv\d\d)\d*(2|to)$|(rgb|bgr|yuv|nv\d\d|bayer|raw)\d*(2|to)[a-z]/;
const ABOUT_LAYOUT =
  /^(tiled?|tile\d.*|a?fbc|ubwc|block_?linear|dpcm|pwl|quad|qcfa|r[cgy][cy][bc]|n?chw|planar)$|yuv|yvu|ycbcr|^nv\d\d|(rgb|bgr)[a-z]?\d|^rgb(ir|w)$/;
/** A name inside a longer word, a mistyped Bayer order, or several channels. */
const ABOUT_COLOURS =
  /nv(12|21)|yv12|i420|yuy[v2]|uyvy|rggb|bggr|grbg|gbrg|^([rgb]{4}|x[34]|[34]ch(annels?)?|\d+[usf]c[234])$/;

const KNOWN = [...DEPTHS, FLOAT, PACKED, UNPACKED, BIG_ENDIAN, SEMI_PLANAR];

/** `12_bit` and `big-endian` are each one word. */
function joined(words: readonly string[]): string[] {
  const result: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const pair = `${words[at]}_${words[at + 1]}`;
    const isOne = /^(\d+_(bits?|bpp)|(bits?|bitdepth|bpp)_\d+|(big|little)_endian|semi_planar)$/.test(pair);
    result.push(isOne ? pair : words[at]);
    if (isOne) at++;
  }
  return result;
}

/** `words` are those of the name that are not a format. */
export function traitsIn(words: readonly string[]): Traits {
  const all = joined(words.map((word) => word.toLowerCase()));
  const says = (pattern: RegExp): boolean => all.some((word) => pattern.test(word));
  const depths = all.flatMap((word) => DEPTHS.flatMap((pattern) => pattern.exec(word)?.[1] ?? [])).map(Number);
  const isUnread = (word: string): boolean =>
    (ABOUT_LAYOUT.test(word) || ABOUT_COLOURS.test(word)) &&
    !HARMLESS.test(word) &&
    !KNOWN.some((pattern) => pattern.test(word));
  let isPacked: boolean | undefined;
  if (says(PACKED)) isPacked = true;
  // `raw10_16bit` is ten bits in words of sixteen.
  if (says(UNPACKED) || (depths.includes(16) && Math.min(...depths) < 16)) isPacked = false;
  return {
    bits: depths.length > 0 ? Math.min(...depths) : undefined,
    isFloat: says(FLOAT) && (depths.length > 0 || all.includes('float')),
    isSigned: says(SIGNED),
    isPacked,
    isBigEndian: says(BIG_ENDIAN),
    unread: all.filter(isUnread),
  };
}
