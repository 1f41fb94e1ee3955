/** A question on the terminal, if there is one. */
import { fstatSync, openSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { isatty, ReadStream } from 'node:tty';

/** Standard input may be carrying frames. If it is /dev/null, nobody is there to answer. */
function keyboard() {
  if (process.env.CI === 'true') return undefined;
  if (isatty(0)) return process.stdin;
  if (!isatty(2) || fstatSync(0).isCharacterDevice()) return undefined;
  try {
    return new ReadStream(openSync('/dev/tty', 'r'));
  } catch {
    return undefined;
  }
}

/** Undefined with no terminal. Anything but "y" or "yes" is no. @param {string} question */
export async function confirm(question) {
  const input = keyboard();
  if (!input) return undefined;
  // Where messages go to a file, the question must still be seen.
  writeSync(isatty(2) ? 2 : 0, `${question} [y/N] `);
  const lines = createInterface({ input, terminal: false });
  const { value = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!isatty(0)) input.destroy();
  return /^y(es)?$/i.test(value.trim());
}
