/** Saved output of other tools, which describes a camera and holds no frames. */
import { byteSize, grouped } from '../common/numbers';
import { Failure } from '../model/failure';
import type { Peek } from './containers';
import { decodeText } from './text';

/** A large machine's whole `lsusb -v` is a tenth of this, in UTF-16. */
export const LONGEST_TEXT = 2 ** 23;
export const MOST_LINES = 200_000;
const SAMPLE_BYTES = 512;
const SEARCHED_BYTES = 2 ** 20;
// eslint-disable-next-line no-control-regex -- text has few of these
const CONTROLS = /[\x01-\x07\x0e-\x1a\x1c-\x1f]/;

/** `limit` is like "200,000 lines". */
export const tooMuchText = (name: string, limit: string): Failure =>
  new Failure('too-large', `${name} has over ${limit}, which is the limit`, 'keep only the part about the camera');

/** Before any pattern runs over text that was saved or pasted. */
export function checkText(text: string, name: string): void {
  if (text.length > LONGEST_TEXT) throw tooMuchText(name, `${byteSize(LONGEST_TEXT)} of text`);
  const lineEnd = /\r\n?|\n/g;
  for (let lines = 1; lineEnd.test(text); lines++)
    if (lines > MOST_LINES) throw tooMuchText(name, `${grouped(MOST_LINES)} lines`);
}

/** All of it, since a part would be described as if it were the whole. */
export function savedTextIn(peek: Peek, name: string): Uint8Array {
  const bytes = peek(0, LONGEST_TEXT + 1);
  if (bytes.length > LONGEST_TEXT) throw tooMuchText(name, `${byteSize(LONGEST_TEXT)} of text`);
  return bytes;
}

/** Thrown where frames were wanted. It keeps the text, since a pipe cannot be read twice. */
export abstract class SavedTextFailure extends Failure {
  constructor(
    readonly source: string,
    readonly bytes: Uint8Array,
    tool: string,
    command: string,
  ) {
    const cause = `${source} is the output of "${tool}", not frames from a camera`;
    super('unsupported', cause, `read it with "planescope ${command}"`);
  }
}

/** Never waits for more of a pipe than has come. */
export function isTextThat(peek: Peek, test: (text: string) => boolean): boolean {
  const sample = decodeText(peek(0, 1, SAMPLE_BYTES).subarray(0, SAMPLE_BYTES));
  if (CONTROLS.test(sample) || !/\s/.test(sample)) return false;
  return test(decodeText(peek(0, 1, SEARCHED_BYTES).subarray(0, SEARCHED_BYTES)));
}
