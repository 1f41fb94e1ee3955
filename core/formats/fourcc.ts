import { hex } from '../common/numbers';

const BIG_ENDIAN = 0x80000000;

/** `YUYV`, `Y16 -BE`, or hexadecimal for a code that is not text. */
export function fourccText(code: number): string {
  const characters = [0, 8, 16, 24].map((shift) => (code >>> shift) & (shift === 24 ? 0x7f : 0xff));
  if (characters.some((character) => character < 0x20 || character > 0x7e)) return `0x${hex(code, 8)}`;
  return String.fromCharCode(...characters) + (code >= BIG_ENDIAN ? '-BE' : '');
}

export function fourccCode(text: string): number {
  if (/^0x[0-9a-f]{8}$/i.test(text)) return Number(text);
  const code = [0, 1, 2, 3].reduce((total, index) => total + text.charCodeAt(index) * 256 ** index, 0);
  return text.endsWith('-BE') ? code + BIG_ENDIAN : code;
}

/** A format's id as it is typed: `Y16-BE` for `Y16 -BE`. */
export const typedName = (id: string): string => id.replace(/ /g, '');
