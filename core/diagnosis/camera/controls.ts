/** Controls that do not answer. */
import { finding, type Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import type { Check } from '../check';
import { isWebcam, quotedLog, sentences } from '../stream/clues';

function controlFindings(evidence: Evidence): Finding[] {
  const failing = evidence.controls?.filter(({ problem }) => problem) ?? [];
  if (failing.length === 0) return [];
  const names = failing.map(({ name }) => name).join(' and ');
  const facts = failing.map(({ name, problem }) => `The control ${name} does not work: ${problem}.`);
  const logged = quotedLog(evidence, /Failed to query \(\w+\) UVC control/);
  return [
    finding(
      'warning',
      'control-failed',
      sentences(...facts, logged, 'Video and the other controls do not depend on it.'),
      {
        cause: isWebcam(evidence) ? 'camera' : undefined,
        remedies: [{ text: `leave ${names} alone, in other programs too, since some give up at a control that fails` }],
      },
    ),
  ];
}

export const controlsCheck: Check<Evidence> = {
  codes: {
    'control-failed': 'A control cannot be read. The video does not depend on it, but some programs give up there.',
  },
  run: controlFindings,
};
