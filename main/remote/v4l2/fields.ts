/** Reading the `Name : value` lines that `v4l2-ctl` prints. Its padding differs between versions. */

/** No driver's list is longer. */
export const LONGEST_LIST = 1024;
const LONGEST_LINE = 400;

/** Cut short, so that no pattern can be made to crawl. */
export const linesOf = (text: string): string[] => text.split('\n').map((line) => line.slice(0, LONGEST_LINE));

export class Fields {
  private readonly pairs: (readonly [name: string, value: string])[];

  constructor(readonly lines: readonly string[]) {
    this.pairs = lines.flatMap((line) => {
      const colon = line.indexOf(':');
      return colon < 0 ? [] : [[line.slice(0, colon).trim(), line.slice(colon + 1).trim()] as const];
    });
  }

  all(name: string): string[] {
    return this.pairs.filter(([own]) => own === name).map(([, value]) => value);
  }

  text(name: string): string | undefined {
    return this.all(name).at(0);
  }

  /** The decimal or hexadecimal number that its value starts with, or 0. */
  number(name: string): number {
    return wholeIn(this.text(name));
  }
}

export const wholeIn = (text = ''): number => Number(/^(0x[\da-f]{1,8}|\d{1,10})/i.exec(text)?.[0] ?? 0);

export const bigIn = (text = ''): bigint => BigInt(/^(0x[\da-f]{1,16}|-?\d{1,20})/i.exec(text)?.[0] ?? 0);

/** The indented lines under the first heading that fits. Undefined if there is none. */
export function sectionOf(lines: readonly string[], heading: RegExp): Fields | undefined {
  const start = lines.findIndex((line) => heading.test(line));
  if (start < 0) return undefined;
  const rest = lines.slice(start + 1);
  const end = rest.findIndex((line) => /^\S/.test(line));
  return new Fields(end < 0 ? rest : rest.slice(0, end));
}

/** A list's entries, each of which starts at a line that fits `first`. */
export function entriesIn(section: Fields | undefined, first: RegExp): Fields[] {
  const entries: string[][] = [];
  for (const line of section?.lines ?? []) {
    if (first.test(line)) entries.push([]);
    if (entries.length > LONGEST_LIST) break;
    entries.at(-1)?.push(line);
  }
  return entries.slice(0, LONGEST_LIST).map((lines) => new Fields(lines));
}

/** From `'Y16 -BE' (16-bit Greyscale BE)`. */
export const fourccIn = (text = ''): string => /'(.{4}(?:-BE)?)'/.exec(text)?.[1] ?? '0x00000000';
