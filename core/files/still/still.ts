/** What the readers of picture files take and give. */
import { counted, grouped } from '../../common/numbers';
import { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';
import type { Peek } from '../containers';

export interface StillFile {
  readonly name: string;
  readonly size: number;
  readonly peek: Peek;
}

/** What Node does faster than plain JavaScript. The unpackers throw on damage, and on more than `most` bytes. */
export interface Unpackers {
  /** Of a stream that is cut short, it gives what there is. */
  inflate(packed: Uint8Array, most: number): Uint8Array;
  unzstd(packed: Uint8Array, most: number): Uint8Array;
  crc32(bytes: Uint8Array): number;
}

/**
 * One picture as a camera would deliver it: rows from the top down with no padding, and samples as they were stored, in
 * little-endian words. So `--format RG10` means the same for every kind of file. A cut picture lacks its last rows.
 */
export interface Still {
  readonly claim: Reading;
  readonly data: Uint8Array;
  readonly findings: readonly Finding[];
  /** Where grey comes with two or three more samples: all of them as colours, for a reader who asks for that. */
  readonly inColor?: Pick<Still, 'claim' | 'data'>;
}

/** The pictures of one file. Each is decoded when it is read. */
export interface Album {
  count(exactly: boolean): { readonly frames: number; readonly isExact: boolean };
  /** Undefined past the last picture. */
  read(index: number): Still | undefined;
  /** Why the pictures end before the file does, once that is known. */
  damage(): Failure | undefined;
}

export const albumOf = (frames: number, read: (index: number) => Still, damage?: Failure): Album => ({
  count: () => ({ frames, isExact: true }),
  read: (index) => (index < frames ? read(index) : undefined),
  damage: () => damage,
});

export const amended = (still: Still, claim: Partial<Reading>, findings: readonly Finding[] = []): Still => ({
  ...still,
  claim: { ...still.claim, ...claim },
  findings: [...still.findings, ...findings],
});

export const broken = ({ name }: Pick<StillFile, 'name'>, what: string): Failure =>
  new Failure('file-damaged', `${name} is damaged: ${what}`, 'copy or save it again');

export const endsEarly = ({ name, size }: StillFile, where: string): Failure =>
  new Failure(
    'file-damaged',
    `${name} ends ${where}, after ${counted(size, 'byte')}`,
    'check that it was copied whole',
  );

/** Exactly these bytes of a header. */
export function headerBytes(file: StillFile, offset: number, length: number): Uint8Array {
  if (offset + length > file.size) throw endsEarly(file, 'inside its header');
  return file.peek(offset, length);
}

/** No compression takes more than this for so many bytes. A length that says otherwise is not read to its end. */
export const mostPacked = (bytes: number): number => 4 * bytes + 2 ** 16;

const LARGE_PIXELS = 2 ** 24;
const LEAST_SHARE_OF_LARGE = 1 / 8;

/** A huge size over a few rows is a header that lies, and showing those rows would take the whole size in memory. */
export function checkRows(file: StillFile, { width, height }: { width: number; height: number }, rows: number): void {
  const least = width * height > LARGE_PIXELS ? LEAST_SHARE_OF_LARGE * height : 1;
  if (rows >= least) return;
  const held = rows === 0 ? 'no whole row' : `only ${grouped(rows)} of the rows`;
  throw new Failure(
    'file-damaged',
    `${file.name} is cut short or damaged: it holds ${held} of the ${width}x${height} picture that its header describes`,
    'check that it was copied whole',
  );
}
