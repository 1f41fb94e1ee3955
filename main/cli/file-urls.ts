/** File managers and desktop launchers name files by URL. */
import { hostname } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Failure } from '../../core/model/failure';

/** Any other word stays as it is. */
export function pathOfWord(word: string): string {
  if (!/^file:\//i.test(word)) return word;
  try {
    // Some launchers name this computer, and some leave a name's "#" and "?" as they are.
    const local = word.replace(`//${hostname()}/`, '///').replace(/[#?]/g, encodeURIComponent);
    return fileURLToPath(local);
  } catch {
    throw new Failure('usage', `${word} names no file on this computer`, 'give its path');
  }
}
