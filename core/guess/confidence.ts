/** A layout's probability in a word. Its twins share it. */
const LEAST = { likely: 0.8, possible: 0.08 };

export type Confidence = 'likely' | 'possible' | 'unlikely';

export function confidenceOf(probability: number): Confidence {
  if (probability >= LEAST.likely) return 'likely';
  return probability >= LEAST.possible ? 'possible' : 'unlikely';
}

/** What to tell the user where no guess is likely. */
export function doubtOf(
  guesses: readonly { readonly confidence: Confidence; readonly doubt?: string }[],
): string | undefined {
  if (guesses.some(({ confidence }) => confidence === 'likely')) return undefined;
  return guesses.at(0)?.doubt ?? 'The bytes do not settle it, so judge the possible readings by eye.';
}
