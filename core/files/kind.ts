/** What a kind of file is. kinds.ts lists them. */
import { Failure } from '../model/failure';
import type { Reading } from '../model/reading';
import { textOf, type Container, type Peek } from './containers';

export interface Described {
  readonly container: Container;
  readonly claim: Reading;
  readonly fps?: number;
}

/**
 * A kind has at most one of `describe`, `container`, `refuse` and `refusePipe`. With none, its frames are read as a
 * headerless file's are.
 */
export interface FileKind {
  /** Like "a PNG picture". */
  readonly name: string;
  /** For the manual, in Markdown: how it is read, or what to do with it. */
  readonly manual: string;
  /** `head` is the first 10 bytes at least, if there are that many. To `peek` for more holds up a pipe. */
  matches(head: Uint8Array, peek: Peek): boolean;
  /** Pixels can spell any signature. This is how sure the user must be, for the file to be read as raw frames anyway. */
  readonly givesWayTo?: RawClaim;
  /** For a kind whose header says what it holds. */
  describe?(peek: Peek): Described;
  /** For one that only marks where its frames are. */
  readonly container?: Container;
  /** For one that is not read. `wayOut` is added to the remedy. */
  refuse?(name: string, peek: Peek, wayOut: string): Failure;
  /** For one that needs the whole file. Its reader is among those of main/sources/open.ts. */
  refusePipe?(): Failure;
}

/** The user says that a file is raw frames: by a format and size that fit it exactly, or, more strongly, by `--skip`. */
export type RawClaim = 'size' | 'skip';

/** `signature` is matched against the bytes as Latin-1 text. */
export const signed =
  (signature: RegExp) =>
  (head: Uint8Array): boolean =>
    signature.test(textOf(head));

const LEAST_HEAD_BYTES = 10;
const MOST_HEAD_BYTES = 40;

export const headOf = (peek: Peek): Uint8Array =>
  peek(0, LEAST_HEAD_BYTES, MOST_HEAD_BYTES).subarray(0, MOST_HEAD_BYTES);
