/** Sums up the trials of a camera's modes. */
import { modeText, sentences } from '../stream/clues';
import { useMode } from '../stream/remedies';
import { causeText, type Finding, type Remedy } from '../../model/finding';
import { counted } from '../../common/numbers';
import { inOrder } from '../order';
import { modeOfTrial, type Outcome, type Trial } from './report';

const MODES_NAMED = 3;

const OUTCOME_OF_CODE: Readonly<Partial<Record<string, Outcome>>> = {
  'no-frames': 'silent',
  'device-error': 'refused',
  'mode-changed': 'refused',
  'damaged-frames': 'damaged',
  'dropped-frames': 'damaged',
  'lost-reference': 'damaged',
  'slow-rate': 'slow',
  'frozen-frames': 'frozen',
};

const PREDICATES: Record<Outcome, readonly [one: string, many: string]> = {
  works: ['works', 'work'],
  slow: ['is too slow', 'are too slow'],
  damaged: ['loses or damages frames', 'lose or damage frames'],
  frozen: ['shows a frozen picture', 'show a frozen picture'],
  late: ['was not read in time', 'were not read in time'],
  faulty: ['has another fault', 'have another fault'],
  silent: ['sends no frames', 'send no frames'],
  refused: ['would not start', 'would not start'],
};

const isFault = ({ severity }: Finding): boolean => severity !== 'note';
const flowOf = ({ width, height, fps }: Trial): number => width * height * (fps ?? 1);
const nameOf = (trial: Trial): string => modeText(modeOfTrial(trial));

/** The finding that says most about a mode. */
function chiefFault(findings: readonly Finding[]): Finding | undefined {
  const faults = findings.filter(isFault);
  return faults.find(({ code }) => code in OUTCOME_OF_CODE) ?? faults.at(0);
}

export function outcomeOf(findings: readonly Finding[]): Pick<Trial, 'outcome' | 'cause'> {
  const fault = chiefFault(findings);
  if (!fault) return { outcome: 'works' };
  if (fault.cause === 'network') return { outcome: 'slow', cause: fault.cause };
  const isLate = fault.code === 'dropped-frames' && fault.cause === 'host';
  return { outcome: isLate ? 'late' : (OUTCOME_OF_CODE[fault.code] ?? 'faulty'), cause: fault.cause };
}

function bestOf(trials: readonly Trial[]): Trial | undefined {
  const working = trials.filter(({ outcome }) => outcome === 'works');
  return working.sort((a, b) => flowOf(b) - flowOf(a)).at(0);
}

function whereText(struck: readonly Trial[], total: number): string {
  if (struck.length === 1) return `In ${nameOf(struck[0])}:`;
  if (struck.length === total) return `In all ${total} modes. For ${nameOf(struck[0])}:`;
  const more = struck.length > MODES_NAMED ? ` and ${struck.length - MODES_NAMED} more` : '';
  const names = struck.slice(0, MODES_NAMED).map(nameOf).join(', ');
  return `In ${struck.length} of ${total} modes (${names}${more}). For the first:`;
}

/** Guesses at a better mode give way to one that was seen to work. */
function testedRemedies(found: Finding, trials: readonly Trial[]): Remedy[] {
  const best = bestOf(trials);
  const works = best && isFault(found) ? [useMode(modeOfTrial(best), 'which was tried and works')] : [];
  const kept = (found.remedies ?? []).filter(({ text, mode }) => !mode && !text.includes('planescope doctor'));
  const mends = kept.filter(({ controls }) => controls);
  return [...mends, ...works, ...kept.filter(({ controls }) => !controls)];
}

/** One finding for each kind of fault, with the modes that have it. */
export function mergedFindings(trials: readonly Trial[]): Finding[] {
  const kinds = new Map<string, { first: Finding; struck: Trial[] }>();
  for (const trial of trials) {
    for (const found of trial.findings) {
      const key = [found.code, found.severity, found.cause].join();
      const kind = kinds.get(key) ?? { first: found, struck: [] };
      if (!kind.struck.includes(trial)) kind.struck.push(trial);
      kinds.set(key, kind);
    }
  }
  const merged = [...kinds.values()].map(({ first, struck }) => ({
    ...first,
    message: `${whereText(struck, trials.length)} ${first.message}`,
    remedies: testedRemedies(first, trials),
    count: undefined,
    frames: undefined,
    modes: struck.map(modeOfTrial),
  }));
  return inOrder(merged);
}

function faultSentences(trials: readonly Trial[]): string[] {
  const groups = new Map<string, Trial[]>();
  for (const trial of trials.filter(({ outcome }) => outcome !== 'works')) {
    const key = [trial.outcome, trial.cause].join();
    groups.set(key, [...(groups.get(key) ?? []), trial]);
  }
  const largestFirst = [...groups.values()].sort((a, b) => b.length - a.length);
  return largestFirst.map(([first, ...others]) => {
    const fault = chiefFault(first.findings);
    const [one, many] = PREDICATES[first.outcome];
    const what = others.length > 0 ? `${others.length + 1} ${many}` : `${nameOf(first)} ${one}`;
    const mend = fault?.remedies?.find(({ controls }) => controls);
    const cause = `${fault?.cause && fault.confidence ? `${fault.confidence} ` : ''}cause is ${(fault && causeText(fault)) ?? 'not known'}`;
    return `${what}; the ${cause}${mend ? `, so ${mend.text}` : ''}.`;
  });
}

/** `others` are the findings about the camera as a whole. */
export function verdictOf(trials: readonly Trial[], planned: number, others: readonly Finding[]): string {
  if (trials.length === 0) return 'It was stopped before any mode had been tried.';
  const working = trials.filter(({ outcome }) => outcome === 'works').length;
  const best = bestOf(trials);
  const faults = others.filter(isFault).length;
  const all =
    trials.length === 1
      ? `${nameOf(trials[0])} delivers what it promises.`
      : `All ${trials.length} modes deliver what they promise.`;
  return sentences(
    trials.length < planned && `Only ${trials.length} of ${counted(planned, 'mode')} could be tried.`,
    working === trials.length && all,
    working === 0 && 'No mode works as it should.',
    working > 0 &&
      working < trials.length &&
      `${working} of ${trials.length} modes ${working === 1 ? 'works' : 'work'}.`,
    ...faultSentences(trials),
    best && working < trials.length && `The best mode that works is ${nameOf(best)}.`,
    faults > 0 && `The camera has ${counted(faults, 'other problem')}, given with the findings.`,
  );
}
