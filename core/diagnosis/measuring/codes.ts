/** The codes of the measurements' findings. */
import type { Codes } from '../check';
import { BARS_CODES } from './bars';
import { CHART_CODES } from './chart';
import { CONDITION_CODES } from './conditions';
import { FLICKER_CODES } from './flicker';
import { FOCUS_CODES } from './focus';
import { SENSOR_CODES } from './sensor';
import { SHARPNESS_CODES } from './sharpness';
import { TRANSFER_CODES } from './transfer';

export const MEASURING_CODES: readonly Codes[] = [
  CONDITION_CODES,
  BARS_CODES,
  CHART_CODES,
  SENSOR_CODES,
  TRANSFER_CODES,
  SHARPNESS_CODES,
  FOCUS_CODES,
  FLICKER_CODES,
];
