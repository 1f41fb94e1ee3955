/** The two frequencies of the mains, and what to do about lamps that pulse with them. */
import type { Evidence } from '../../model/evidence';
import type { Remedy } from '../../model/finding';
import { ControlId, ExposureMode } from '../../model/standard-controls';
import { controlOf } from '../stream/clues';
import { setControls } from '../stream/remedies';

export const MAINS = [
  { hertz: 50, setting: 1 },
  { hertz: 60, setting: 2 },
] as const;
const EXPOSURE_UNITS_PER_SECOND = 10_000;

export type Mains = (typeof MAINS)[number];

export function mainsRemedies(
  { hertz, setting }: Mains,
  evidence: Pick<Evidence, 'path' | 'controls'> | undefined,
  isSure: boolean,
): Remedy[] {
  const where = isSure ? `for ${hertz} Hz mains` : `if the mains is ${hertz} Hz`;
  const pulse = 1 / (2 * hertz);
  const pulseText = `${Number((1000 * pulse).toFixed(2))} ms`;
  const byHand = { text: `make the exposure a multiple of ${pulseText}, ${where}` };
  if (!evidence?.controls) return [{ text: `set the camera's power_line_frequency to ${hertz} Hz, or ${byHand.text}` }];

  const [filter, mode, time] = [ControlId.powerLineFrequency, ControlId.autoExposure, ControlId.exposureTime]
    .map((id) => controlOf(evidence, id))
    .map((control) => (control?.problem ? undefined : control));
  const isManual = mode?.value === ExposureMode.manual || mode?.value === ExposureMode.shutterPriority;
  const units = pulse * EXPOSURE_UNITS_PER_SECOND;
  const pulses = isManual ? Math.max(1, Math.floor((time?.value ?? 0) / units)) : 1;
  const exposure = time && {
    ...(mode && !isManual && { [mode.name]: ExposureMode.manual }),
    [time.name]: Math.round(pulses * units),
  };
  const byExposure = exposure ? setControls(evidence, exposure, `to expose for whole pulses of ${pulseText}`) : byHand;
  if (!filter || filter.value === setting) return [byExposure];
  const byFilter = setControls(evidence, { [filter.name]: setting }, where);
  // The filter works through the automatic exposure.
  if (isManual) return [byExposure, byFilter];
  return isSure ? [byFilter, byExposure] : [byFilter];
}
