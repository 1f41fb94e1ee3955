/** What the measurement of colour bars refuses, and warns of. picture/bars.ts has what they show of the reading. */
import type { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const BARS_CODES: Codes = {
  'bars-inexact':
    'The colour bars are not as a generator makes them under any reading, so they do not settle the matrix or the range.',
};

const CAUSES =
  'They were filmed, adjusted in brightness or colour, or converted with a wrong matrix or range before they came here';
const USE_GENERATOR = "turn on the source's own test pattern, with its picture controls at their defaults";

export const noColor = (): Failure =>
  cannotMeasure(
    'The format is grey or has a palette, so it has no matrix or order of components for bars to settle.',
    'if it is a Bayer mosaic, read it as one with --format',
  );

export const noBars = (): Failure =>
  cannotMeasure(
    'No colour bars were found: white, yellow, cyan, green, magenta, red and blue, side by side and equally wide.',
    'turn on the source\'s test pattern; if it is on, correct the size and stride with "check", or give a --region around small bars',
  );

export const unlikeBars = (error: number): Failure =>
  cannotMeasure(
    `The picture has the hues of colour bars, but no reading brings them nearer than ${error.toFixed(0)} code values to 75% or 100% bars. ${CAUSES}.`,
    USE_GENERATOR,
  );

export const inexactFinding = (error: number): Finding =>
  finding(
    'warning',
    'bars-inexact',
    `The bars are not flat, square and true under any reading; the least error is ${error.toFixed(1)}. ${CAUSES}. The ranking does not settle the matrix or the range.`,
    { remedies: [{ text: USE_GENERATOR }] },
  );
