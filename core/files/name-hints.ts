/** What a file's name says of its frames, written as people write it. */
import { Quantization } from '../color/colorimetry';
import { impliesFullRange, parseFormat } from '../formats/names';
import type { ReadingChanges } from '../model/reading';

export interface NameHints {
  /** Each in the order of likelihood. */
  readonly formats: readonly ReadingChanges[];
  readonly sizes: readonly { readonly width: number; readonly height: number }[];
  readonly stride?: number;
}

// prettier-ignore
const NAMED_SIZES: Partial<Record<string, string>> = {
  sqcif: '128x96', qcif: '176x144', cif: '352x288', '4cif': '704x576', sif: '352x240', qqvga: '160x120', qvga: '320x240',
  vga: '640x480', svga: '800x600', xga: '1024x768', sxga: '1280x1024', uxga: '1600x1200', '360p': '640x360', '720p': '1280x720',
  '1080p': '1920x1080', '1080i': '1920x1080', fhd: '1920x1080', '1440p': '2560x1440', '2160p': '3840x2160', uhd: '3840x2160', '4k': '3840x2160',
};

// prettier-ignore
const LOOSE_FORMATS: Partial<Record<string, string>> = {
  264: 'H264', 265: 'HEVC', 263: 'H263', avc: 'H264', m1v: 'MPG1', m2v: 'MPG2', m4v: 'MPG4', mpg: 'MPEG', ts: 'MPEG', vob: 'MPEG', vc1: 'VC1G',
  rcv: 'VC1L', obu: 'AV01', p420: 'YU12', '420p': 'YU12', i422: '422P', p422: '422P', i444: 'yuv444p', p444: 'yuv444p', '444p': 'yuv444p',
  rgb888: 'RGB3', bgr888: 'BGR3', rgba8888: 'AB24', rggb8: 'RGGB', bggr8: 'BA81', grbg8: 'GRBG', gbrg8: 'GBRG',
};

/** Words that count as a format only at the end of a name. */
const EXTENSIONS_ONLY = /^(\d+|ts|dv|vob|avc|spk|mpe?g|jpe?g)$/i;

function formatNamed(word: string): ReadingChanges | undefined {
  const bayer = /^(rggb|bggr|grbg|gbrg)(1[024]p?|16)$/i.test(word) ? `S${word}` : undefined;
  const loose = Object.hasOwn(LOOSE_FORMATS, word.toLowerCase()) ? LOOSE_FORMATS[word.toLowerCase()] : undefined;
  if (!loose && /^(0x)?\d+$/.test(word)) return undefined;
  try {
    return {
      format: parseFormat(loose ?? bayer ?? word).id,
      ...(impliesFullRange(word) && { quantization: Quantization.full }),
    };
  } catch {
    return undefined;
  }
}

/** The longest run of words wins, so that `bayer_rggb8` and `Y16-BE` are each one name. */
function formatsIn(words: string[]): ReadingChanges[] {
  const strong: ReadingChanges[] = [];
  const weak: ReadingChanges[] = [];
  for (let start = 0; start < words.length; start++) {
    for (let end = Math.min(words.length, start + 5); end > start; end--) {
      const run = words.slice(start, end);
      if (end < words.length && EXTENSIONS_ONLY.test(run.join('_'))) continue;
      const format = formatNamed(run.join('_')) ?? formatNamed(run.join('-'));
      if (!format) continue;
      // A bare word like "grey" or "rgb" may describe the scene, or be a loose extension.
      (/^(gr[ae]y|rgb|bgr)$/i.test(run.join()) ? weak : strong).push(format);
      start = end - 1;
      break;
    }
  }
  const chosen = strong.length > 0 ? strong : weak;
  return chosen.filter((entry, index) => chosen.findIndex(({ format }) => format === entry.format) === index);
}

export function hintsIn(fileName: string): NameHints {
  const name = fileName.normalize('NFKC');
  const sizePattern =
    /(?<!\d)(\d{1,5})\s?[x×х*]\s?(\d{1,5})(?!\d)|(?<![a-z])w(?:idth)?[_=-]?(\d{2,5})[_\s,-]*h(?:eight)?[_=-]?(\d{2,5})(?!\d)/gi;
  const stridePattern = /(?<![a-z])(?:stride|pitch|bpl|bytesperline)[_=-]?(\d+)/i;
  const written = [...name.matchAll(sizePattern)].map((match) => `${match[1] ?? match[3]}x${match[2] ?? match[4]}`);
  const words = name
    .replace(/(?<![a-z\d])\d{2,5}[x×х*]\d{2,5}|(?<=[a-z])\d{3,5}[x×х*]\d{2,5}/gi, '_')
    .split(/[^a-z\d]+/i)
    .filter(Boolean);
  const named = words
    .flatMap((word) => NAMED_SIZES[/^(\d+[pi])\d*$/i.exec(word)?.[1].toLowerCase() ?? word.toLowerCase()] ?? [])
    .filter((size) => typeof size === 'string');
  const paired = [...name.matchAll(/(?<!\d)(?=([1-9]\d{2,3})[_-]([1-9]\d{2,3})(?!\d))/g)].map(
    ([, width, height]) => `${width}x${height}`,
  );
  const sizes = [...new Set([written, named, paired].find((list) => list.length > 0))].map((size) =>
    size.split('x').map(Number),
  );
  return {
    formats: formatsIn(words),
    sizes: sizes.filter(([width, height]) => width > 0 && height > 0).map(([width, height]) => ({ width, height })),
    stride: Number(stridePattern.exec(name)?.[1]) || undefined,
  };
}
