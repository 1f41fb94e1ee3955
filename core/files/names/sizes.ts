/** Sizes and strides in a file's name, as people write them. */

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface SizeHints {
  /** In the order of the name. */
  readonly sizes: readonly Size[];
  /** They are only two numbers side by side, which a date has too. */
  readonly areSizesLoose: boolean;
  /** In bytes or in pixels. */
  readonly stride?: number;
  readonly paddedHeight?: number;
}

// prettier-ignore
const NAMED_SIZES = new Map(Object.entries({
  sqcif: '128x96', qcif: '176x144', cif: '352x288', '4cif': '704x576', sif: '352x240', qqvga: '160x120', qvga: '320x240',
  hvga: '480x320', vga: '640x480', svga: '800x600', xga: '1024x768', sxga: '1280x1024', uxga: '1600x1200', qxga: '2048x1536',
  '360p': '640x360', '540p': '960x540', '720p': '1280x720', '1080p': '1920x1080', '1080i': '1920x1080', fhd: '1920x1080',
  fullhd: '1920x1080', '1440p': '2560x1440', qhd: '2560x1440', '2160p': '3840x2160', uhd: '3840x2160', '4k': '3840x2160',
  '4320p': '7680x4320', '8k': '7680x4320',
}));

const WRITTEN_SIZES = [
  /(?<!\d)(?<width>\d{1,5})\s?[x×х*]\s?(?<height>\d{1,5})(?!\d)/gi,
  /(?<!\d)(?<width>\d{2,5})(?:[_-]x[_-]|[_\s-]?by[_\s-]?)(?<height>\d{2,5})(?!\d)/gi,
  /(?<![a-z])w(?:idth)?[_=[-]?(?<width>\d{2,5})[_\s,x\]-]*h(?:eight)?[_=[-]?(?<height>\d{2,5})(?!\d)/gi,
  /(?<![a-z])h(?:eight)?[_=[-]?(?<height>\d{2,5})[_\s,x\]-]*w(?:idth)?[_=[-]?(?<width>\d{2,5})(?!\d)/gi,
  /(?<!\d)(?<width>\d{2,5})w[_\s,x-]*(?<height>\d{2,5})h(?![a-z])/gi,
  /(?<!\d)(?<height>\d{2,5})h[_\s,x-]*(?<width>\d{2,5})w(?![a-z])/gi,
];
const PAIRED_NUMBERS = /(?<!\d)(?=(?<width>[1-9]\d{1,3})[_\s,.-](?<height>[1-9]\d{1,3})(?!\d))/g;
const STRIDE = /(?<![a-z])(?:[hw]?stride|pitch|bpl|bytesperline|linesize)[_=[-]?(\d+)/i;
const PADDED_HEIGHT = /(?<![a-z])(?:vstride|scanlines?|slice[_-]?height)[_=[-]?(\d+)/i;

const sizesBy = (name: string, pattern: RegExp): string[] =>
  [...name.matchAll(pattern)].map(({ groups = {} }) => `${groups.width}x${groups.height}`);

function namedSizes(words: readonly string[]): string[] {
  // A rate may follow, as in 720p50.
  const withoutRate = (word: string): string => /^(\d+[pi])\d*$/.exec(word)?.[1] ?? word;
  return words.flatMap((word) => NAMED_SIZES.get(withoutRate(word.toLowerCase())) ?? []);
}

/** The words of a name, without the sizes that may be joined to them. */
export const wordsIn = (name: string): string[] =>
  name
    .replace(/(?<![a-z\d])\d{2,5}[x×х*]\d{2,5}|(?<=[a-z])\d{3,5}[x×х*]\d{2,5}/gi, '_')
    .split(/[^a-z\d]+/i)
    .filter(Boolean);

export function sizeHintsIn(name: string): SizeHints {
  const written = WRITTEN_SIZES.flatMap((pattern) => sizesBy(name, pattern));
  const stated = written.length > 0 ? written : namedSizes(wordsIn(name));
  const texts = stated.length > 0 ? stated : sizesBy(name, PAIRED_NUMBERS);
  const sizes = [...new Set(texts)].map((text) => {
    const [width, height] = text.split('x').map(Number);
    return { width, height };
  });
  return {
    sizes: sizes.filter(({ width, height }) => width > 0 && height > 0),
    areSizesLoose: stated.length === 0,
    stride: Number(STRIDE.exec(name)?.[1]) || undefined,
    paddedHeight: Number(PADDED_HEIGHT.exec(name)?.[1]) || undefined,
  };
}
