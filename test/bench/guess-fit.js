/**
 * `npm run bench guess-fit` fits the weights of core/guess/score/weights.ts and writes that file.
 * It learns from seeded made-up dumps, the shared samples, and the tuning half of the dumps in PLANESCOPE_DUMPS.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { times } from '../../core/common/numbers';
import { plainlyNoPicture } from '../../core/guess/no-picture';
import { crossValidate, exampleOf, fitWeights, weightsSource } from '../support/guess/fitting';
import { madeLessons, realLessons } from '../support/guess/lessons';
import { skippingContext } from './report';

const MADE_UP = 1200;

/** Bytes that are plainly no picture never meet the weights. */
const examplesOf = (file) => (plainlyNoPicture(file.data) ? [] : [exampleOf(file)]);

const files = realLessons(skippingContext);
const fileAt = madeLessons(files);
const real = files.flatMap(examplesOf);
const made = times(MADE_UP, (seed) => examplesOf(fileAt(seed))).flat();
const weights = fitWeights([...real, ...made]);
writeFileSync(join(import.meta.dirname, '../../core/guess/score/weights.ts'), weightsSource(weights));
console.log(`Fitted to ${real.length} real files and ${made.length} made-up ones.`);
console.log(
  `With its repository left out of the fitting, ${crossValidate(real, made)} real files have their layout first.`,
);
