import { Failure } from '../../core/model/failure';

export type Query =
  { readonly offset: number } | { readonly x: number; readonly y: number } | { readonly bytes: number[] };

/** `0x1F00` or `7936` is an offset, `120,80` a pixel, and `FF D8` or `"text"` bytes to find. */
export function parseQuery(typed: string): Query {
  const text = typed.trim();
  const [, x, y] = /^(\d+)\s*,\s*(\d+)$/.exec(text) ?? [];
  if (x) return { x: Number(x), y: Number(y) };
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return { offset: Number(text) };
  if (/^".+"$/.test(text)) return { bytes: [...new TextEncoder().encode(text.slice(1, -1))] };
  const digits = text.replace(/^#|0x|\s/gi, '');
  if (/^([\da-f]{2})+$/i.test(digits)) return { bytes: digits.match(/../g)?.map((pair) => parseInt(pair, 16)) ?? [] };
  throw new Failure(
    'usage',
    `"${text}" is neither a place nor bytes`,
    'type an offset like 0x1F00, a pixel like 120,80, or bytes like FF D8, #80 or "text"',
  );
}
