/** Why frames come more slowly than the driver says, with none missing. */
import type { StreamFacts } from '../../analysis/stream-tally';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { ControlFact, Evidence } from '../../model/evidence';
import { ControlId, ExposureMode } from '../../model/standard-controls';
import { clamp, sum } from '../../common/numbers';
import { rateText } from '../../model/source';
import type { Check } from '../check';
import { capacityOf, controlOf, isLoopback, isWebcam, sentences } from './clues';
import { setControls } from './remedies';
import { isPacedByLink, slowedByLinkFindings } from './slow-link';
import { crowdedLink, starvedLink, type Explanation } from './starved-link';
import type { StreamSubject } from './subject';

const SLOW_SHARE = 0.85;
const FEWEST_INTERVALS = 5;
const UNITS_PER_MILLISECOND = 10;
/** The share of the frame time that an exposure can safely take. */
const SAFE_EXPOSURE = 0.9;

const ADD_LIGHT: Remedy = { text: 'add light' };
const USE_ANOTHER_MODE: Remedy = {
  text: 'run "planescope doctor" to find the modes that keep their rate, and check the rate of whatever feeds the camera',
};

interface Rhythm {
  /** Milliseconds: what was promised, and what came. */
  readonly period: number;
  readonly interval: number;
  readonly intervals: readonly number[];
}

/** The longest is left out, since most cameras pause once as they start. */
export function usualInterval(intervals: readonly number[]): number | undefined {
  if (intervals.length < FEWEST_INTERVALS) return undefined;
  return (sum(intervals) - Math.max(...intervals)) / (intervals.length - 1);
}

const milliseconds = (value: number): string => `${Number(value.toFixed(1))} ms`;

/** A long exposure slows every frame alike. Frames that are on time, with pauses among them, are being skipped. */
function isSkipping({ period, intervals }: Rhythm): boolean {
  // Frames that come in a bunch were held up, and are not on time.
  const onTime = intervals.map((interval) => Math.abs(interval / period - 1) < 0.25);
  const pauses = onTime.filter((isOnTime, index) => !isOnTime && onTime[index - 1]).length;
  return pauses >= Math.max(2, intervals.length / 10);
}

const isManualMode = (mode: ControlFact | undefined): boolean =>
  !mode || mode.value === ExposureMode.manual || mode.value === ExposureMode.shutterPriority;

/** A control that would tell has failed, or the driver has disabled it. */
function isExposureHidden(evidence: Evidence): boolean {
  const mode = controlOf(evidence, ControlId.autoExposure);
  const telling = isManualMode(mode) ? controlOf(evidence, ControlId.exposureTime) : mode;
  return telling?.problem !== undefined;
}

/** Undefined unless the exposure is manual and known. */
function manualExposure(evidence: Evidence): number | undefined {
  const mode = controlOf(evidence, ControlId.autoExposure);
  const time = controlOf(evidence, ControlId.exposureTime)?.value;
  return isManualMode(mode) && time !== undefined ? time / UNITS_PER_MILLISECOND : undefined;
}

/** The controls that fix the exposure at a time which fits the frame. Undefined where the camera lacks them. */
export function shortExposure(evidence: Evidence, period: number): Record<string, number> | undefined {
  const mode = controlOf(evidence, ControlId.autoExposure);
  const time = controlOf(evidence, ControlId.exposureTime);
  if (time?.min === undefined || time.max === undefined || mode?.problem) return undefined;
  const fitting = clamp(Math.floor(SAFE_EXPOSURE * period * UNITS_PER_MILLISECOND), time.min, time.max);
  const needsManual = mode && manualExposure(evidence) === undefined;
  return { ...(needsManual && { [mode.name]: ExposureMode.manual }), [time.name]: fitting };
}

function fixExposure(evidence: Evidence, period: number, purpose: string): Remedy[] {
  const values = shortExposure(evidence, period);
  return values ? [setControls(evidence, values, purpose)] : [];
}

function longManualExposure(evidence: Evidence, exposure: number, { period }: Rhythm): Explanation {
  return {
    cause: 'exposure',
    text: `The exposure is set by hand to ${milliseconds(exposure)}, and a frame should take ${milliseconds(period)}.`,
    remedies: fixExposure(evidence, period, 'so that it fits the frame'),
  };
}

function automaticExposure(evidence: Evidence, rhythm: Rhythm): Explanation {
  const { period, interval } = rhythm;
  const dynamic = controlOf(evidence, ControlId.dynamicFramerate);
  const experiment = fixExposure(
    evidence,
    period,
    'to tell the two apart: if the rate comes back, it was the exposure',
  );
  const suspects = ['exposure', 'camera'] as const;
  if (dynamic?.value === 0) {
    const text = `${dynamic.name} is 0, so the exposure may not slow the rate: the camera sets this rate itself, or ignores that control.`;
    return { cause: 'camera', confidence: 'likely', suspects, text, remedies: [...experiment, USE_ANOTHER_MODE] };
  }
  if (dynamic?.value === undefined) {
    const text =
      'The exposure is automatic and may exceed the frame interval in dim light, or the camera may set this rate itself.';
    return { suspects, text, remedies: [...experiment, ADD_LIGHT] };
  }
  const fact = `The exposure is automatic, and ${dynamic.name} is 1, which lets it exceed the frame interval in dim light.`;
  const isHalf = Math.abs(interval / period - 2) < 0.04;
  if (isHalf) {
    const text = `${fact} But a camera that sends only every second frame also gives exactly half the rate.`;
    const purpose = 'to tell the two apart: if the rate comes back, it was the exposure';
    return { suspects, text, remedies: [setControls(evidence, { [dynamic.name]: 0 }, purpose), ADD_LIGHT] };
  }
  const hold = setControls(evidence, { [dynamic.name]: 0 }, 'to hold the rate, at the cost of a darker picture');
  return { cause: 'exposure', confidence: 'likely', text: fact, remedies: [hold, ADD_LIGHT] };
}

function eitherOf(first: Explanation, second: Explanation): Explanation {
  const causes = [first, second].flatMap(({ cause, suspects }) => suspects ?? cause ?? []);
  return {
    ...first,
    confidence: first.cause && 'possible',
    suspects: [...new Set(causes)],
    text: sentences(first.text, second.text),
    remedies: [...(first.remedies ?? []), ...(second.remedies ?? [])],
  };
}

function explainRate(evidence: Evidence | undefined, facts: StreamFacts, rhythm: Rhythm): Explanation {
  if (!evidence) return { text: 'The file holds no evidence of why.' };
  const exposure = manualExposure(evidence);
  if (exposure !== undefined && exposure > 0.8 * rhythm.interval) return longManualExposure(evidence, exposure, rhythm);
  const starved = starvedLink(evidence, facts.frameBytes);
  if (starved) return starved;
  if (exposure !== undefined && exposure > rhythm.period) return longManualExposure(evidence, exposure, rhythm);
  if (!evidence.controls) return { text: 'The controls have not been read yet, so the cause is not known.' };

  if (isExposureHidden(evidence)) {
    const text = 'The exposure cannot be read, so it may be too long, or the camera may set this rate itself.';
    return { suspects: ['exposure', 'camera'], text, remedies: [ADD_LIGHT, USE_ANOTHER_MODE] };
  }

  const room = capacityOf(evidence) !== undefined && 'The USB link has room.';
  const own = { cause: 'camera', remedies: [USE_ANOTHER_MODE] } as const;
  const isAutomatic = exposure === undefined && controlOf(evidence, ControlId.autoExposure) !== undefined;
  const crowded = crowdedLink(evidence, facts.frameBytes);
  if (crowded && !isAutomatic) return crowded;
  if (crowded) return eitherOf(automaticExposure(evidence, rhythm), crowded);
  if (isWebcam(evidence) && isSkipping(rhythm)) {
    const text = 'Some frames come on time and others after a pause, so the camera is leaving frames out.';
    return { ...own, confidence: 'likely', text: sentences(text, room) };
  }
  if (isAutomatic) return automaticExposure(evidence, rhythm);
  if (!isWebcam(evidence))
    return { text: `The cause is not known: ${evidence.driver} shows nothing that would explain it.` };
  if (exposure !== undefined) {
    const text = `The exposure is manual and only ${milliseconds(exposure)}, so the camera sets this rate itself.`;
    return { ...own, text: sentences(text, room) };
  }
  const text = 'The camera sets this rate itself, and has no control that governs it.';
  return { ...own, confidence: 'likely', text: sentences(text, room) };
}

function slowRateFindings({ facts, evidence, nominal }: StreamSubject): Finding[] {
  if (isPacedByLink(facts)) return slowedByLinkFindings(facts);
  const { intervals } = facts;
  const interval = usualInterval(intervals);
  if (!nominal || interval === undefined || 1000 / interval >= SLOW_SHARE * nominal) return [];
  const rates = `Frames come at ${rateText(1000 / interval)} fps, not the nominal ${rateText(nominal)}.`;
  if (isLoopback(evidence))
    return [
      finding('note', 'slow-rate', `${rates} On a loopback device, the program that writes to it sets the rate.`),
    ];
  const agrees = facts.pace.clock && "The camera's own clock says the same, so they are not held up on the way.";
  const { text, ...verdict } = explainRate(evidence, facts, { period: 1000 / nominal, interval, intervals });
  return [finding('warning', 'slow-rate', sentences(rates, verdict.cause === 'camera' && agrees, text), verdict)];
}

export const slowRateCheck: Check<StreamSubject> = {
  codes: {
    'slow-rate':
      'Frames come at under 85% of the rate that the driver promised. The usual cause is an automatic exposure that exceeds the frame interval in dim light.',
  },
  run: slowRateFindings,
};
