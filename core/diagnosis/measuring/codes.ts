/** The codes of the measurements' findings. */
import type { Codes } from '../check';
import { CHART_CODES } from './chart';
import { CONDITION_CODES } from './conditions';

export const MEASURING_CODES: readonly Codes[] = [CONDITION_CODES, CHART_CODES];
