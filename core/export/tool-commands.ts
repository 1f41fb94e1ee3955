/** A reading as a command for Planescope. tools/ has those for ffmpeg and GStreamer. */
import type { Reading } from '../model/reading';
import { flagsOf } from '../model/reading-flags';

/** Names from devices and files stay text in a shell. */
export const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

export const shellLine = (words: readonly string[]): string => words.map(shellWord).join(' ');

/** Where every command saves the first frame. */
export const PICTURE_FILE = 'frame.png';

const asPath = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

export const convertCommand = (source: string, reading: Partial<Reading>): string =>
  shellLine(['planescope', 'convert', asPath(source), ...flagsOf(reading), '-o', PICTURE_FILE]);
