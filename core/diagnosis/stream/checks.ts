/** Everything that a stream's counts and its evidence say together. */
import type { StreamFacts } from '../../analysis/stream-tally';
import { finding, type Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { counted, grouped } from '../../common/numbers';
import { rawSensorFindings } from '../nodes/numbering';
import { usbFindings } from '../usb/checks';
import { isUvc, isWebcam, quotedLog, sentences, streamOf } from './clues';
import { damageFindings, explainDamage, isStartUpHiccup } from './damage';
import { gapFindings } from './gaps';
import { REPLUG } from './remedies';
import { slowRateFindings } from './slow-rate';

/** What the checks of single frames call a frame that was damaged on its way. */
export const DAMAGE_CODES: readonly string[] = [
  'short-frame',
  'empty-frame',
  'error-flag',
  'jpeg-truncated',
  'jpeg-corrupt',
  'jpeg-late-start',
  'broken-frame',
  'undecodable',
];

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

function clockFindings({ pace }: StreamFacts, evidence?: Evidence): Finding[] {
  const findings = [];
  if (pace.backwards)
    findings.push(
      finding('error', 'timestamp-backwards', `The timestamp goes back ${counted(pace.backwards, 'time')}.`),
    );
  const declared = evidence && streamOf(evidence)?.clockHz;
  const measured = pace.clock?.measuredHz;
  if (declared && measured) {
    const message = `The camera declares a clock of ${grouped(declared)} Hz, but it runs at about ${grouped(Number(measured.toPrecision(3)))}. Times here use the measured rate.`;
    findings.push(finding('note', 'clock-misdeclared', message, { cause: 'camera' }));
  }
  return findings;
}

/** `nominal` is the rate that the driver promised, for a source with no evidence to say so. */
export function streamFindings(facts: StreamFacts, evidence?: Evidence, nominal?: number): Finding[] {
  return [
    ...damageFindings(facts, evidence),
    ...gapFindings(facts, evidence),
    ...slowRateFindings(facts, evidence, evidence?.mode?.fps ?? nominal),
    ...clockFindings(facts, evidence),
  ];
}

/** What is wrong with the camera itself, however its frames fare. */
export function cameraFindings(evidence: Evidence | undefined): Finding[] {
  if (!evidence) return [];
  const { usb, mode, driver, card = '' } = evidence;
  return [...controlFindings(evidence), ...(usb ? usbFindings(usb, mode) : []), ...rawSensorFindings({ driver, card })];
}

/** uvcvideo fills each buffer from the wire, so it cannot have handed on an old one. */
function fromCamera(repeated: Finding): Finding {
  const message = repeated.message.replace(
    'buffers are being reused without new data',
    'the camera is sending the same frame again',
  );
  const signal = { text: 'on a capture device, check the signal, since it repeats its last picture when it has none' };
  return { ...repeated, message, cause: 'camera', remedies: [REPLUG, signal] };
}

/** Gives a finding about single frames the cause that the whole stream shows. */
export function withCause(found: Finding, facts: StreamFacts, evidence?: Evidence): Finding {
  if (found.cause) return found;
  if (isWebcam(evidence) && found.severity !== 'note') {
    const { late, queued } = facts.missed;
    if (found.code === 'lost-reference' && late > 0 && queued === 0) return { ...found, cause: 'host' };
    if (found.code === 'lost-reference' || DAMAGE_CODES.includes(found.code)) {
      const { cause, suspects, remedies } = explainDamage(evidence, facts);
      const isOnlySign = queued === 0 && Object.keys(facts.damage).length === 0;
      // A stride that happens to fit a cut frame would mend nothing.
      return { ...found, mend: undefined, cause, suspects, ...(isOnlySign && { remedies }) };
    }
    if (isUvc(evidence) && /^(frozen|repeated)-frames$/.test(found.code)) return fromCamera(found);
  }
  return found.mend ? { ...found, cause: 'reading' } : found;
}

/** Whether a finding about a stream's first frame is only the usual stumble of a webcam. */
export const isHiccup = (found: Finding, facts: StreamFacts, evidence?: Evidence): boolean =>
  DAMAGE_CODES.includes(found.code) && Object.keys(facts.damage).length > 0 && isStartUpHiccup(facts, evidence);
