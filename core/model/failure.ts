import { finding, remedyText, type Finding } from './finding';

export type FailureCode =
  | 'usage'
  | 'unknown-format'
  | 'impossible-reading'
  | 'too-large'
  | 'undecodable'
  | 'decoder-missing'
  | 'decoder-failed'
  | 'needs-reading'
  | 'file-too-short'
  | 'file-damaged'
  | 'file-exists'
  | 'file-access'
  | 'no-such-frame'
  | 'disk-full'
  | 'not-found'
  | 'not-a-camera'
  | 'forbidden'
  | 'busy'
  | 'unplugged'
  | 'disconnected'
  | 'no-frames'
  | 'device-error'
  | 'cannot-measure'
  | 'unsupported'
  | 'cancelled'
  | 'internal';

/** A failure as plain data, so that it crosses threads and processes intact. */
export interface Problem {
  readonly code: FailureCode;
  readonly cause: string;
  readonly remedy: string;
  /** The same at length, where the evidence has been weighed. */
  readonly finding?: Finding;
}

export const sentence = ({ cause, remedy }: Problem): string => `${cause}; ${remedy}.`;

/** Anything a user can run into. It cannot be made without a remedy. */
export class Failure extends Error {
  readonly problem: Problem;

  constructor(code: FailureCode, cause: string, remedy: string, found?: Finding) {
    const problem = { code, cause, remedy, ...(found && { finding: found }) };
    super(sentence(problem));
    this.problem = problem;
  }

  /** The command was wrong, and not what it was pointed at. */
  get isMisuse(): boolean {
    return ['usage', 'needs-reading', 'unknown-format'].includes(this.problem.code);
  }
}

/** For work that was under way when its workspace was closed. */
export const closedFailure = (): Failure => new Failure('cancelled', 'The source was closed', 'open it again');

export const isClosed = ({ cause }: Problem): boolean => cause === closedFailure().problem.cause;

/** V8's words, for an ArrayBuffer and for WebAssembly's memory. */
const NO_MEMORY = /allocation failed|could not allocate memory|Unable to grow instance memory|Out of memory/;

const OUT_OF_MEMORY: Problem = {
  code: 'too-large',
  cause: 'There is too little memory for this',
  remedy: 'check the size of the frames, or allow Planescope more memory',
};

export function problemOf(error: unknown): Problem {
  if (error instanceof Failure) return error.problem;
  const detail = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && NO_MEMORY.test(detail)) return OUT_OF_MEMORY;
  return { code: 'internal', cause: `Planescope hit an internal error (${detail})`, remedy: 'please report it' };
}

export type Outcome<T> = { readonly value: T } | { readonly problem: Problem };

export async function attempt<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

export const failureOf = (problem: Problem): Failure =>
  new Failure(problem.code, problem.cause, problem.remedy, problem.finding);

export function failureFrom(code: FailureCode, found: Finding): Failure {
  const remedy = (found.remedies ?? []).map(remedyText).join('; or ');
  return new Failure(code, found.message.replace(/\.$/, ''), remedy, found);
}

export const findingOf = (problem: Problem): Finding =>
  problem.finding ?? finding('error', problem.code, `${problem.cause}.`, { remedies: [{ text: problem.remedy }] });

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('problem' in outcome) throw failureOf(outcome.problem);
  return outcome.value;
}
