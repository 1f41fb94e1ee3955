import { wholeMessage, type Finding } from './finding';
import { flagsOf } from './reading-flags';

/** As `--json` prints it. */
export function findingJson(found: Finding): object {
  const { mend, ...rest } = found;
  return { ...rest, message: wholeMessage(found), fix: flagsOf(mend ?? {}) };
}
