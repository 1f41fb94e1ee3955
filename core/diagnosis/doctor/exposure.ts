/** The experiment that tells a long exposure from a camera's own pace: take the exposure out of its hands. */
import { controlOf, sentences } from '../stream/clues';
import { setControls } from '../stream/remedies';
import { shortExposure } from '../stream/slow-rate';
import { crowdedLink } from '../stream/starved-link';
import { wholeBytesOf } from '../../analysis/stream-tally';
import type { Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { ControlId } from '../../model/standard-controls';
import { rateText } from '../../model/source';
import type { Trial } from './report';

export type Settings = Record<string, number>;

/** What came of it. `cure` is absent where no setting brought the rate back. */
export interface ExposureResult {
  readonly trial: Trial;
  readonly tried: Settings;
  readonly cure?: Settings;
  readonly fpsAfter: number;
}

export const isUnsettled = ({ code, cause, confidence, suspects }: Finding): boolean =>
  code === 'slow-rate' && (!!suspects?.includes('exposure') || (cause === 'exposure' && confidence !== undefined));

/** The gentlest first. */
export function settingsToTry(evidence: Evidence, fps: number): Settings[] {
  const dynamic = controlOf(evidence, ControlId.dynamicFramerate);
  const steps = [dynamic?.value ? { [dynamic.name]: 0 } : undefined, shortExposure(evidence, 1000 / fps)];
  return steps.filter((step) => step !== undefined);
}

/** The same light gives the same rate in any mode, and a camera that skips frames gives the same share. */
export function appliesTo({ trial, cure }: ExposureResult, other: Trial): boolean {
  const shareOf = ({ measuredFps, fps }: Trial): number => measuredFps / (fps ?? 1);
  const ratio = cure ? other.measuredFps / trial.measuredFps : shareOf(other) / shareOf(trial);
  return Math.abs(ratio - 1) < 0.1;
}

/** A rate that rises by less may have done so by chance. */
const CLEAR_RISE = 1.25;

export function settled(found: Finding, result: ExposureResult, evidence: Evidence): Finding {
  const { trial, tried, cure, fpsAfter } = result;
  const hasRisen = fpsAfter > CLEAR_RISE * trial.measuredFps;
  const outcome = hasRisen ? 'rose only to' : 'stayed at';
  const [rates] = found.message.split(/(?<=\.) /);
  const settings = Object.entries(tried).map(([name, value]) => `${name}=${value}`);
  const experiment = `With ${settings.join(' and ')}, the rate ${cure ? 'came back to' : outcome} ${rateText(Number(fpsAfter.toFixed(1)))} fps`;
  const plain = { code: found.code, severity: found.severity };
  if (!cure && hasRisen) {
    const message = sentences(rates, `${experiment}, so the exposure is a cause, but not the only one.`);
    const remedies = [setControls(evidence, tried, 'to raise the rate, at the cost of a darker picture')];
    return { ...plain, message, cause: 'exposure', suspects: ['exposure', 'camera'], remedies };
  }
  const crowded = crowdedLink(evidence, (evidence.mode && wholeBytesOf(evidence.mode)) ?? 0);
  if (!cure && crowded) {
    const { text, ...verdict } = crowded;
    return {
      ...plain,
      ...verdict,
      message: sentences(rates, `${experiment}, so the exposure is not the cause.`, text),
    };
  }
  if (!cure) {
    const message = sentences(
      rates,
      `${experiment}, so the exposure is not the cause: the camera sets this rate itself.`,
    );
    return {
      ...plain,
      message,
      cause: 'camera',
      remedies: [
        { text: 'on a capture device, check the rate of its signal; on a webcam, look for a firmware update' },
      ],
    };
  }
  const remedies = [
    setControls(evidence, cure, 'to hold the rate, at the cost of a darker picture'),
    { text: 'add light' },
  ];
  const message = sentences(rates, `${experiment}, so the automatic exposure exceeds the frame interval.`);
  return { ...plain, message, cause: 'exposure', remedies };
}
