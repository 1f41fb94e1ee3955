/** How often guesses of each confidence are right. */
import { CONFIDENCES } from '../../core/guess/confidence';
import { HELD_OUT_PICTURES } from '../support/diagnosis-trials';
import { nonPictures, sampleFiles, scoreConfidence, seededFiles, testPatterns } from '../support/guess-trials';
import { heading, row, skippingContext as context } from './report';

const SETS = {
  'seeded, held out': seededFiles(HELD_OUT_PICTURES, context, Number(process.env.SEED ?? 5000)),
  'real frames': sampleFiles('real', context),
  'dumps from the field': sampleFiles('field', context),
  'test patterns': testPatterns(),
  'not pictures': nonPictures(),
};

heading('Guesses that are right', 'files', ...CONFIDENCES, 'files whose true reading is likely or possible');
for (const [name, files] of Object.entries(SETS)) {
  const scores = scoreConfidence(files);
  const levels = CONFIDENCES.map((level) => `${scores[level].right} of ${scores[level].given}`);
  row(name, ...levels, `${scores.plausible} of ${scores.files}`);
}
