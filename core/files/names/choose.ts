/** Chooses among the readings that a file's name allows, by its size and a look at its bytes. */
import { storageOf } from '../../formats/format';
import { formatOf } from '../../formats/table';
import { bytesFor } from '../../guess/frame-sizes';
import type { Reading, ReadingChanges } from '../../model/reading';
import type { Peek } from '../containers';
import { byteShapeOf, suits, type ByteShape } from './byte-shape';

export interface Contents {
  /** The bytes of a whole number of frames, if that is known. */
  readonly bytes?: number;
  readonly peek?: Peek;
}

/** How many whole frames fill the file; 0 if none do. */
export function framesIn({ bytes = NaN }: Contents, claim: Reading, given: ReadingChanges): number {
  const frames = (bytes - (given.skip ?? 0)) / (given.frameBytes ?? bytesFor({ ...claim, ...given }) ?? NaN);
  return Number.isInteger(frames) ? frames : 0;
}

/** Of the first plane, as the smallest of these readings has it: chroma looks different. */
export function shapeIn({ peek }: Contents, readings: readonly Reading[], skip = 0): ByteShape | undefined {
  const pixels = Math.min(...readings.map(({ width, height }) => width * height));
  return peek && pixels > 0 && readings.length > 0 ? byteShapeOf(peek, skip, pixels) : undefined;
}

const bitsOf = ({ format }: Reading): number => storageOf(formatOf(format))?.components[0].bits ?? 0;

/** Keeps those that pass, unless none does. */
function narrowed(readings: readonly Reading[], passes: (reading: Reading) => boolean): readonly Reading[] {
  return readings.some(passes) ? readings.filter(passes) : readings;
}

/** Of depths that share a word, the least that holds the values. */
function byDepth(readings: readonly Reading[], { bits }: ByteShape): readonly Reading[] {
  if (bits === undefined) return readings;
  const least = Math.min(...readings.map(bitsOf).filter((depth) => depth >= bits));
  return narrowed(readings, (reading) => bitsOf(reading) === least);
}

/** Those that are left. Where the name gives no depth, the values do. */
export function choose(candidates: readonly Reading[], contents: Contents, given: ReadingChanges): readonly Reading[] {
  const fitting = candidates.filter((claim) => framesIn(contents, claim, given) > 0);
  const shape = shapeIn(contents, fitting, given.skip);
  if (!shape) return fitting;
  const suited = narrowed(fitting, (reading) => suits(shape, reading));
  return byDepth(suited, shape);
}
