/** Likely readings of bytes that nothing describes. docs/files.md explains the method. */
import { sum } from '../common/numbers';
import { withoutUndefined, type Reading } from '../model/reading';
import { confidenceOf, type Confidence } from './confidence';
import { mayBeCutShort } from './cut-short';
import { hintsFor, suitsKnown, type Known } from './known';
import { plainlyNoPicture } from './no-picture';
import { reasonsFor, showsRows } from './reasons';
import { candidatesIn, type Candidate } from './score/candidates';
import { weigher } from './score/features';
import { WEIGHTS } from './score/weights';
import type { Shape } from './search/shapes';
import { variantsOf } from './variants/variants';

export { widthFor } from './frame-sizes';

export interface Guess {
  readonly reading: Reading;
  readonly frames: number;
  /** The probability that this very reading is right. Some is left for a reading that is not listed. */
  readonly score: number;
  /** In the layout, whichever of its twins is right. */
  readonly confidence: Confidence;
  /** The format of an earlier guess with the same layout, from which this differs in colour order or depth. */
  readonly twinOf?: string;
  /** What speaks for it. */
  readonly why: readonly string[];
  /** The bytes show no rows, so it rests on what sizes are common. */
  readonly isBySizeAlone?: boolean;
  /** What else the bytes may be, which no reading can stand for. */
  readonly doubt?: string;
}

const MOST_LAYOUTS = 4;
const MOST_TWINS = 4;
const MOST_SHOWN = 8;
const WORTH_A_LOOK = 0.02;
/** Real files hold surprises that the fitting did not. */
const MOST_SURE = 0.99;
const CUT_SHORT = {
  mostSure: 0.6,
  doubt:
    'More picture data follows the grey frame, so this may be a truncated frame of planar YUV. Try --format NV12 or YU12, with --partial.',
};

type Ranked = Candidate & { readonly probability: number };

const weightOf = weigher(WEIGHTS);

function ranked(candidates: readonly Candidate[]): Ranked[] {
  const weights = candidates.map(({ features }) => weightOf(features));
  const none = weightOf({ none: 1 });
  const top = Math.max(none, ...weights);
  const total = sum([none, ...weights].map((weight) => Math.exp(weight - top)));
  return candidates
    .map((candidate, index) => ({ ...candidate, probability: (MOST_SURE * Math.exp(weights[index] - top)) / total }))
    .sort((a, b) => b.probability - a.probability);
}

/** The best few. One way of reading the rows gets a second place only if that has a real chance. */
function varied(layouts: readonly Ranked[]): Ranked[] {
  const chosen: Ranked[] = [];
  for (const layout of layouts) {
    const isLike = ({ kind, stride }: Ranked): boolean =>
      stride === layout.stride && kind.format.model === layout.kind.format.model;
    if (layout.probability >= WORTH_A_LOOK || !chosen.some(isLike)) chosen.push(layout);
    if (chosen.length === MOST_LAYOUTS) break;
  }
  return chosen;
}

function guessesWhere(
  isPossible: (shape: Shape) => boolean,
  data: Uint8Array,
  size: number,
  fileName?: string,
  known: Known = {},
): Guess[] {
  if (plainlyNoPicture(data)) return [];
  const hints = hintsFor(fileName, known);
  const candidates = candidatesIn(data, size, hints);
  const possible = candidates.filter((each) => isPossible(each.shape) && suitsKnown(each, known));
  const layouts = varied(ranked(possible));
  if (layouts.length === 0 || confidenceOf(layouts[0].probability) === 'unlikely') return [];
  const hinter = (known.format ?? known.width) ? 'what you gave' : "the file's name";
  const guesses = layouts.flatMap((layout, place) => {
    const { shape } = layout;
    const isInDoubt = !known.format && mayBeCutShort(layout, data);
    const probability = Math.min(layout.probability, isInDoubt ? CUT_SHORT.mostSure : 1);
    const variants = variantsOf(data, size, layout, hints).slice(0, MOST_TWINS);
    // The other colour order of the first is always offered: it is what to try when faces are blue.
    const shown = variants.filter(
      ({ chance }, index) => index <= (place ? 0 : 1) || chance * probability >= WORTH_A_LOOK,
    );
    return shown.map(({ reading, chance }, index) => ({
      reading,
      frames: shape.frames,
      score: probability * chance,
      confidence: confidenceOf(probability),
      twinOf: index > 0 ? variants[0].reading.format : undefined,
      why: reasonsFor(layout, hinter),
      ...(!showsRows(layout) && { isBySizeAlone: true }),
      ...(isInDoubt && { doubt: CUT_SHORT.doubt }),
    }));
  });
  return guesses
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SHOWN)
    .map((guess) => ({ ...guess, score: Number(guess.score.toFixed(3)) }));
}

/** `data` is the file's start, and `size` its whole length. Best first; none for bytes that hold no picture. */
export const guessReadings = (data: Uint8Array, size: number, fileName?: string, known?: Known): Guess[] =>
  guessesWhere(() => true, data, size, fileName, known);

/** For the bytes of one frame, which a container or a bus capture has marked out. */
export const guessFrame = (data: Uint8Array, fileName?: string, known?: Known): Guess[] =>
  guessesWhere(({ skip, frames }) => skip === 0 && frames === 1, data, data.length, fileName, known).map((guess) => ({
    ...guess,
    reading: withoutUndefined({ ...guess.reading, frameBytes: undefined }),
  }));
