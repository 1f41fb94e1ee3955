/** Text on its way to a board's shell, and back. */
import { Failure } from '../../../core/model/failure';

/** One word to a POSIX shell, whatever it holds. */
export function quoted(text: string): string {
  if (text.includes('\0')) throw new Failure('usage', 'A zero byte cannot be sent to a board', 'leave it out');
  return /^[\w/.,:+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export const commandOf = (...words: readonly string[]): string => words.map(quoted).join(' ');

/** Without the characters that would steer a terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '');

const LONGEST_QUOTE = 300;

/** The end of what a program wrote, on one line, for a message. */
export function lastWords(text: string): string {
  const lines = printable(text.slice(-4 * LONGEST_QUOTE)).split('\n');
  const said = lines.map((line) => line.trim()).filter(Boolean);
  return said.slice(-2).join(' ').slice(-LONGEST_QUOTE).replace(/\.$/, '');
}
