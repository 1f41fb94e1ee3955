/** The checks of this computer, which need no camera. */
import type { Finding } from '../../model/finding';
import type { System } from '../../model/system';
import { runChecks, type Check } from '../check';
import { accessCheck } from './cameras';
import { programsCheck } from './programs';
import { windowCheck } from './window';

export const SYSTEM_CHECKS: readonly Check<System>[] = [accessCheck, programsCheck, windowCheck];

export const systemFindings = (system: System): Finding[] => runChecks(SYSTEM_CHECKS, system);
