/** Real cameras' frames, with no name to go by. Expected values: the samples' index. */
import { expect, test } from 'vitest';
import { guessReadings } from '../../../core/guess/guess';
import { sharedDumps } from '../../support/guess/real-dumps';
import { describe } from '../../support/guess/tally';
import { hasLayoutOf, isExactly } from '../../support/guess/verdicts';

/** Nothing in a dark frame tells its colour order or its depth. */
const DARK = 'black-frame-1920x1080.bg12';

test.for(['real', 'field'])(
  'each of the %s samples has its layout first, and its very reading in the first two',
  { tags: ['slow'], timeout: 1_200_000 },
  (set, context) => {
    const misses = sharedDumps(context, [set]).flatMap((dump) => {
      const guesses = guessReadings(dump.data, dump.data.length);
      const hasReading = dump.label === DARK || guesses.slice(0, 2).some((guess) => isExactly(guess, dump));
      return hasLayoutOf(guesses[0], dump) && hasReading ? [] : `${dump.label}: ${guesses.map(describe).join(', ')}`;
    });
    expect(misses).toEqual([]);
  },
);
