/** The checks of several pictures in a row. */
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { alternationCheck } from './alternation';
import { bandingCheck } from './banding';
import { repeatsCheck } from './repeats';
import type { RunSubject } from './subject';

export const RUN_CHECKS: readonly Check<RunSubject>[] = [repeatsCheck, bandingCheck, alternationCheck];

export const runFindings = (run: RunSubject): Finding[] => runChecks(RUN_CHECKS, run);
