/** What `planescope doctor` found. Plain data, for the terminal, the window and the HTML report. */
import { CAUSES, type Cause, type Finding } from '../../model/finding';
import { typedName } from '../../formats/names';
import type { Evidence, Mode } from '../../model/evidence';
import { rateText, sizeText, type Control, type DeviceIdentity } from '../../model/source';

export const OUTCOMES = {
  works: 'works',
  slow: 'too slow',
  damaged: 'damaged frames',
  frozen: 'frozen picture',
  late: 'not read in time',
  faulty: 'faulty',
  silent: 'no frames',
  refused: 'would not start',
} as const;

export type Outcome = keyof typeof OUTCOMES;

/** One mode, tried. */
export interface Trial {
  readonly fourcc: string;
  readonly width: number;
  readonly height: number;
  /** What the driver promised. Null where it gives no rate. */
  readonly fps: number | null;
  /** Of the frames that were delivered. 0 where too few came. */
  readonly measuredFps: number;
  readonly frames: number;
  /** Those that arrived damaged, and those that went missing while buffers were waiting. */
  readonly damaged: number;
  readonly outcome: Outcome;
  readonly cause?: Cause;
  /** The USB alternate setting that it streamed on. */
  readonly alternate?: number;
  readonly findings: readonly Finding[];
  /** A small PNG, in base64. */
  readonly picture?: string;
}

export interface DoctorProgress {
  readonly trials: readonly Trial[];
  readonly total: number;
  /** Like "Trying MJPG 1280x720 at 30 fps". */
  readonly doing: string;
}

export interface DoctorReport {
  readonly device: DeviceIdentity;
  readonly verdict: string;
  /** False if it was stopped, or the camera went away. */
  readonly isComplete: boolean;
  readonly modes: readonly Trial[];
  readonly findings: readonly Finding[];
  readonly controls: readonly Control[];
  readonly evidence: Evidence;
}

export const modeOfTrial = ({ fourcc, width, height, fps }: Trial): Mode => ({
  format: fourcc,
  width,
  height,
  ...(fps && { fps }),
});

export const TRIAL_COLUMNS = ['Format', 'Size', 'Nominal', 'Measured', 'Frames', 'Damaged', 'Result'];

export function trialCells(trial: Trial): string[] {
  const { fourcc, fps, measuredFps, frames, damaged, outcome, cause } = trial;
  return [
    typedName(fourcc),
    sizeText(trial),
    fps ? `${rateText(fps)} fps` : '–',
    measuredFps ? `${measuredFps.toFixed(1)} fps` : '–',
    String(frames),
    String(damaged),
    cause ? `${OUTCOMES[outcome]}: ${CAUSES[cause]}` : OUTCOMES[outcome],
  ];
}

export function toneOf({ outcome, findings }: Trial): 'good' | 'warning' | 'error' {
  if (outcome === 'works') return 'good';
  return findings.some(({ severity }) => severity === 'error') ? 'error' : 'warning';
}
