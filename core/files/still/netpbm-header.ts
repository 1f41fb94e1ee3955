/** The headers of PBM, PGM, PPM, PAM and PFM. */
import { textOf, type Peek } from '../containers';

export interface NetpbmHeader {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** In PFM this is the scale, whose sign gives the byte order. */
  readonly maxval: number;
  readonly encoding: 'text' | 'binary' | 'float';
  /** PBM: a bit for each pixel, and 1 is black. */
  readonly isBitmap: boolean;
  /** PAM: what the channels mean, such as RGB_ALPHA. Empty where it does not say. */
  readonly tupleType?: string;
  readonly length: number;
}

const LONGEST_HEADER = 2 ** 15;
const USUAL_HEADER = 256;

/* eslint-disable no-control-regex -- a comment holds no control codes, which tells it from pixels */
const COMMENT = /#[^\0-\x08\n\r]*[\n\r]/.source;
const SPACE = /[ \t-\r]/.source;
const GAP = `(?:${SPACE}|${COMMENT})+`;
const NUMBER = `${GAP}([+-]?\\.?\\d[\\d.]*(?:[eE][+-]?\\d+)?)`;
const END = `(?:${SPACE}|${COMMENT})`;
const BITMAP = new RegExp(`^P[14]${NUMBER}${NUMBER}${END}`);
const PIXMAP = new RegExp(`^P[2356fF]${NUMBER}${NUMBER}${NUMBER}${END}`);
const ARBITRARY = /^P7\r?\n[^\0-\x08]*?^ENDHDR[ \t\r]*\n/m;
/** As much as pixels would not spell by chance: the size, or all that a file has. */
const OPENING = new RegExp(`^P[1-6fF](${NUMBER}${NUMBER}${END}|${GAP}\\d[ \\d]*$)|^P7${GAP}[A-Z]{5,8} `);

function parse(text: string): NetpbmHeader | undefined {
  const kind = text[1];
  if (kind === '7') {
    const header = ARBITRARY.exec(text)?.[0];
    if (!header) return undefined;
    const [width, height, channels, maxval] = ['WIDTH', 'HEIGHT', 'DEPTH', 'MAXVAL'].map((name) =>
      Number(new RegExp(`^[ \\t]*${name}[ \\t]+(\\d+)`, 'm').exec(header)?.[1] ?? 0),
    );
    const tupleType = /^[ \t]*TUPLTYPE[ \t]+(\w+)/m.exec(header)?.[1] ?? '';
    return { width, height, channels, maxval, encoding: 'binary', isBitmap: false, tupleType, length: header.length };
  }
  const match = BITMAP.exec(text) ?? PIXMAP.exec(text);
  if (!match) return undefined;
  const [width, height, maxval = 1] = match.slice(1).map(Number);
  const whole = kind <= '3' ? 'text' : 'binary';
  const encoding = 'fF'.includes(kind) ? 'float' : whole;
  const channels = '36F'.includes(kind) ? 3 : 1;
  // Windows programs that write the header as text end each of its lines with two bytes.
  const hasLineFeedLeft = match[0].includes('\r\n') && text.startsWith('\r\n', match[0].length - 1);
  const length = match[0].length + Number(hasLineFeedLeft);
  return { width, height, channels, maxval, encoding, isBitmap: '14'.includes(kind), length };
}

/** Undefined where there is no whole header. */
export const netpbmHeaderAt = (peek: Peek, at: number): NetpbmHeader | undefined =>
  parse(textOf(peek(at, USUAL_HEADER))) ?? parse(textOf(peek(at, LONGEST_HEADER)));

export function startsNetpbm(head: Uint8Array, peek: Peek): boolean {
  if (!/^P[1-7fF][ \t-\r#]/.test(textOf(head))) return false;
  return OPENING.test(textOf(peek(0, USUAL_HEADER))) || netpbmHeaderAt(peek, 0) !== undefined;
}
