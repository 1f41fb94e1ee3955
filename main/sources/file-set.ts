/** Frames spread over several files: a numbered sequence, or one file for each plane. */
import { existsSync, opendirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../../core/model/failure';
import { ARCHIVES, unpackedName } from '../../core/files/archives';
import { claimFor, rawClaimOf, type FileOptions } from '../../core/files/identify';
import type { FileKind } from '../../core/files/kind';
import { kindOf } from '../../core/files/kinds';
import { STILL_KINDS } from '../../core/files/still/kinds';
import { storageOf } from '../../core/formats/format';
import { layoutOf } from '../../core/formats/layout';
import { formatOf } from '../../core/formats/table';
import { bareFrame } from '../../core/model/frame';
import { checkFrameBytes } from '../../core/model/limits';
import { counted, grouped, joinBytes, sum } from '../../core/common/numbers';
import { planeFilesFinding } from '../../core/diagnosis/reports/files';
import { withFile } from '../storage/file-errors';
import { usingFile, type ByteFile } from '../storage/byte-file';
import type { StoredSource } from './source';
import type { OpenFile } from './still/sequence';

export const NUMBER_PLACE = /%(\d*)d/;

/** Nine hours at 30 frames a second. */
export const MOST_FILES = 1_000_000;

/** The digits in each name that has `before` and `after` around them. */
function numbersIn(folder: string, before: string, after: string, most: number): string[] {
  const numbers: string[] = [];
  const entries = opendirSync(folder, { bufferSize: 1024 });
  try {
    for (let entry = entries.readSync(); entry && numbers.length <= most; entry = entries.readSync()) {
      const { name } = entry;
      const digits = name.slice(before.length, name.length - after.length);
      if (name.startsWith(before) && name.endsWith(after) && /^\d+$/.test(digits)) numbers.push(digits);
    }
  } finally {
    entries.closeSync();
  }
  return numbers;
}

/** The files that `frame_%04d.raw` stands for, in the order of their numbers. */
export function numberedFiles(pattern: string, most = MOST_FILES): string[] {
  const folder = dirname(pattern);
  const [before, , after] = basename(pattern).split(NUMBER_PLACE);
  const numbers = withFile(folder, 'read', () => numbersIn(folder, before, after, most));
  if (numbers.length === 0) throw new Failure('not-found', `No file matches ${pattern}`, 'check the name');
  if (numbers.length > most) {
    const cause = `${pattern} matches over ${grouped(most)} files, which is the limit`;
    throw new Failure('too-large', cause, 'put the first digits of their numbers in the name, to take a part of them');
  }
  const start = join(folder, `${before}0`).slice(0, -1);
  numbers.sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
  return numbers.map((digits) => start + digits + after);
}

const PLANE_SUFFIXES = [
  ['y', 'u', 'v'],
  ['y', 'cb', 'cr'],
  ['y', 'uv'],
  ['y', 'vu'],
  ['y', 'cbcr'],
  ['plane0', 'plane1', 'plane2'],
  ['plane0', 'plane1'],
];

/** For `frame.y` or `frame_plane0.bin`: it and the files of the other planes, if they are beside it. */
export function planeFiles(path: string): string[] | undefined {
  const [, stem, own, extension = ''] = /^(.*[._-])(y|plane0)(\.[^./]+)?$/i.exec(path) ?? [];
  const sets = PLANE_SUFFIXES.filter(([first]) => first === own?.toLowerCase());
  const paths = sets.map((suffixes) =>
    suffixes.map((suffix) => stem + (own === 'Y' ? suffix.toUpperCase() : suffix) + extension),
  );
  return paths.find((set) => set.every((other) => existsSync(other)));
}

function pieceOf(file: ByteFile, offset: number, length: number): Uint8Array {
  checkFrameBytes(Math.min(length, file.size));
  return file.peek(offset, length);
}

const readPiece = (path: string, offset: number, length: number): Uint8Array =>
  usingFile(path, (file) => pieceOf(file, offset, length));

const kindAt = (path: string, { changes }: FileOptions): FileKind | undefined =>
  usingFile(path, (file) => kindOf(file.peek, rawClaimOf(changes, file.size)));

const sizeOf = (path: string): number => withFile(path, 'read', () => statSync(path).size);

/** One frame in each file. */
export async function openSequence(
  paths: readonly string[],
  options: FileOptions,
  open: OpenFile,
): Promise<StoredSource> {
  const kind = kindAt(paths[0], options);
  const hasHeader = kind !== undefined && [...STILL_KINDS, ...ARCHIVES].includes(kind);
  const isPartlyPacked = paths.some((path) => unpackedName(path) !== path);
  if (!hasHeader && !isPartlyPacked) return bareSequence(paths, options);
  const { openEachInTurn } = await import('./still/sequence');
  return openEachInTurn(paths, options, open);
}

function bareSequence(paths: readonly string[], options: FileOptions): StoredSource {
  const name = basename(paths[0]);
  const { claim, findings } = claimFor(name, readPiece(paths[0], 0, 16), sizeOf(paths[0]), options);
  return {
    isLive: false,
    info: { kind: 'file', name: `${name} and ${paths.length - 1} more`, claim, fps: options.like?.fps, findings },
    count: () => ({ frames: paths.length, isExact: true }),
    read: (index) =>
      index < paths.length
        ? { frame: bareFrame(readPiece(paths[index], claim.skip ?? 0, Infinity), index), claim }
        : undefined,
    close: () => undefined,
  };
}

/** Takes over the files, unless it fails. */
export function openPlanes(files: readonly ByteFile[], options: FileOptions): StoredSource {
  const names = files.map((file) => file.name);
  const [name] = names;
  const fileSizes = files.map(({ size }) => size);
  const { claim, findings } = claimFor(name, new Uint8Array(0), sum(fileSizes), options);
  const format = storageOf(formatOf(claim.format));
  if (format && format.planes.length !== files.length) {
    throw new Failure(
      'impossible-reading',
      `${format.id} has ${counted(format.planes.length, 'plane')}, but there are ${files.length} plane files`,
      'check the format',
    );
  }
  // Files named for their component go where the format keeps it, so that Y, U and V also make YV12.
  const order =
    format?.planes[1]?.samples[0].component === 'V' && /[._-](v|cr)(\.[^./]+)?$/i.test(names[2] ?? '')
      ? [0, 2, 1]
      : files.map((_, index) => index);
  const planeSizes = format ? layoutOf(format, claim).planes.map(({ size }) => size) : fileSizes;
  const frames = Math.max(1, Math.floor(fileSizes[0] / planeSizes[0]));
  const ofArchives = files.flatMap((file) => file.findings);
  const note = planeFilesFinding(names);
  return {
    isLive: false,
    info: { kind: 'file', name, claim, fps: options.like?.fps, findings: [...ofArchives, ...findings, note] },
    count: () => ({ frames, isExact: true }),
    read(index) {
      if (index >= frames) return undefined;
      const planes = order.map((file, plane) =>
        pieceOf(files[file], index * planeSizes[plane], frames > 1 ? planeSizes[plane] : Infinity),
      );
      return {
        frame: bareFrame(
          joinBytes(planes),
          index,
          planes.map((plane) => plane.length),
        ),
        claim,
      };
    },
    close: () => files.forEach((file) => file.close()),
  };
}
