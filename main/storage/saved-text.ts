/** Reads what another tool printed, from a file, an archive or a pipe. */
import { createReadStream } from 'node:fs';
import { isatty } from 'node:tty';
import { byteSize, joinBytes } from '../../core/common/numbers';
import { LONGEST_TEXT } from '../../core/files/saved-text';
import { Failure } from '../../core/model/failure';
import type { ByteFile } from './byte-file';
import { fileFailure } from './file-errors';

/** It stops once it has more than the limit. */
async function startOfStream(path: string, tool: string): Promise<Uint8Array> {
  if (path === '-' && isatty(0)) process.stderr.write(`Paste the output of "${tool}", then press Ctrl-D.\n`);
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > LONGEST_TEXT) break;
    }
  } catch (error) {
    throw fileFailure(error, path, 'read');
  }
  return joinBytes(chunks);
}

/** `from` is a file, a path, or `-` for standard input. `tool` is the command whose output is expected. */
export async function savedBytes(
  from: ByteFile | string,
  name: string,
  tool: string,
  remedy: string,
): Promise<Uint8Array> {
  const bytes = typeof from === 'string' ? await startOfStream(from, tool) : from.peek(0, LONGEST_TEXT + 1);
  if (bytes.length <= LONGEST_TEXT) return bytes;
  const cause = `${name} is over ${byteSize(LONGEST_TEXT)}, too large for the output of "${tool}"`;
  throw new Failure('too-large', cause, remedy);
}
