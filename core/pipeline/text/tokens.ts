/** Finds the pieces of `media-ctl -p` output among other text. Forums and mail lose its indents and its line ends. */
import { tidyText } from '../../files/text';

const ESCAPES: Partial<Record<string, string>> = {
  gt: '>',
  lt: '<',
  quot: '"',
  '#34': '"',
  '#39': "'",
  amp: '&',
  nbsp: ' ',
};

/** Raw mail breaks long lines with `=`, and spells tabs and spaces in hex. */
const unquoted = (text: string): string =>
  text
    .replace(/=\n/g, '')
    .replace(/=(20|09|C2=A0)(?![\d,])/g, ' ')
    .replaceAll('=3D', '=');

export const unwrapped = (pasted: string): string =>
  unquoted(tidyText(pasted))
    .replace(/&(\w{2,4}|#\d\d);/g, (whole, name: string) =>
      Object.hasOwn(ESCAPES, name) ? (ESCAPES[name] ?? whole) : whole,
    )
    .replace(/^[ \t]*(?:>[ \t]{0,3})+/gm, '')
    .replace(/\\([_[\]<>*"-])/g, '$1')
    .replace(/[“”„]/g, '"')
    .replace(/[–—−]/g, '-')
    .replace(/→/g, '->')
    .replace(/←/g, '<-')
    .replace(/×/g, 'x')
    .replace(/[^\S\n]+/g, ' ');

const PATTERNS = {
  header: String.raw`Media controller API version|Media device information`,
  command: String.raw`media-ctl (?:-p |--print-topology )?(?:-d ?|--device[ =])(?<media>(?:\/dev\/media)?\d{1,3})\b`,
  driver: String.raw`\bdriver (?!version)(?<driverName>[^\n]{1,32}?)\s+model ?(?<model>[^\n]{0,64}?)\s*serial\b`,
  bus: String.raw`\bbus info (?!hw revision)(?<busName>\S{1,64})`,
  entity: String.raw`\bentity (?<id>\d{1,9}): (?<name>[^\n]{1,80}?)\s\(\d+\spads?,\s\d+\slinks?(?:,\s\d+\sroutes?)?\)`,
  type: String.raw`\btype (?<typeName>Node|V4L2 subdev|Unknown) subtype (?<subtype>\w+)`,
  node: String.raw`device node name\s(?<path>\/dev\/[\w./-]{1,64})`,
  route: String.raw`\b(?<ends>\d{1,4}\/\d{1,4} ?-> ?\d{1,4}\/\d{1,4}) ?\[(?<state>ACTIVE|INACTIVE|ENABLED|)[A-Z, ]{0,30}\]`,
  pad: String.raw`\bpad ?(?<index>\d{1,4}): ?(?<direction>Sink|Source|Input|Output|SINK|SOURCE|sink|source)(?<mustConnect>, ?(?:MUST_CONNECT|Must connect))?`,
  link: String.raw`(?<arrow>->|<-)\s+["'](?<remote>[^"\n]{1,80}?)["']:(?:pad)?(?<remotePad>\d{1,4})\s*\[(?<flags>[A-Z, ]{0,40}(?:0x\w+)?)\]`,
  // After a pad's number it is an argument of "media-ctl -V".
  format: String.raw`(?<![:/]\d{1,4}["']? ?)\[(?<properties>[^[\]]{5,500})\]`,
} as const;

export type TokenKind = keyof typeof PATTERNS;
export type Token = { readonly kind: TokenKind } & Partial<Record<string, string>>;

const KINDS = Object.keys(PATTERNS) as TokenKind[];
const ANY_TOKEN = new RegExp(KINDS.map((kind) => `(?<${kind}>${PATTERNS[kind]})`).join('|'), 'g');

export function* tokensIn(text: string): Generator<Token> {
  for (const match of text.matchAll(ANY_TOKEN)) {
    const groups: Partial<Record<string, string>> = match.groups ?? {};
    const kind = KINDS.find((each) => groups[each] !== undefined);
    if (kind) yield { ...groups, kind };
  }
}
