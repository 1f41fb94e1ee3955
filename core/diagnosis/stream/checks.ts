/** The checks of a stream's counts and times, together with its evidence. */
import type { StreamFacts } from '../../analysis/stream-tally';
import type { Evidence } from '../../model/evidence';
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { clockCheck } from './clock';
import { damageCheck } from './damage';
import { gapsCheck } from './gaps';
import { slowRateCheck } from './slow-rate';
import type { StreamSubject } from './subject';

export const STREAM_CHECKS: readonly Check<StreamSubject>[] = [damageCheck, gapsCheck, slowRateCheck, clockCheck];

/** `nominal` is the rate that the driver promised, for a source with no evidence to say so. */
export function streamFindings(facts: StreamFacts, evidence?: Evidence, nominal?: number): Finding[] {
  return runChecks(STREAM_CHECKS, { facts, evidence, nominal: evidence?.mode?.fps ?? nominal });
}
