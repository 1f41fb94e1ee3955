/** How often guesses of each score are right, on made-up files from seeds that the weights were not fitted to. */
import { times } from '../../core/common/numbers';
import { guessReadings } from '../../core/guess/guess';
import { madeLessons } from '../support/guess/lessons';
import { sharedDumps } from '../support/guess/real-dumps';
import { GuessTally } from '../support/guess/tally';
import { isExactly } from '../support/guess/verdicts';
import { heading, row, skippingContext } from './report';

const FIRST_SEED = Number(process.env.SEED ?? 1_000_000);
const FILES = 200;
const BANDS = [0.9, 0.7, 0.5, 0.3, 0.1, 0];

const fileAt = madeLessons(sharedDumps(skippingContext));
const tally = new GuessTally();
const bands = BANDS.map(() => ({ given: 0, expected: 0, right: 0 }));
const others = { files: 0, shown: 0 };
for (const seed of times(FILES, (index) => FIRST_SEED + index)) {
  const file = fileAt(seed);
  const guesses = guessReadings(file.data, file.data.length);
  for (const guess of guesses) {
    const band = bands[BANDS.findIndex((least) => guess.score >= least)];
    band.given++;
    band.expected += guess.score;
    band.right += Number(!!file.reading && isExactly(guess, file));
  }
  if (file.reading) tally.add(guesses, file);
  others.files += Number(!file.reading);
  others.shown += Number(!file.reading && guesses.length > 0);
}

heading('Guesses at made-up dumps', ...GuessTally.COLUMNS);
row(...tally.cells());
heading('Scores', 'score from', 'guesses', 'right, by their scores', 'right');
bands.forEach(({ given, expected, right }, index) => row(BANDS[index], given, Math.round(expected), right));
console.log(`\n${others.shown} of ${others.files} files that hold no picture were given a reading.`);
