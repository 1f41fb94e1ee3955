/** Saved output of other tools, which describes a camera and holds no frames. */
import { Failure } from '../model/failure';
import type { Peek } from './containers';
import { decodeText } from './text';

/** A large machine's whole `lsusb -v` is a tenth of this, in UTF-16. */
export const LONGEST_TEXT = 2 ** 23;
const SAMPLE_BYTES = 512;
const SEARCHED_BYTES = 2 ** 20;
// eslint-disable-next-line no-control-regex -- text has few of these
const CONTROLS = /[\x01-\x07\x0e-\x1a\x1c-\x1f]/;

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
