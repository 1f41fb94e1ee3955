/** `--stretch` may stand alone, and the parser would take the file or the pixel after it for its range. */
import { existsSync } from 'node:fs';

const PAIR = /^\d+\s*,\s*\d+$/;
/** Mistyped ranges too, so that the error is about the range and not about a missing file. */
const LIKE_A_RANGE = /^(auto$|off$|-?\d[\d\s.:-]*$|[^/]*,[^/.]*$|[-+\d.e]+,[-+\d.e]+$)/;
const FLAGS_WITH_PAIRS = ['--stretch', '--stride', '--offset', '--white-balance'];

function isRange(words: readonly string[], at: number): boolean {
  const word = words.at(at) ?? '';
  if (word.startsWith('--') || !LIKE_A_RANGE.test(word)) return false;
  if (!PAIR.test(word)) return word === 'auto' || word === 'off' || !existsSync(word);
  // In "pixel FILE --stretch 120,80", the only pair is the pixel.
  const isPixel = (other: string, index: number): boolean =>
    PAIR.test(other) && !FLAGS_WITH_PAIRS.includes(words[index - 1]);
  const lastStretch = words.lastIndexOf('--stretch');
  return words[0] !== 'pixel' || words.some(isPixel) || at <= lastStretch;
}

export function spellOutStretch(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.map((word, at) =>
    word === '--stretch' && at < end && !isRange(words, at + 1) ? '--stretch=auto' : word,
  );
}
