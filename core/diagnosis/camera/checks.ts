/** The checks of a camera itself, however its frames fare. */
import type { Evidence } from '../../model/evidence';
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { nodeFindings } from '../nodes/checks';
import { usbFindings } from '../usb/checks';
import { controlsCheck } from './controls';

export const CAMERA_CHECKS: readonly Check<Evidence>[] = [controlsCheck];

/** With those of its USB side and of its node. */
export function cameraFindings(evidence: Evidence | undefined): Finding[] {
  if (!evidence) return [];
  const { usb, mode, driver, card = '' } = evidence;
  return [
    ...runChecks(CAMERA_CHECKS, evidence),
    ...(usb ? usbFindings(usb, mode) : []),
    ...nodeFindings({ driver, card }),
  ];
}
