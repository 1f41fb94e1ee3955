/** The order in which findings are shown. */
import type { Finding, Severity } from '../model/finding';

const RANKS: Record<Severity, number> = { error: 0, warning: 2, note: 4 };
const rank = ({ severity, mend, confidence }: Finding): number =>
  mend && confidence === 'likely' ? -1 : RANKS[severity] + (mend ? 0 : 1);

/** Those that can be mended and the gravest first; of two that say the same or offer the same mend, one. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  const sorted = [...findings].sort((a, b) => rank(a) - rank(b));
  const keys = sorted.map(({ message, mend, severity }) =>
    mend && severity !== 'error' ? JSON.stringify(mend) : message,
  );
  return sorted.filter((_, index) => keys.indexOf(keys[index]) === index);
}
