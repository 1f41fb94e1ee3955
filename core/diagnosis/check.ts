/** What a check is. checks.ts lists them. */
import type { Finding } from '../model/finding';

/** Each code of a finding, with its line for docs/diagnosis.md, in Markdown. */
export type Codes = Readonly<Record<string, string>>;

/** `Subject` is what it looks at. Its folder's checks.ts runs it on every such thing, for every command and the window. */
export interface Check<Subject> {
  readonly codes: Codes;
  run(subject: Subject): Finding[];
  /** Whether this finding of its own makes nonsense of the checks after it. */
  endsSearch?(found: Finding): boolean;
}

export function runChecks<Subject>(checks: readonly Check<Subject>[], subject: Subject): Finding[] {
  const all: Finding[] = [];
  for (const check of checks) {
    const own = check.run(subject);
    all.push(...own);
    if (own.some((found) => check.endsSearch?.(found))) break;
  }
  return all;
}
