/** Counts how often guesses are right. A truth is `{reading, frames}`, with `orderKnown: false` where nobody knows red from blue. */
import { hasLayoutOf, isExactly } from './verdicts';

export function describe({ reading: { format, width, height, strides, skip = 0 }, frames, score = '' }) {
  return `${frames} of ${format} ${width}x${height}/${strides ?? ''} from ${skip} ${score}`.trim();
}

export class GuessTally {
  static COLUMNS = [
    'first has the layout',
    'first is exact',
    'layout in the first three',
    'exact in the first three',
    'exact, of scores above 0.9',
    'has the layout, of `likely`',
  ];
  counts = GuessTally.COLUMNS.map(() => ({ right: 0, of: 0 }));

  /** True if the first guess is exact. */
  add(guesses, truth) {
    const [first] = guesses;
    const hasLayout = (guess) => hasLayoutOf(guess, truth);
    const isExact = (guess) => isExactly(guess, truth);
    const three = guesses.slice(0, 3);
    const outcomes = [
      hasLayout(first),
      isExact(first),
      three.some(hasLayout),
      three.some(isExact),
      first?.score > 0.9 ? isExact(first) : undefined,
      first?.confidence === 'likely' ? hasLayout(first) : undefined,
    ];
    outcomes.forEach((outcome, column) => {
      this.counts[column].right += Number(outcome === true);
      this.counts[column].of += Number(outcome !== undefined);
    });
    return isExact(first);
  }

  cells() {
    return this.counts.map(({ right, of }) => `${right} of ${of}`);
  }
}
